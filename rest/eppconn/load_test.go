package eppconn_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
)

var rounds = flag.Int("rounds", 4, "domains that each client of TestManyClientsWithRandomCuts creates, reads and deletes")

// A ledger is the registry's record of the transforms that it was sent.
type ledger struct {
	mu      sync.Mutex
	random  *rand.Rand
	senders map[string][]string // by clTRID
	cuts    int
}

// record reports whether to cut all connections now, with this command read and not answered.
func (l *ledger) record(clientID string, command []byte) (cut bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if verb := verbOf(command); verb == "create" || verb == "delete" {
		id := parse(command).ClTRID()
		l.senders[id] = append(l.senders[id], clientID)
	}
	if cut = l.random.IntN(100) == 0; cut {
		l.cuts++
	}
	return cut
}

func TestManyClientsWithRandomCuts(t *testing.T) {
	var server atomic.Pointer[resttest.Server]
	book := &ledger{random: rand.New(rand.NewPCG(5734, 1)), senders: map[string][]string{}}
	registry := must(resttest.New(resttest.Options{Observe: func(clientID string, command []byte) {
		if book.record(clientID, command) {
			server.Load().CloseConnections()
		}
	}}))
	certs := must(resttest.NewCertificates())
	server.Store(must(registry.Listen(resttest.ServerOptions{TLS: certs.ServerTLS()})))
	t.Cleanup(server.Load().Close)

	// What the pool said of each transform, by clTRID.
	type verdict struct {
		clientID string
		err      error
	}
	var verdicts sync.Map
	var gateways [2]*httptest.Server
	for i := range gateways {
		pool := newPool(t, eppconn.Options{Addr: server.Load().Addr(), TLS: certs.ClientTLS()})
		noting := func(ctx context.Context, creds rest.Credentials, command []byte) ([]byte, error) {
			reply, err := pool.Do(ctx, creds, command)
			verdicts.Store(parse(command).ClTRID(), verdict{creds.ClientID, err})
			return reply, err
		}
		gateways[i] = httptest.NewServer(must(rest.New(rest.BackendFunc(noting), rest.Options{Logger: slog.New(slog.DiscardHandler)})))
		defer gateways[i].Close()
	}

	var answered, failed atomic.Int64
	var clients sync.WaitGroup
	for n := range 64 {
		creds := []rest.Credentials{registrarA, registrarB, registrarC}[n%3]
		transport := new(http.Transport)
		defer transport.CloseIdleConnections()
		client := must(rest.NewClient(gateways[n%2].URL+"/repp/v1",
			rest.ClientOptions{Draft: rest.REPP, Credentials: creds, HTTPClient: &http.Client{Transport: transport}}))

		// run returns the result code, or 0 for none.
		run := func(command []byte, parts ...string) int {
			r, err := client.Do(t.Context(), command)
			if err != nil {
				if failed.Add(1); errors.Is(err, rest.ErrLoginRefused) {
					t.Error(err)
				}
				return 0
			}
			answered.Add(1)
			if got, want := parse(r.Message).ClTRID(), parse(command).ClTRID(); got != want {
				t.Errorf("%s got the reply to %s", want, got)
			}
			for _, part := range parts {
				if r.Code == 1000 && !bytes.Contains(r.Message, []byte(">"+part+"<")) {
					t.Errorf("%s is missing from %s", part, r.Message)
				}
			}
			return r.Code
		}
		clients.Go(func() {
			for round := range *rounds {
				name := fmt.Sprintf("client-%d-round-%d.example", n, round)
				created := run(create(name), name)
				found := run(info(name), name, creds.ClientID, "object-secret")
				deleted := run(objectCommand("domain", "delete", "<name>"+name+"</name>"))
				if created > 1000 || created == 1000 && (found > 1000 || deleted > 1000) {
					t.Errorf("%s: create %d, info %d, delete %d", name, created, found, deleted)
				}
			}
		})
	}
	clients.Wait()

	book.mu.Lock()
	defer book.mu.Unlock()
	unknown := 0
	for id, senders := range book.senders {
		stored, _ := verdicts.Load(id)
		switch v, _ := stored.(verdict); {
		case len(senders) != 1 || senders[0] != v.clientID:
			t.Errorf("the transform %s of %s ran as %q", id, v.clientID, senders)
		case errors.Is(v.err, rest.ErrOutcomeUnknown):
			unknown++
		case v.err != nil:
			t.Errorf("the transform %s ran, but its caller was told: %v", id, v.err)
		}
	}
	t.Logf("%d cuts; %d commands answered, %d not, of which %d transforms had run", book.cuts, answered.Load(), failed.Load(), unknown)
	if book.cuts == 0 || unknown == 0 || answered.Load() < failed.Load() {
		t.Error("the run shows nothing: it needs cuts that hit transforms, and mostly answers")
	}
}
