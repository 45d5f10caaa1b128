package eppconn_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/stream"
)

func TestFrameSplitInsideItsHeader(t *testing.T) {
	f := start(t, setup{intercept: func(x *turn) bool {
		var frame bytes.Buffer
		stream.WriteFrame(&frame, x.forward())
		for _, n := range []int{1, 2, 5, frame.Len()} {
			x.client.Write(frame.Next(n))
			time.Sleep(2 * time.Millisecond)
		}
		return true
	}})
	f.wantCode(registrarA, create("split.example"), 1000)
	f.wantCode(registrarA, info("split.example"), 1000)
	f.wantSent("login", 1)
}

func TestNonASCIIBody(t *testing.T) {
	const name = "Zoë Müller 日本 𝄞"
	creds := rest.Credentials{ClientID: "régistrar", Password: "<pä&ßwörd>"}
	f := start(t, setup{registry: resttest.Options{Registrars: map[string]string{creds.ClientID: creds.Password}}})
	f.wantCode(creds, objectCommand("contact", "create", `<id>zoe-1</id><postalInfo type="loc"><name>`+name+
		`</name><addr><city>Köln</city><cc>DE</cc></addr></postalInfo><email>zoe@example.org</email><authInfo><pw>secret</pw></authInfo>`), 1000)
	wantText(t, f.wantCode(creds, objectCommand("contact", "info", "<id>zoe-1</id>"), 1000), name)
	f.wantCode(creds, check("in-step.example"), 1000)
	f.wantSent("login", 1)
}

func TestAbsurdLength(t *testing.T) {
	t.Run("in place of the greeting", func(t *testing.T) {
		f := start(t, setup{intercept: func(x *turn) bool {
			io.WriteString(x.client, "Access denied\r\n")
			return true
		}})
		err := f.wantError(registrarA, create("a.example"), rest.ErrUnreachable)
		wantText(t, err.Error(), `"Access denied\r\n"`, "TLS", "allow-list")
		f.wantSent("login", 0)
	})
	t.Run("in place of a reply", func(t *testing.T) {
		f := start(t, setup{intercept: once("create", func(x *turn) bool {
			x.client.Write([]byte{0xff, 0xff, 0xff, 0xff})
			return true
		})})
		err := f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown)
		wantText(t, err.Error(), "4294967291 bytes")
		f.wantCode(registrarA, check("a.example"), 1000)
		f.wantSent("login", 2)
	})
}

func TestCloseWhileIdle(t *testing.T) {
	for name, farewell := range map[string]func(*turn){
		"silently":  func(*turn) {},
		"with 2500": func(x *turn) { (&turn{client: x.client}).refuse(2500, "Idle for too long") },
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, setup{intercept: once("check", func(x *turn) bool {
				x.reply(x.forward())
				farewell(x)
				return x.hangUp()
			})})
			f.wantCode(registrarA, check("a.example"), 1000)
			f.awaitLog("EPP session closed")
			f.wantCode(registrarA, create("a.example"), 1000)
			f.wantSent("create", 1)
			f.wantSent("login", 2)
		})
	}
}

func TestCloseAfterEachLogin(t *testing.T) {
	f := start(t, setup{intercept: func(x *turn) bool { return x.is("login") && x.reply(x.forward()) && x.hangUp() }})
	f.wantError(registrarA, check("a.example"), rest.ErrUnreachable)
	if logins := len(f.sent("login")); logins > 4 {
		t.Errorf("%d logins for one command", logins)
	}
}

func TestCloseAfterCreateWasWritten(t *testing.T) {
	f := start(t, setup{intercept: once("create", func(x *turn) bool {
		x.forward()
		return x.hangUp()
	})})
	f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown)
	f.wantCode(registrarA, info("a.example"), 1000)
	f.wantSent("create", 1)
}

