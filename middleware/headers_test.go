package middleware_test

import (
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

// serveTagged serves replyXML with net/http's own handling of ranges and preconditions.
func serveTagged(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", eppXML)
	w.Header().Set("ETag", `"v,1"`)
	w.Header().Set("Content-Digest", "sha-256=:AAAA:")
	w.Header().Set("Content-MD5", "AAAA")
	http.ServeContent(w, r, "", time.Unix(1e9, 0), strings.NewReader(replyXML))
}

func TestLengthAndDigests(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, serveTagged)
		s.do("GET", "", "Accept: "+eppJSON).
			is(200, "Content-Length: "+strconv.Itoa(len(replyJSON)), "Content-Digest:", "Content-MD5:", "Accept-Ranges:")
		s.do("GET", "").is(200, "Content-Length: "+strconv.Itoa(len(replyXML)), "Content-MD5: AAAA", `ETag: "v,1"`)

		s = p.serve(middleware.Options{Validate: true}, func(w http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); r.Header.Get("Content-Length") != strconv.Itoa(len(body)) {
				p.Errorf("%d bytes under the header %v", len(body), r.Header)
			}
			w.Header()["Seen"] = r.Header["Content-Digest"]
		})
		s.do("POST", commandJSON, "Content-Type: "+eppJSON, "Content-Digest: d").is(200, "Seen:")
		s.do("POST", commandXML, "Content-Type: "+eppXML, "Content-Digest: d").is(200, "Seen: d")
	})
}

func TestVary(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for given, want := range map[string]string{
			"Other: x":             "Accept",
			"Vary: Accept-Charset": "Accept-Charset, Accept",
			"Vary: Origin, accept": "Origin, accept",
			"Vary: *":              "*",
		} {
			s := p.serve(middleware.Options{}, replying(200, replyXML, "Content-Type: "+eppXML, given))
			s.do("GET", "").is(200, "Vary: "+want)
			s.do("GET", "", "Accept: "+eppJSON).is(200, "Vary: "+strings.Replace(want+", Prefer", "*, Prefer", "*", 1))
		}
	})
}

func TestConditionalRequests(t *testing.T) {
	const asJSON, since = "Accept: " + eppJSON, "If-Modified-Since: Sun, 01 Jan 2023 00:00:00 GMT"
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, serveTagged)
		tag := s.do("GET", "", asJSON).Header.Get("ETag")
		if tag == "" || tag == `"v,1"` {
			p.Fatalf("the JSON has the tag %q", tag)
		}
		s.do("GET", "", asJSON, `If-None-Match: "old", W/`+tag).is(304, "ETag: "+tag, "Vary: Accept, Prefer", "Content-Length:").says("")
		s.do("GET", "", asJSON, "If-None-Match: *").is(304, "ETag: "+tag)
		s.do("GET", "", asJSON, since).is(304, "ETag: "+tag)
		s.do("GET", "", `If-None-Match: "v,1"`).is(304, `ETag: "v,1"`)

		// A copy in one format never stands for the other.
		s.do("GET", "", asJSON, `If-None-Match: "v,1"`, since).is(200).says(replyJSON)
		s.do("GET", "", "If-None-Match: "+tag).is(200).says(replyXML)

		s.do("PUT", "", asJSON, "If-Match: "+tag).is(200)
		s.do("PUT", "", "If-Match: "+tag).is(200)
		s.do("PUT", "", asJSON, "If-Match: "+strings.Replace(tag, "1", "0", 1)).is(412)
		s.do("PUT", "", asJSON, "If-None-Match: "+tag).is(412)

		pretty := p.serve(middleware.Options{Convert: convert.Options{Pretty: true}}, serveTagged)
		pretty.do("GET", "", asJSON, "If-None-Match: "+tag).is(200)
	})
}

func TestRanges(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, serveTagged)
		s.do("GET", "", "Range: bytes=0-3", "Accept: "+eppJSON).is(200).says(replyJSON)
		s.do("GET", "", "Range: bytes=0-3").is(206).says("<epp")
	})
}

func TestHead(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, serveTagged)
		tag := s.do("GET", "", "Accept: "+eppJSON).Header.Get("ETag")
		s.do("HEAD", "", "Accept: "+eppJSON).is(200, "Content-Type: "+eppJSON, "Content-Length:", "ETag: "+tag)
		s.do("HEAD", "").is(200, "Content-Type: "+eppXML, "Content-Length: "+strconv.Itoa(len(replyXML)))

		p.serve(middleware.Options{}, replying(200, "", "Content-Length: 99")).
			do("HEAD", "", "Accept: "+eppJSON).is(200, "Content-Length:")
		p.serve(middleware.Options{}, replying(200, replyXML, "Content-Type: "+eppXML)).
			do("HEAD", "", "Accept: "+eppJSON).is(200, "Content-Length: "+strconv.Itoa(len(replyJSON)))
	})
}

func TestTrailers(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			replying(200, replyXML, "Content-Type: "+eppXML, "Trailer: Cost, Content-Digest")(w, r)
			w.Header().Set("Cost", "3")
			w.Header().Set("Content-Digest", "stale")
			w.Header().Set(http.TrailerPrefix+"Late", "yes")
		})
		a := s.do("GET", "", "Accept: "+eppJSON).is(200, "Cost:", "Content-Digest:").says(replyJSON)
		checkHeader(p.T, a.Trailer, "Cost: 3", "Late: yes", "Content-Digest:")
	})
}
