package rest_test

import (
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/rest"
)

func (d dialect) authInfo(password string) string {
	if d == core05 {
		return "RPP-Authorization: authinfo value=" + base64.StdEncoding.EncodeToString([]byte(password))
	}
	return "*AuthInfo: " + password
}

func TestBodyMustFitTheRoute(t *testing.T) {
	login := `<login><clID>someone</clID><pw>login-secret</pw><options><version>1.0</version><lang>en</lang></options><svcs><objURI>urn:x</objURI></svcs></login>`
	eachDialect(t, func(t *testing.T, d dialect) {
		f, mismatch := newFixture(t, d, rest.Options{}), pick(d, 412, 400, 400)
		for _, format := range []func(string) string{strings.Clone, toJSON} {
			update := func(inner string) reply { return f.do("PATCH /domains/a.example", format(command(inner))) }
			update(domain("update", " A.Example ", "")).is(200, 1000)
			update(domain("update", "b.example", "")+"<clTRID>MINE-1</clTRID>").refuses(mismatch, 2005).has("*Cltrid", "MINE-1")
			update(domain("delete", "a.example", "")).refuses(400, 2001)
			update(strings.ReplaceAll(domain("update", "a.example", ""), "domain:update", "domain:delete")).refuses(400, 2001)
			update(object("host", "update", "<host:name>a.example</host:name>")).refuses(400, 2001)
			update(login).refuses(400, 2001)
			update("<logout/>").refuses(400, 2001)
			f.do("PATCH /domains/a.example", format(response(1000, ""))).refuses(400, 2001)
			f.do(d.transfer("a.example"), format(command(domain(`transfer op="approve"`, "a.example", "")))).refuses(400, 2001)
			f.do(d.check("a.example"), format(command(domain("check", "a.example", "<domain:name>b.example</domain:name>")))).refuses(mismatch, 2005)
			f.do("DELETE /messages/1", format(command(`<poll op="ack" msgID="2"/>`))).refuses(mismatch, 2005)
			f.do("DELETE /"+pick(d, "contacts", "contacts", "entities")+"/abc", format(command(object("contact", "delete", "<contact:id>ABC</contact:id>")))).refuses(mismatch, 2005)
		}
		f.do("PATCH /domains/a.example", strings.Replace(command(domain("update", "a.example", "")), eppNS, "urn:ietf:params:xml:ns:epp-2.0", 1)).refuses(400, 2001)
		f.do("PATCH /domains/a.example", "").refuses(400, 2003)
		f.do("POST /domains", "").refuses(400, 2003)
	})
}

func TestRefusalsGiveAdviceThatAClientCanFollow(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for body, want := range map[string]string{
		`{"name":"a.example"}`:                            "a whole epp message",
		`<create xmlns="` + domainNS + `"/>`:              "a whole epp message",
		command(domain("create", "caf\xe9", "")):          "charset in Content-Type",
		`{"epp":{"command":{"clTRID":"` + "\xe9" + `"}}}`: "charset in Content-Type",
	} {
		if reason := f.do("POST /domains", body).refuses(400, 2001).get("errors.0.reason"); !strings.Contains(reason, want) {
			t.Errorf("%q: got %q, want %q", body, reason, want)
		}
	}
}

