package rest_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
)

func TestEveryRoute(t *testing.T) {
	const at = "/domains/a.example"
	create, update := command(domain("create", "a.example", password("secret"))), command(domain("update", "a.example", ""))
	renew := command(domain("renew", "a.example", "<domain:curExpDate>2030-01-01</domain:curExpDate>"))
	type row struct {
		request, body, verb string
		status              int
		location            string
	}
	rows := map[dialect][]row{
		repp: {
			{"HEAD " + at, "", "<check>", 200, ""},
			{"GET " + at, "", "<info>", 200, ""},
			{"POST " + at, command(domain("info", "a.example", password("secret"))), "<info>", 200, ""},
			{"GET /messages", "", `<poll op="req"`, 200, ""},
			{"DELETE /messages/12", "", `<poll op="ack" msgID="12"`, 200, ""},
			{"POST /domains", create, "<create>", 201, at},
			{"DELETE " + at, "", "<delete>", 200, ""},
			{"PUT " + at, update, "<update>", 200, ""},
			{"PATCH " + at, update, "<update>", 200, ""},
			{"PUT " + at + "/period", renew, "<renew>", 200, at},
			{"POST " + at + "/period", renew, "<renew>", 200, at},
			{"POST " + at + "/renewals", "", "<renew>", 200, at},
			{"POST " + at + "/transfers", "", `op="request"`, 201, at + "/transfers/latest"},
			{"GET " + at + "/transfers/latest", "", `op="query"`, 200, ""},
			{"POST " + at + "/transfers/latest", command(domain(`transfer op="query"`, "a.example", "")), `op="query"`, 200, ""},
			{"PUT " + at + "/transfers/latest", "", `op="approve"`, 200, ""},
			{"DELETE " + at + "/transfers/latest", "", `op="cancel"`, 200, ""},
			{"GET /contacts/C-1", "", "<contact:id>C-1<", 200, ""},
			{"GET /hosts/ns.example", "", "<host:name>ns.example<", 200, ""},
		},
		core01: {
			{"HEAD " + at, "", "<check>", 200, ""},
			{"GET " + at, "", "<info>", 200, ""},
			{"GET /messages", "", `<poll op="req"`, 200, ""},
			{"DELETE /messages/12", "", `<poll op="ack" msgID="12"`, 200, ""},
			{"POST /domains", create, "<create>", 200, at},
			{"DELETE " + at, "", "<delete>", 200, ""},
			{"PATCH " + at, update, "<update>", 200, ""},
			{"POST " + at + "/renewal", "", "<renew>", 200, at},
			{"POST " + at + "/transfer", "", `op="request"`, 200, at + "/transfer"},
			{"GET " + at + "/transfer", "", `op="query"`, 200, ""},
			{"PUT " + at + "/transfer", "", `op="approve"`, 200, ""},
			{"DELETE " + at + "/transfer", "", `op="cancel"`, 200, ""},
			{"GET " + at + "/transfers/latest", "", `op="query"`, 200, ""},
			{"PUT " + at + "/transfers/latest", "", `op="approve"`, 200, ""},
			{"DELETE " + at + "/transfers/latest", "", `op="cancel"`, 200, ""},
			{"GET /contacts/C-1", "", "<contact:id>C-1<", 200, ""},
		},
		core05: {
			{"HEAD " + at + "/availability", "", "<check>", 200, ""},
			{"GET " + at + "/availability", "", "<check>", 200, ""},
			{"GET " + at, "", "<info>", 200, ""},
			{"GET /messages", "", `<poll op="req"`, 200, ""},
			{"DELETE /messages/12", "", `<poll op="ack" msgID="12"`, 204, ""},
			{"POST /domains", create, "<create>", 201, at},
			{"DELETE " + at, "", "<delete>", 204, ""},
			{"PATCH " + at, update, "<update>", 200, ""},
			{"POST " + at + "/processes/renewals", "", "<renew>", 200, at},
			{"POST " + at + "/processes/transfers", "", `op="request"`, 201, at + "/processes/transfers/latest"},
			{"GET " + at + "/processes/transfers", "", `op="query"`, 200, ""},
			{"GET " + at + "/processes/transfers/latest", "", `op="query"`, 200, ""},
			{"POST " + at + "/processes/transfers/approval", "", `op="approve"`, 200, ""},
			{"POST " + at + "/processes/transfers/rejection", "", `op="reject"`, 200, ""},
			{"POST " + at + "/processes/transfers/cancelation", "", `op="cancel"`, 200, ""},
			{"DELETE " + at + "/processes/transfers/latest", "", `op="cancel"`, 200, ""},
			{"GET /entities/C-1", "", "<contact:id>C-1<", 200, ""},
		},
	}
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		var sent []string
		for _, row := range rows[d] {
			if row.location != "" {
				row.location = "https://rpp.example" + d.base + row.location
			}
			for _, slash := range []string{"", "/"} {
				r := f.do(row.request+slash, row.body, "*Cltrid: ABC-1").is(row.status, 1000).has("Location", row.location).has("*Cltrid", "ABC-1").has("*Svtrid", "SV-1")
				equal(t, row.request, f.sent("clTRID"), "ABC-1")
				if last := f.commands[len(f.commands)-1]; !strings.Contains(last, row.verb) {
					t.Errorf("%s: sent %s", row.request, last)
				}
				bodiless := strings.HasPrefix(row.request, "HEAD") || row.status == 204 || d == core01 && strings.HasPrefix(row.request, "DELETE /messages")
				equal(t, row.request+" has no body", r.Body.Len() == 0, bodiless)
				sent = append(sent, f.commands...)
			}
		}
		checkWithXmllint(t, sent)
	})
}

