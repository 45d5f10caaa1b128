package rest_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/rest"
)

func TestCheck(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for avail, want := range map[string]string{"1": "1", "true": "1", "0": "0", " false ": "0"} {
			f.answers(response(1000, checkData(avail, "<d:reason>In use</d:reason>")))
			status := map[bool]int{true: 404, false: 200}[d == core05 && want == "0"]
			head := f.do(d.check("a.example"), "").is(status, 1000).has("*Check-Avail", want).has("*Check-Reason", "In use")
			equal(t, "the body of a HEAD", head.Body.Len(), 0)
			if d == core05 {
				r := f.do("GET /domains/a.example/availability", "").is(status, 1000).has("Content-Length", head.Header().Get("Content-Length"))
				equal(t, "the reason", r.get("epp.response.resData.d:chkData.d:cd.d:reason"), "In use")
			}
		}
		for _, unclear := range []string{"", checkData("maybe", "")} {
			f.answers(response(1000, unclear))
			f.do(d.check("a.example"), "").is(502, 2400).has("*Check-Avail", "")
		}
	})
}

func TestRegistryTextStaysText(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		const hostile, tame = "a&#13;&#10;Set-Cookie: b&#x7f;c", "a Set-Cookie: b c"
		f.answers(`<epp xmlns="` + eppNS + `"><response><result code="1000"><msg lang="nl&#10;X: y">m</msg></result><msgQ count="1&#10;X: y" id="1"/>` +
			checkData("1", "<d:reason>"+hostile+"</d:reason>") + `<trID><clTRID>` + hostile + `</clTRID><svTRID>` + hostile + `</svTRID></trID></response></epp>`)
		f.do(d.check("a.example"), "").is(200, 1000).has("*Check-Reason", tame).has("*Svtrid", tame).has("*Cltrid", tame).has("*Queue-Size", "")
		f.do("GET /messages", "").has("Content-Language", "en")

		f.answers(response(1000, domainData("creData", "<d:name>../x?y&#10;z</d:name>")))
		f.do("POST /domains", command(domain("create", "a.example", password("secret")))).has("Location", "https://rpp.example"+d.base+"/domains/..%2Fx%3Fy%20z")
	})
}

func TestHeadersComeFromTheOuterResponse(t *testing.T) {
	f := newFixture(t, repp, rest.Options{})
	answer := `<e:epp xmlns:e="` + eppNS + `"><e:response><e:result code="1301"><e:msg lang="nl">m</e:msg></e:result><e:msgQ count="5" id="9"/>
		<e:resData><x:panData xmlns:x="urn:x"><e:result code="2400"/><e:msgQ count="1"/><e:trID><e:svTRID>OLD</e:svTRID></e:trID></x:panData></e:resData>
		<e:trID><e:clTRID>ABC-1</e:clTRID><e:svTRID>NEW</e:svTRID></e:trID><e:unheardOf/></e:response></e:epp>`
	f.answers("\r\n" + answer + "\x00")
	r := f.do("GET /messages", "", "*Cltrid: ABC-1").is(200, 1301).has("*Queue-Size", "5").has("*Svtrid", "NEW").has("Content-Language", "nl")
	equal(t, "an invalid response", r.Body.String(), answer)
	f.answers(response(1000, ""))
	f.do("DELETE /messages/9", "").has("*Queue-Size", "0")
}

func TestStable(t *testing.T) {
	f := newFixture(t, repp, rest.Options{Stable: true})
	r := f.do("GET /domains/a.example", "", "Accept: "+jsonType)
	equal(t, "code", r.get("epp.response.result.0.@code"), "1000")
	equal(t, "date", r.get("epp.response.resData.domain:infData.domain:exDate"), "2030-04-03T23:30:00-05:00")
	equal(t, "a refusal's code", f.do("GET /cars/a", "", "Accept: "+jsonType).get("epp.response.result.0.@code"), "2000")
}

