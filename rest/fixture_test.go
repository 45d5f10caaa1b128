package rest_test

import (
	"bytes"
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/schema"
)

const (
	eppNS    = "urn:ietf:params:xml:ns:epp-1.0"
	domainNS = "urn:ietf:params:xml:ns:domain-1.0"
	secDNSNS = "urn:ietf:params:xml:ns:secDNS-1.1"
	rgpNS    = "urn:ietf:params:xml:ns:rgp-1.0"
	orgNS    = "urn:ietf:params:xml:ns:epp:org-1.0"
	xmlType  = "application/epp+xml"
	jsonType = "application/epp+json"
	rppType  = "application/rpp+json"
)

// A dialect is what the tests know of a draft, apart from the route table.
type dialect struct {
	name, base, prefix, codeHeader, pad string
	draft                               rest.Draft
}

var (
	repp     = dialect{"REPP", "/repp/v1", "REPP-", "REPP-Eppcode", "", rest.REPP}
	core01   = dialect{"core-01", "/rpp/v1", "RPP-", "RPP-Code", "", rest.RPP01}
	core05   = dialect{"core-05", "/rpp/v1", "RPP-", "RPP-Code", "0", rest.RPP05}
	dialects = []dialect{repp, core01, core05}
)

func eachDialect(t *testing.T, test func(*testing.T, dialect)) {
	for _, d := range dialects {
		t.Run(d.name, func(t *testing.T) { test(t, d) })
	}
}

func command(inner string) string {
	return `<epp xmlns="` + eppNS + `"><command>` + inner + `</command></epp>`
}

// object returns a verb, such as `transfer op="query"`, around an element of a standard mapping.
func object(mapping, verb, inner string) string {
	name, _, _ := strings.Cut(verb, " ")
	return `<` + verb + `><` + mapping + `:` + name + ` xmlns:` + mapping + `="urn:ietf:params:xml:ns:` + mapping + `-1.0">` +
		inner + `</` + mapping + `:` + name + `></` + name + `>`
}

func domain(verb, name, more string) string {
	return object("domain", verb, `<domain:name>`+name+`</domain:name>`+more)
}

func password(pw string) string {
	return `<domain:authInfo><domain:pw>` + pw + `</domain:pw></domain:authInfo>`
}

func response(code int, inner string) string {
	return responseWith(`<result code="`+strconv.Itoa(code)+`"><msg>A message</msg></result>`, inner)
}

func responseWith(results, inner string) string {
	return `<epp xmlns="` + eppNS + `"><response>` + results + inner + `<trID><svTRID>SV-1</svTRID></trID></response></epp>`
}

func domainData(name, inner string) string {
	return `<resData><d:` + name + ` xmlns:d="` + domainNS + `">` + inner + `</d:` + name + `></resData>`
}

func checkData(avail, more string) string {
	return domainData("chkData", `<d:cd><d:name avail="`+avail+`">a.example</d:name>`+more+`</d:cd>`)
}

const greeting = `<epp xmlns="` + eppNS + `"><greeting><svID>Mock</svID><svcMenu><lang>en</lang><lang>nl</lang>
	<objURI>` + domainNS + `</objURI><objURI>urn:ietf:params:xml:ns:host-1.0</objURI>
	<objURI>urn:ietf:params:xml:ns:contact-1.0</objURI><objURI>` + orgNS + `</objURI>
	<svcExtension><extURI>` + secDNSNS + `</extURI><extURI>https://nic.example/epp/fee-2.3</extURI></svcExtension></svcMenu></greeting></epp>`

// agreeable answers any command with success, and with the data that the handler reads.
func agreeable(command string) (string, error) {
	switch {
	case strings.Contains(command, "<check>"):
		return response(1000, checkData("1", "")), nil
	case strings.Contains(command, "<info>"):
		return response(1000, domainData("infData", `<d:exDate>2030-04-03T23:30:00-05:00</d:exDate>`)), nil
	case strings.Contains(command, `op="query"`):
		return response(1000, domainData("trnData", `<d:reID>gainer</d:reID><d:acID>loser</d:acID>`)), nil
	}
	return response(1000, ""), nil
}

