package eppconn_test

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

func TestWrongPasswordNeverRidesOnAnOpenSession(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{MaxSessions: 1}})
	f.wantCode(registrarA, check("a.example"), 1000)
	for _, password := range []string{"password-b", "Password-a", "password-", "password-aa", "", "password-a\x00", "password-a\xff", "</pw><pw>x"} {
		wrong := rest.Credentials{ClientID: registrarA.ClientID, Password: password}
		f.wantError(wrong, create("stolen.example"), rest.ErrLoginRefused)
		f.wantError(wrong, []byte(hello), rest.ErrLoginRefused)
	}
	f.wantError(rest.Credentials{ClientID: registrarB.ClientID, Password: registrarA.Password}, create("stolen.example"), rest.ErrLoginRefused)
	f.wantError(rest.Credentials{}, create("stolen.example"), rest.ErrLoginRefused)
	f.wantSent("create", 0)

	logins := len(f.sent("login"))
	f.wantCode(registrarA, check("a.example"), 1000)
	f.wantSent("login", logins) // nor does it cost the right one its session
}

func TestNoPasswordInLogsOrErrors(t *testing.T) {
	const secret = "s3cr3t-s3cr3t"
	creds := rest.Credentials{ClientID: "registrar-a", Password: secret}
	for name, intercept := range map[string]func(*turn) bool{
		"a refusal quotes it":      once("login", func(x *turn) bool { return x.refuse(2200, "Bad password "+secret) }),
		"a failure quotes it":      once("login", func(x *turn) bool { return x.refuse(2400, "Cannot check "+secret) }),
		"the login comes back":     once("login", func(x *turn) bool { return x.reply(x.command) }),
		"broken XML holds it":      once("login", func(x *turn) bool { return x.reply([]byte("<epp><" + secret + "></epp>")) }),
		"it comes without a frame": once("login", func(x *turn) bool { x.client.Write([]byte(secret)); return true }),
		"the create comes back":    once("create", func(x *turn) bool { return x.reply(x.command) }),
		"the create is cut":        once("create", (*turn).hangUp),
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, setup{registry: resttest.Options{Registrars: map[string]string{creds.ClientID: secret}}, intercept: intercept})
			_, err := f.pool.Do(t.Context(), creds, create("a.example"))
			if err == nil {
				t.Fatal("no error")
			}
			f.awaitLog("registrar-a")
			if text := fmt.Sprintf("%+v\n%s", err, &f.log); strings.Contains(text, "s3cr") || strings.Contains(text, "object-secret") {
				t.Errorf("a secret is in\n%s", text)
			}
		})
	}
}

func TestChangedPasswordEndsOldSessions(t *testing.T) {
	var changed atomic.Bool
	f := start(t, setup{intercept: func(x *turn) bool {
		return changed.Load() && (x.is("login") && x.refuse(2200, "No") || x.is("info") && x.refuse(2002, "Log in"))
	}})
	f.wantCode(registrarA, check("a.example"), 1000)
	changed.Store(true)
	f.wantError(registrarA, info("a.example"), rest.ErrLoginRefused)
	f.wantError(registrarA, check("a.example"), rest.ErrLoginRefused)
}

func TestLoginFollowsTheGreeting(t *testing.T) {
	const secDNS, loginSec = "urn:ietf:params:xml:ns:secDNS-1.1", "urn:ietf:params:xml:ns:epp:loginSec-1.0"
	t.Run("without extensions", func(t *testing.T) {
		f := start(t, setup{})
		f.wantCode(registrarA, check("a.example"), 1000)
		wantText(t, f.sent("login")[0], "domain-1.0</objURI>", "host-1.0</objURI>", "contact-1.0</objURI></svcs>")
	})
	t.Run("with extensions", func(t *testing.T) {
		f := start(t, setup{registry: resttest.Options{Extensions: []string{secDNS, loginSec}}})
		f.wantCode(registrarA, check("a.example"), 1000)
		wantText(t, f.sent("login")[0], "<svcExtension><extURI>"+secDNS, "<pw>password-a</pw>")
	})
	t.Run("with a long password", func(t *testing.T) {
		const long = "seventeen letters"
		f := start(t, setup{registry: resttest.Options{Extensions: []string{loginSec}},
			intercept: once("login", func(x *turn) bool { return x.refuse(1000, "Welcome") })})
		must(f.pool.Do(t.Context(), rest.Credentials{ClientID: "registrar-a", Password: long}, []byte(hello)))
		wantText(t, f.sent("login")[0], "<pw>[LOGIN-SECURITY]</pw>", `<loginSec xmlns="`+loginSec+`"><pw>`+long+"</pw>")
	})
}