func TestProblemsPointIntoTheRequest(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	const root = "$.epp.command.create['domain:create']"
	invalid := command(domain("create", "a.example", `<domain:period unit="y">100</domain:period><domain:contact type="boss">C-1</domain:contact>`+password("secret")))
	for _, body := range []string{invalid, toJSON(invalid)} {
		r := f.do("POST /domains", body).refuses(400, 2004)
		equal(t, "faults", r.get("errors.#"), "2")
		equal(t, "first", strings.TrimSuffix(r.get("errors.0.paths.0"), "['#text']"), root+"['domain:period']")
		equal(t, "second", r.get("errors.1.paths.0"), root+"['domain:contact']['@type']")
	}

	f.answers(responseWith(`<result code="2303"><msg>No such object</msg>
		<extValue><value><domain:hostObj>ns2.example</domain:hostObj></value><reason>Unknown host</reason></extValue>
		<value><registrant xmlns="`+domainNS+`">C-1</registrant></value></result>
		<result code="2306"><msg>Weak</msg><value><domain:pw>secret</domain:pw></value></result><result code="2104"><msg>No credit</msg></result>`, ""))
	xml := command(domain("create", "a.example", `<domain:ns><domain:hostObj>ns1.example</domain:hostObj><domain:hostObj>ns2.example</domain:hostObj></domain:ns>
		<domain:registrant>C-1</domain:registrant>`+password("secret")))
	for body, registrant := range map[string]string{xml: "", toJSON(xml): "", strings.Replace(toJSON(xml), `"C-1"`, `["C-1"]`, 1): "[0]"} {
		r := f.do("POST /domains", body).is(404, 2303)
		equal(t, "results", r.get("errors.#.result"), `["02303","02303","02306","02104"]`)
		equal(t, "reasons", r.get("errors.#.reason"), `["Unknown host","No such object","Weak","No credit"]`)
		equal(t, "host", r.get("errors.0.paths.0"), root+"['domain:ns']['domain:hostObj'][1]")
		equal(t, "registrant", r.get("errors.1.paths.0"), root+"['domain:registrant']"+registrant)
		equal(t, "no path", r.get("errors.3.paths"), "")
		equal(t, "the password is shown", strings.Contains(r.Body.String(), "secret"), false)
	}
	equal(t, "a path without a body", f.do("GET /domains/a.example", "").get("errors.0.paths"), "")
	r := f.do("PATCH /domains/b.example", toJSON(command(domain("update", "a.example", ""))))
	equal(t, "another object", r.get("errors.0.paths.0"), "$.epp.command.update['domain:update']['domain:name']")
}

func TestBackendFailures(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for _, c := range []struct {
			answer       string
			err          error
			status, code int
			says         string
		}{
			{"", rest.ErrLoginRefused, 401, 2200, "refused"},
			{"", rest.ErrBusy, 503, 2400, "not sent"},
			{"", rest.ErrUnreachable, 502, 2400, "nothing was changed"},
			{"", errors.Join(rest.ErrUnreachable, os.ErrDeadlineExceeded), 504, 2400, "nothing was changed"},
			{"", rest.ErrOutcomeUnknown, 502, 2400, "outcome is unknown"},
			{"", errors.Join(rest.ErrOutcomeUnknown, context.DeadlineExceeded), 504, 2400, "outcome is unknown"},
			{"", errors.New("10.0.0.7 is on fire"), 502, 2400, "outcome is unknown"},
			{"<epp><response>", nil, 502, 2400, "outcome is unknown"},
			{"<epp><sorry/></epp>", nil, 502, 2400, "sorry"},
		} {
			f.log.Reset()
			f.answer = func(string) (string, error) { return c.answer, c.err }
			r := f.do("DELETE /domains/a.example", "").is(c.status, c.code).has("Retry-After", map[int]string{503: "1"}[c.status])
			if body := r.Body.String(); !strings.Contains(body, c.says) || strings.Contains(body, "10.0.0.7") || f.log.Len() == 0 {
				t.Errorf("%v: answered %s and logged %q", c.err, body, &f.log)
			}
		}
		f.answer = func(string) (string, error) { return "", rest.ErrOutcomeUnknown }
		if body := f.do(d.renew("a.example"), "").is(502, 2400).Body.String(); !strings.Contains(body, "nothing was changed") {
			t.Errorf("after the info before a renewal failed: %s", body)
		}
	})
}