func TestOnlyQueriesAreSentAgainAndOnlyOnce(t *testing.T) {
	transfer := func(op string) []byte {
		return command(`<transfer op="` + op + `"><transfer xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>a.example</name></transfer></transfer>`)
	}
	for _, c := range []struct {
		name    string
		command []byte
		query   bool
	}{
		{"hello", []byte(hello), true},
		{"check", check("a.example"), true},
		{"info", info("a.example"), true},
		{"poll", command(`<poll op="req"/>`), true},
		{"transfer query", transfer("query"), true},
		{"ack", command(`<poll op="ack" msgID="1"/>`), false},
		{"transfer request", transfer("request"), false},
		{"delete", objectCommand("domain", "delete", "<name>a.example</name>"), false},
		{"protocol extension", []byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><extension><info xmlns="urn:example"/></extension></epp>`), false},
	} {
		t.Run(c.name, func(t *testing.T) {
			var times atomic.Int32
			f := start(t, setup{intercept: func(x *turn) bool {
				return bytes.Equal(x.command, c.command) && times.Add(1) > 0 && x.hangUp()
			}})
			wantErr, wantTimes := rest.ErrOutcomeUnknown, int32(1)
			if c.query {
				wantErr, wantTimes = rest.ErrUnreachable, 2
			}
			f.wantError(registrarA, c.command, wantErr)
			if times.Load() != wantTimes {
				t.Errorf("sent %d times, want %d", times.Load(), wantTimes)
			}
		})
	}
}

func TestQuerySurvivesOneCut(t *testing.T) {
	f := start(t, setup{intercept: once("check", (*turn).hangUp)})
	f.wantCode(registrarA, check("a.example"), 1000)
}

func TestLateReplyAfterCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	gaveUp := make(chan struct{})
	f := start(t, setup{pool: eppconn.Options{MaxSessions: 1}, intercept: once("create", func(x *turn) bool {
		cancel()
		<-gaveUp
		time.Sleep(20 * time.Millisecond) // for the next command to be waiting
		return false
	})})
	_, err := f.pool.Do(ctx, registrarA, create("late.example"))
	close(gaveUp)
	if !errors.Is(err, rest.ErrOutcomeUnknown) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want an unknown outcome by cancellation", err)
	}
	wantText(t, f.wantCode(registrarA, check("next.example"), 1000), "next.example")
	f.wantSent("login", 1) // drained, not closed
	f.wantSent("create", 1)
}

func TestNoReplyInTime(t *testing.T) {
	t.Parallel()
	f := start(t, setup{pool: eppconn.Options{Timeout: time.Second}, intercept: once("create", func(*turn) bool { return true })})
	if err := f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("%v is no time-out", err)
	}
	f.wantCode(registrarA, check("a.example"), 1000)
	f.wantSent("create", 1)
	f.wantSent("login", 2)
}

func TestWrongReplyIsNotDelivered(t *testing.T) {
	for name, wrong := range map[string]func(*turn) bool{
		"another clTRID": func(x *turn) bool { return x.reply(bytes.Replace(x.forward(), []byte("test-"), []byte("other-"), 1)) },
		"a greeting":     func(x *turn) bool { return x.reply((&turn{[]byte(hello), x.client, x.registry}).forward()) },
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, setup{intercept: once("create", wrong)})
			f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown)
			f.wantCode(registrarA, check("a.example"), 1000)
			f.wantSent("login", 2)
		})
	}
}

func TestProtocolExtensionGetsItsReply(t *testing.T) {
	const undelete = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><extension><command xmlns="urn:example">` +
		`<undelete>a.example</undelete><clTRID>mine-1</clTRID></command></extension></epp>`
	const answer = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1000"><msg>Done</msg></result>` +
		`<trID><clTRID>mine-1</clTRID><svTRID>RELAY-1</svTRID></trID></response></epp>`
	f := start(t, setup{intercept: func(x *turn) bool { return bytes.Contains(x.command, []byte("<undelete>")) && x.reply([]byte(answer)) }})
	f.wantCode(registrarA, []byte(undelete), 1000)
	f.wantError(registrarA, bytes.Replace([]byte(undelete), []byte("mine-1"), []byte("mine-2"), 1), rest.ErrOutcomeUnknown)
}

func TestInvalidReplyIsDelivered(t *testing.T) {
	const invalid = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="2001"><x:y/></result></response></epp>`
	f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.reply([]byte(invalid)) })})
	if reply, err := f.pool.Do(t.Context(), registrarA, create("a.example")); string(reply) != invalid {
		t.Errorf("got %s, %v", reply, err)
	}
}

func TestForgottenLogin(t *testing.T) {
	// A new connection behind the relay is what a registry's load balancer does.
	forget := func(x *turn) bool {
		addr := x.registry.RemoteAddr().String()
		x.registry.Close()
		x.registry = must(net.Dial("tcp", addr))
		stream.ReadFrame(x.registry, nil, 0)
		return false
	}
	t.Run("the command is sent again", func(t *testing.T) {
		f := start(t, setup{intercept: once("create", forget)})
		f.wantCode(registrarA, create("a.example"), 1000)
		f.wantSent("login", 2)
		f.wantSent("create", 2)
	})
	t.Run("but only once", func(t *testing.T) {
		f := start(t, setup{intercept: func(x *turn) bool { return x.is("create") && forget(x) }})
		f.wantCode(registrarA, create("a.example"), 2002)
		f.wantSent("create", 2)
	})
	t.Run("on a new connection if the old one is refused", func(t *testing.T) {
		f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.refuse(2002, "Who are you?") && x.hangUp() })})
		f.wantCode(registrarA, create("a.example"), 1000)
		f.wantSent("create", 2)
	})
	t.Run("and not for another 2002", func(t *testing.T) {
		f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.refuse(2002, "Not in this phase") })})
		wantText(t, f.wantCode(registrarA, create("a.example"), 2002), "Not in this phase")
		f.wantSent("create", 1)
	})
}

func TestClosingResults(t *testing.T) {
	for _, code := range []int{2500, 2501, 2502} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.refuse(code, "Goodbye") })})
			if code == 2502 {
				f.wantError(registrarA, create("a.example"), rest.ErrBusy)
			} else {
				f.wantCode(registrarA, create("a.example"), code)
			}
			f.wantCode(registrarA, check("a.example"), 1000)
			f.wantSent("create", 1)
			f.wantSent("login", 2)
		})
	}
}

func TestSessionLimit(t *testing.T) {
	t.Parallel()
	// hold occupies the registry's only session until the returned function is called.
	hold := func(t *testing.T, maxWait time.Duration) (*fixture, func()) {
		proceed := make(chan struct{})
		f := start(t, setup{pool: eppconn.Options{MaxWait: maxWait}, server: resttest.ServerOptions{MaxSessions: 1},
			intercept: once("info", func(*turn) bool { <-proceed; return false })})
		var holder sync.WaitGroup
		holder.Go(func() { f.wantCode(registrarA, info("a.example"), 2303) })
		eventually(t, "the first command", func() bool { return len(f.sent("info")) == 1 })
		return f, func() { close(proceed); holder.Wait() }
	}
	t.Run("commands wait for a free session", func(t *testing.T) {
		f, free := hold(t, 0)
		var callers sync.WaitGroup
		for i := range 8 {
			callers.Go(func() { f.wantCode(registrarA, create(fmt.Sprintf("a%d.example", i)), 1000) })
		}
		f.awaitLog("no further session")
		f.wantSent("create", 0)
		free()
		callers.Wait()
		if logins := len(f.sent("login")); logins > 4 {
			t.Errorf("%d logins: the limit was not remembered", logins)
		}
	})
	t.Run("and then give up", func(t *testing.T) {
		f, free := hold(t, 50*time.Millisecond)
		defer free()
		f.wantError(registrarA, create("a.example"), rest.ErrBusy)
		f.wantSent("create", 0)
		f.wantCode(registrarB, check("a.example"), 1000)
	})
	t.Run("another instance has them all", func(t *testing.T) {
		f := start(t, setup{server: resttest.ServerOptions{MaxSessions: 1}})
		other := newPool(t, eppconn.Options{Addr: f.server.Addr(), Plaintext: true})
		must(other.Do(t.Context(), registrarA, check("a.example")))
		var caller sync.WaitGroup
		caller.Go(func() { f.wantCode(registrarA, create("a.example"), 1000) })
		f.awaitLog("no further session")
		other.Shutdown(t.Context())
		caller.Wait()
	})
}

func TestRegistryIsDownAndComesBack(t *testing.T) {
	registry := must(resttest.New(resttest.Options{}))
	server := must(registry.Listen(resttest.ServerOptions{}))
	f := &fixture{t: t}
	f.pool = newPool(t, eppconn.Options{Addr: server.Addr(), Plaintext: true})
	f.wantCode(registrarA, create("before.example"), 1000)

	server.Close()
	f.wantError(registrarA, check("a.example"), rest.ErrUnreachable)
	f.wantError(registrarA, create("during.example"), rest.ErrUnreachable)

	server = must(registry.Listen(resttest.ServerOptions{Addr: server.Addr()}))
	defer server.Close()
	f.wantCode(registrarA, info("before.example"), 1000)
	f.wantCode(registrarA, info("during.example"), 2303)
}