func TestXMLBodyKeepsItsBytes(t *testing.T) {
	const before = `<e:epp xmlns:e='` + eppNS + `'>` + "\r\n" + `<e:command><e:transfer op = "request"><transfer xmlns="` + domainNS + `"><name>a.example</name>`
	const between = `</transfer></e:transfer><e:extension><m:mark xmlns:m="urn:example:signed"> <m:b/>` + "\n\t" + `<m:a>&#x41;<![CDATA[<]]></m:a><!-- c --><m:b></m:b></m:mark></e:extension>`
	f := newFixture(t, core05, rest.Options{})
	whole := before + between + `<e:clTRID>OWN-1</e:clTRID></e:command></e:epp>`
	f.do(f.transfer("a.example"), "\n"+`<?xml version="1.0" encoding="utf-16"?>`+whole+"\x00", "*Cltrid: OTHER").is(201, 1000).has("*Cltrid", "OWN-1")
	equal(t, "the command", f.commands[0], `<?xml version="1.0" encoding="UTF-8"?>`+whole)

	f.do(f.transfer("a.example"), before+between+`</e:command></e:epp>`, "*Cltrid: <A&B>", f.authInfo("</pw>")).is(201, 1000)
	if sent := f.commands[0]; !strings.Contains(sent, before) || !strings.Contains(sent, between) {
		t.Errorf("the body was rewritten: %s", sent)
	}
	equal(t, "clTRID", get([]byte(f.commands[0]), "e:epp.e:command.e:clTRID.#text"), "<A&B>")
	equal(t, "password", get([]byte(f.commands[0]), "e:epp.e:command.e:transfer.transfer.authInfo.pw"), "</pw>")
}

func TestJSONBodyInAnyOrder(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	f.do("POST /domains", `{"epp":{"command":{"create":{"domain:create":{"domain:authInfo":{"domain:pw":"secret"},"domain:name":"a.example"}}}}}`).is(201, 1000)
	equal(t, "name", f.sent("create.domain:create.domain:name"), "a.example")
	if first, second := f.sent("clTRID"), f.do("GET /messages", "").Header().Get("RPP-Cltrid"); first == "" || first == second {
		t.Errorf("the generated ids are %q and %q", first, second)
	}
}

func TestRequestTextStaysText(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for _, text := range []string{`</a><b c="'>`, `&amp;&#60;]]>`, `","x":"\u0041`, `a/b?c#d%2F`, `{id} é€`} {
			f.do("GET /"+pick(d, "contacts", "contacts", "entities")+"/"+url.PathEscape(text), "", "*Cltrid: "+text, d.authInfo(text)).is(200, 1000).has("*Cltrid", text)
			equal(t, "id", f.sent("info.contact:info.contact:id"), text)
			equal(t, "password", f.sent("info.contact:info.contact:authInfo.contact:pw"), text)
			equal(t, "clTRID", f.sent("clTRID"), text)
			f.do("DELETE /messages/"+url.PathEscape(text), "")
			equal(t, "msgID", f.sent("poll.@msgID"), text)
		}
		for _, text := range []string{"abc\x00", "abc\xff", "abc\x1b", "abc\uffff"} {
			f.do("GET /domains/"+url.PathEscape(text), "").refuses(400, 2005)
			f.do("GET /domains/a.example?hosts="+url.QueryEscape(text), "").refuses(400, 2005)
			f.do("GET /domains/a.example", "", "*Cltrid: "+text).refuses(400, 2005)
			f.do("GET /domains/a.example", "", d.authInfo(text)).refuses(400, 2005)
		}
		f.do("GET /messages", "", "*Cltrid: ab").refuses(400, 2005)
		f.do("GET /messages", "", "*Cltrid: "+strings.Repeat("é", 65)).refuses(400, 2005)
		f.do("GET /messages", "", "*Cltrid: "+strings.Repeat("é", 64)).is(200, 1000)
	})
}

func TestULabels(t *testing.T) {
	f := newFixture(t, repp, rest.Options{})
	for name, want := range map[string]string{"Bücher.example": "xn--bcher-kva.example", "faß.example": "xn--fa-hia.example", "_A.Example": "_A.Example"} {
		f.do("GET /domains/"+url.PathEscape(name), "").is(200, 1000)
		equal(t, name, f.sent("info.domain:info.domain:name"), want)
	}
	f.do("PUT /domains/b%C3%BCcher.example", command(domain("update", "XN--bcher-kva.example", ""))).is(200, 1000)
	f.do("GET /domains/%C3%BC%20.example", "").refuses(400, 2005)
}

