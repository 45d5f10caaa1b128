package rest_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

// A step is one command in the life of a domain.
type step struct {
	registrar, command string
	code               int
	status             [3]int // in REPP, core-01 and core-05
	path, want         string // a value below epp.response
}

func lifeOfADomain() []step {
	const name, ack = "bakery.example", `<poll op="ack" msgID="$ID"/>`
	const avail, info, transfer = "resData.domain:chkData.domain:cd.domain:name.@avail", "resData.domain:infData.domain:", "resData.domain:trnData.domain:"
	ok, created, deleted, pending := [3]int{200, 200, 200}, [3]int{201, 200, 201}, [3]int{200, 200, 204}, [3]int{201, 200, 202}
	pw := password("p&amp;ss wörd")
	contact, host := `<contact:id>C/1 ö</contact:id>`, `<host:name>ns1.dns.test</host:name>`
	request := step{"b", domain(`transfer op="request"`, name, `<domain:period unit="y">1</domain:period>`+password("new-secret")), 1001, pending, transfer + "trStatus", "pending"}
	return []step{
		{"a", domain("check", name, ""), 1000, ok, avail, "1"},
		{"a", domain("info", name, ""), 2303, [3]int{200, 200, 404}, "", ""},
		{"a", object("contact", "create", contact+`<contact:postalInfo type="loc"><contact:name>Empfang</contact:name><contact:addr>
			<contact:city>Köln</contact:city><contact:pc>00120</contact:pc><contact:cc>DE</contact:cc></contact:addr></contact:postalInfo>
			<contact:email>desk@bakery.example</contact:email><contact:authInfo><contact:pw>contact-secret</contact:pw></contact:authInfo>`), 1000, created, "", ""},
		{"a", object("contact", "info", contact), 1000, ok, "resData.contact:infData.contact:postalInfo.contact:addr.contact:pc", "00120"},
		{"a", object("host", "create", host), 1000, created, "", ""},
		{"a", object("host", "info", host), 1000, ok, "resData.host:infData.host:clID", "registrar-a"},
		{"a", domain("create", name, `<domain:period unit="y">2</domain:period><domain:ns><domain:hostObj>ns1.dns.test</domain:hostObj></domain:ns>
			<domain:registrant>C/1 ö</domain:registrant>`+pw), 1000, created, "resData.domain:creData.domain:name", name},
		{"b", domain("create", name, pw), 2302, [3]int{200, 200, 409}, "", ""},
		{"b", domain("check", name, ""), 1000, [3]int{200, 200, 404}, avail, "0"},
		{"a", domain("info", name, ""), 1000, ok, info + "authInfo.domain:pw", "p&ss wörd"},
		{"a", object("domain", "info", `<domain:name hosts="none">`+name+`</domain:name>`), 1000, ok, info + "ns", ""},
		{"b", domain("info", name, pw), 1000, ok, info + "registrant", "C/1 ö"},
		{"a", domain("update", name, `<domain:chg>`+password("new-secret")+`</domain:chg>`), 1000, ok, "", ""},
		{"a", domain("renew", name, `<domain:curExpDate>2032-05-06</domain:curExpDate><domain:period unit="y">3</domain:period>`), 1000, ok, "resData.domain:renData.domain:exDate", "2035-05-06"},
		{"b", domain(`transfer op="request"`, name, pw), 2202, [3]int{200, 200, 403}, "", ""},
		request,
		{"b", domain(`transfer op="cancel"`, name, ""), 1000, ok, transfer + "trStatus", "clientCancelled"},
		request,
		{"a", domain(`transfer op="reject"`, name, ""), 1000, ok, transfer + "trStatus", "clientRejected"},
		{"b", `<poll op="req"/>`, 1301, ok, transfer + "trStatus", "clientRejected"},
		{"b", ack, 1000, deleted, "", ""},
		request,
		{"a", `<poll op="req"/>`, 1301, ok, "msgQ.@count", "4"},
		{"a", ack, 1000, deleted, "msgQ.@count", "3"},
		{"a", domain(`transfer op="query"`, name, ""), 1000, ok, transfer + "reID", "registrar-b"},
		{"a", domain(`transfer op="approve"`, name, ""), 1000, ok, transfer + "trStatus", "clientApproved"},
		{"b", `<poll op="req"/>`, 1301, ok, transfer + "trStatus", "clientApproved"},
		{"b", ack, 1000, deleted, "", ""},
		{"b", `<poll op="req"/>`, 1300, ok, "", ""},
		{"b", domain("info", name, ""), 1000, ok, info + "exDate", "2036-05-06"},
		{"a", domain("delete", name, ""), 2201, [3]int{200, 200, 403}, "", ""},
		{"b", domain("delete", name, ""), 1000, deleted, "", ""},
		{"a", object("host", "delete", host), 1000, deleted, "", ""},
		{"a", object("contact", "delete", contact), 1000, deleted, "", ""},
		{"a", domain("check", name, ""), 1000, ok, avail, "1"},
	}
}

