package rest_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/tidwall/sjson"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/schema"
)

var orgs = rest.Collection{Name: "orgs", Namespace: orgNS, Key: "id"}

func restore() rest.Extension {
	return rest.Extension{Method: "POST", Collection: "domains", Path: "restores", Command: func(r *http.Request, _ []byte) ([]byte, error) {
		return sjson.SetBytes([]byte(`{"epp":{"command":{"update":{"domain:update":{"domain:chg":null}},
			"extension":{"rgp:update":{"rgp:restore":{"@op":"request"}}}}}}`), "epp.command.update.domain:update.domain:name", r.PathValue("id"))
	}}
}

func TestAddedCollections(t *testing.T) {
	added := []rest.Collection{orgs, {Name: "contacts", Namespace: "https://nic.example/contact-2.0.xsd", Key: "handle"}}
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Collections: added})
		f.do("GET /orgs/R-1", "").is(200, 1000)
		equal(t, "org", f.sent("info.org:info"), `{"@xmlns:org":"`+orgNS+`","org:id":"R-1"}`)
		f.do("GET /"+pick(d, "contacts", "contacts", "entities")+"/C-1", "").is(200, 1000)
		equal(t, "contact", f.sent("info.contact:info"), `{"@xmlns:contact":"https://nic.example/contact-2.0.xsd","contact:handle":"C-1"}`)

		remove := []byte(command(`<delete><delete xmlns="` + orgNS + `"><id>R-1</id></delete></delete>`))
		equal(t, "the client's result", must(f.client(rest.ClientOptions{Collections: added}, nil).Do(t.Context(), remove)).Code, 1000)
		equal(t, "deleted", f.sent("delete.org:delete.org:id"), "R-1")
	})
}

func TestReplacedDomainsKeepTheirNames(t *testing.T) {
	f := newFixture(t, repp, rest.Options{Collections: []rest.Collection{{Name: "domains", Namespace: "urn:x:domain-2.0", Key: "name"}}})
	f.do("DELETE /domains/B%C3%BCcher.example", "").is(200, 1000)
	equal(t, "name", f.sent("delete.domain:delete.domain:name"), "xn--bcher-kva.example")
}

func TestExtensionRoutes(t *testing.T) {
	made := func(method, path, command string, err error) rest.Extension {
		return rest.Extension{Method: method, Collection: "domains", Path: path, Command: func(r *http.Request, _ []byte) ([]byte, error) {
			return []byte(strings.Replace(command, "$ID", r.PathValue("process_id"), 1)), err
		}}
	}
	extensions := []rest.Extension{
		restore(),
		made("GET", "restores/{process_id}", command(domain("info", "$ID", "")), nil),
		made("GET", "restores/latest", command(domain("info", "newest.example", "")), nil),
		made("POST", "refused", "", &schema.Error{Code: 2306, Message: "not today"}),
		made("POST", "broken", "", errors.New("a bug")),
		made("POST", "invalid", command(object("domain", "info", "")), nil),
		made("POST", "logout", command("<logout/>"), nil),
		{Method: "PUT", Collection: "domains", Path: "lock"},
	}
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Extensions: extensions})
		at := " /domains/b%C3%BCcher.example/" + pick(d, "extension/", "extension/", "processes/")
		f.do("POST"+at+"restores", "", "*Cltrid: ABC-1").is(pick(d, 200, 200, 201), 1000).
			has("Location", pick(d, "", "", "https://rpp.example/rpp/v1/domains/xn--bcher-kva.example/processes/restores/latest"))
		equal(t, "name", f.sent("update.domain:update.domain:name"), "xn--bcher-kva.example")
		equal(t, "clTRID", f.sent("clTRID"), "ABC-1")
		for id, want := range map[string]string{"latest": "newest.example", "17": "17"} {
			f.do("GET"+at+"restores/"+id, "").is(200, 1000)
			equal(t, id, f.sent("info.domain:info.domain:name"), want)
		}
		f.do("PUT"+at+"restores", "").refuses(405, 2000).has("Allow", "POST")
		f.do("POST"+strings.Replace(at, "domains", "hosts", 1)+"restores", "").refuses(501, 2101)
		f.do("POST"+at+"refused", "").refuses(400, 2306)
		f.do("POST"+at+"broken", "").refuses(500, 2400)
		f.do("POST"+at+"invalid", "").refuses(400, 2003)
		f.do("POST"+at+"logout", "").refuses(400, 2001)

		f.do("PUT"+at+"lock", command(domain("update", "xn--bcher-kva.example", ""))).is(200, 1000)
		f.do("PUT"+at+"lock", command(domain("update", "other.example", ""))).refuses(pick(d, 412, 400, 400), 2005)
		f.do("PUT"+at+"lock", "").refuses(400, 2003)
		equal(t, "the client's result", must(f.client(rest.ClientOptions{}, nil).DoAt(t.Context(), "POST", at[1:]+"restores", nil)).Code, 1000)
	})
}

func TestProtocolExtensions(t *testing.T) {
	const message = `<epp xmlns="` + eppNS + `"><extension><undelete xmlns="urn:x">a.example</undelete></extension></epp>`
	for _, d := range []dialect{repp, core01} {
		f := newFixture(t, d, rest.Options{Extensions: []rest.Extension{restore(), {Method: "POST", Path: "undelete"}}})
		for _, root := range []string{"/extension", "/extensions"} {
			f.do("POST "+root+"/undelete", message).is(200, 1000)
			equal(t, "passed through", strings.HasSuffix(f.commands[0], message), true)
			f.do("POST "+root+"/undelete", command("<logout/>")).refuses(400, 2001)
			f.do("POST "+root+"/undelete", response(1000, "")).refuses(400, 2001)
			f.do("POST "+root+"/domains/a.example/restores", "").is(200, 1000)
		}
	}
}