func TestRenew(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f, renew := newFixture(t, d, rest.Options{}), d.renew("a.example")
		for _, query := range []string{"?current-date=2031-01-02&unit=m&value=18", "?current-date=2031-01-02?unit=m&value=18"} {
			f.do(renew+query, "").is(200, 1000)
			equal(t, "commands", len(f.commands), 1)
			equal(t, "date", f.sent("renew.domain:renew.domain:curExpDate"), "2031-01-02")
			equal(t, "period", f.sent("renew.domain:renew.domain:period"), `{"@unit":"m","#text":"18"}`)
		}
		f.do(renew, "").is(200, 1000)
		equal(t, "the date from info", f.sent("renew.domain:renew.domain:curExpDate"), "2030-04-03")

		for query, code := range map[string]int{"value=2": 2003, "unit=y": 2003, "years=2": 2001, "unit=y&value=1&value=2": 2005, "unit=y&value=100": 2004, "unit=y;": 2001} {
			f.do(renew+"?current-date=2031-01-02&"+query, "").refuses(400, code)
		}
		f.do(renew+"?current-date=tomorrow", "").refuses(400, 2005)

		for answer, want := range map[string][2]int{response(2303, ""): {pick(d, 200, 200, 404), 2303}, response(1000, ""): {400, 2003}} {
			f.answers(answer)
			f.do(renew, "", "*Cltrid: MINE-1").is(want[0], want[1]).has("*Cltrid", "MINE-1")
			equal(t, "commands after an info without a date", len(f.commands), 1)
		}
	})
}

func TestQueryAndHeadersAddToABody(t *testing.T) {
	const date, twoYears = "<domain:curExpDate>2030-01-01</domain:curExpDate>", `<domain:period unit="y">2</domain:period>`
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		info, renew, transfer := pick(d, "POST", "GET", "GET")+" /domains/a.example", d.renew("a.example"), d.transfer("a.example")
		name := func(attr string) string {
			return object("domain", "info", "<domain:name"+attr+">a.example</domain:name>"+password("secret"))
		}
		renewal := func(more string) string { return domain("renew", "a.example", date+more) }
		request := func(more string) string { return domain(`transfer op="request"`, "a.example", more) }
		for _, c := range []struct{ request, header, body, want string }{ // without want, a refusal
			{info + "?hosts=del", "", name(""), name(` hosts="del"`)},
			{info + "?filter=hosts&val=del", "", name(` hosts="del"`), name(` hosts="del"`)},
			{info + "?hosts=del", "", name(` hosts="sub"`), ""},
			{renew + "?unit=y&value=2", "", renewal(""), renewal(twoYears)},
			{renew + "?current-date=2030-01-01&unit=y&value=2", "", renewal(twoYears), renewal(twoYears)},
			{renew + "?current-date=2031-01-01", "", renewal(""), ""},
			{renew + "?unit=y&value=3", "", renewal(twoYears), ""},
			{renew + "?unit=m&value=2", "", renewal(twoYears), ""},
			{transfer + "?unit=y&value=2", "", request(password("secret")), request(twoYears + password("secret"))},
			{transfer + "?unit=y&value=2", d.authInfo("secret"), request(""), request(twoYears + password("secret"))},
			{transfer, d.authInfo("secret"), request(password("secret")), pick(d, request(password("secret")), request(password("secret")), "")},
		} {
			for _, format := range []func(string) string{strings.Clone, toJSON} {
				r := f.do(c.request, format(command(c.body)), "*Cltrid: ABC-1", c.header)
				if want := command(c.want + "<clTRID>ABC-1</clTRID>"); c.want == "" {
					r.refuses(400, 2001)
				} else if len(f.commands) != 1 || !meaning(t, []byte(want)).Equal(meaning(t, []byte(f.commands[0]))) {
					t.Errorf("%s with %s: sent %s and answered %s", c.request, c.body, f.commands, r.Body)
				}
			}
		}
		f.do(renew+"?unit=y&value=100", command(renewal(""))).refuses(400, 2004)
	})
}

