package middleware_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

const (
	acceptJSON, preferStable = "Accept: " + eppJSON, "Prefer: wait=5, stable"

	stableJSON = `{"epp":{"@xmlns":"urn:ietf:params:xml:ns:epp-1.0","response":{"result":[{"@code":"1300","msg":{"#text":"Très bien"}}],"trID":{"svTRID":"sv-1"}}}}`
)

// tagged returns a handler that answers conditional requests about one reply.
func tagged(mediaType, reply string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		w.Header().Set("Etag", `"7"`)
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(reply))
	}
}

func TestPreferStable(t *testing.T) {
	p := protocol{t, 1}
	for _, s := range []*site{
		p.serve(middleware.Options{}, tagged(eppXML, replyXML)),
		p.serve(middleware.Options{Format: middleware.JSON}, tagged(eppJSON, replyJSON)),
	} {
		plain := s.do("GET /", "", acceptJSON).is(200, "Vary: Accept, Prefer", "Preference-Applied:").says(replyJSON)
		stable := s.do("GET /", "", acceptJSON, preferStable).says(stableJSON).
			is(200, "Vary: Accept, Prefer", "Preference-Applied: stable", "Content-Type: "+eppJSON)
		s.do("GET /", "", "Accept: "+eppXML, preferStable).is(200, "Vary: Accept", "Preference-Applied:").says(replyXML)

		plainTag, stableTag := plain.Header.Get("Etag"), stable.Header.Get("Etag")
		s.do("HEAD /", "", acceptJSON, preferStable).is(200, "Etag: "+stableTag, "Preference-Applied: stable")
		s.do("GET /", "", acceptJSON, preferStable, "If-None-Match: "+stableTag).is(304, "Etag: "+stableTag, "Vary: Accept, Prefer")
		s.do("GET /", "", acceptJSON, preferStable, "If-None-Match: "+plainTag).is(200).says(stableJSON)
		s.do("GET /", "", acceptJSON, "If-None-Match: "+stableTag).is(200).says(replyJSON)
		s.do("DELETE /", "", acceptJSON, "If-Match: "+stableTag).is(200)

		s.do("POST /", `<epp>`, "Content-Type: "+eppXML, "Content-Encoding: br", acceptJSON, preferStable).is(415, "Preference-Applied:")
	}
}

func TestPreferStableOverrulesTheForm(t *testing.T) {
	reply := strings.Replace(replyXML, "Très bien", "\n Très bien\n", 1)
	s := protocol{t, 1}.serve(middleware.Options{Convert: convert.Options{Lossless: true, Numbers: true}},
		replying(200, reply, "Content-Type: "+eppXML, "Preference-Applied: wait=5", "Vary: Origin"))
	s.do("GET /", "", acceptJSON, preferStable).is(200, "Preference-Applied: wait=5, stable", "Vary: Origin, Accept, Prefer").says(stableJSON)
	s.do("POST /", `{"epp":`, "Content-Type: "+eppJSON, preferStable).is(400, "Preference-Applied: stable").mentions(`"result":[{"@code":"2001"`)
}

func TestANamespaceWithoutSchemaIsLoggedOnce(t *testing.T) {
	heard := make(chan string, 10)
	o := middleware.Options{Convert: convert.Options{Warn: func(w *convert.Error) { heard <- w.Message }}}
	s := protocol{t, 1}.serve(o, replying(200, replyXML, "Content-Type: "+eppXML))
	for _, namespace := range []string{"urn:example:one", "urn:example:one", "urn:example:two"} {
		s.do("POST /", `{"epp": {"extension": {"x:order": {"@xmlns:x": "`+namespace+`", "x:a": "1", "x:b": "2"}}}}`, "Content-Type: "+eppJSON).is(200)
	}
	log := s.log.String()
	if strings.Count(log, "\n") != 2 || !strings.Contains(log, "urn:example:one") || !strings.Contains(log, "urn:example:two") || len(heard) != 2 {
		t.Errorf("Warn heard %d warnings, and the log is\n%s", len(heard), log)
	}
}

func TestClientsAreNotAdvisedToSetFlags(t *testing.T) {
	s := protocol{t, 1}.serve(middleware.Options{MaxSize: 100}, unreachable(t))
	for _, a := range []answer{
		s.do("POST /", commandJSON+strings.Repeat(" ", 100), "Content-Type: "+eppJSON).is(413).mentions("100 bytes"),
		s.do("POST /", "{\"epp\": \"\xe9\"}", "Content-Type: "+eppJSON).is(400).mentions("send UTF-8"),
	} {
		if strings.Contains(a.body, "--") || strings.Contains(a.body, "Options") {
			t.Errorf("the client is told %s", a.body)
		}
	}
}