// A stack is a client's whole way: HTTPS, the handler, the session pool and
// RFC 5734, with a client certificate on both sockets.
type stack struct {
	server *httptest.Server
	http   *http.Client

	mu       sync.Mutex
	commands []string
}

func newStack(t *testing.T, d dialect) *stack {
	s := &stack{}
	certificates := must(resttest.NewCertificates())
	registry := must(resttest.New(resttest.Options{
		Now: func() time.Time { return time.Date(2030, 5, 6, 12, 0, 0, 0, time.UTC) },
		Observe: func(_ string, message []byte) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.commands = append(s.commands, string(message))
		},
	}))
	socket := must(registry.Listen(resttest.ServerOptions{TLS: certificates.ServerTLS()}))
	t.Cleanup(socket.Close)
	pool := must(eppconn.New(eppconn.Options{Addr: socket.Addr(), TLS: certificates.ClientTLS(), Logger: quiet()}))
	t.Cleanup(func() { _ = pool.Shutdown(context.Background()) })

	s.server = httptest.NewUnstartedServer(heldToItsDocument(t, must(rest.New(pool, rest.Options{Drafts: []rest.Draft{d.draft}, Logger: quiet()}))))
	s.server.TLS = certificates.ServerTLS()
	s.server.StartTLS()
	t.Cleanup(s.server.Close)
	s.http = &http.Client{Transport: &http.Transport{TLSClientConfig: certificates.ClientTLS()}}
	return s
}

func (s *stack) client(t *testing.T, d dialect, registrar string) *rest.Client {
	o := rest.ClientOptions{Draft: d.draft, HTTPClient: s.http,
		Credentials: rest.Credentials{ClientID: "registrar-" + registrar, Password: "password-" + registrar}}
	if d == core05 {
		return must(rest.Discover(t.Context(), s.server.URL, o))
	}
	return must(rest.NewClient(s.server.URL+d.base, o))
}

func TestLifeCycle(t *testing.T) {
	for column, d := range dialects {
		for _, format := range []string{"XML", "JSON"} {
			t.Run(d.name+"/"+format, func(t *testing.T) {
				s := newStack(t, d)
				clients := map[string]*rest.Client{"a": s.client(t, d, "a"), "b": s.client(t, d, "b")}
				messageID := ""
				for i, step := range lifeOfADomain() {
					clTRID := "STEP-" + strconv.Itoa(i)
					message := command(strings.Replace(step.command, "$ID", messageID, 1) + "<clTRID>" + clTRID + "</clTRID>")
					if format == "JSON" {
						message = toJSON(message)
					}
					r, err := clients[step.registrar].Do(t.Context(), []byte(message))
					if err != nil {
						t.Fatalf("step %d: %v", i, err)
					}
					what := fmt.Sprintf("step %d, answered %s", i, r.Message)
					equal(t, what, r.Code, step.code)
					equal(t, what, r.Status, step.status[column])
					equal(t, what, charset.IsJSON(r.Message), format == "JSON")
					equal(t, what, schema.EPP().Validate(r.Message), nil)
					equal(t, what, get(r.Message, "epp.response.result.@code"), strconv.Itoa(step.code))
					equal(t, what, get(r.Message, "epp.response.trID.clTRID"), clTRID)
					equal(t, what, get(r.Message, "epp.response.trID.svTRID"), r.Header.Get(d.prefix+"Svtrid"))
					if step.path != "" {
						got, _, _ := strings.Cut(get(r.Message, "epp.response."+step.path), "T12:")
						equal(t, what, got, step.want)
					}
					if location := r.Header.Get("Location"); location != "" {
						at := must(clients[step.registrar].DoAt(t.Context(), "GET", strings.TrimPrefix(location, s.server.URL+d.base), nil))
						equal(t, what+", at "+location, at.Code, 1000)
					}
					messageID = get(r.Message, "epp.response.msgQ.@id")
				}
				s.mu.Lock()
				defer s.mu.Unlock()
				checkWithXmllint(t, s.commands)
			})
		}
	}
}
