package main

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

type discardingWriter http.Header

func (w discardingWriter) Header() http.Header       { return http.Header(w) }
func (discardingWriter) Write(p []byte) (int, error) { return len(p), nil }
func (discardingWriter) WriteHeader(int)             {}

// BenchmarkOverhead sets the middleware, without a network, beside its two conversions alone.
func BenchmarkOverhead(b *testing.B) {
	command, reply := must(convert.ToJSON([]byte(commandXML))), []byte(replyXML)

	b.Run("conversions", func(b *testing.B) {
		c := must(convert.New(convert.Options{}))
		var buf []byte
		for b.Loop() {
			buf = must(c.AppendXML(buf[:0], command))
			buf = must(c.AppendJSON(buf[:0], reply))
		}
	})
	b.Run("middleware", func(b *testing.B) {
		handler, w, body := middleware.AddJSON(answering(reply)), discardingWriter{}, bytes.NewReader(command)
		req := httptest.NewRequest(http.MethodPost, "/", io.NopCloser(body))
		req.ContentLength = int64(len(command))
		req.Header = http.Header{
			"Content-Type": {eppJSON}, "Content-Length": {strconv.Itoa(len(command))},
			"Accept": {eppJSON}, "Accept-Encoding": {"gzip"}, "User-Agent": {"bench"},
		}
		b.ReportAllocs()
		for b.Loop() {
			body.Reset(command)
			clear(w)
			handler.ServeHTTP(w, req)
		}
	})
}
