package middleware_test

import (
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/middleware"
	"github.com/epp2json/epp2json/schema"
)

func command(inside string) string {
	return `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>` + inside + `</command></epp>`
}

func TestBadCommandGetsAnEPPResponse(t *testing.T) {
	const domain = `<create><d:create xmlns:d="urn:ietf:params:xml:ns:domain-1.0"><d:name>a.example</d:name>%s` +
		`<d:authInfo><d:pw>hunter2</d:pw></d:authInfo></d:create></create><clTRID>ABC-1</clTRID>`
	tests := []struct {
		name, sent, body string
		code             int
		clTRID           string
	}{
		{"cut JSON", eppJSON, `{"epp":{"command":{"clTRID":"a<b&c","poll":`, 2001, "a<b&c"},
		{"fault before the clTRID", eppJSON, `{"epp":{"command":{"pw":["hunter2",[]],"clTRID":12345}}}`, 2001, "12345"},
		{"prefixed JSON", eppJSON, `{"e:epp":{"e:command":{"e:clTRID":{"#text":" ABC  1 "}}}}`, 2001, "ABC 1"},
		{"control character", eppJSON, `{"epp":{"command":{"clTRID":"ABC\u0001"}}}`, 2001, ""},
		{"malformed XML", eppXML, command(`<pw>&hunter2;</pw><clTRID>ABC-1</clTRID>`), 2001, "ABC-1"},
		{"XML labelled JSON", eppJSON, commandXML, 2001, ""},
		{"JSON labelled XML", eppXML, commandJSON, 2001, ""},
		{"DOCTYPE", eppXML, `<!DOCTYPE epp>` + commandXML, 2001, "café-1"},
		{"missing attribute", eppXML, command(`<poll/><clTRID>ABC-1</clTRID>`), 2003, "ABC-1"},
		{"missing in JSON", eppJSON, `{"epp":{"command":{"poll":null,"clTRID":"ABC-1"}}}`, 2003, "ABC-1"},
		{"range", eppXML, command(fmt.Sprintf(domain, `<d:period unit="y">100</d:period>`)), 2004, "ABC-1"},
		{"syntax", eppXML, command(fmt.Sprintf(domain, `<d:period unit="y">one</d:period>`)), 2005, "ABC-1"},
		{"clTRID too long to echo", eppXML, command(`<poll/><clTRID>` + strings.Repeat("x", 65) + `</clTRID>`), 2003, ""},
	}
	overBothProtocols(t, func(p protocol) {
		for _, native := range []middleware.Format{middleware.XML, middleware.JSON} {
			s := p.serve(middleware.Options{Format: native, Validate: true}, unreachable(p.T))
			for _, tt := range tests {
				asXML := s.do("POST /?pw=hunter2", tt.body, "Content-Type: "+tt.sent, "Accept: "+eppXML).
					is(400, "Content-Type: "+eppXML).mentions(fmt.Sprintf(`<response><result code="%d">`, tt.code), "line 1, column ")
				asJSON := s.do("POST", tt.body, "Content-Type: "+tt.sent, "Accept: "+eppJSON).
					is(400, "Content-Type: "+eppJSON).mentions(fmt.Sprintf(`"@code":"%d"`, tt.code))
				if tt.clTRID != "" {
					asJSON.mentions(`"clTRID":"` + tt.clTRID + `"`)
				} else {
					asJSON.mentions(`"trID":{"svTRID"`)
				}
				for _, body := range []string{asXML.body, asJSON.body} {
					if err := schema.EPP().Validate([]byte(body)); err != nil || strings.Contains(body, "hunter2") {
						p.Errorf("%s: %v in\n%s", tt.name, err, body)
					}
				}
			}
			if log := s.log.String(); strings.Count(log, "request refused") != 2*len(tests) || strings.Contains(log, "hunter2") {
				p.Errorf("log:\n%s", log)
			}
		}
	})
}

