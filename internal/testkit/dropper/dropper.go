// Package dropper is an HTTPS server that runs a request and then drops it, in
// the ways that make net/http send it again.
package dropper

import (
	"bytes"
	"crypto/tls"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
)

// A Server closes the connection over HTTP/1.1, and resets the stream over HTTP/2.
type Server struct {
	*httptest.Server
	Drop     atomic.Bool  // drop the next request, after it has run
	Hint     atomic.Bool  // over HTTP/2, send a 103 before the drop
	TurnAway atomic.Bool  // over HTTP/2, answer the next request with GOAWAY, and do not run it
	Ran      atomic.Int32 // requests so far

	handler http.Handler
}

// Each runs a test against a server for h, over HTTP/1.1 and over HTTP/2.
func Each(t *testing.T, h http.HandlerFunc, test func(*testing.T, *Server)) {
	t.Run("HTTP1", func(t *testing.T) { test(t, Start(t, false, h)) })
	t.Run("HTTP2", func(t *testing.T) { test(t, Start(t, true, h)) })
}

// Start serves h until the test ends.
func Start(t *testing.T, useHTTP2 bool, h http.HandlerFunc) *Server {
	s := &Server{handler: h}
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(s.serveHTTP1))
	if s.EnableHTTP2 = useHTTP2; useHTTP2 {
		s.Config.TLSNextProto = map[string]func(*http.Server, *tls.Conn, http.Handler){"h2": s.serveHTTP2}
	}
	s.StartTLS()
	t.Cleanup(func() {
		s.CloseClientConnections()
		s.Close()
	})
	return s
}

// WantRan fails the test unless the server has run so many requests.
func (s *Server) WantRan(t *testing.T, want int32) {
	t.Helper()
	if got := s.Ran.Load(); got != want {
		t.Errorf("the server ran %d requests, want %d", got, want)
	}
}

func (s *Server) serveHTTP1(w http.ResponseWriter, r *http.Request) {
	s.Ran.Add(1)
	if s.Drop.Swap(false) {
		s.handler.ServeHTTP(httptest.NewRecorder(), r)
		panic(http.ErrAbortHandler)
	}
	s.handler.ServeHTTP(w, r)
}

// serveHTTP2 takes one small request at a time. net/http's server cannot reset a stream with PROTOCOL_ERROR.
func (s *Server) serveHTTP2(_ *http.Server, conn *tls.Conn, _ http.Handler) {
	io.CopyN(io.Discard, conn, int64(len(http2.ClientPreface)))
	framer := http2.NewFramer(conn, conn)
	framer.ReadMetaHeaders = hpack.NewDecoder(4096, nil)
	framer.WriteSettings()
	var r *http.Request
	var body bytes.Buffer
	for {
		frame, err := framer.ReadFrame()
		if err != nil {
			return
		}
		switch frame := frame.(type) {
		case *http2.MetaHeadersFrame:
			body.Reset()
			r = httptest.NewRequest(frame.PseudoValue("method"), frame.PseudoValue("path"), &body)
			for _, field := range frame.RegularFields() {
				r.Header.Add(field.Name, field.Value)
			}
		case *http2.DataFrame:
			body.Write(frame.Data())
		default:
			continue
		}
		if frame.Header().Flags.Has(http2.FlagDataEndStream) {
			s.answer(framer, frame.Header().StreamID, r)
		}
	}
}

func (s *Server) answer(framer *http2.Framer, stream uint32, r *http.Request) {
	if s.TurnAway.Swap(false) {
		framer.WriteGoAway(max(stream, 2)-2, http2.ErrCodeNo, nil)
		return
	}
	s.Ran.Add(1)
	w := httptest.NewRecorder()
	s.handler.ServeHTTP(w, r)
	if !s.Drop.Swap(false) {
		writeHeader(framer, stream, w.Code, w.Header())
		framer.WriteData(stream, true, w.Body.Bytes())
		return
	}
	if s.Hint.Load() {
		writeHeader(framer, stream, http.StatusEarlyHints, nil)
	}
	framer.WriteRSTStream(stream, http2.ErrCodeProtocol)
}

func writeHeader(framer *http2.Framer, stream uint32, status int, header http.Header) {
	var block bytes.Buffer
	encoder := hpack.NewEncoder(&block)
	encoder.WriteField(hpack.HeaderField{Name: ":status", Value: strconv.Itoa(status)})
	for name, values := range header {
		for _, value := range values {
			encoder.WriteField(hpack.HeaderField{Name: strings.ToLower(name), Value: value})
		}
	}
	framer.WriteHeaders(http2.HeadersFrameParam{StreamID: stream, BlockFragment: block.Bytes(), EndHeaders: true})
}