func TestHello(t *testing.T) {
	for _, d := range []dialect{repp, core01} {
		f := newFixture(t, d, rest.Options{})
		equal(t, "svID", f.do("OPTIONS ", "").is(200, 1000).get("epp.greeting.svID"), "Mock")
		f.do("OPTIONS /", `{"epp":{"hello":null}}`).is(200, 1000)
		f.do("OPTIONS /", command(domain("delete", "a.example", ""))).refuses(400, 2001)
		f.do("OPTIONS /", "", "Authorization: ").refuses(401, 2200)
		f.do("GET //.well-known/rpp", "").refuses(404, 2000)
	}
}

func TestNoSuchRoute(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for _, path := range []string{"//nothing", "/" + strings.Replace(d.base, "v1", "v2", 1) + "/domains/a.example", "/cars/a", "/domains//x", "/domains/a.example/x", pick(d, "/entities", "/entities", "/contacts") + "/C-1"} {
			f.do("GET "+path, "").refuses(404, 2000)
		}
		f.do("TRACE /domains/a.example", "").refuses(405, 2000).has("Allow", "DELETE, GET, HEAD, PATCH"+pick(d, ", POST, PUT", "", ""))
		f.do("GET /domains", "").refuses(405, 2000).has("Allow", "POST")
		f.do(strings.Replace(d.transfer("ns.example"), "domains", "hosts", 1), "").refuses(501, 2101)
		f.do(strings.Replace(d.renew("C-1"), "domains", pick(d, "contacts", "contacts", "entities"), 1), "").refuses(501, 2101)
	})
}

func TestWhatEPPCannotServeIs501(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for _, path := range []string{"", "/", "/renewals", "/renewals/latest", "/renewals/SV-1", "/transfers/17", "/locks"} {
		f.do("GET /domains/a.example/processes"+path, "").refuses(501, 2101)
	}
	f.do("PUT /domains/a.example/processes/transfers/latest", "").refuses(405, 2000).has("Allow", "DELETE, GET, HEAD")
	for _, d := range []dialect{repp, core01} {
		for _, path := range []string{"/extension/x", "/extensions/domains/a.example/deletion", "/domains/a.example/extension/x/y"} {
			newFixture(t, d, rest.Options{}).do("DELETE "+path, "").refuses(501, 2101)
		}
	}
}

