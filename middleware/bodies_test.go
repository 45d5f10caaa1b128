package middleware_test

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

func TestGzip(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, speaking(p.T, eppXML, commandXML, replyXML))
		for mediaType, command := range commands {
			s.do("POST", gzipped(command), "Content-Type: "+mediaType, "Content-Encoding: gzip").is(200).says(replies[mediaType])
		}

		s = p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			replying(200, gzipped(replyXML), "Content-Type: "+eppXML, "Content-Encoding: gzip", "Asked: "+r.Header.Get("Accept-Encoding"))(w, r)
		})
		a := s.do("GET", "", "Accept: "+eppJSON, "Accept-Encoding: br, gzip").is(200, "Content-Encoding: gzip", "Asked: gzip")
		if got := gunzipped(a.body); got != replyJSON {
			p.Errorf("got %s", got)
		}
		s.do("GET", "", "Accept: "+eppJSON, "Accept-Encoding: br").is(200, "Content-Encoding:", "Asked: identity").says(replyJSON)
		s.do("GET", "", "Accept-Encoding: br, gzip").is(200, "Content-Encoding: gzip", "Asked: br, gzip").says(gzipped(replyXML))
	})
}

func TestInformationalRepliesAreForwarded(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Link", "</a>")
			w.WriteHeader(http.StatusEarlyHints)
			replying(201, replyXML, "Content-Type: "+eppXML)(w, r)
		})
		hints := make(chan string, 1)
		ctx := httptrace.WithClientTrace(p.Context(), &httptrace.ClientTrace{Got1xxResponse: func(code int, h textproto.MIMEHeader) error {
			hints <- fmt.Sprint(code, h["Link"])
			return nil
		}})
		s.send(s.request("GET", nil, "Accept: "+eppJSON).WithContext(ctx)).is(201).says(replyJSON)
		if len(hints) == 0 || <-hints != "103 [</a>]" {
			p.Error("the early hint was lost")
		}
	})
}

func TestUntouchedReplies(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for _, tt := range []struct {
			status          int
			mediaType, body string
		}{
			{204, eppXML, ""},
			{200, eppXML, ""},
			{404, "text/plain", "<not found"},
			{422, "application/problem+json", `{"a":1,"b":2}`},
			{200, "image/svg+xml", "<svg/>"},
		} {
			p.serve(middleware.Options{}, replying(tt.status, tt.body, "Content-Type: "+tt.mediaType, `ETag: "1"`)).
				do("GET", "", "Accept: "+eppJSON).is(tt.status, "Content-Type: "+tt.mediaType, `ETag: "1"`, "Vary: Accept, Prefer").says(tt.body)
		}
		for _, unlabelled := range []string{"", "\n", "pong", "<html><p>hello"} {
			p.serve(middleware.Options{}, replying(202, unlabelled)).do("GET", "", "Accept: "+eppJSON).is(202).says(unlabelled)
		}
	})
}

func TestEmptyRequestBodies(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{Validate: true}, func(w http.ResponseWriter, r *http.Request) {
			if body, err := io.ReadAll(r.Body); len(body) == 0 && err == nil {
				w.WriteHeader(204)
			}
		})
		for _, mediaType := range []string{eppXML, eppJSON, "text/plain", ""} {
			s.do("POST", "", "Content-Type: "+mediaType).is(204)
			s.send(s.request("POST", stream(""), "Content-Type: "+mediaType)).is(204)
		}
	})
}

func TestFlushCommitsNothingWhileHeld(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		for rest, status := range map[string]int{replyXML[20:]: 200, "": 502} {
			p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
				w.Header().Set("Content-Type", eppXML)
				w.(http.Flusher).Flush()
				io.WriteString(w, replyXML[:20])
				if err := http.NewResponseController(w).Flush(); err != nil {
					p.Error(err)
				}
				io.WriteString(w, rest)
			}).do("GET", "", "Accept: "+eppJSON).is(status)
		}
	})
}

func TestResponseController(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			c, later := http.NewResponseController(w), time.Now().Add(time.Minute)
			for _, err := range []error{c.SetReadDeadline(later), c.SetWriteDeadline(later), c.EnableFullDuplex()} {
				if err != nil {
					p.Error(err)
				}
			}
			conn, _, err := c.Hijack()
			if err != nil {
				replying(200, replyXML, "Content-Type: "+eppXML)(w, r)
				return
			}
			io.WriteString(conn, "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\nhijacked")
			conn.Close()
		})
		s.do("GET", "", "Accept: "+eppJSON).is(200).says(map[int]string{1: "hijacked", 2: replyJSON}[p.major])
	})
}