func TestDuration(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for body, want := range map[string]string{
		`{"duration": "P2Y"}`: `{"@unit":"y","#text":"2"}`, `{"duration":"P18M"}`: `{"@unit":"m","#text":"18"}`,
		`{"duration":"P1Y6M"}`: `{"@unit":"m","#text":"18"}`, `{}`: "",
	} {
		f.do(f.renew("a.example"), body).is(200, 1000)
		equal(t, body, f.sent("renew.domain:renew.domain:period"), want)
		f.do(f.transfer("a.example"), body).is(201, 1000)
		equal(t, body, f.sent("transfer.domain:transfer.domain:period"), want)
	}
	for value, code := range map[string]int{
		`"P"`: 2005, `"P2D"`: 2005, `"P1Y1D"`: 2005, `"P1.5Y"`: 2005, `"P-1Y"`: 2005, `"P6M1Y"`: 2005, `"2Y"`: 2005, `2`: 2005,
		`"P0Y"`: 2004, `"P100Y"`: 2004, `"P1Y","duration":"P9Y"`: 2001, `"P1Y","fee":5`: 2001,
	} {
		r := f.do(f.renew("a.example"), `{"duration":`+value+`}`).refuses(400, code)
		equal(t, value, r.get("errors.0.paths"), `["$.duration"]`)
	}
}

func TestCancelOrRejectByRole(t *testing.T) {
	for _, d := range []dialect{repp, core01} {
		f, request := newFixture(t, d, rest.Options{}), "DELETE /domains/a.example/transfers/latest"
		for caller, want := range map[string]string{"gainer": "cancel", "GAINER": "cancel", "loser": "reject"} {
			f.do(request, "", "Authorization: Basic "+base64.StdEncoding.EncodeToString([]byte(caller+":x"))).is(200, 1000)
			equal(t, caller, f.sent("transfer.@op"), want)
		}
		f.do(request, command(domain(`transfer op="reject"`, "a.example", ""))).is(200, 1000)
		equal(t, "commands for a body with an op", len(f.commands), 1)
		f.do(request, command(domain(`transfer op="approve"`, "a.example", ""))).refuses(400, 2001)
		f.answers(response(2301, ""))
		f.do(request, "").is(200, 2301)
		equal(t, "the last command when there is no transfer", f.sent("transfer.@op"), "query")
	}
}

func TestHostsFilter(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for query, want := range map[string]string{"hosts=del": "del", "filter=hosts&val=none": "none", "cache=1": ""} {
			f.do("GET /domains/a.example?"+query, "").is(200, 1000)
			equal(t, query, f.sent("info.domain:info.domain:name.@hosts"), want)
		}
		f.do("GET /domains/a.example?filter=contacts&val=all", "").refuses(400, 2005)
		f.do("GET /domains/a.example?filter=hosts", "").refuses(400, 2003)
		equal(t, "status for hosts=some", f.do("GET /domains/a.example?hosts=some", "").Code, 400)
	})
}

func TestObjectPassword(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		f.do(d.transfer("a.example"), "", d.authInfo("secret")+pick(d, "", "", ", roid=C1-REG"), "*Roid: "+pick(d, "C1-REG", "C1-REG", ""))
		equal(t, "pw", f.sent("transfer.domain:transfer.domain:authInfo.domain:pw"), `{"@roid":"C1-REG","#text":"secret"}`)
		f.do(d.transfer("a.example"), command(domain(`transfer op="request"`, "a.example", password("other"))), d.authInfo("secret")).refuses(400, 2001)
		if d == core05 {
			f.do("GET /domains/a.example", "", "RPP-Authorization: AuthInfo value=c2VjcmV0").refuses(400, 2005)
		} else {
			f.do("GET /domains/a.example", "", "*Roid: C1-REG").refuses(400, 2003)
		}
	})
}

