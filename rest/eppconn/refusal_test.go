package eppconn_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/internal/receipt"
)

// wantReason checks what an HTTP client is told, and that the error does not call the registry silent.
func wantReason(t *testing.T, err error, parts ...string) {
	t.Helper()
	explained, ok := errors.AsType[*receipt.Explained](err)
	if !ok || strings.Contains(err.Error(), "cannot be reached") || strings.Contains(err.Error(), "did not answer") {
		t.Fatalf("the error is %v", err)
	}
	wantText(t, explained.Reason, parts...)
}

func response(result, extension string) []byte {
	return []byte(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>` + result + extension + `<trID><svTRID>RELAY-1</svTRID></trID></response></epp>`)
}

func TestRefusedLogin(t *testing.T) {
	const blame = `<extValue><value><pw>password-a</pw></value><reason>Too weak</reason></extValue>`
	for _, c := range []struct {
		code             int
		detail, password string
		credentials      bool
		logins           int // for three commands
	}{
		{2200, "", "password-a", true, 1},
		{2501, "", "password-a", true, 1},
		{2005, "", "short", true, 1},
		{2306, blame, "password-a", true, 1},
		{2306, "", "password-a", false, 1},
		{2001, "", "password-a", false, 1},
		{2307, "", "password-a", false, 1},
		{2400, "", "password-a", false, 3},
	} {
		t.Run(fmt.Sprint(c.code), func(t *testing.T) {
			f := start(t, setup{intercept: func(x *turn) bool {
				return x.is("login") && x.reply(response(fmt.Sprintf(`<result code="%d"><msg>Ring us</msg>%s</result>`, c.code, c.detail), ""))
			}})
			creds := rest.Credentials{ClientID: "registrar-a", Password: c.password}
			for range 3 {
				if c.credentials {
					f.wantError(creds, create("a.example"), rest.ErrLoginRefused)
				} else {
					wantReason(t, f.wantError(creds, create("a.example"), rest.ErrUnreachable), "refused the login", fmt.Sprint(c.code))
				}
			}
			f.wantSent("login", c.logins)
			wantText(t, f.log.String(), "Ring us", "RELAY-1")
		})
	}
}

func TestARegistryThatGreetsIsNotUnreachable(t *testing.T) {
	for verb, want := range map[string]string{"login": "did not answer the login", "check": "did not answer the command"} {
		f := start(t, setup{intercept: func(x *turn) bool { return x.is(verb) && x.hangUp() }})
		wantReason(t, f.wantError(registrarA, check("a.example"), rest.ErrUnreachable), want)
	}
}

func TestCommandThatGets2502WasSent(t *testing.T) {
	f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.refuse(2502, "Too many") })})
	err := f.wantError(registrarA, create("a.example"), rest.ErrBusy)
	if explained, ok := errors.AsType[*receipt.Explained](err); !ok || !explained.Sent {
		t.Errorf("the error is %#v", err)
	}
}

func TestRefusalIsForgotten(t *testing.T) {
	f := start(t, setup{intercept: once("login", func(x *turn) bool { return x.refuse(2200, "Locked") })})
	f.pool.Hurry(20 * time.Millisecond)
	f.wantError(registrarA, check("a.example"), rest.ErrLoginRefused)
	eventually(t, "a second login", func() bool {
		_, err := f.pool.Do(t.Context(), registrarA, check("a.example"))
		return err == nil
	})
}

func TestEchoesOfAPasswordAreRemoved(t *testing.T) {
	for password, echo := range map[string]string{
		"s3cr&t<word":  "s3cr&amp;t&lt;word",
		"s3cr&t>word":  "<![CDATA[s3cr&amp;t&gt;word]]>",
		"s3cr  t word": "s3cr  t word",
		"s3c":          "s3c",
	} {
		f := start(t, setup{intercept: once("login", func(x *turn) bool { return x.refuse(2200, "Bad: "+echo+".") })})
		err := f.wantError(rest.Credentials{ClientID: "registrar-a", Password: password}, check("a.example"), rest.ErrLoginRefused)
		wantText(t, err.Error(), "Bad: REDACTED.")
	}
	f := start(t, setup{intercept: once("create", func(x *turn) bool { return x.refuse(2500, "Bad: object-secret, password-a") })})
	f.wantCode(registrarA, create("a.example"), 2500)
	f.awaitLog("ended the session with 2500")
	if strings.Contains(f.log.String(), "Bad:") {
		t.Errorf("after the login, the log has the registry's words:\n%s", &f.log)
	}
}

func TestSecurityEventsAreLogged(t *testing.T) {
	for code, level := range map[string]string{"1000": "warning", "2200": "error"} {
		f := start(t, setup{intercept: once("login", func(x *turn) bool {
			return x.reply(response(`<result code="`+code+`"/>`, `<extension><s:loginSecData xmlns:s="`+loginSecURI+`">`+
				`<s:event type="password" level="`+level+`" exDate="2030-01-01T00:00:00Z">Change password-a</s:event></s:loginSecData></extension>`))
		})})
		f.pool.Do(t.Context(), registrarA, []byte(hello))
		wantText(t, f.log.String(), strings.ToUpper(strings.TrimSuffix(level, "ing"))+
			` msg="login security event" client=registrar-a type=password exDate=2030-01-01T00:00:00Z text="Change REDACTED"`)
	}
}

func TestFurtherLoginGets2501(t *testing.T) {
	var logins atomic.Int32
	refused := make(chan struct{})
	markRefused := sync.OnceFunc(func() { close(refused) })
	f := start(t, setup{intercept: func(x *turn) bool {
		if x.is("login") && logins.Add(1) > 2 {
			defer markRefused()
			return x.refuse(2501, "Authentication error; server closing connection") && x.hangUp()
		}
		if x.is("create") {
			<-refused
			time.Sleep(time.Millisecond) // so that a queue is left when the pool reads the refusal
		}
		return false
	}})
	var callers sync.WaitGroup
	for i := range 30 {
		callers.Go(func() { f.wantCode(registrarA, create(fmt.Sprintf("a%d.example", i)), 1000) })
	}
	callers.Wait()
	f.awaitLog("no further session: 2501")
	f.wantCode(registrarA, check("a.example"), 1000)
	f.wantSent("logout", 0)
}

func TestReplyThatIsNotWellFormed(t *testing.T) {
	spoil := func(with string) func(*turn) bool {
		return func(x *turn) bool {
			return (x.is("check") || x.is("create")) && x.reply(bytes.Replace(x.forward(), []byte("a.example"), []byte("\na"+with+".example"), 1))
		}
	}
	for _, c := range []struct {
		with   string
		repair bool
		reason string
	}{{"\f", false, "forbids at line"}, {"&#12;", false, "its result is 1000"}, {" & ", true, "not well-formed XML at line"}} {
		f := start(t, setup{pool: eppconn.Options{Repair: c.repair}, intercept: spoil(c.with)})
		wantReason(t, f.wantError(registrarA, check("a.example"), rest.ErrUnreachable), c.reason, "column")
		wantReason(t, f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown), c.reason)
		f.wantCode(registrarA, info("a.example"), 1000)
		for _, verb := range []string{"login", "check", "create"} {
			f.wantSent(verb, 1)
		}
	}

	f := start(t, setup{pool: eppconn.Options{Repair: true}, intercept: spoil("\f")})
	var slip receipt.Receipt
	ctx := receipt.With(t.Context(), &slip)
	reply := must(f.pool.Do(ctx, registrarA, check("a.example")))
	if again, _ := slip.Reply.Reparse(reply); !slip.Repaired || again != slip.Reply {
		t.Errorf("the receipt is %+v", slip)
	}
	wantText(t, string(reply), "a\uFFFD.example")
	wantText(t, f.log.String(), "repaired a reply", "U+000C")
	if f.pool.Do(ctx, registrarA, info("a.example")); slip.Repaired {
		t.Error("a sound reply counts as repaired")
	}
}

func TestCleanLogoutIsLogged(t *testing.T) {
	for range 20 { // the reply and the close come together
		f := start(t, setup{intercept: once("logout", func(x *turn) bool { return x.reply(x.forward()) && x.hangUp() })})
		f.wantCode(registrarA, check("a.example"), 1000)
		f.pool.Shutdown(t.Context())
		wantText(t, f.log.String(), `reason="logged out"`)
	}
}

func TestResultThatNobodyGetsIsLogged(t *testing.T) {
	t.Run("with a foreign clTRID", func(t *testing.T) {
		f := start(t, setup{intercept: once("create", func(x *turn) bool {
			x.command = bytes.Replace(x.command, []byte("test-"), []byte("other-"), 1)
			return x.refuse(2104, "No credit")
		})})
		wantReason(t, f.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown), "not for this command")
		f.awaitLog("EPP session closed")
		wantText(t, f.log.String(), "other-", "2104", "Billing failure", "RELAY-1")
	})
	t.Run("after its caller left", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		left := make(chan struct{})
		f := start(t, setup{intercept: once("create", func(x *turn) bool { cancel(); <-left; return x.refuse(2104, "No credit") })})
		f.pool.Do(ctx, registrarA, create("a.example"))
		close(left)
		f.awaitLog("Billing failure")
	})
}
