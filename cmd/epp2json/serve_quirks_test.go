package main

import (
	"cmp"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/stream"
)

// A quirkyRegistry answers 1000 to whatever its quirk accepts, and 2306 to the rest.
type quirkyRegistry struct {
	namespace string // of its envelope, if that is its own
	accepts   func(verb *eppmsg.Element, command *eppmsg.Element) bool
	message   string // of each result but the login's
}

func (q quirkyRegistry) answer(request []byte) []byte {
	envelope := `<epp xmlns="` + cmp.Or(q.namespace, eppmsg.Namespace) + `">`
	m, bad := eppmsg.Parse(request)
	if bad != nil || m.Verb() == nil {
		return []byte(envelope + `<greeting><svID>Mock</svID><svcMenu><version>1.0</version><lang>en</lang>
			<objURI>urn:ietf:params:xml:ns:domain-1.0</objURI><objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>
			<objURI>urn:ietf:params:xml:ns:host-1.0</objURI><objURI>urn:example:retired</objURI></svcMenu></greeting></epp>`)
	}
	code, message := 1000, cmp.Or(q.message, "A message")
	if m.Verb().Local == "login" {
		message = "A message"
	}
	if m.Root.Space != cmp.Or(q.namespace, eppmsg.Namespace) || q.accepts != nil && m.Verb().Local != "logout" && !q.accepts(m.Verb(), m.Body("command")) {
		code = 2306
	}
	return fmt.Appendf(nil, `%s<response><result code="%d"><msg>%s</msg></result><trID><clTRID>%s</clTRID><svTRID>SV-1</svTRID></trID></response></epp>`,
		envelope, code, message, m.ClTRID())
}

// listenOnLoopback returns the flags that reach the server.
func listenOnLoopback(t *testing.T, serve func(net.Conn)) []string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() {
				defer conn.Close()
				serve(conn)
			}()
		}
	}()
	return []string{"--epp", listener.Addr().String(), "--epp-plaintext"}
}

func (q quirkyRegistry) session(conn net.Conn) {
	var request []byte
	for err := error(nil); err == nil && stream.WriteFrame(conn, q.answer(request)) == nil; {
		request, err = stream.ReadFrame(conn, nil, 0)
	}
}

func (q quirkyRegistry) listen(t *testing.T) []string { return listenOnLoopback(t, q.session) }

func withExample(flags []string, name string) []string {
	return slices.Concat(flags, []string{"--config", filepath.Join(testenv.Root(), "examples", name)})
}

func refusesRetiredServices(verb, _ *eppmsg.Element) bool {
	return !slices.ContainsFunc(verb.Child("svcs").Elements(), func(e *eppmsg.Element) bool { return e.Token() == "urn:example:retired" })
}

