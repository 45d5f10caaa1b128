package middleware_test

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/middleware"
)

func TestRefusals(t *testing.T) {
	const limit = 500
	padded := func(size int) string { return commandJSON + strings.Repeat(" ", size-len(commandJSON)) }
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{MaxSize: limit}, unreachable(p.T))
		s.do("GET", "", "Accept: text/html").is(406, "Vary: Accept").mentions(eppXML, eppJSON)
		s.do("GET", "", "Accept: application/*;q=0").is(406)
		s.do("POST", "a=b", "Content-Type: application/x-www-form-urlencoded").is(415, "Accept: "+eppXML+", "+eppJSON, "Accept-Encoding:")
		s.do("POST", commandXML).is(415)
		s.send(s.request("POST", stream("x"), "Content-Type: text/plain")).is(415)
		s.do("POST", commandXML, "Content-Type: "+eppXML, "Content-Encoding: br").is(415, "Accept-Encoding: gzip")

		s.do("POST", padded(limit+1), "Content-Type: "+eppJSON).is(413).mentions("500 bytes")
		if !strings.Contains(s.log.String(), "MaxSize") {
			p.Errorf("the log does not name the option:\n%s", s.log)
		}
		s.do("POST", padded(limit+1), "Content-Type: "+eppXML).is(413)
		s.send(s.request("POST", stream(padded(limit+1)), "Content-Type: "+eppJSON)).is(413)
		for _, mediaType := range []string{eppXML, eppJSON} {
			s.do("POST", gzipped(padded(100*limit)), "Content-Type: "+mediaType, "Content-Encoding: gzip").is(413)
		}

		s = p.serve(middleware.Options{MaxSize: limit}, speaking(p.T, eppXML, commandXML, replyXML))
		s.do("POST", padded(limit), "Content-Type: "+eppJSON).is(200)
	})
}

// A stream that needs no conversion is not held, so its size is known only as the handler reads.
func TestUnconvertedStreamIsLimited(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{MaxSize: 10}, func(w http.ResponseWriter, r *http.Request) {
			body, err := io.ReadAll(r.Body)
			fmt.Fprintf(w, "%d bytes, %T", len(body), err)
		})
		s.send(s.request("POST", stream(commandXML), "Content-Type: "+eppXML)).says("10 bytes, *http.MaxBytesError")
	})
}

func TestBrokenGzipGetsAnEPPResponse(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		p.serve(middleware.Options{}, unreachable(p.T)).
			do("POST", gzipped(commandJSON)[:30], "Content-Type: "+eppJSON, "Content-Encoding: gzip").
			is(400, "Content-Type: "+eppJSON).mentions(`"@code":"2001"`, "gzip")
	})
}