// A fixture is a handler in front of a backend that records what it gets.
type fixture struct {
	dialect
	t       *testing.T
	handler *rest.Handler
	log     bytes.Buffer
	lenient bool // the registry takes what the schemas do not allow

	mu       sync.Mutex
	answer   func(command string) (string, error)
	hellos   int
	commands []string
	creds    rest.Credentials
}

func newFixture(t *testing.T, d dialect, o rest.Options) *fixture {
	t.Helper()
	f := &fixture{dialect: d, t: t, answer: agreeable, lenient: o.SkipValidation || o.Namespace != ""}
	o.Drafts, o.Logger = []rest.Draft{d.draft}, slog.New(slog.NewTextHandler(&f.log, nil))
	f.handler = must(rest.New(f, o))
	return f
}

func (f *fixture) Do(_ context.Context, creds rest.Credentials, command []byte) ([]byte, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if bytes.Contains(command, []byte("<hello")) {
		f.hellos++
		return []byte(greeting), nil
	}
	if err := schema.EPP().ValidateLax(command); err != nil && !f.lenient {
		f.t.Errorf("an invalid command reached the registry: %v\n%s", err, command)
	}
	f.commands, f.creds = append(f.commands, string(command)), creds
	answer, err := f.answer(string(command))
	return []byte(answer), err
}

func (f *fixture) answers(xml string) {
	f.answer = func(string) (string, error) { return xml, nil }
}

// do sends "METHOD /path" below the draft's root, or "METHOD //path" below the
// server's. A header is "Name: value", where a leading * stands for the draft's
// prefix. It replaces a default, or without a value removes it.
func (f *fixture) do(request, body string, headers ...string) reply {
	f.commands = nil
	method, path, _ := strings.Cut(request, " ")
	if path = f.base + path; strings.HasPrefix(path, f.base+"//") {
		path = path[len(f.base)+1:]
	}
	r := httptest.NewRequest(method, "https://rpp.example"+path, strings.NewReader(body))
	r.SetBasicAuth("gainer", "login-secret")
	if body != "" {
		r.Header.Set("Content-Type", map[bool]string{true: jsonType, false: xmlType}[charset.IsJSON([]byte(body))])
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if rest, ok := strings.CutPrefix(name, "*"); ok {
			name = f.prefix + rest
		}
		if r.Header.Set(name, value); value == "" {
			r.Header.Del(name)
		}
	}
	w := httptest.NewRecorder()
	f.handler.ServeHTTP(w, r)
	return reply{w, f, request}
}

// sent returns a value of the last command, by its path below epp.command.
func (f *fixture) sent(path string) string {
	f.t.Helper()
	if len(f.commands) == 0 {
		f.t.Fatal("no command reached the registry")
	}
	return get([]byte(f.commands[len(f.commands)-1]), "epp.command."+path)
}

// get returns a value of an XML or JSON document. Keys such as @op need no escape.
func get(document []byte, path string) string {
	if !charset.IsJSON(document) {
		document, _ = convert.ToJSON(document)
	}
	return gjson.GetBytes(document, strings.NewReplacer(".@", `.\@`, "#text", `\#text`).Replace(path)).String()
}

type reply struct {
	*httptest.ResponseRecorder
	f       *fixture
	request string
}

func (r reply) get(path string) string { return get(r.Body.Bytes(), path) }