func TestServeExamplesFitTheirRegistries(t *testing.T) {
	const own = "https://epp.tld.ee/schema/"
	cases := map[string]struct {
		registry      quirkyRegistry
		request, body string
		without       int // the status without the file
	}{
		"chosen-services.json": {quirkyRegistry{accepts: refusesRetiredServices}, "GET /rpp/v1/domains/a.example", "", 502},
		"extension-on-every-command.json": {quirkyRegistry{accepts: func(verb, command *eppmsg.Element) bool {
			return verb.Local == "login" || command.Child("extension").First().Child("subProduct").Token() == "dotNET"
		}}, "GET /rpp/v1/domains/a.net", "", 400},
		"no-validation.json": {quirkyRegistry{accepts: func(verb, _ *eppmsg.Element) bool {
			return verb.Local == "login" || verb.First().Child("role").Token() == "5" && verb.First().First().Local == "id"
		}}, "PATCH /rpp/v1/entities/C-1", `{"epp":{"command":{"update":{"contact:update":{"contact:chg":{},"contact:role":5,"contact:id":"C-1"}}}}}`, 400},
		"fred.json": {quirkyRegistry{accepts: func(verb, _ *eppmsg.Element) bool {
			object := verb.First()
			return verb.Local == "login" || object.Space == "http://www.nic.cz/xml/epp/domain-1.4" && object.Child("authInfo").Token() == "open-sesame"
		}}, "GET /rpp/v1/domains/a.cz", `{"epp":{"command":{"info":{"domain:info":{"domain:name":"a.cz","domain:authInfo":"open-sesame"}}}}}`, 400},
		"own-envelope.json": {quirkyRegistry{namespace: own + "epp-ee-1.0.xsd", accepts: func(verb, _ *eppmsg.Element) bool {
			return verb.Local == "login" || verb.First().Space == own+"domain-ee-1.2.xsd"
		}}, "GET /rpp/v1/domains/a.ee", `{"epp":{"@xmlns":"` + own + `epp-ee-1.0.xsd","command":{"clTRID":"ABC-1","info":{"domain:info":{"domain:name":"a.ee"}}}}}`, 400},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			flags := c.registry.listen(t)
			startGateway(t, flags...).want(c.without, c.request, basicA, c.body)
			g := startGateway(t, withExample(flags, name)...)
			g.want(200, c.request, basicA, c.body)
			if name == "own-envelope.json" {
				g.want(200, c.request, basicA, "", `"@xmlns":"`+eppmsg.Namespace)
			}
		})
	}
	files, _ := filepath.Glob(filepath.Join(testenv.Root(), "examples", "*.json"))
	if len(files) != len(cases)+2 { // the two tests below
		t.Errorf("an example lacks a test: %q", files)
	}
}

func TestServeExampleOverHTTP(t *testing.T) {
	registry := quirkyRegistry{accepts: refusesRetiredServices}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request, _ := io.ReadAll(r.Body)
		if _, err := r.Cookie("session"); err != nil && !strings.Contains(string(request), "hello") {
			http.Error(w, "no session", http.StatusForbidden)
			return
		}
		http.SetCookie(w, &http.Cookie{Name: "session", Value: "1"})
		w.Write(registry.answer(request))
	}))
	t.Cleanup(server.Close)
	startGateway(t, withExample([]string{"--epp", server.URL, "--epp-plaintext"}, "over-https.json")...).want(200, "GET /rpp/v1/domains/a.it", basicA, "")
}

func TestServeExampleLimitsCommands(t *testing.T) {
	var commands atomic.Int32
	registry := quirkyRegistry{accepts: func(_, _ *eppmsg.Element) bool { return commands.Add(1) <= 100 }}
	g := startGateway(t, withExample(append(registry.listen(t), "--epp-max-wait=200ms"), "command-limits.json")...)
	for range 99 { // the login is one too
		g.want(200, "GET /rpp/v1/domains/a.no", basicA, "")
	}
	g.want(503, "GET /rpp/v1/domains/a.no", basicA, "", "Retry-After")
}

func TestServeRepairsOnRequest(t *testing.T) {
	flags := quirkyRegistry{message: "Main\fStreet"}.listen(t)
	startGateway(t, flags...).want(502, "GET /rpp/v1/messages", basicA, "", "line 1, column")
	startGateway(t, append(flags, "--repair")...).want(200, "GET /rpp/v1/messages", basicA, "", "Rpp-Repaired: true", "Main\uFFFDStreet")
}

func TestServeTellsOfALoginThatIsRefusedForAnotherReason(t *testing.T) {
	g := startGateway(t, quirkyRegistry{accepts: refusesRetiredServices}.listen(t)...)
	g.want(502, "DELETE /rpp/v1/domains/a.example", basicA, "", "login", "2306", "nothing was changed")
}

func TestServePassthroughIsAskedFor(t *testing.T) {
	const check = `{"epp":{"command":{"check":{"domain:check":{"domain:name":["a.example","b.example"]}}}}}`
	flags := quirkyRegistry{}.listen(t)
	startGateway(t, flags...).want(404, "POST /epp", basicA, check)
	startGateway(t, append(flags, "--passthrough")...).want(200, "POST /epp", basicA, check, "SV-1")
	startGateway(t, "--demo").want(200, "POST /epp", basicA, check, `"#text":"b.example"`)
	startGateway(t, "--demo", "--passthrough=false").want(404, "POST /epp", basicA, check)
}