func TestServicesAndLanguage(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		f.do("GET /messages", "", "*Svcs: "+domainNS+", "+orgNS, "*Svcs-Ext: "+secDNSNS).is(200, 1000)
		f.do("GET /messages", "", "*Svcs: "+domainNS+", urn:other").refuses(pick(d, 200, 200, 400), 2307)
		f.do("GET /messages", "", "*Svcs-Ext: "+rgpNS).refuses(pick(d, 200, 200, 501), 2103)
		for header, want := range map[string]string{"de, nl-BE;q=0.9, en;q=0.5": "nl", "de": "", "": ""} {
			f.do("GET /messages", "", "Accept-Language: "+header).is(200, 1000).has("Content-Language", "en")
			equal(t, header, f.creds.Language, want)
		}
		equal(t, "hellos", f.hellos, 1)
	})
}

func TestNegotiation(t *testing.T) {
	xml := command(domain("update", "a.example", ""))
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{MaxSize: 400})
		rpp := rppType + pick(d, "", "", `; profile="`+rest.DefaultProfile+`"; version="1.0"`)
		f.do("GET /messages", "").has("Content-Type", pick(d, xmlType, rpp, rpp)).has("Vary", "Accept")
		f.do("GET /messages", "", "Accept: application/json").has("Content-Type", pick(d, jsonType, rpp, rpp))
		f.do("GET /messages", "", "Accept: application/json;q=0.5, text/xml").has("Content-Type", xmlType)
		f.do("GET /messages", "", "Accept: text/html").refuses(406, 2001)

		patch := func(body string, headers ...string) reply { return f.do("PATCH /domains/a.example", body, headers...) }
		patch(xml, "Accept: */*").is(200, 1000).has("Content-Type", xmlType)
		patch(toJSON(xml)).is(200, 1000).has("Content-Type", jsonType)
		if mixed := patch(xml, "Accept: "+rppType); d == core01 {
			mixed.refuses(406, 2001)
		} else {
			mixed.is(200, 1000).has("Content-Type", rpp)
		}
		patch(xml, "Content-Type: application/x-www-form-urlencoded").refuses(415, 2001)
		patch(xml, "Content-Type: xml").refuses(415, 2001)
		patch(xml, "Content-Type: ").is(200, 1000).has("Content-Type", xmlType)
		patch(toJSON(xml), "Content-Type: ").is(200, 1000).has("Content-Type", pick(d, jsonType, rpp, rpp))
		patch(xml, "Content-Type: ", "Accept: "+rppType).is(pick(d, 200, 406, 200), pick(d, 1000, 2001, 1000))
		patch("name=a.example", "Content-Type: ").refuses(400, 2001)
		patch(xml, "Content-Type: text/xml; charset=klingon").refuses(415, 2001)
		patch(toJSON(xml), "Content-Type: "+xmlType).refuses(400, 2001)
		patch(xml, "Content-Type: "+jsonType).refuses(400, 2001)
		patch(`<?xml version="1.0" encoding="klingon"?>`+xml).refuses(400, 2001)
		patch(xml[:50]).refuses(400, 2001)
		patch(xml+strings.Repeat(" ", 400-len(xml))).is(200, 1000)
		patch(xml+strings.Repeat(" ", 401-len(xml))).refuses(413, 2001)
		patch(command(domain("update", "a.example", "<domain:chg>"+password("caf\xe9")+"</domain:chg>")), "Content-Type: text/xml; charset=ISO-8859-1").is(200, 1000)
		equal(t, "password", f.sent("update.domain:update.domain:chg.domain:authInfo.domain:pw"), "café")
	})
}

func TestFormsOfOtherSitesAreRefused(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	f.do(f.renew("a.example"), "", "Sec-Fetch-Site: cross-site").refuses(403, 2201)
	f.do(f.renew("a.example"), "", "Sec-Fetch-Site: cross-site", "*Cltrid: ABC-1").is(200, 1000)
	f.do(f.renew("a.example"), `{"duration":"P9Y"}`, "Sec-Fetch-Site: cross-site", "Content-Type: ").refuses(403, 2201)
	f.do(f.renew("a.example"), "", "Sec-Fetch-Site: same-origin").is(200, 1000)
}