func TestValidationLevels(t *testing.T) {
	extended := command(`<poll op="req"/><extension><x:y xmlns:x="urn:example:x"/></extension>`)
	invalid := command(`<poll/>`)
	overBothProtocols(t, func(p protocol) {
		for _, tt := range []struct {
			options middleware.Options
			body    string
			status  int
		}{
			{middleware.Options{}, invalid, 200},
			{middleware.Options{Validate: true}, invalid, 400},
			{middleware.Options{Validate: true}, extended, 200},
			{middleware.Options{Validate: true}, `<epp><hello/></epp>`, 400},
			{middleware.Options{Validate: true}, `<other xmlns="urn:example:x"/>`, 400},
			{middleware.Options{Convert: convert.Options{Validate: true, Lax: true}}, invalid, 400},
			{middleware.Options{Convert: convert.Options{Validate: true, Lax: true}}, extended, 200},
			{middleware.Options{Validate: true, Convert: convert.Options{Validate: true}}, extended, 400},
			{middleware.Options{Convert: convert.Options{Validate: true}}, extended, 400},
			{middleware.Options{Convert: convert.Options{Validate: true}}, commandXML, 200},
		} {
			p.serve(tt.options, speaking(p.T, eppXML, tt.body, replyXML)).do("POST", tt.body, "Content-Type: "+eppXML).is(tt.status)
		}
	})
}

func TestErrorResponseIsValidForXmllint(t *testing.T) {
	s := protocol{t, 1}.serve(middleware.Options{Validate: true}, unreachable(t))
	a := s.do("POST", command(`<poll op="&lt;" other="1"/><clTRID>A&amp;B</clTRID>`), "Content-Type: "+eppXML).is(400)
	xmllint := exec.Command(testenv.Tool(t, "xmllint"), "--noout", "--schema", testenv.Shared(t, "xsd", "ietf.xsd"), "-")
	xmllint.Stdin = strings.NewReader(a.body)
	if out, err := xmllint.CombinedOutput(); err != nil || strings.Count(a.body, "<result ") != 2 {
		t.Errorf("%v: %s\n%s", err, out, a.body)
	}
}

// Each message goes from XML to JSON and back, on the way in and again on the way out.
func TestEveryMessageSurvivesBothDirections(t *testing.T) {
	o := middleware.Options{Convert: convert.Options{Validate: true, Lossless: true}}
	echo := must(middleware.New(o))(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { io.Copy(w, r.Body) }))
	o.Format = middleware.JSON
	s := protocol{t, 1}.serve(o, echo.ServeHTTP)
	lossless := must(convert.New(o.Convert))
	for _, m := range testenv.Testdata(t) {
		want := must(convert.ToXML(must(lossless.AppendJSON(nil, m.XML))))
		s.do("POST", string(m.XML), "Content-Type: "+eppXML).is(200).says(undeclared(string(want)))
	}
}

func TestValidationChangesNoByte(t *testing.T) {
	latin1 := strings.Replace(commandXML, "é", "\xe9", 1)
	overBothProtocols(t, func(p protocol) {
		for _, tt := range []struct{ option, mediaType, body string }{
			{"latin1", eppXML, `<?xml version="1.0" encoding="UTF-8"?>` + commandXML},
			{"", eppXML, "\ufeff" + commandXML},
			{"", eppXML, `<?xml version="1.0" encoding="latin1"?>` + latin1},
			{"", eppXML + ";charset=latin1", latin1},
		} {
			check := func(w http.ResponseWriter, r *http.Request) {
				checkHeader(p.T, r.Header, "Content-Type: "+tt.mediaType, "Content-Digest: d")
				if body, _ := io.ReadAll(r.Body); string(body) != tt.body {
					p.Errorf("%q became %q", tt.body, body)
				}
			}
			c := convert.Options{Encoding: tt.option}
			for _, s := range []*site{
				p.serve(middleware.Options{Validate: true, Convert: c}, check),
				p.dial(middleware.TransportOptions{Validate: true, Convert: c}, check),
				p.dial(middleware.TransportOptions{Convert: c}, check),
			} {
				s.do("POST", tt.body, "Content-Type: "+tt.mediaType, "Content-Digest: d").is(200)
			}
		}
	})
}