func TestThePoolsOwnMessagesAreValid(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{KeepAlive: time.Millisecond},
		registry: resttest.Options{Extensions: []string{"urn:ietf:params:xml:ns:epp:loginSec-1.0"}}})
	f.wantError(rest.Credentials{ClientID: "registrar-a", Password: "a <long> & wrong password"}, check("a.example"), rest.ErrLoginRefused)
	f.wantCode(registrarA, check("a.example"), 1000)
	eventually(t, "a hello", func() bool { return len(f.sent("hello")) > 0 })
	f.pool.Shutdown(t.Context())
	f.wantSent("logout", 1)

	files, dir := []string{}, t.TempDir()
	for i, message := range slices.Concat(f.sent("login"), f.sent("hello")[:1], f.sent("logout")) {
		if err := schema.EPP().Validate([]byte(message)); err != nil {
			t.Errorf("%v in\n%s", err, message)
		}
		files = append(files, filepath.Join(dir, fmt.Sprint(i)))
		if err := os.WriteFile(files[i], []byte(message), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Run("for xmllint", func(t *testing.T) {
		args := append([]string{"--noout", "--nonet", "--schema", testenv.Shared(t, "xsd", "ietf.xsd")}, files...)
		if out, err := exec.Command(testenv.Tool(t, "xmllint"), args...).CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	})
}

func TestSessionsAreKeptApartByLanguage(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{MaxSessions: 1}, intercept: func(x *turn) bool {
		if x.is("greeting") {
			return x.reply(bytes.Replace(x.forward(), []byte("<lang>"), []byte("<lang>nl</lang><lang>"), 1))
		}
		x.command = bytes.Replace(x.command, []byte("<lang>nl"), []byte("<lang>en"), 1)
		return false
	}})
	for _, language := range []string{"", "en", "fr", "NL", "nl"} {
		creds := registrarA
		creds.Language = language
		f.wantCode(creds, check("a.example"), 1000)
	}
	f.wantSent("logout", 1)
	if logins := f.sent("login"); len(logins) != 2 || !strings.Contains(logins[0], "<lang>en<") || !strings.Contains(logins[1], "<lang>nl<") {
		t.Errorf("want a login in en and one in nl, got %q", logins)
	}
}

func TestSessionsAreBounded(t *testing.T) {
	proceed := make(chan struct{})
	f := start(t, setup{pool: eppconn.Options{MaxSessions: 2, MaxTotalSessions: 3},
		intercept: func(x *turn) bool {
			if x.is("check") {
				<-proceed
			}
			return false
		}})
	var callers sync.WaitGroup
	for i, creds := range []rest.Credentials{registrarA, registrarB} {
		for range 5 {
			callers.Go(func() { f.wantCode(creds, check("a.example"), 1000) })
		}
		eventually(t, "the sessions to fill", func() bool { return len(f.sent("check")) >= 2+i })
		time.Sleep(20 * time.Millisecond) // for one too many to show
		f.wantSent("login", 2+i)
	}
	close(proceed)
	callers.Wait()

	logouts := len(f.sent("logout"))
	f.wantCode(registrarC, check("a.example"), 1000)
	f.wantSent("logout", logouts+1)
}

func TestIdleSessionsSayHello(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{KeepAlive: 5 * time.Millisecond}})
	f.wantCode(registrarA, check("a.example"), 1000)
	eventually(t, "three hellos", func() bool { return len(f.sent("hello")) >= 3 })
	f.wantSent("login", 1)
	f.wantCode(registrarA, check("a.example"), 1000)
}

func TestDeadSessionIsReplaced(t *testing.T) {
	f := start(t, setup{pool: eppconn.Options{KeepAlive: 5 * time.Millisecond}, intercept: once("hello", (*turn).hangUp)})
	f.wantCode(registrarA, check("a.example"), 1000)
	f.awaitLog("EPP session closed")
	f.wantCode(registrarA, create("a.example"), 1000)
}

func TestOldSessionsLogOut(t *testing.T) {
	t.Parallel()
	f := start(t, setup{pool: eppconn.Options{MaxLifetime: time.Second}})
	f.wantCode(registrarA, check("a.example"), 1000)
	eventually(t, "a logout", func() bool { return len(f.sent("logout")) > 0 })
}

func TestHelloWithoutCredentials(t *testing.T) {
	f := start(t, setup{})
	var callers sync.WaitGroup
	for range 10 {
		callers.Go(func() {
			greeting, err := f.pool.Do(t.Context(), rest.Credentials{}, []byte(hello))
			if err != nil || !bytes.Contains(greeting, []byte("<svID>")) {
				t.Errorf("got %s, %v", greeting, err)
			}
		})
	}
	callers.Wait()
	f.wantSent("login", 0)
	if n := f.connections.Load(); n != 1 {
		t.Errorf("%d connections, want 1", n)
	}
}