// The rows of Table 1 in core-05 that depend on the route are in TestEveryRoute.
func TestStatusTable(t *testing.T) {
	table := map[int][]int{
		200: {1000, 1300, 1301},
		202: {1001},
		400: {2000, 2001, 2002, 2003, 2004, 2005, 2104, 2105, 2106, 2300, 2301, 2304, 2305, 2306, 2307, 2308},
		403: {2200, 2201, 2202},
		404: {2303},
		409: {2302},
		500: {2400},
		501: {2100, 2101, 2102, 2103},
	}
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for status, codes := range table {
			for _, code := range codes {
				f.answers(response(code, ""))
				r := f.do("GET /messages", "").is(pick(d, 200, 200, status), code)
				equal(t, "the code in the body", r.get("epp.response.result.@code"), fmt.Sprint(code))
			}
		}
		create := command(domain("create", "a.example", password("secret")))
		f.answers(response(2302, ""))
		f.do("POST /domains", create).is(pick(d, 200, 200, 409), 2302).has("Location", "")
		f.answers(response(1001, ""))
		f.do("POST /domains", create).is(pick(d, 201, 200, 202), 1001).has("Location", "https://rpp.example"+d.base+"/domains/a.example")
		f.do("DELETE /domains/a.example", "").is(pick(d, 200, 200, 202), 1001)
	})
}

func TestCore05HasNoSessionCodes(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for code, want := range map[int][2]int{1500: {200, 1000}, 2500: {500, 2400}, 2501: {403, 2200}, 2502: {503, 2400}} {
		f.answers(response(code, ""))
		f.do("GET /messages", "").is(want[0], want[1])
	}
}

func TestDefaultsServeCore05AndREPP(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	f.handler = must(rest.New(f, rest.Options{}))
	f.do("HEAD /domains/a.example/availability", "").is(200, 1000)
	f.dialect = repp
	f.do("HEAD /domains/a.example", "").is(200, 1000)
}

func TestBadOptions(t *testing.T) {
	profile := func(id, base string) rest.Profile {
		return rest.Profile{ID: id, Version: "1.0", Name: "n", URL: "https://nic.example", Base: base, BaseVersion: "1.0"}
	}
	extensions := func(e ...rest.Extension) rest.Options { return rest.Options{Extensions: e} }
	for want, o := range map[string]rest.Options{
		"cannot both be":     {Drafts: []rest.Draft{rest.RPP01, rest.RPP05}},
		"unknown draft":      {Drafts: []rest.Draft{7}},
		"MaxSize":            {MaxSize: -1},
		"base URL":           {BaseURL: "https://user:hunter2@rpp.example"},
		"not a TLD":          {TLDs: []string{"."}},
		"must end after":     {Maintenance: []rest.Maintenance{{Start: time.Now()}}},
		"no Authenticate":    {Authenticators: []rest.Authenticator{{Scheme: "Bearer"}}},
		"two Authenticators": {Authenticators: []rest.Authenticator{rest.Basic(), rest.Basic()}},
		"cannot be called":   {Collections: []rest.Collection{{Name: "messages", Namespace: "urn:x", Key: "id"}}},
		"needs a Namespace":  {Collections: []rest.Collection{{Name: "cars", Namespace: "urn:x", Key: "car:id"}}},
		"same namespace":     {Collections: []rest.Collection{{Name: "names", Namespace: domainNS, Key: "name"}}},
		"need the draft":     {Drafts: []rest.Draft{rest.REPP}, Profiles: []rest.Profile{profile("a", "")}},
		"without spaces":     {Profiles: []rest.Profile{profile("a b", "")}},
		"exists already":     {Profiles: []rest.Profile{profile("a", ""), profile("a", "")}},
		"unknown base":       {Profiles: []rest.Profile{profile("a", "b")}},
		"one level deep":     {Profiles: []rest.Profile{profile("a", "b"), profile("b", "c"), profile("c", "")}},
		"has a base itself":  {Profiles: []rest.Profile{profile("a", "a")}},
		"needs a Method":     extensions(rest.Extension{Path: "x"}),
		"unknown collection": extensions(rest.Extension{Method: "POST", Collection: "cars", Path: "x"}),
		"must be names":      extensions(rest.Extension{Method: "POST", Path: "x/{id}"}),
		"transfers already":  extensions(rest.Extension{Method: "POST", Collection: "domains", Path: "transfers"}),
		"x/{b} already":      extensions(rest.Extension{Method: "GET", Path: "x/{a}"}, rest.Extension{Method: "GET", Path: "x/{b}"}),
		"has only processes": {Drafts: []rest.Draft{rest.RPP05}, Extensions: []rest.Extension{{Method: "POST", Path: "x"}}},
	} {
		_, err := rest.New(&fixture{}, o)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := rest.New(nil, rest.Options{}); err == nil {
		t.Error("took a nil backend")
	}
}
