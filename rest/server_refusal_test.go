package rest_test

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/internal/receipt"
)

func (r reply) says(parts ...string) reply {
	r.f.t.Helper()
	for _, part := range parts {
		if !strings.Contains(r.Body.String(), part) {
			r.f.t.Errorf("%s: %q is missing from %s", r.request, part, r.Body)
		}
	}
	return r
}

func TestEchoedSecretsAreHidden(t *testing.T) {
	const echo = `no: login-secret, sesame&amp;"quote, token-1234`
	f := newFixture(t, core05, rest.Options{})
	token := `<extension><t:allocationToken xmlns:t="urn:ietf:params:xml:ns:allocationToken-1.0">token-1234</t:allocationToken></extension>`
	const header = "*Authorization: authinfo value=c2VzYW1lJiJxdW90ZQ==" // sesame&"quote
	transfer := command(domain(`transfer op="request"`, "a.example", "") + token)
	explained := &receipt.Explained{Reason: "login-secret token-1234", Err: fmt.Errorf("%w: token-1234", rest.ErrUnreachable)}
	for name, answer := range map[string]func(string) (string, error){
		"a result": func(string) (string, error) {
			return responseWith(`<result code="2202"><msg>`+echo+`</msg></result><result code="2306"><msg>No</msg><extValue><value><given at='`+
				echo+`'/></value><reason>`+echo+`</reason></extValue></result>`, `<extension><o:why xmlns:o="urn:o">`+echo+`</o:why></extension>`), nil
		},
		"no result":    func(string) (string, error) { return `<epp><oops>` + echo + `</oops></epp>`, nil },
		"malformed":    func(string) (string, error) { return `<epp><token-1234></epp>`, nil },
		"an error":     func(string) (string, error) { return "", fmt.Errorf("got %s", "login-secret token-1234") },
		"an explained": func(string) (string, error) { return "", explained },
	} {
		f.answer = answer
		r := f.do(core05.transfer("a.example"), transfer, header)
		shown := r.Body.String() + f.log.String()
		if !json.Valid(r.Body.Bytes()) || !strings.Contains(shown, "REDACTED") ||
			strings.Contains(shown, "login-secret") || strings.Contains(shown, "sesame") || strings.Contains(shown, "token-1234") {
			t.Errorf("%s: %s", name, shown)
		}
		f.log.Reset()
	}

	f.answers(response(1000, checkData("0", "<d:reason>Not token-1234</d:reason>")))
	f.do("GET /domains/a.example/availability", command(domain("check", "a.example", "")+token)).has("*Check-Reason", "Not REDACTED")

	// A password that is also a key must not change the document's shape.
	f.answers(response(2202, ""))
	r := f.do(core05.transfer("a.example"), command(domain(`transfer op="request"`, "a.example", password("result"))))
	equal(t, "code", r.get("epp.response.result.@code"), "2202")
}

// quoting is a registry that refuses each command, and quotes its XML.
func quoting(command string) (string, error) {
	return responseWith(`<result code="2306"><msg>`+html.EscapeString(command)+`</msg></result>`, ""), nil
}

func TestEscapedEchoesAreHidden(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	f.answer = quoting
	for _, written := range []string{`sesame&amp;&lt;>"'`, `sesame&amp;&gt;"'`, `sesame&gt;&quot;'`, `sesame&quot;&apos;`, `sesame&#34;&#39;`} {
		r := f.do(core05.transfer("a.example"), command(domain(`transfer op="request"`, "a.example", password(written)))).says("REDACTED")
		if strings.Contains(r.Body.String(), "sesame") {
			t.Errorf("%s: %s", written, r.Body)
		}
	}
}

func TestAGuessOfTheLoginPasswordIsNotConfirmed(t *testing.T) {
	token := rest.Authenticator{Authenticate: func(*http.Request) (rest.Credentials, error) {
		return rest.Credentials{ClientID: "registrar-a", Password: "unknown-secret"}, nil
	}}
	f := newFixture(t, core05, rest.Options{Authenticators: []rest.Authenticator{token}})
	f.answers(responseWith(`<result code="2303"><msg>No unknown-secret.example</msg></result>`, ""))
	ask := func(name string) reply {
		return f.do("GET /domains/unknown-secret.example", command(domain("info", name, "")))
	}
	for _, guess := range []string{"unknown-secret", "UNKNOWN-SECRET", "unknown<!---->-&#115;ecret"} {
		ask(guess + ".example").says("No unknown-secret.example")
	}
	f.do("GET /domains/a.example", "").says("No REDACTED.example")

	f = newFixture(t, core05, rest.Options{}) // with Basic, it is a secret of the request
	f.answer = quoting
	f.do("GET /domains/login-secret.example", "").says("REDACTED.example")
}

