package rest_test

import (
	"strings"
	"testing"

	"github.com/epp2json/epp2json/rest"
)

const fredNS = "http://www.nic.cz/xml/epp/domain-1.4"

func product(name string) []byte {
	return []byte(`{"n:ext": {"@xmlns:n": "urn:example:n", "n:product": "` + name + `"}}`)
}

func TestAddExtensions(t *testing.T) {
	f := newFixture(t, repp, rest.Options{Passthrough: true, AddExtensions: []rest.AddedExtension{
		{Collections: []string{"domains"}, TLDs: []string{".NET", "co.uk"}, Element: product("first")},
		{Collections: []string{"domains", "entities"}, Element: product("second")},
	}})
	for request, want := range map[string]string{
		"GET /domains/a.net": "first", "DELETE /domains/A.Net.": "first", "GET /domains/a.co.uk": "first",
		"GET /domains/a.cabinet": "second", "GET /contacts/a.net": "second", "GET /hosts/ns.a.net": "", "GET /messages": "",
	} {
		f.do(request, "").is(200, 1000)
		equal(t, request, f.sent("extension.n:ext.n:product"), want)
	}
	f.do(repp.renew("a.net"), "").is(200, 1000)
	equal(t, "extensions in the handler's own info, and in the renewal", strings.Count(strings.Join(f.commands, ""), ">first<"), 2)

	info := domain("info", "a.net", "")
	f.do("POST //epp", command(info+`<extension><ext xmlns="urn:example:n"><product>own</product></ext></extension>`))
	equal(t, "beside the client's own", strings.Contains(f.commands[0], "first"), false)
	f.do("POST /domains/a.net", command(info+`<extension><o:ext xmlns:o="urn:example:o"/></extension><clTRID>ABC-1</clTRID>`))
	equal(t, "beside another", strings.Contains(f.commands[0], `<o:ext xmlns:o="urn:example:o"/><n:ext xmlns:n="urn:example:n">`), true)
	f.do("POST /domains/a.net", `<e:epp xmlns:e="`+eppNS+`"><e:command><e:info>`+strings.TrimSuffix(info[len("<info>"):], "</info>")+`</e:info></e:command></e:epp>`)
	equal(t, "with a prefixed envelope", get([]byte(f.commands[0]), "e:epp.e:command.e:extension.n:ext.n:product"), "first")
}

