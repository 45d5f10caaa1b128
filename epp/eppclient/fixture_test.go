package eppclient_test

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/eppclient"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/stream"
)

var registrarA = rest.Credentials{ClientID: "registrar-a", Password: "password-a"}

const hangUp = "hang up"

// A quirk may replace the sandbox's answer, which run returns, or hangUp. It sees every message but login and logout.
type quirk func(command *eppmsg.Message, run func() string) string

// A fixture is a client, and the sandbox behind a front that notes what it gets.
type fixture struct {
	*eppclient.Client
	t       *testing.T
	sandbox *resttest.Registry
	quirk   quirk
	log     testenv.Log

	mu       sync.Mutex
	received map[string][]string // by verb, and for a poll with its op
}

func newFixture(t *testing.T, q quirk) *fixture {
	return &fixture{t: t, sandbox: must(resttest.New(resttest.Options{})), quirk: q, received: map[string][]string{}}
}

func start(t *testing.T, o eppclient.Options, q quirk) *fixture {
	f, listener := newFixture(t, q), must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go f.session(conn)
		}
	}()
	o.Addr, o.Plaintext = listener.Addr().String(), true
	return f.connect(o)
}

func (f *fixture) connect(o eppclient.Options) *fixture {
	o.ClientID, o.Password = registrarA.ClientID, cmp.Or(o.Password, registrarA.Password)
	o.Logger = slog.New(slog.NewTextHandler(&f.log, nil))
	f.Client = must(eppclient.New(o))
	f.t.Cleanup(func() { f.Close() })
	return f
}

func (f *fixture) session(conn net.Conn) {
	defer conn.Close()
	answer := string(must(f.sandbox.Do(context.Background(), registrarA, must(epp.NewCommand(epp.Hello{}).XML()))))
	for answer != hangUp && stream.WriteFrame(conn, []byte(answer)) == nil {
		request, err := stream.ReadFrame(conn, nil, 0)
		if err != nil {
			return
		}
		answer = f.answer(request)
	}
}

func (f *fixture) answer(request []byte) string {
	m, _ := eppmsg.Parse(request)
	verb := "hello"
	if m.Verb() != nil {
		verb = strings.TrimSpace(m.Verb().Local + " " + m.Verb().Attr("op"))
	}
	f.mu.Lock()
	f.received[verb] = append(f.received[verb], string(request))
	f.mu.Unlock()
	run := func() string { return string(must(f.sandbox.Do(context.Background(), registrarA, request))) }
	switch {
	case verb == "login" && m.Verb().Child("pw").Token() != registrarA.Password:
		return response(2200, "")
	case verb == "login":
		return response(1000, "")
	case verb == "logout":
		return response(1500, "")
	case f.quirk != nil:
		return f.quirk(m, run)
	}
	return run()
}

// wantReceived returns the messages with that verb.
func (f *fixture) wantReceived(verb string, want int) []string {
	f.t.Helper()
	f.mu.Lock()
	defer f.mu.Unlock()
	if got := len(f.received[verb]); got != want {
		f.t.Fatalf("the registry got %s %d times, want %d", verb, got, want)
	}
	return f.received[verb]
}

func response(code int, content string) string {
	return fmt.Sprintf(`<epp xmlns=%q><response><result code="%d"><msg>Text</msg></result>%s<trID><svTRID>SV-1</svTRID></trID></response></epp>`,
		epp.Namespace, code, content)
}

func always(answer string) quirk {
	return func(*eppmsg.Message, func() string) string { return answer }
}

func create(name string) *epp.Message {
	return epp.NewCommand(&domain.Create{Name: name, AuthInfo: domain.AuthInfo{PW: "open-sesame"}})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantText(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("want %q in: %v", part, got)
		}
	}
}