func TestARegistryThatAnsweredIsNotUnreachable(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for kind, want := range map[error]string{
		rest.ErrUnreachable:    "it said no; nothing was changed",
		rest.ErrOutcomeUnknown: "it said no, so the outcome is unknown",
		rest.ErrBusy:           "it said no, so the command was not sent",
	} {
		f.answer = func(string) (string, error) { return "", &receipt.Explained{Reason: "it said no", Err: kind} }
		f.do("DELETE /domains/a.example", "").says(want)
	}
	f.answer = func(string) (string, error) {
		return "", &receipt.Explained{Reason: "it said no", Sent: true, Wait: 41500 * time.Millisecond, Err: rest.ErrBusy}
	}
	f.do("DELETE /domains/a.example", "").is(503, 2400).says("it said no, and did not run the command").has("Retry-After", "42")
	for _, answer := range []string{"<epp", response(2002, "")} {
		backend := rest.BackendFunc(func(context.Context, rest.Credentials, []byte) ([]byte, error) { return []byte(answer), nil })
		f.handler = must(rest.New(backend, rest.Options{Logger: quiet()}))
		f.do("GET //.well-known/rpp", "").is(502, 2400).says("greeting cannot be read")
	}
}

func TestIfMatchCannotBeHonoured(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{Passthrough: true})
		const condition = `If-Match: "v1"`
		f.do("DELETE /domains/a.example", "", condition).refuses(412, 2102)
		f.do(d.renew("a.example"), "", condition).refuses(412, 2102)
		f.do("GET /domains/a.example", "", condition).is(200, 1000)
		f.do("DELETE /domains/a.example", "", "If-Match: *").is(pick(d, 200, 200, 204), 1000)
		f.dialect = repp
		f.do("POST //epp", command(domain("delete", "a.example", "")), condition).refuses(412, 2102)
	})
}

func TestAnotherDraftsPasswordHeaderIsRefused(t *testing.T) {
	eachDialect(t, func(t *testing.T, d dialect) {
		f := newFixture(t, d, rest.Options{})
		for _, name := range pick(d,
			[]string{"RPP-AuthInfo", "RPP-Roid", "RPP-Authorization"},
			[]string{"REPP-AuthInfo", "REPP-Roid", "RPP-Authorization"},
			[]string{"REPP-AuthInfo", "RPP-AuthInfo", "RPP-Roid"},
		) {
			f.do(d.transfer("a.example"), "", name+": sesame").refuses(400, 2001).says(pick(d, "REPP-AuthInfo", "RPP-AuthInfo", "RPP-Authorization"))
		}
	})
}

func TestDataObjectsAreNamed(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for body, want := range map[string]bool{
		`{"@type":"domainName","name":"a.example"}`: true, `{"name":"a.example"}`: true,
		`{"domain:create":{}}`: false, `{"command":{}}`: false, `{"epp":{},"name":"a"}`: false, `{}`: false, `{"name":`: false,
	} {
		equal(t, body, strings.Contains(f.do("POST /domains", body).refuses(400, 2001).Body.String(), "data-object JSON"), want)
	}
}

func TestCore05TakesHeadWithGet(t *testing.T) {
	f := newFixture(t, core05, rest.Options{})
	for _, path := range []string{"/messages", "/domains/a.example", "/domains/a.example/processes/transfers/latest", "/domains/a.example/processes/renewals"} {
		got, head := f.do("GET "+path, "", "*Cltrid: ABC-1"), f.do("HEAD "+path, "", "*Cltrid: ABC-1")
		if head.has("Content-Length", got.Header().Get("Content-Length")); head.Code != got.Code || head.Body.Len() > 0 {
			t.Errorf("%s: HEAD gives %d and %q, GET %d", path, head.Code, head.Body, got.Code)
		}
	}
}

func TestClientsAreNotToldOfFlags(t *testing.T) {
	f := newFixture(t, core05, rest.Options{MaxSize: 100})
	for _, body := range []string{`{"epp":{"command":{"create":{"car:create":null}}}}`, strings.Repeat(" ", 101)} {
		if r := f.do("POST /domains", body); r.Code < 400 || strings.Contains(r.Body.String(), "--") {
			t.Errorf("%d: %s", r.Code, r.Body)
		}
	}
}
