package eppconn_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/stream"
)

var (
	registrarA = rest.Credentials{ClientID: "registrar-a", Password: "password-a"}
	registrarB = rest.Credentials{ClientID: "registrar-b", Password: "password-b"}
	registrarC = rest.Credentials{ClientID: "registrar-c", Password: "password-c"}
)

// A fixture is a pool and the sandbox registry, with a relay between them that tests make misbehave.
type fixture struct {
	t        *testing.T
	pool     *eppconn.Pool
	options  eppconn.Options // of the pool
	registry *resttest.Registry
	server   *resttest.Server
	log      testenv.Log

	connections atomic.Int32 // accepted so far
	mu          sync.Mutex
	written     []string // every message that the pool wrote
}

type setup struct {
	pool     eppconn.Options
	registry resttest.Options
	server   resttest.ServerOptions

	// intercept, if set, sees the greeting (with a nil command) and each command.
	// If it returns false, the command is passed on and answered as usual.
	intercept func(*turn) bool
}

// A turn is one command at the relay.
type turn struct {
	command          []byte
	client, registry net.Conn
}

func (x *turn) is(verb string) bool { return verbOf(x.command) == verb }

// forward returns the registry's answer, without passing it on.
func (x *turn) forward() []byte {
	if x.command != nil {
		stream.WriteFrame(x.registry, x.command)
	}
	answer, err := stream.ReadFrame(x.registry, nil, 0)
	if err != nil {
		x.hangUp()
	}
	return answer
}

func (x *turn) reply(answer []byte) bool {
	stream.WriteFrame(x.client, answer)
	return true
}

func (x *turn) hangUp() bool {
	x.client.Close()
	return true
}

// refuse answers in the registry's place.
func (x *turn) refuse(code int, text string) bool {
	var clTRID string
	if m, bad := eppmsg.Parse(x.command); bad == nil {
		clTRID = "<clTRID>" + m.ClTRID() + "</clTRID>"
	}
	return x.reply(fmt.Appendf(nil, `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="%d"><msg>%s</msg></result>`+
		`<trID>%s<svTRID>RELAY-1</svTRID></trID></response></epp>`, code, text, clTRID))
}

// once applies a fault to the first command with that verb.
func once(verb string, fault func(*turn) bool) func(*turn) bool {
	var spent atomic.Bool
	return func(x *turn) bool { return x.is(verb) && !spent.Swap(true) && fault(x) }
}

func start(t *testing.T, s setup) *fixture {
	t.Helper()
	f := &fixture{t: t}
	f.registry = must(resttest.New(s.registry))
	f.server = must(f.registry.Listen(s.server))
	t.Cleanup(f.server.Close)

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			f.connections.Add(1)
			go f.relay(client, s.intercept)
		}
	}()

	s.pool.Addr, s.pool.Plaintext = listener.Addr().String(), true
	s.pool.Logger = slog.New(slog.NewTextHandler(&f.log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	f.pool, f.options = newPool(t, s.pool), s.pool
	return f
}

func newPool(t *testing.T, o eppconn.Options) *eppconn.Pool {
	if o.Logger == nil {
		o.Logger = slog.New(slog.DiscardHandler)
	}
	pool := must(eppconn.New(o))
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
		defer cancel()
		if err := pool.Shutdown(ctx); err != nil {
			t.Errorf("Shutdown: %v", err)
		}
	})
	return pool
}

func (f *fixture) relay(client net.Conn, intercept func(*turn) bool) {
	defer client.Close()
	registry, err := net.Dial("tcp", f.server.Addr())
	if err != nil {
		return
	}
	defer registry.Close()
	for x := (&turn{client: client, registry: registry}); ; {
		if intercept == nil || !intercept(x) {
			x.reply(x.forward())
		}
		if x.command, err = stream.ReadFrame(client, nil, 0); err != nil {
			return
		}
		f.mu.Lock()
		f.written = append(f.written, string(x.command))
		f.mu.Unlock()
	}
}

// sent returns the messages with that verb that the pool has written.
func (f *fixture) sent(verb string) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(f.written), func(m string) bool { return verbOf([]byte(m)) != verb })
}

func (f *fixture) wantSent(verb string, want int) {
	f.t.Helper()
	if got := len(f.sent(verb)); got != want {
		f.t.Errorf("%s was sent %d times, want %d", verb, got, want)
	}
}

// wantCode runs a command and checks that it gets its own reply, with that result.
func (f *fixture) wantCode(creds rest.Credentials, command []byte, want int) string {
	f.t.Helper()
	reply, err := f.pool.Do(f.t.Context(), creds, command)
	if err != nil {
		f.t.Errorf("%s: %v", verbOf(command), err)
	} else if m := parse(reply); m.Code() != want || m.ClTRID() != parse(command).ClTRID() {
		f.t.Errorf("want %d in answer to\n%s\ngot\n%s", want, command, reply)
	}
	return string(reply)
}

func (f *fixture) wantError(creds rest.Credentials, command []byte, want error) error {
	f.t.Helper()
	reply, err := f.pool.Do(f.t.Context(), creds, command)
	if !errors.Is(err, want) {
		f.t.Fatalf("got %s and the error %v, want the error %v", reply, err, want)
	}
	return err
}

func (f *fixture) awaitLog(text string) {
	f.t.Helper()
	eventually(f.t, "the log to say "+text, func() bool { return strings.Contains(f.log.String(), text) })
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(10 * time.Second); !happened(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is missing from\n%s", part, got)
		}
	}
}

const hello = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>`

var lastTRID atomic.Int64

func command(body string) []byte {
	return fmt.Appendf(nil, `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>%s<clTRID>test-%d</clTRID></command></epp>`, body, lastTRID.Add(1))
}

func objectCommand(kind, verb, content string) []byte {
	return command(fmt.Sprintf(`<%s><%[1]s xmlns="urn:ietf:params:xml:ns:%s-1.0">%s</%[1]s></%[1]s>`, verb, kind, content))
}

func check(name string) []byte { return objectCommand("domain", "check", "<name>"+name+"</name>") }
func info(name string) []byte  { return objectCommand("domain", "info", "<name>"+name+"</name>") }
func create(name string) []byte {
	return objectCommand("domain", "create", "<name>"+name+"</name><authInfo><pw>object-secret</pw></authInfo>")
}

func parse(xml []byte) *eppmsg.Message {
	m, bad := eppmsg.Parse(xml)
	if bad != nil {
		panic(fmt.Sprintf("%s: %s", bad.Message, xml))
	}
	return m
}

// verbOf takes a missing command for the greeting.
func verbOf(command []byte) string {
	if command == nil {
		return "greeting"
	}
	if verb := parse(command).Verb(); verb != nil {
		return verb.Local
	}
	return "hello"
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
