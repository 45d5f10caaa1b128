package rest_test

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/resttest"
	"github.com/epp2json/epp2json/schema"
)

// An example is an operation's own example of a request.
type example struct {
	part
	method, path string
}

func (c *contract) examples() map[string]example {
	all, paths := map[string]example{}, c.root().at("paths")
	for _, path := range paths.keys() {
		for _, method := range paths.at(path).keys() {
			o := paths.at(path, method)
			all[o.Get("operationId").Str] = example{o, strings.ToUpper(method), path}
		}
	}
	return all
}

func (x example) run(handler http.Handler, registrar string) *httptest.ResponseRecorder {
	body := x.at("requestBody", "content", "application/json", "example").Raw
	path, query, header := x.path, url.Values{}, http.Header{"Accept": {"application/json"}}
	for _, p := range x.at("parameters").items() {
		switch name, value := p.Get("name").Str, p.Get("example").Str; {
		case value == "":
		case p.Get("in").Str == "path":
			path = strings.Replace(path, "{"+name+"}", url.PathEscape(value), 1)
		case p.Get("in").Str == "query":
			query.Set(name, value)
		default:
			header.Set(name, value)
		}
	}
	r, w := httptest.NewRequest(x.method, path+"?"+query.Encode(), strings.NewReader(body)), httptest.NewRecorder()
	if r.Header = header; body != "" {
		header.Set("Content-Type", "application/json")
	}
	r.SetBasicAuth("registrar-"+registrar, "password-"+registrar)
	handler.ServeHTTP(w, r)
	return w
}

// TestOpenAPIExamplesRun gives each example a new sandbox, which the other examples have prepared for it.
func TestOpenAPIExamplesRun(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		o := rest.Options{Drafts: []rest.Draft{d.draft}, Passthrough: true, Logger: quiet()}
		c := newContract(must(rest.New(&fixture{}, o)).OpenAPI())
		examples, root := c.examples(), strings.Split(d.base, "/")[1]
		equal(t, "operations", len(examples), pick(d, 38, 34, 37))
		for id, x := range examples {
			gateway := must(rest.New(must(resttest.New(resttest.Options{})), o))
			checked := c.holding(t, gateway)
			run := func(x example, registrar string) []byte {
				w := x.run(checked, registrar)
				if code := w.Header().Get("RPP-Code") + w.Header().Get("REPP-Eppcode"); w.Code >= 300 || strings.TrimLeft(code, "0")[0] != '1' {
					t.Errorf("%s, for %s: got %d with %s\n%s", x.Get("operationId"), id, w.Code, code, w.Body)
				}
				return w.Body.Bytes()
			}
			has := func(words ...string) bool {
				return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(id, word) })
			}
			collection := root + "Domains"
			for _, name := range []string{"Hosts", "Contacts", "Entities"} {
				if has(name) {
					collection = root + name
				}
			}
			if !has("Create", "Check") {
				run(examples[collection+"Create"], "a")
			}
			if has("Query", "Approve", "Cancel", "Reject", "Stop", "Poll", "Ack") {
				run(examples[collection+"RequestTransfer"], "b")
			}
			if has("Ack") { // no example can know the message's id
				x.path = strings.Replace(x.path, "{id}", get(run(examples[root+"Poll"], "a"), "epp.response.msgQ.@id"), 1)
			}
			run(x, map[bool]string{false: "a", true: "b"}[has("Request", "Cancel")])
		}
	})
}

