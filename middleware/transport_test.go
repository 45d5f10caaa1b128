package middleware_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

// dial starts a plain server, whose client goes through the transport.
func (p protocol) dial(o middleware.TransportOptions, h http.HandlerFunc) *site {
	s := p.start(h)
	base := s.Client().Transport
	s.Client().Transport = must(middleware.NewTransport(base, o))
	s.Client().CheckRedirect = nil
	return s
}

// only returns a server that knows one format, and counts its requests.
func only(t *testing.T, mediaType string, requests *atomic.Int32) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		body, _ := io.ReadAll(r.Body)
		switch {
		case !strings.Contains(r.Header.Get("Accept"), mediaType):
			w.WriteHeader(406)
		case len(body) > 0 && r.Header.Get("Content-Type") != mediaType:
			w.WriteHeader(415)
		case len(body) > 0 && undeclared(string(body)) != commands[mediaType]:
			t.Errorf("the server got %s", body)
		default:
			replying(200, replies[mediaType], "Content-Type: "+mediaType)(w, r)
		}
	}
}

func TestTransportSpeaksToEitherServer(t *testing.T) {
	types := map[middleware.Format]string{middleware.XML: eppXML, middleware.JSON: eppJSON}
	overBothProtocols(t, func(p protocol) {
		for program, own := range types {
			for expected, expectedType := range types {
				for _, actual := range types {
					var requests atomic.Int32
					s := p.dial(middleware.TransportOptions{Format: program, ServerFormat: expected}, only(p.T, actual, &requests))
					a := s.do("GET", "").is(200, "Content-Type: "+own).says(replies[own])
					a.is(200, "Content-Length: "+strconv.Itoa(len(a.body)))
					s.send(s.request("POST", stream(commands[own]))).is(200).says(replies[own])
					s.do("POST", gzipped(commands[own]), "Content-Type: "+own, "Content-Encoding: gzip").is(200).says(replies[own])
					want := int32(3)
					if actual != expectedType {
						want++ // one 415, which is remembered
					}
					if requests.Load() != want {
						p.Errorf("%v program, %s server: %d requests, want %d", program, actual, requests.Load(), want)
					}
				}
			}
		}
	})
}

func TestTransportGivesUpAfterOneRetry(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		var requests atomic.Int32
		p.dial(middleware.TransportOptions{}, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.WriteHeader(415)
		}).do("POST", commandXML).is(415)
		if requests.Load() != 2 {
			p.Errorf("%d requests", requests.Load())
		}
	})
}

func TestTransportFollowsRedirects(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		mux := http.NewServeMux()
		mux.Handle("/old", http.RedirectHandler("/new", http.StatusTemporaryRedirect))
		mux.Handle("/new", only(p.T, eppXML, new(atomic.Int32)))
		p.dial(middleware.TransportOptions{Format: middleware.JSON}, mux.ServeHTTP).do("POST /old", commandJSON).is(200).says(replyJSON)
	})
}

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

type closeCounter struct {
	io.Reader
	closes int
}

func (c *closeCounter) Close() error { c.closes++; return nil }

func TestTransportContract(t *testing.T) {
	var replayed string
	transport := must(middleware.NewTransport(roundTripFunc(func(r *http.Request) (*http.Response, error) {
		io.Copy(io.Discard, r.Body)
		replayed = string(must(io.ReadAll(must(r.GetBody()))))
		return &http.Response{StatusCode: 204, Body: http.NoBody, Request: r}, nil
	}), middleware.TransportOptions{Format: middleware.JSON, Validate: true, MaxSize: 200}))

	for _, tt := range []struct {
		body string
		want string // in the error
	}{
		{commandJSON, ""},
		{`{"epp":`, "1:8"},
		{`{"epp":{"command":{"poll":null}}}`, "op"},
		{commandJSON + strings.Repeat(" ", 200), "limit of 200"},
	} {
		replayed = ""
		body := &closeCounter{Reader: strings.NewReader(tt.body)}
		req := must(http.NewRequest("POST", "http://registry.invalid/", body))
		req.Header.Set("Content-Digest", "x")
		before := req.Header.Clone()
		resp, err := transport.RoundTrip(req)
		if tt.want == "" && (err != nil || resp.Request != req || undeclared(replayed) != commandXML) ||
			tt.want != "" && (err == nil || !strings.Contains(err.Error(), tt.want) || replayed != "") {
			t.Errorf("%s: got %v, and %q was sent", tt.body, err, replayed)
		}
		if body.closes != 1 || req.Body != body || req.GetBody != nil || !cmp.Equal(before, req.Header) {
			t.Errorf("%s: closed %d times; request now %+v", tt.body, body.closes, req)
		}
	}
}