func TestBadAddedExtensionsFailAtOnce(t *testing.T) {
	for want, a := range map[string]rest.AddedExtension{
		`no collection "cars"`:     {Collections: []string{"cars"}, Element: product("p")},
		`"com,net" is not a TLD`:   {TLDs: []string{"com,net"}, Element: product("p")},
		`"рф" is not a TLD`:        {TLDs: []string{"рф"}, Element: product("p")},
		"no element":               {},
		"must declare a namespace": {Element: []byte(`<ext/>`)},
		"prefix n is not declared": {Element: []byte(`{"n:ext": null}`)},
		"rgp:restore":              {Element: []byte(`{"rgp:update": null}`)},
	} {
		if _, err := rest.New(new(fixture), rest.Options{AddExtensions: []rest.AddedExtension{a}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSkipValidation(t *testing.T) {
	f := newFixture(t, repp, rest.Options{SkipValidation: true, Passthrough: true, AddExtensions: []rest.AddedExtension{{Element: product("p")}}})
	f.do("POST /domains", `{"epp":{"command":{"create":{"domain:create":{"domain:registrant":"X","domain:own":"1","domain:name":"a.example"}}}}}`).is(201, 1000)
	equal(t, "order", strings.Contains(f.commands[0], "</domain:name><domain:registrant>X<"), true)
	equal(t, "the registry's own element", f.sent("create.domain:create.domain:own"), "1")
	info, remove := domain("info", "a.example", ""), domain("delete", "b.example", "")
	f.do("POST /domains/a.example", command(info+"<creds/><extension/>")).is(200, 1000)
	equal(t, "an empty extension", f.sent("extension.n:ext.n:product"), "p")

	// What the route stands for is still all that runs.
	for _, body := range []string{
		command(info + remove), command(info + "<login/>"), command("<creds/><logout/>"), command(info + "</command><command>" + remove),
		command(strings.Replace(info, "</info>", "", 1) + strings.TrimPrefix(domain("info", "b.example", ""), "<info>")), command(""),
	} {
		f.do("POST /domains/a.example", body).refuses(400, 2001)
		f.do("POST //epp", body).refuses(400, 2001)
	}
	r := f.do("POST /domains", "<epp>\n<command></epp>").refuses(400, 2001)
	equal(t, "a position", strings.Contains(r.Body.String(), "line 2, column 10"), true)
}

func TestPlainAuthInfo(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Collections: []rest.Collection{{Name: "domains", Namespace: fredNS, Key: "name", PlainAuthInfo: true}}})
		header := pick(d, "*AuthInfo: a<b", "*AuthInfo: a<b", "*Authorization: authinfo value=YTxi")
		body := func(more string) string {
			return `{"epp":{"command":{"transfer":{"@op":"request","domain:transfer":{"domain:name":"a.cz"` + more + `}}}}}`
		}
		for _, body := range []string{"", body("")} {
			f.do(d.transfer("a.cz"), body, header)
			equal(t, "namespace", f.sent("transfer.domain:transfer.@xmlns:domain"), fredNS)
			equal(t, "password", strings.Contains(f.commands[0], ">a&lt;b</domain:authInfo>"), true)
		}
		f.do(d.transfer("a.cz"), body(`,"domain:authInfo":"other"`), header).refuses(400, 2001)
		f.do(d.transfer("a.cz"), body(`,"domain:authInfo":"a<b"`), header).is(pick(d, 201, 200, 400), pick(d, 1000, 1000, 2001))
		f.do(d.transfer("a.cz"), "", header+pick(d, "", "", ", roid=C1-CZ"), pick(d, "*Roid: C1-CZ", "*Roid: C1-CZ", "Age: 1")).refuses(400, 2102)
	})
}

func TestAnUndeclaredPrefixMeansItsCollection(t *testing.T) {
	const nssetNS = "http://www.nic.cz/xml/epp/nsset-1.2"
	f := newFixture(t, repp, rest.Options{Collections: []rest.Collection{
		{Name: "nssets", Namespace: nssetNS, Key: "id"}, {Name: "czech", Namespace: fredNS, Key: "name"},
	}})
	f.do("POST /nssets", `{"epp":{"command":{"create":{"nsset:create":{"nsset:id":"N-1"}}}}}`).is(201, 1000)
	equal(t, "a further collection", f.sent("create.nsset:create.@xmlns:nsset"), nssetNS)
	f.do("POST /domains/a.example", `{"epp":{"command":{"info":{"domain:info":{"domain:name":"a.example"}}}}}`).is(200, 1000)
	equal(t, "a prefix that is taken", f.sent("info.domain:info.@xmlns:domain"), domainNS)
}

func TestOwnEnvelope(t *testing.T) {
	const own = "https://registry.example/epp-1.0.xsd"
	inOwn := func(xml string) string { return strings.Replace(xml, eppNS, own, 1) }
	info := command(domain("info", "a.example", ""))
	newFixture(t, repp, rest.Options{}).do("POST /domains/a.example", inOwn(info)).refuses(400, 2001)

	f := newFixture(t, repp, rest.Options{Namespace: own})
	f.answers(inOwn(response(1000, "")))
	f.do("POST /domains/a.example", info).is(200, 1000)
	r := f.do("POST /domains/a.example", `{"epp":{"@xmlns":"`+own+`","command":{"clTRID":"ABC-1","info":{"domain:info":{"domain:name":"a.example"}}}}}`, "Prefer: stable")
	equal(t, "order", strings.Contains(f.commands[0], "</info><clTRID>"), true)
	equal(t, "stable form", r.get("epp.response.result.0.@code"), "1000")
	f.do("POST /domains/a.example", inOwn(command(domain("info", "a.example", "")+"<clTRID>x</clTRID>"))).is(400, 2005)
	for _, accept := range []string{xmlType, jsonType} {
		r = f.do("POST /domains/b.example", inOwn(info), "Accept: "+accept).is(412, 2005)
		equal(t, "a refusal's namespace", r.get("epp.@xmlns"), own)
	}
}