func TestTheContractFindsFaults(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	c := newContract(f.handler.OpenAPI())
	const create = `{"epp": {"command": {"create": {"domain:create": {"domain:name": "a.example", "domain:authInfo": {"domain:pw": "secret"}}}}}}`
	check := func(request, body string, change func(*httptest.ResponseRecorder)) error {
		reply := f.do("POST /domains", create, "Content-Type: "+rppType, "Prefer: stable").ResponseRecorder
		change(reply)
		r := httptest.NewRequest("POST", request, nil)
		r.Header.Set("Content-Type", rppType)
		return c.check(r, []byte(body), reply)
	}
	nothing := func(*httptest.ResponseRecorder) {}
	equal(t, "a good exchange", check("/rpp/v1/domains", create, nothing), nil)
	for name, err := range map[string]error{
		"an unknown path":      check("/rpp/v1/cars", create, nothing),
		"an unknown parameter": check("/rpp/v1/domains?unit=y", create, nothing),
		"no body":              check("/rpp/v1/domains", "", nothing),
		"another object":       check("/rpp/v1/hosts", create, nothing),
		"a misspelt key":       check("/rpp/v1/domains", strings.Replace(create, `"domain:name"`, `"domain:registrnt": "C-1", "domain:name"`, 1), nothing),
		"no branch":            check("/rpp/v1/domains", strings.Replace(create, `"domain:pw": "secret"`, "", 1), nothing),
		"an unknown status":    check("/rpp/v1/domains", create, func(w *httptest.ResponseRecorder) { w.Code = 200 }),
		"a missing header":     check("/rpp/v1/domains", create, func(w *httptest.ResponseRecorder) { w.Header().Del("RPP-Svtrid") }),
		"an unknown header":    check("/rpp/v1/domains", create, func(w *httptest.ResponseRecorder) { w.Header().Set("RPP-Other", "1") }),
		"the plain form": check("/rpp/v1/domains", create, func(w *httptest.ResponseRecorder) {
			w.Body = bytes.NewBufferString(toJSON(response(1000, "")))
		}),
	} {
		if err == nil {
			t.Errorf("it accepts %s", name)
		}
	}
}

func TestRootLinksToTheDescriptions(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{BaseURL: "https://nic.example/api"})
		root := f.do("GET //", "", "Authorization: ").is(200, 1000).has("Link", `<https://nic.example/api/openapi.json>; rel="service-desc"`)
		equal(t, "openapi", root.get("openapi"), "https://nic.example/api/openapi.json")
		equal(t, "discovery", root.get("discovery"), pick(d, "", "", "https://nic.example/api/.well-known/rpp"))

		document := f.do("GET //openapi.json", "", "Authorization: ").is(200, 1000).has("Content-Type", "application/json")
		equal(t, "servers", document.get("servers.0.url"), "https://nic.example/api")
		again := newFixture(t, d, rest.Options{BaseURL: "https://nic.example/api"}).handler.OpenAPI()
		equal(t, "the same bytes", bytes.Equal(document.Body.Bytes(), again), true)
		f.do("POST //openapi.json", "").refuses(405, 2000).has("Allow", "GET, HEAD")
	})
}

// fitted has every option that changes the document.
func fitted() rest.Options {
	nobody := func(*http.Request) (rest.Credentials, error) { return rest.Credentials{}, nil }
	return rest.Options{
		Drafts: []rest.Draft{rest.RPP01, rest.REPP}, Passthrough: true, Stable: true, SkipValidation: true,
		Schema:         must(schema.New(schema.Options{With: []string{"fee", "idn", "verisign", "escrow"}})),
		Authenticators: []rest.Authenticator{{Scheme: "Bearer", Authenticate: nobody}, {Authenticate: nobody}},
		Collections: []rest.Collection{
			{Name: "orgs", Namespace: orgNS, Key: "id"},
			{Name: "cars", Namespace: "urn:example:car-1.0", Key: "plate"},
			{Name: "domains", Namespace: domainNS, Key: "name", PlainAuthInfo: true},
		},
		Extensions: []rest.Extension{
			{Method: "POST", Collection: "domains", Path: "restores"},
			{Method: "GET", Path: "reports/{day}", Command: func(*http.Request, []byte) ([]byte, error) { return nil, nil }},
		},
	}
}

