package eppclient_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/epp/eppclient"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

func TestOneSessionFromLoginToLogout(t *testing.T) {
	f, command := start(t, eppclient.Options{}, nil), create("a.example")
	if greeting := must(f.Greeting(t.Context())); greeting.SvID == "" || len(greeting.ObjURI) != 3 {
		t.Errorf("greeting: %+v", greeting)
	}
	f.wantReceived("login", 0)

	first := must(f.Do(t.Context(), command))
	second, err := f.Do(t.Context(), command)
	refusal, _ := errors.AsType[*epp.Error](err)
	if refusal == nil || refusal.Code != 2302 || len(refusal.Reasons) != 1 || refusal.SvTRID != second.SvTRID {
		t.Errorf("the second create: %v", err)
	}
	if first.ClTRID == "" || first.ClTRID == second.ClTRID || command.ClTRID != "" {
		t.Errorf("the clTRIDs are %q and %q, and the command's %q", first.ClTRID, second.ClTRID, command.ClTRID)
	}
	command.ClTRID = "OWN-1"
	if reply, _ := f.Do(t.Context(), command); reply.ClTRID != "OWN-1" {
		t.Errorf("the clTRID is %q", reply.ClTRID)
	}

	if err := errors.Join(f.Close(), f.Close()); err != nil {
		t.Error(err)
	}
	f.wantReceived("login", 1)
	f.wantReceived("logout", 1)
	_, err = f.Do(t.Context(), create("b.example"))
	wantHarmless(t, err)
	f.wantReceived("create", 3)
}

func wantHarmless(t *testing.T, err error) {
	t.Helper()
	if _, refused := errors.AsType[*epp.Error](err); err == nil || refused || errors.Is(err, eppclient.ErrOutcomeUnknown) {
		t.Errorf("want an error that changed nothing, got %v", err)
	}
}

func TestAChangeIsNeverSentTwice(t *testing.T) {
	for name, answer := range map[string]string{
		"no reply": hangUp, "a malformed reply": "<epp><", "no result": `<epp><response/></epp>`, "no EPP code": response(7, ""),
		"another's reply": strings.Replace(response(1000, ""), "<trID>", "<trID><clTRID>OTHER</clTRID>", 1),
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, eppclient.Options{}, func(m *eppmsg.Message, run func() string) string {
				if usual := run(); m.Verb() == nil || m.Verb().Local != "create" {
					return usual
				}
				return answer
			})
			reply, err := f.Do(t.Context(), create("a.example"))
			if reply != nil || !errors.Is(err, eppclient.ErrOutcomeUnknown) {
				t.Fatalf("got %v, %v", reply, err)
			}
			must(f.Do(t.Context(), epp.NewCommand(&domain.Info{Name: "a.example"})))
			wantText(t, err, "clTRID "+must(epp.Parse([]byte(f.wantReceived("create", 1)[0]))).ClTRID)
		})
	}
}

func TestAQueryIsSentOnceMore(t *testing.T) {
	f := start(t, eppclient.Options{}, always(hangUp))
	_, err := f.Do(t.Context(), epp.NewCommand(&domain.Info{Name: "a.example"}))
	wantHarmless(t, err)
	f.wantReceived("info", 2)
}