func TestReplyThatDoesNotConvert(t *testing.T) {
	const xml = "Content-Type: " + eppXML
	large := "<epp>" + strings.Repeat("x", 1000) + "</epp>"
	overBothProtocols(t, func(p protocol) {
		for cause, h := range map[string]http.HandlerFunc{
			"1:":               replying(200, "<epp><pw>hunter2</pw>", xml, `ETag: "1"`, "Cache-Control: max-age=60"),
			"limit of 1000":    replying(200, large, xml),
			"1000 bytes":       replying(200, gzipped(large), xml, "Content-Encoding: gzip"),
			"valid gzip":       replying(200, replyXML, xml, "Content-Encoding: gzip"),
			"Content-Encoding": replying(200, replyXML, xml, "Content-Encoding: br"),
			"charset":          replying(200, replyXML, xml+";charset=klingon"),
			"range":            replying(206, "<epp/>", xml),
			"Content-Length":   replying(200, replyXML, xml, "Content-Length: 999"),
			"not as long":      replying(200, "", xml, "Content-Length: 999"),
			"aborted": func(w http.ResponseWriter, r *http.Request) {
				replying(200, replyXML, xml)(w, r)
				panic(http.ErrAbortHandler)
			},
		} {
			s := p.serve(middleware.Options{Convert: convert.Options{MaxSize: 1000}}, h)
			s.do("GET", "", "Accept: "+eppJSON).
				is(502, "Content-Type: text/plain; charset=utf-8", "Content-Encoding:", "ETag:", "Cache-Control: no-store").
				says("the server's reply could not be converted; the request may have taken effect\n")
			if log := s.log.String(); !strings.Contains(log, "level=ERROR") || !strings.Contains(log, cause) || strings.Contains(log, "hunter2") {
				p.Errorf("want %q in the log:\n%s", cause, log)
			}
		}
	})
}

func TestInvalidReplyIsDelivered(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		p.serve(middleware.Options{Convert: convert.Options{Validate: true}}, replying(500, "<epp><oops/></epp>", "Content-Type: "+eppXML)).
			do("GET", "", "Accept: "+eppJSON).is(500).says(`{"epp":{"oops":null}}`)
	})
}

// Each side sends its second half only after the other has seen the first, so any buffering blocks for good.
func TestNothingIsBufferedWithoutConversion(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			c := http.NewResponseController(w)
			c.EnableFullDuplex()
			w.Header().Set("Content-Type", eppXML)
			io.CopyN(w, r.Body, 5)
			c.Flush()
			io.Copy(w, r.Body)
		})
		ctx, cancel := context.WithTimeout(p.Context(), 20*time.Second)
		defer cancel()
		body, sender := io.Pipe()
		context.AfterFunc(ctx, func() { sender.Close() })
		go io.WriteString(sender, "<epp>")
		resp, err := s.Client().Do(s.request("POST", body, "Content-Type: "+eppXML).WithContext(ctx))
		if err != nil {
			p.Fatal(err)
		}
		defer resp.Body.Close()
		start := make([]byte, 5)
		io.ReadFull(resp.Body, start)
		io.WriteString(sender, "</epp>")
		sender.Close()
		if rest, err := io.ReadAll(resp.Body); string(start)+string(rest) != "<epp></epp>" || err != nil {
			p.Errorf("got %s, %s, %v", start, rest, err)
		}
	})
}

type compressingWriter struct {
	http.ResponseWriter
	z *gzip.Writer
}

func (w compressingWriter) Write(p []byte) (int, error) { return w.z.Write(p) }

// Some middleware sets Content-Encoding first, and compresses whatever is then written.
func TestCompressionFurtherOut(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		negotiate := must(middleware.New(middleware.Options{Logger: slog.New(slog.DiscardHandler)}))
		inner := negotiate(replying(200, replyXML, "Content-Type: "+eppXML))
		s := p.start(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			z := gzip.NewWriter(w)
			defer z.Close()
			inner.ServeHTTP(compressingWriter{w, z}, r)
		}))
		for _, tt := range []struct {
			accept string
			status int
			want   string
		}{{eppJSON, 200, replyJSON}, {eppXML, 200, replyXML}, {"text/html", 406, "rules out"}} {
			a := s.do("GET", "", "Accept: "+tt.accept, "Accept-Encoding: gzip").is(tt.status, "Content-Encoding: gzip")
			a.body = gunzipped(a.body)
			a.mentions(tt.want)
		}
	})
}
