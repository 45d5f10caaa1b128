package middleware_test

import (
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/middleware"
)

const (
	rdapJSON = "application/rdap+json"
	rdapXML  = "application/rdap+xml"
)

func (p protocol) serveRDAP(o middleware.RDAPOptions, h http.HandlerFunc) *site {
	log := new(testenv.Log)
	o.Logger = slog.New(slog.NewTextHandler(log, nil))
	s := p.start(must(middleware.NewRDAP(o))(h))
	s.log = log
	return s
}

func TestRDAPTypes(t *testing.T) {
	const asJSON, asXML = `{"handle": "A"}`, `<response><handle>A</handle></response>`
	overBothProtocols(t, func(p protocol) {
		for _, given := range []string{rdapJSON, "application/json"} {
			s := p.serveRDAP(middleware.RDAPOptions{}, func(w http.ResponseWriter, r *http.Request) {
				checkHeader(p.T, r.Header, "Accept: "+rdapJSON)
				replying(200, asJSON, "Content-Type: "+given, "Query: "+r.URL.RawQuery)(w, r)
			})
			for _, tt := range []struct{ accept, mediaType, body string }{
				{"", rdapJSON, asJSON},
				{"application/json", rdapJSON, asJSON},
				{rdapJSON + ";level=0", rdapJSON + ";level=0", asJSON},
				{"application/xml", rdapXML, asXML},
				{rdapXML + `; Level="0"`, rdapXML + ";level=0", asXML},
				{rdapJSON + ";level=1, " + rdapXML + ";q=0.1", rdapXML, asXML},
			} {
				s.do("GET /ip/192.0.2.0?bust=1", "", "Accept: "+tt.accept).
					is(200, "Content-Type: "+tt.mediaType, "Vary: Accept", "Query: bust=1").says(tt.body)
			}
		}
	})
}

func TestRDAPErrors(t *testing.T) {
	const notFound = `{"errorCode":404}`
	overBothProtocols(t, func(p protocol) {
		s := p.serveRDAP(middleware.RDAPOptions{}, replying(404, notFound, "Content-Type: "+rdapJSON))
		s.do("GET", "").is(404, "Content-Type: "+rdapJSON).says(notFound)
		s.do("GET", "", "Accept: "+rdapJSON+";level=0").is(404, "Content-Type: application/rdap_error+json;level=0").says(notFound)
		s.do("GET", "", "Accept: "+rdapXML).is(404, "Content-Type: application/rdap_error+xml").says("<response><errorCode>404</errorCode></response>")
		s.do("GET", "", "Accept: "+rdapJSON+";level=1").is(406, "Content-Type: application/rdap_error+json").
			mentions(`{"errorCode":406,"title":"Not Acceptable","description":["`)

		p.serveRDAP(middleware.RDAPOptions{}, replying(200, `{"handle":`, "Content-Type: "+rdapJSON)).
			do("GET", "", "Accept: "+rdapXML).is(502, "Content-Type: application/rdap_error+xml").
			mentions("<response><errorCode>502</errorCode><title>Bad Gateway</title><description>")
		s = p.serveRDAP(middleware.RDAPOptions{MaxSize: 5}, replying(200, notFound, "Content-Type: "+rdapJSON))
		s.do("GET", "", "Accept: "+rdapXML).is(502)
		if log := s.log.String(); !strings.Contains(log, "5 bytes (raise it with RDAPOptions.MaxSize") {
			p.Errorf("log:\n%s", log)
		}
	})
}

func TestRDAPPassesThrough(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		const elsewhere = "Location: https://rdap.example/domain/a.example"
		p.serveRDAP(middleware.RDAPOptions{}, replying(301, "", elsewhere)).do("GET", "", "Accept: "+rdapXML).is(301, elsewhere).says("")
		p.serveRDAP(middleware.RDAPOptions{}, http.NotFound).do("GET", "", "Accept: "+rdapXML).is(404).says("404 page not found\n")
	})
}

func TestRDAPAdditions(t *testing.T) {
	o := middleware.RDAPOptions{Conformance: []string{"rdap_level_0", "x"}, Notices: []middleware.Notice{{Title: "Terms"}}}
	overBothProtocols(t, func(p protocol) {
		s := p.serveRDAP(o, replying(200, `{"rdapConformance":["x"]}`, "Content-Type: "+rdapJSON, `ETag: "1"`))
		asJSON := s.do("GET", "").is(200).says(`{"rdapConformance":["x","rdap_level_0"],"notices":[{"title":"Terms"}]}`)
		asXML := s.do("GET", "", "Accept: "+rdapXML).is(200).mentions("<notices><title>Terms</title></notices>")
		if tags := map[string]bool{`"1"`: true, asJSON.Header.Get("ETag"): true, asXML.Header.Get("ETag"): true}; len(tags) != 3 {
			p.Errorf("the representations share a tag: %v", tags)
		}
	})
}