func TestWhatIsNotSent(t *testing.T) {
	f := start(t, eppclient.Options{}, nil)
	for _, command := range []*epp.Message{nil, {}, epp.NewCommand(epp.Logout{}), epp.NewResponse(1000, nil)} {
		_, err := f.Do(t.Context(), command)
		wantHarmless(t, err)
	}
	if _, err := f.Do(t.Context(), create("")); !errors.As(err, new(schema.Errors)) {
		t.Errorf("an invalid command: %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := f.Do(ended, create("a.example"))
	wantHarmless(t, err)
	f.wantReceived("login", 0)

	f = start(t, eppclient.Options{Password: "a bad guess"}, nil)
	if _, err = f.Do(t.Context(), create("a.example")); !errors.Is(err, eppclient.ErrLoginRefused) {
		t.Errorf("a wrong password: %v", err)
	}
	wantHarmless(t, err)
	f.wantReceived("create", 0)
}

func TestGivingUpAfterSending(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	left := make(chan struct{})
	f := start(t, eppclient.Options{}, func(_ *eppmsg.Message, run func() string) string {
		cancel()
		<-left
		return run()
	})
	if _, err := f.Do(ctx, create("a.example")); !errors.Is(err, eppclient.ErrOutcomeUnknown) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	close(left)
	f.Close()
	wantText(t, f.log.String(), "a reply came after its caller had left", "1000")
}

func TestErrorsHoldNoSecret(t *testing.T) {
	f := start(t, eppclient.Options{}, always(strings.Replace(response(2306, ""), "Text</msg>",
		"open-sesame is weak</msg><extValue><value/><reason>and so is password-a</reason></extValue>", 1)))
	_, err := f.Do(t.Context(), create("a.example"))
	wantText(t, err, "2306 REDACTED is weak: and so is REDACTED")
}

func TestAnOddDateDoesNotHideASuccess(t *testing.T) {
	f := start(t, eppclient.Options{}, always(response(1000, `<msgQ count="1" id="7"><qDate>yesterday</qDate></msgQ>`)))
	if reply := must(f.Do(t.Context(), create("a.example"))); reply.MsgQ.ID != "7" {
		t.Errorf("got %+v", reply.MsgQ)
	}
	wantText(t, f.log.String(), "WARN", "qDate")
}

func TestRegistryOptions(t *testing.T) {
	const own = "urn:example:own-epp"
	f := start(t, eppclient.Options{
		Namespace: own, SkipValidation: true, Repair: true, CommandsPerSession: 3, LocalAddr: netip.MustParseAddr("127.0.0.1"),
		Login: &eppconn.Login{Objects: []string{"urn:example:chosen"}},
		AddExtensions: []rest.AddedExtension{
			{Collections: []string{"domains"}, TLDs: []string{"com"}, Element: []byte(`<n:ext xmlns:n="urn:example:n">dotCOM</n:ext>`)},
		},
	}, always(strings.NewReplacer(epp.Namespace, own, "Text", "a\fb").Replace(response(1000, ""))))
	for _, name := range []string{"a.com", "a.example"} {
		invalid := epp.NewCommand(&domain.Create{Name: name, Period: domain.Period{Value: 1, Unit: "d"}})
		wantText(t, must(f.Do(t.Context(), invalid)).Results[0].Msg, "a\uFFFDb")
	}
	creates := f.wantReceived("create", 2)
	wantText(t, creates[0], `<epp xmlns="`+own, `unit="d"`, `dotCOM</n:ext></extension><clTRID>`)
	if strings.Contains(creates[1], "dotCOM") {
		t.Errorf("the extension is for .com alone: %s", creates[1])
	}
	wantText(t, f.wantReceived("login", 2)[0], own, "<svcs><objURI>urn:example:chosen</objURI></svcs>")
}

func TestPacedCommandsWaitForTheirTurn(t *testing.T) {
	for maxWait, want := range map[time.Duration]error{0: context.DeadlineExceeded, time.Second: rest.ErrBusy} {
		f := start(t, eppclient.Options{CommandsPerMinute: 2, MaxWait: maxWait}, nil)
		must(f.Do(t.Context(), create("a.example")))
		ctx, cancel := context.WithTimeout(t.Context(), max(50*time.Millisecond, 30*maxWait))
		_, err := f.Do(ctx, create("b.example"))
		if cancel(); !errors.Is(err, want) {
			t.Errorf("MaxWait %v: got %v, want %v", maxWait, err, want)
		}
		wantHarmless(t, err)
		f.wantReceived("create", 1)
	}
}

func TestKeepAlive(t *testing.T) {
	hello := make(chan struct{})
	heard := sync.OnceFunc(func() { close(hello) })
	f := start(t, eppclient.Options{KeepAlive: time.Millisecond}, func(m *eppmsg.Message, run func() string) string {
		if m.Body("hello") != nil {
			heard()
		}
		return run()
	})
	must(f.Do(t.Context(), create("a.example")))
	select {
	case <-hello:
	case <-time.After(30 * time.Second):
		t.Error("the idle session did not say hello")
	}
}

func TestManyGoroutinesOverTLS(t *testing.T) {
	f, certificates := newFixture(t, nil), must(resttest.NewCertificates())
	server := must(f.sandbox.Listen(resttest.ServerOptions{TLS: certificates.ServerTLS(), MaxSessions: 2}))
	t.Cleanup(server.Close)
	f.connect(eppclient.Options{Addr: server.Addr(), TLS: certificates.ClientTLS(), MaxSessions: 2, MaxWait: time.Minute})
	var all sync.WaitGroup
	for i := range 20 {
		all.Go(func() {
			name := fmt.Sprintf("n%d.example", i)
			reply, err := f.Do(t.Context(), create(name))
			if created, _ := epp.Get[domain.CreData](reply); created == nil || created.Name != name {
				t.Errorf("%s: got %v, %v", name, created, err)
			}
		})
	}
	all.Wait()
}

func TestOverHTTPS(t *testing.T) {
	f := newFixture(t, nil)
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request := must(io.ReadAll(r.Body))
		if answer := f.answer(request); !strings.Contains(string(request), "lost.example") {
			io.WriteString(w, answer)
			return
		}
		panic(http.ErrAbortHandler)
	}))
	t.Cleanup(server.Close)
	f.connect(eppclient.Options{Addr: server.URL + "/epp", TLS: server.Client().Transport.(*http.Transport).TLSClientConfig})
	must(f.Do(t.Context(), create("a.example")))
	if _, err := f.Do(t.Context(), create("lost.example")); !errors.Is(err, eppclient.ErrOutcomeUnknown) {
		t.Errorf("got %v", err)
	}
	f.wantReceived("create", 2)
}

func TestBadOptions(t *testing.T) {
	for want, change := range map[string]func(*eppclient.Options){
		"Password are required": func(o *eppclient.Options) { o.Password = "" },
		"HOST:PORT":             func(o *eppclient.Options) { o.Addr = "" },
		"NamesPerCheck":         func(o *eppclient.Options) { o.NamesPerCheck = -1 },
		"added extension 1":     func(o *eppclient.Options) { o.AddExtensions = []rest.AddedExtension{{}} },
		"needs a Namespace":     func(o *eppclient.Options) { o.Collections = []rest.Collection{{Name: "domains"}} },
	} {
		o := eppclient.Options{Addr: "127.0.0.1:1", ClientID: "registrar-a", Password: "password-a"}
		change(&o)
		_, err := eppclient.New(o)
		wantText(t, err, want)
	}
}