func TestCallersCannotEndOrChangeASession(t *testing.T) {
	f := start(t, setup{})
	for _, c := range [][]byte{command("<logout/>"), command("<login/>")} {
		f.wantError(registrarA, c, rest.ErrUnreachable)
	}
	if _, err := f.pool.Do(t.Context(), registrarA, []byte("<epp>\n<a b>")); err == nil || errors.Is(err, rest.ErrUnreachable) {
		t.Errorf("a malformed command gives %v", err)
	} else {
		wantText(t, err.Error(), "line 2", "not sent")
	}
	if n := f.connections.Load(); n != 0 {
		t.Errorf("%d connections, want none", n)
	}
}

func TestShutdownFinishesCommandsAndLogsOut(t *testing.T) {
	proceed := make(chan struct{})
	f := start(t, setup{intercept: once("create", func(*turn) bool { <-proceed; return false })})
	f.wantCode(registrarB, check("a.example"), 1000)
	var work sync.WaitGroup
	work.Go(func() { f.wantCode(registrarA, create("a.example"), 1000) })
	eventually(t, "the create", func() bool { return len(f.sent("create")) == 1 })
	work.Go(func() {
		if err := f.pool.Shutdown(t.Context()); err != nil {
			t.Error(err)
		}
	})
	eventually(t, "new commands to be refused", func() bool {
		_, err := f.pool.Do(t.Context(), registrarB, check("a.example"))
		return errors.Is(err, rest.ErrUnreachable)
	})
	close(proceed)
	work.Wait()
	f.wantSent("logout", 2)
}

func TestShutdownCutsWhatOutlastsItsContext(t *testing.T) {
	f := start(t, setup{intercept: once("create", func(*turn) bool { return true })})
	failure := make(chan error)
	go func() {
		_, err := f.pool.Do(t.Context(), registrarA, create("a.example"))
		failure <- err
	}()
	eventually(t, "the create", func() bool { return len(f.sent("create")) == 1 })
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.pool.Shutdown(ctx); err != context.Canceled {
		t.Errorf("Shutdown: %v", err)
	}
	if err := <-failure; !errors.Is(err, rest.ErrOutcomeUnknown) {
		t.Errorf("Do: %v", err)
	}
}

func TestTLS(t *testing.T) {
	certs, others := must(resttest.NewCertificates()), must(resttest.NewCertificates())
	registry := must(resttest.New(resttest.Options{}))
	secure, plain := must(registry.Listen(resttest.ServerOptions{TLS: certs.ServerTLS()})), must(registry.Listen(resttest.ServerOptions{}))
	defer secure.Close()
	defer plain.Close()
	misnamed := certs.ClientTLS()
	misnamed.ServerName = "epp.example"

	for name, c := range map[string]struct {
		options eppconn.Options
		want    string // in the error
	}{
		"a client certificate":  {eppconn.Options{Addr: secure.Addr(), TLS: certs.ClientTLS()}, ""},
		"no client certificate": {eppconn.Options{Addr: secure.Addr(), TLS: &tls.Config{RootCAs: certs.ClientTLS().RootCAs}}, "check the TLS settings"},
		"an unknown authority":  {eppconn.Options{Addr: secure.Addr(), TLS: others.ClientTLS()}, "unknown authority"},
		"TLS is the default":    {eppconn.Options{Addr: plain.Addr()}, "does not look like a TLS handshake"},
		"another server name":   {eppconn.Options{Addr: secure.Addr(), TLS: misnamed}, "epp.example"},
		"plaintext to TLS":      {eppconn.Options{Addr: secure.Addr(), Plaintext: true, Timeout: 100 * time.Millisecond}, "i/o timeout"},
	} {
		t.Run(name, func(t *testing.T) {
			f := &fixture{t: t, pool: newPool(t, c.options)}
			if c.want == "" {
				f.wantCode(registrarA, check("a.example"), 1000)
			} else {
				wantText(t, f.wantError(registrarA, check("a.example"), rest.ErrUnreachable).Error(), c.want)
			}
		})
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []eppconn.Options{
		{},
		{Addr: "127.0.0.1"},
		{Addr: "127.0.0.1:700", Plaintext: true, TLS: new(tls.Config)},
		{Addr: "127.0.0.1:700", MaxSessions: -1},
		{Addr: "127.0.0.1:700", KeepAlive: -1},
		{Addr: "127.0.0.1:700", MaxLifetime: time.Nanosecond},
		{Addr: "127.0.0.1:700", CommandsPerMinute: -1},
		{Addr: "127.0.0.1:700", Login: &eppconn.Login{Objects: []string{}}},
		{Addr: "127.0.0.1:700", Login: &eppconn.Login{Extensions: []string{"secDNS"}}},
		{Addr: "127.0.0.1:700", Namespace: "urn:a b"},
		{Addr: "http://127.0.0.1"},
		{Addr: "https://127.0.0.1", Plaintext: true},
		{Addr: "https://me:secret@127.0.0.1"},
		{Addr: "tls://127.0.0.1:700"},
	} {
		if _, err := eppconn.New(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}
