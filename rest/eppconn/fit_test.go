package eppconn_test

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/internal/receipt"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/stream"
)

const (
	domainURI   = "urn:ietf:params:xml:ns:domain-1.0"
	secDNSURI   = "urn:ietf:params:xml:ns:secDNS-1.1"
	loginSecURI = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
)

func TestLoginWithChosenServices(t *testing.T) {
	// This registry repeats a service, offers one that it then refuses, and refuses repetitions too.
	picky := func(x *turn) bool {
		switch login := string(x.command); {
		case x.is("greeting"):
			return x.reply(bytes.Replace(x.forward(), []byte("<objURI>"), []byte("<objURI>"+domainURI+"</objURI><objURI>"), 1))
		case x.is("login") && strings.Count(login, domainURI) > 1:
			return x.refuse(2306, "A service is named twice")
		case x.is("login") && strings.Contains(login, secDNSURI):
			return x.refuse(2103, "Not for you")
		}
		return false
	}
	for want, login := range map[string]*eppconn.Login{
		"":                        nil,
		"contact-1.0</objURI></s": {Extensions: []string{}},
		"<svcs><objURI>" + domainURI + "</objURI></svcs>": {Objects: []string{domainURI, domainURI}, Extensions: []string{}},
	} {
		f := start(t, setup{pool: eppconn.Options{Login: login}, registry: resttest.Options{Extensions: []string{secDNSURI}}, intercept: picky})
		if login == nil {
			wantText(t, f.wantError(registrarA, check("a.example"), rest.ErrUnreachable).Error(), "Not for you")
			continue
		}
		f.wantCode(registrarA, check("a.example"), 1000)
		wantText(t, f.sent("login")[0], want)
	}
}

func TestLoginSecurityForAnyPassword(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{Login: &eppconn.Login{Extensions: []string{}, Security: true}},
		intercept: once("login", func(x *turn) bool { return x.refuse(1000, "Welcome") })})
	must(f.pool.Do(t.Context(), registrarA, []byte(hello)))
	wantText(t, f.sent("login")[0], "<pw>[LOGIN-SECURITY]</pw>", "<extURI>"+loginSecURI+"<", "<pw>password-a</pw></loginSec>")
}

func TestOwnEnvelopeNamespace(t *testing.T) {
	const own = "https://registry.example/epp-1.0.xsd"
	swap := func(m []byte, from, to string) []byte { return bytes.ReplaceAll(m, []byte(from), []byte(to)) }
	f := start(t, setup{pool: eppconn.Options{Namespace: own}, intercept: func(x *turn) bool {
		if bytes.Contains(x.command, []byte(eppmsg.Namespace)) {
			t.Errorf("the registry got %s", x.command)
		}
		if x.command != nil {
			x.command = swap(x.command, own, eppmsg.Namespace)
		}
		return x.reply(swap(x.forward(), eppmsg.Namespace, own))
	}})
	for _, space := range []string{eppmsg.Namespace, own} {
		reply := []byte(f.wantCode(registrarA, swap(check("a.example"), eppmsg.Namespace, space), 1000))
		greeting := must(f.pool.Do(t.Context(), rest.Credentials{}, swap([]byte(hello), eppmsg.Namespace, space)))
		if parse(reply).Root.Space != space || parse(greeting).Root.Space != space {
			t.Errorf("want replies in %s, got\n%s\n%s", space, reply, greeting)
		}
	}
	f.pool.Shutdown(t.Context())
	f.wantSent("logout", 1)
}

func TestCommandsPerSession(t *testing.T) {
	var mu sync.Mutex
	counts := map[net.Conn]int{}
	f := start(t, setup{pool: eppconn.Options{CommandsPerSession: 5, MaxSessions: 1}, intercept: func(x *turn) bool {
		mu.Lock()
		defer mu.Unlock()
		if x.command != nil {
			counts[x.client]++
		}
		if counts[x.client] > 5 {
			t.Errorf("a sixth message: %s", x.command)
		}
		return false
	}})
	for i := range 9 {
		f.wantCode(registrarA, create(fmt.Sprintf("a%d.example", i)), 1000)
	}
	f.pool.Shutdown(t.Context())
	f.wantSent("login", 3)
	f.wantSent("logout", 3)

	f = start(t, setup{pool: eppconn.Options{CommandsPerSession: 1}})
	f.wantCode(registrarA, check("a.example"), 1000)
}