func TestSortedKeysAreLoggedOnce(t *testing.T) {
	f := newFixture(t, repp, rest.Options{Collections: []rest.Collection{{Name: "domains", Namespace: fredNS, Key: "name"}}})
	f.do(repp.transfer("a.cz")+"?unit=y&value=1", "").is(201, 1000)
	equal(t, "the log after the handler's own command", f.log.String(), "")
	for range 3 {
		f.do("POST /domains", `{"epp":{"command":{"create":{"domain:create":{"domain:admin":"A","domain:name":"a.cz"}}}}}`).is(201, 1000)
	}
	if log := f.log.String(); strings.Count(log, "\n") != 1 || !strings.Contains(log, fredNS) || !strings.Contains(log, "--xsd") {
		t.Errorf("the log is\n%s", log)
	}
}

func TestANamespaceThatCannotBeStableIsLoggedOnce(t *testing.T) {
	f := newFixture(t, core05, rest.Options{Stable: true})
	for _, code := range []int{1000, 2303, 1000} {
		f.answers(response(code, `<extension><n:a xmlns:n="urn:example:n"><n:b>1</n:b></n:a></extension>`))
		f.do("GET /domains/a.example", "")
	}
	if log := f.log.String(); strings.Count(log, "\n") != 1 || !strings.Contains(log, "urn:example:n") {
		t.Errorf("the log is\n%s", log)
	}
}

func TestPassthrough(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Passthrough: true})
		f.dialect = repp
		check := command(domain("check", "a.example", "<domain:name>b.example</domain:name>"))
		f.do("POST //epp", check).is(200, 1000).has("Content-Type", xmlType)
		equal(t, "second name", f.sent("check.domain:check.domain:name.1"), "b.example")
		equal(t, "greeting", f.do("POST //epp/", `{"epp":{"hello":null}}`).is(200, 1000).get("epp.greeting.svID"), "Mock")
		f.do("POST //epp", `<epp xmlns="`+eppNS+`"><extension><b:balance xmlns:b="urn:example:b"/></extension></epp>`).is(200, 1000)
		f.answers(response(2303, ""))
		equal(t, "a failure", f.do("POST //epp", toJSON(check)).is(200, 2303).get("epp.response.result.@code"), "2303")

		for _, body := range []string{command("<logout/>"), response(1000, ""), command("<check/>"), command(`<login><clID>abc</clID><pw>secret</pw>
			<options><version>1.0</version><lang>en</lang></options><svcs><objURI>a:b</objURI></svcs></login>`)} {
			if r := f.do("POST //epp", body); r.Code != 400 || f.commands != nil {
				t.Errorf("%s: status %d, sent %q", body, r.Code, f.commands)
			}
		}
		f.do("POST //epp", "").refuses(400, 2003)
		f.do("POST //epp?unit=y", check).refuses(400, 2001)
		f.do("POST //epp", check, "*AuthInfo: sesame").refuses(400, 2001)
		f.do("POST //epp", check, "Authorization").refuses(401, 2200)
		f.do("GET //epp", "").refuses(405, 2000).has("Allow", "POST")

		f.answer = func(string) (string, error) { return "", rest.ErrOutcomeUnknown }
		for body, want := range map[string]string{check: "nothing was changed", command(domain("delete", "a.example", "")): "outcome is unknown"} {
			equal(t, want, strings.Contains(f.do("POST //epp", body).is(502, 2400).Body.String(), want), true)
		}
	})
}