func TestAuthentication(t *testing.T) {
	bearer := rest.Authenticator{Scheme: "Bearer", Authenticate: func(r *http.Request) (rest.Credentials, error) {
		switch r.Header.Get("Authorization") {
		case "bearer good":
			return rest.Credentials{ClientID: "mapped", Password: "p"}, nil
		case "Bearer nobody":
			return rest.Credentials{}, nil
		case "Bearer later":
			return rest.Credentials{}, fmt.Errorf("no keys: %w", rest.ErrUnreachable)
		}
		return rest.Credentials{}, errors.New("expired")
	}}
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Authenticators: []rest.Authenticator{bearer, rest.Basic()}})
		f.do("GET /messages", "").is(200, 1000)
		equal(t, "Basic", f.creds, rest.Credentials{ClientID: "gainer", Password: "login-secret"})
		f.do("GET /messages", "", "Authorization: bearer good").is(200, 1000)
		equal(t, "Bearer", f.creds.ClientID, "mapped")
		for _, header := range []string{"", "Digest x", "Basic !", "Basic Ong="} {
			r := f.do("GET /messages", "", "Authorization: "+header).refuses(401, 2200)
			equal(t, header, strings.Join(r.Header().Values("WWW-Authenticate"), " | "), `Bearer realm="EPP" | Basic realm="EPP", charset="UTF-8"`)
		}
		f.do("GET /messages", "", "Authorization: Bearer old").refuses(401, 2200).has("WWW-Authenticate", `Bearer realm="EPP", error="invalid_token"`)
		f.do("GET /messages", "", "Authorization: Bearer nobody").refuses(401, 2200)
		f.do("GET /messages", "", "Authorization: Bearer later").refuses(503, 2400)

		f = newFixture(t, d, rest.Options{Authenticators: []rest.Authenticator{{Authenticate: func(*http.Request) (rest.Credentials, error) {
			return rest.Credentials{ClientID: "by-certificate"}, nil
		}}}})
		f.do("GET /messages", "", "Authorization: ").is(200, 1000)
		equal(t, "without a scheme", f.creds.ClientID, "by-certificate")
	})
}

func TestSecretsAreNeverShown(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		f.answer = func(string) (string, error) { return "", rest.ErrOutcomeUnknown }
		shown := f.do(d.transfer("a.example"), "", d.authInfo("object-secret")).Body.String()
		shown += f.do(d.transfer("a.example"), "", d.authInfo("object-secret\x01")).Body.String()
		for _, pw := range []string{"object-secret", "a<object-secret>", "a&object-secret;", "<object-secret/>"} {
			shown += f.do("POST /domains", command(domain("create", "a.example", password(pw)))).Body.String()
		}
		shown += f.log.String() + fmt.Sprintf("%v %+[1]v %#[1]v %[1]s", f.creds)
		if strings.Contains(shown, "-secret") || !strings.Contains(f.log.String(), "client=gainer") {
			t.Error(shown)
		}
	})
}

func TestLocationUsesBaseURL(t *testing.T) {
	f := newFixture(t, core05, rest.Options{BaseURL: "https://nic.example/api/"})
	f.do(f.renew("a.example"), "").has("Location", "https://nic.example/api/rpp/v1/domains/a.example")
	equal(t, "base_url", f.do("GET //.well-known/rpp", "").get("base_url"), "https://nic.example/api/rpp/v1")
}

func TestPreferStable(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		const inJSON, prefer = "Accept: " + jsonType, "Prefer: wait=5, stable"
		r := f.do("GET /domains/a.example", "", inJSON, prefer).is(200, 1000).has("Preference-Applied", "stable").has("ETag", "")
		equal(t, "stable code", r.get("epp.response.result.0.@code"), "1000")
		r = f.do("GET /domains/a.example", "", inJSON).has("Preference-Applied", "")
		equal(t, "plain code", r.get("epp.response.result.@code"), "1000")
		equal(t, "Vary", strings.Join(r.Header().Values("Vary"), ", "), "Accept, Prefer")
		f.do("GET /domains/a.example", "", "Accept: "+xmlType, prefer).has("Preference-Applied", "")

		f.answers(response(2303, ""))
		r = f.do("GET /domains/a.example", "", inJSON, prefer).has("Preference-Applied", "stable")
		equal(t, "a failure's code", r.get("epp.response.result.0.@code"), "2303")
	})
}