func TestCommandsPerMinute(t *testing.T) {
	t.Run("a command whose turn is far off is not sent", func(t *testing.T) {
		f := start(t, setup{pool: eppconn.Options{CommandsPerMinute: 3}})
		f.wantError(rest.Credentials{ClientID: registrarA.ClientID, Password: "a guess"}, check("a.example"), rest.ErrLoginRefused)
		f.wantCode(registrarA, check("a.example"), 1000)
		f.wantCode(registrarA, check("a.example"), 1000)
		err := f.wantError(registrarA, create("a.example"), rest.ErrBusy)
		wantReason(t, err, "commands a minute")
		if explained, _ := errors.AsType[*receipt.Explained](err); explained.Wait < 10*time.Second {
			t.Errorf("the turn is said to come in %v", explained.Wait)
		}
		f.wantSent("create", 0)
		f.wantCode(registrarB, check("a.example"), 1000)
	})
	t.Run("one whose turn is near waits", func(t *testing.T) {
		const limit, window = 4, 100 * time.Millisecond
		began := time.Now()
		var mu sync.Mutex
		arrived := 0
		f := start(t, setup{pool: eppconn.Options{CommandsPerMinute: limit}, intercept: func(x *turn) bool {
			mu.Lock()
			defer mu.Unlock()
			if x.command != nil {
				if earliest := time.Duration(arrived/limit) * window; time.Since(began) < earliest {
					t.Errorf("message %d came before %v", arrived+1, earliest)
				}
				arrived++
			}
			return false
		}})
		f.pool.Hurry(window)
		var callers sync.WaitGroup
		for i := range 10 {
			callers.Go(func() { f.wantCode(registrarA, create(fmt.Sprintf("a%d.example", i)), 1000) })
		}
		callers.Wait()
	})
}

func TestLocalAddr(t *testing.T) {
	const source = "127.0.0.2"
	if l, err := net.Listen("tcp", source+":0"); err != nil {
		t.Skip("this system has one loopback address")
	} else {
		l.Close()
	}
	f := start(t, setup{pool: eppconn.Options{LocalAddr: netip.MustParseAddr(source)}, intercept: func(x *turn) bool {
		return !strings.HasPrefix(x.client.RemoteAddr().String(), source+":") && x.hangUp()
	}})
	f.wantCode(registrarA, check("a.example"), 1000)
}

func TestFrameInOneTLSRecord(t *testing.T) {
	certs := must(resttest.NewCertificates())
	f := start(t, setup{})
	listener := must(tls.Listen("tcp", "127.0.0.1:0", certs.ServerTLS()))
	defer listener.Close()
	go func() {
		if client, err := listener.Accept(); err == nil {
			f.relay(&recordReader{Conn: client}, nil)
		}
	}()
	f.pool = newPool(t, eppconn.Options{Addr: listener.Addr().String(), TLS: certs.ClientTLS(), Timeout: 5 * time.Second})
	f.wantCode(registrarA, append(create("a.example"), bytes.Repeat([]byte(" "), 15000)...), 1000)
}

// A recordReader fails unless each read of a TLS connection, which is one record, is a whole frame.
type recordReader struct {
	net.Conn
	record bytes.Reader
}

func (r *recordReader) Read(p []byte) (int, error) {
	if r.record.Len() == 0 {
		record := make([]byte, 1<<15)
		n, _ := r.Conn.Read(record)
		if _, err := stream.ReadFrame(bytes.NewReader(record[:n]), nil, 0); err != nil {
			return 0, err
		}
		r.record.Reset(record[:n])
	}
	return r.record.Read(p)
}

func TestStats(t *testing.T) {
	proceed := make(chan struct{})
	f := start(t, setup{pool: eppconn.Options{MaxSessions: 1}, intercept: once("info", func(*turn) bool { <-proceed; return false })})
	f.wantCode(registrarB, check("a.example"), 1000)
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() { f.wantCode(registrarA, info("a.example"), 2303) })
	}
	eventually(t, "a queue", func() bool { return f.pool.Stats() == eppconn.Stats{Idle: 1, Busy: 1, Waiting: 2} })
	close(proceed)
	callers.Wait()
	if got := f.pool.Stats(); got != (eppconn.Stats{Idle: 2}) {
		t.Errorf("got %+v", got)
	}
}