func TestTransportReplies(t *testing.T) {
	asJSON := middleware.TransportOptions{Format: middleware.JSON}
	overBothProtocols(t, func(p protocol) {
		s := p.dial(asJSON, serveTagged)
		tag := s.do("GET", "", "Range: bytes=0-3").is(200, "Content-Digest:").says(replyJSON).Header.Get("ETag")
		s.do("GET", "", "If-None-Match: "+tag).is(304, "ETag: "+tag)
		s.do("PUT", "", "If-Match: "+tag).is(200)
		s.do("HEAD", "").is(200, "Content-Type: "+eppJSON, "Content-Length:", "ETag: "+tag)
		s.do("GET", "", "Accept: text/xml").is(200, `ETag: "v,1"`).says(replyXML)
		s.do("GET", "", "Accept: text/xml", `If-None-Match: "v,1"`).is(304, `ETag: "v,1"`)

		p.dial(asJSON, replying(200, gzipped(replyXML), "Content-Type: text/xml", "Content-Encoding: gzip")).
			do("GET", "", "Accept-Encoding: gzip").is(200, "Content-Encoding:").says(replyJSON)
		p.dial(asJSON, replying(200, "", "Content-Type: "+eppXML)).do("GET", "").is(200).says("")
		p.dial(asJSON, func(w http.ResponseWriter, r *http.Request) { io.Copy(w, r.Body) }).
			do("POST", "a=b", "Content-Type: text/plain").is(200).says("a=b")
	})
}

func TestTransportKeepsTheStatusOfABadReply(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for reply, malformed := range map[string]bool{"<epp>": true, replyXML: false} {
			s := p.dial(middleware.TransportOptions{Format: middleware.JSON, Convert: convert.Options{MaxSize: 50}},
				replying(201, reply, "Content-Type: "+eppXML))
			resp := must(s.Client().Do(s.request("GET", nil)))
			body, err := io.ReadAll(resp.Body)
			resp.Body.Close()
			if _, located := errors.AsType[*convert.Error](err); resp.StatusCode != 201 || len(body) > 0 || err == nil || located != malformed {
				p.Errorf("got %s, %q, %v", resp.Status, body, err)
			}
		}
	})
}

func TestTransportLeavesTheTagsOfTheMiddleware(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		server := middleware.AddJSON(http.HandlerFunc(serveTagged))
		for _, program := range []middleware.Format{middleware.XML, middleware.JSON} {
			s := p.dial(middleware.TransportOptions{Format: program, ServerFormat: middleware.JSON}, server.ServeHTTP)
			tag := s.do("GET", "").is(200).Header.Get("ETag")
			s.do("GET", "", "If-None-Match: "+tag).is(304, "ETag: "+tag)
			s.do("PUT", "", "If-Match: "+tag).is(200)
		}
	})
}

func TestTransportGivesUpOnAStalledBody(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	body, sender := io.Pipe()
	go func() {
		io.WriteString(sender, "<epp>")
		cancel()
	}()
	rescue := time.AfterFunc(20*time.Second, func() { sender.Close() })
	transport := must(middleware.NewTransport(roundTripFunc(func(*http.Request) (*http.Response, error) {
		return nil, errors.New("the request was sent")
	}), middleware.TransportOptions{}))
	_, err := transport.RoundTrip(must(http.NewRequestWithContext(ctx, "POST", "http://registry.invalid/", body)))
	if !rescue.Stop() || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