// is checks the status and the result, and all that every reply must have.
func (r reply) is(status, code int) reply {
	t, h := r.f.t, r.Header()
	t.Helper()
	if want := r.f.pad + strconv.Itoa(code); r.Code != status || h.Get(r.f.codeHeader) != want {
		t.Errorf("%s: got %d with %s, want %d with %s\n%s", r.request, r.Code, h.Get(r.f.codeHeader), status, want, r.Body)
	}
	if h.Get(r.f.prefix+"Cltrid") == "" || h.Get(r.f.prefix+"Svtrid") == "" || h.Get("Cache-Control") != "no-store" {
		t.Errorf("%s: a header is missing from %v", r.request, h)
	}
	if r.Body.Len() == 0 {
		return r
	}
	if h.Get("Content-Language") == "" || h.Get("Content-Length") != strconv.Itoa(r.Body.Len()) {
		t.Errorf("%s: the headers %v do not describe the body", r.request, h)
	}
	if r.f.dialect == core05 && status >= 400 {
		if h.Get("Content-Type") != "application/problem+json" || r.get("type") != "urn:ietf:params:rpp:error" || r.get("title") == "" ||
			r.get("status") != strconv.Itoa(status) || r.get("errors.0.result") != h.Get("RPP-Code") ||
			r.get("errors.0.type") == "" || r.get("errors.0.reason") == "" {
			t.Errorf("%s: not a problem document: %s", r.request, r.Body)
		}
	}
	return r
}

// refuses is like is, for a request that must not reach the registry.
func (r reply) refuses(status, code int) reply {
	r.f.t.Helper()
	r.is(status, code)
	if len(r.f.commands) > 0 {
		r.f.t.Errorf("%s: the registry got %s", r.request, r.f.commands)
	}
	if r.f.dialect != core05 && r.Body.Len() > 0 {
		if err := schema.EPP().Validate(r.Body.Bytes()); err != nil {
			r.f.t.Errorf("%s: the refusal is not valid EPP: %v\n%s", r.request, err, r.Body)
		}
	}
	return r
}

// has checks a header, named as for do.
func (r reply) has(name, want string) reply {
	r.f.t.Helper()
	equal(r.f.t, r.request+": "+name, r.Header().Get(strings.Replace(name, "*", r.f.prefix, 1)), want)
	return r
}

// pick returns the value for REPP, core-01 or core-05.
func pick[T any](d dialect, inREPP, inCore01, inCore05 T) T {
	return map[dialect]T{repp: inREPP, core01: inCore01, core05: inCore05}[d]
}

func (d dialect) check(name string) string {
	return "HEAD /domains/" + name + pick(d, "", "", "/availability")
}

func (d dialect) renew(name string) string {
	return "POST /domains/" + name + pick(d, "/renewals", "/renewal", "/processes/renewals")
}

func (d dialect) transfer(name string) string {
	return "POST /domains/" + name + pick(d, "/transfers", "/transfer", "/processes/transfers")
}

// client returns a client that reaches the fixture, and hands each request to see.
func (f *fixture) client(o rest.ClientOptions, see func(*http.Request)) *rest.Client {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if see != nil {
			see(r)
		}
		f.handler.ServeHTTP(w, r)
	}))
	f.t.Cleanup(server.Close)
	o.Draft, o.HTTPClient, o.Credentials.ClientID = f.draft, server.Client(), "gainer"
	return must(rest.NewClient(server.URL+f.base, o))
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func toJSON(xml string) string { return string(must(convert.ToJSON([]byte(xml)))) }

// checkWithXmllint has libxml2 judge messages by the published schemas.
func checkWithXmllint(t *testing.T, messages []string) {
	t.Run("xmllint", func(t *testing.T) {
		xmllint, dir := testenv.Tool(t, "xmllint"), t.TempDir()
		args := []string{"--noout", "--nonet", "--schema", testenv.Shared(t, "xsd", "ietf.xsd")}
		for i, message := range messages {
			args = append(args, filepath.Join(dir, strconv.Itoa(i)+".xml"))
			if err := os.WriteFile(args[len(args)-1], []byte(message), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		out, err := exec.Command(xmllint, args...).CombinedOutput()
		if n := bytes.Count(out, []byte(" validates\n")); err != nil || n != len(messages) || n == 0 {
			t.Errorf("%d of %d messages are valid: %v\n%s", n, len(messages), err, out)
		}
	})
}

func quiet() *slog.Logger { return slog.New(slog.DiscardHandler) }
