// Package once keeps net/http from sending a request twice.
//
// Left alone, it repeats a request with an Idempotency-Key when a reused
// connection drops, and any request when HTTP/2 resets its stream. The server
// may have run the first.
package once

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"strings"
	"sync/atomic"
)

// ErrNotSent is in the error of a request that cannot have reached the server.
var ErrNotSent = errors.New("the request was not sent")

var errDropped = errors.New("the server dropped the request without an answer, and may have run it")

// Transport sends each request through Base at most once. GET, HEAD and OPTIONS
// change nothing, so net/http may repeat those.
type Transport struct{ Base http.RoundTripper }

// RoundTrip implements [http.RoundTripper].
func (t Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := t.try(req)
	if err != nil && req.GetBody != nil && turnedAway(err) {
		again := *req
		if again.Body, err = req.GetBody(); err == nil {
			resp, err = t.try(&again)
		}
	}
	if err != nil {
		return nil, err
	}
	resp.Request = req
	return resp, nil
}

// turnedAway reports whether a server that retires an HTTP/2 connection has said
// that it did not take the request (RFC 9113, section 8.7). net/http has no
// value for that; should its words change, the outcome counts as unknown.
func turnedAway(err error) bool {
	return strings.Contains(err.Error(), "cannot retry err [http2: Transport received Server's graceful shutdown GOAWAY]")
}

func (t Transport) try(req *http.Request) (*http.Response, error) {
	var w watch
	ctx := req.Context()
	repeatable := req.Method == "" || req.Method == http.MethodGet || req.Method == http.MethodHead || req.Method == http.MethodOptions
	if !repeatable {
		ctx, w.stop = context.WithCancelCause(ctx)
	}
	out := req.WithContext(httptrace.WithClientTrace(ctx, w.trace()))
	if _, direct := t.Base.(*http.Transport); direct && !repeatable {
		out.GetBody = nil // so that it gives the reason for a replay, which turnedAway needs
	}
	resp, err := t.Base.RoundTrip(out)
	if err == nil {
		if !repeatable && resp.Body != nil && resp.StatusCode != http.StatusSwitchingProtocols {
			resp.Body = &body{resp.Body, w.stop}
		}
		return resp, nil
	}
	if context.Cause(ctx) == errDropped {
		return nil, errDropped
	}
	if w.nothingLeft(ctx, err) {
		err = notSent{err}
	}
	if !repeatable {
		w.stop(nil)
	}
	return nil, err
}

// A watch follows one request through net/http.
type watch struct {
	stop context.CancelCauseFunc // nil if the request may be repeated

	traced, connected, written atomic.Bool
	unanswered                 atomic.Bool // false again after an answer, since a base may then ask more, as for a token
}

func (w *watch) trace() *httptrace.ClientTrace {
	trace := &httptrace.ClientTrace{
		GetConn: func(string) {
			w.traced.Store(true)
			w.stopReplay()
		},
		GotConn: func(info httptrace.GotConnInfo) {
			w.connected.Store(true)
			// HTTP/1 would write before it looks at the context. HTTP/2 looks first, and shares its connection.
			if w.stopReplay() && !isHTTP2(info.Conn) {
				info.Conn.Close()
			}
		},
		WroteHeaderField: func(string, []string) { // which comes before the first byte leaves
			w.written.Store(true)
			w.unanswered.Store(true)
		},
	}
	if w.stop != nil {
		trace.GotFirstResponseByte = func() { w.unanswered.Store(false) }
		trace.Got1xxResponse = func(int, textproto.MIMEHeader) error {
			w.unanswered.Store(true)
			return nil
		}
	}
	return trace
}

// stopReplay is called when a connection is wanted, and reports whether that is for a replay.
func (w *watch) stopReplay() bool {
	replay := w.stop != nil && w.unanswered.Load()
	if replay {
		w.stop(errDropped)
	}
	return replay
}

func (w *watch) nothingLeft(ctx context.Context, err error) bool {
	switch {
	case w.written.Load():
		return turnedAway(err)
	case w.connected.Load():
		return ctx.Err() == nil // a cancelled request may be written after RoundTrip has returned
	case w.traced.Load():
		return true
	}
	op, ok := errors.AsType[*net.OpError](err) // the base is not net/http's, and shows nothing else
	return ok && op.Op == "dial"
}

func isHTTP2(conn net.Conn) bool {
	secure, ok := conn.(*tls.Conn)
	return ok && secure.ConnectionState().NegotiatedProtocol == "h2"
}

// A body ends the context of its request when it is closed.
type body struct {
	io.ReadCloser
	stop context.CancelCauseFunc
}

func (b *body) Close() error {
	defer b.stop(nil)
	return b.ReadCloser.Close()
}

type notSent struct{ error }

func (e notSent) Unwrap() []error { return []error{ErrNotSent, e.error} }

// Timeout serves url.Error, which does not unwrap.
func (e notSent) Timeout() bool {
	cause, ok := errors.AsType[net.Error](e.error)
	return ok && cause.Timeout()
}