func TestOpenAPIReflectsTheOptions(t *testing.T) {
	c := newContract(must(rest.New(&fixture{}, fitted())).OpenAPI())
	usual := newContract(must(rest.New(&fixture{}, rest.Options{})).OpenAPI())
	for _, keys := range []string{
		"paths /rpp/v1/domains/{id}/renewal post", "paths /epp post", "paths /rpp/v1/orgs/{id} patch", "paths /repp/v1/cars/{id} get",
		"paths /repp/v1/domains/{id}/extension/restores post", "paths /rpp/v1/extensions/reports/{day} get",
		"components securitySchemes Bearer", "components schemas OrgCreateInput", "components schemas Fee05CheckInput",
	} {
		equal(t, keys, c.root().at(strings.Fields(keys)...).Exists(), true)
		equal(t, keys+", by default", usual.root().at(strings.Fields(keys)...).Exists(), false)
	}
	equal(t, "security", c.document.Get("security|@ugly").Raw, `[{"Bearer":[]},{}]`)
	equal(t, "a plain authInfo", c.root().at("components", "schemas", "DomainCreateInput", "properties", "domain:authInfo", "type").Str, "string")
	equal(t, "a host's renewal", usual.root().at("paths", "/rpp/v1/hosts/{id}/processes/renewals").Exists(), false)
}

// Generators copy a parameter's description into each operation that has it.
func TestHeadersOfEveryOperationAreDescribedByTheirSchema(t *testing.T) {
	parameters := newContract(must(rest.New(&fixture{}, rest.Options{})).OpenAPI()).root().at("components", "parameters")
	for _, name := range strings.Fields("Prefer Accept-Language RPP-Cltrid RPP-Profile RPP-Svcs REPP-Svcs-Ext") {
		equal(t, name, parameters.at(name, "description").Exists(), false)
		equal(t, name+"'s schema", parameters.at(name, "schema", "description").Exists(), true)
	}
}

func TestOpenAPIFitsARegistrysOwnSchemas(t *testing.T) {
	const envelope, domains = "https://epp.tld.ee/schema/epp-ee-1.0.xsd", "https://epp.tld.ee/schema/domain-ee-1.2.xsd"
	f := newFixture(t, core05, rest.Options{
		Schema: must(schema.Load(testenv.Shared(t, "xsd", "registry", "eis-ee"))), Namespace: envelope,
		Collections: []rest.Collection{{Name: "domains", Namespace: domains, Key: "name"}},
	})
	created := response(1000, domainData("creData", `<d:name>hello.example</d:name><d:crDate>2030-01-15T09:30:00Z</d:crDate>`))
	f.answers(strings.NewReplacer(eppNS, envelope, domainNS, domains).Replace(created))
	c := newContract(f.handler.OpenAPI())
	w := c.examples()["rppDomainsCreate"].run(c.holding(t, f.handler), "a")
	equal(t, w.Body.String(), get(w.Body.Bytes(), "epp.response.resData.domain:creData.@xmlns:domain"), domains)
}

func TestRedoclyPassesTheDocument(t *testing.T) {
	lint := exec.Command(filepath.Join(testenv.NodeModules(t), ".bin", "redocly"), "lint", "--format=stylish",
		"--extends=recommended-strict", "--skip-rule=info-license") // the API is the operator's to license
	lint.Dir, lint.Env = t.TempDir(), append(os.Environ(), "REDOCLY_TELEMETRY=off", "REDOCLY_SUPPRESS_UPDATE_NOTICE=true")
	for name, o := range map[string]rest.Options{"usual.json": {}, "fitted.json": fitted()} {
		if err := os.WriteFile(filepath.Join(lint.Dir, name), must(rest.New(&fixture{}, o)).OpenAPI(), 0o600); err != nil {
			t.Fatal(err)
		}
		lint.Args = append(lint.Args, name)
	}
	if out, err := lint.CombinedOutput(); err != nil || bytes.Count(out, []byte("validated in")) != 2 {
		t.Errorf("%v\n%.5000s", err, out)
	}
}
