package middleware

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

type replyState uint8

const (
	unwritten  replyState = iota
	unlabelled            // no Content-Type: the body's first bytes will tell
	holding               // to be rewritten when the handler returns
	passing               // committed; whatever comes goes straight out
)

// A reply is what the handler has answered so far.
type reply struct {
	state   replyState
	status  int
	given   negotiate.MediaType
	format  negotiate.Format
	length  int64 // as declared, or -1
	gzipped bool
	held    *buffer
	err     error // why the held reply is lost
}

var (
	errPartial = errors.New("the reply is a range, which cannot be converted")
	errLength  = errors.New("the reply is not as long as its Content-Length")
	errAborted = errors.New("the handler aborted its reply")
)

// A replyLimit bounds a reply that is held.
type replyLimit struct {
	size   int
	option string // the one that sets it
}

func (l replyLimit) exceeded() error {
	return fmt.Errorf("the reply is larger than the limit of %d bytes (raise it with %s or --max-reply-size)", l.size, l.option)
}

// A replyWriter is an exchange as the handler's ResponseWriter.
type replyWriter exchange

func (w *replyWriter) Header() http.Header { return w.w.Header() }

// Unwrap lets an http.ResponseController set deadlines.
func (w *replyWriter) Unwrap() http.ResponseWriter { return w.w }

func (w *replyWriter) WriteHeader(status int) {
	switch {
	case w.reply.state != unwritten:
	case status < http.StatusOK && status != http.StatusSwitchingProtocols:
		w.w.WriteHeader(status)
	default:
		(*exchange)(w).begin(status)
	}
}

func (w *replyWriter) Write(p []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	x := (*exchange)(w)
	if x.reply.state == unlabelled {
		x.sniff(p)
	}
	if x.reply.state == passing {
		return x.w.Write(p)
	}
	return x.hold(p)
}

func (w *replyWriter) Flush() { w.FlushError() }

// FlushError does nothing while a body is held: its status may yet become 502.
func (w *replyWriter) FlushError() error {
	w.WriteHeader(http.StatusOK)
	if x := (*exchange)(w); x.reply.state == unlabelled && !x.rewriting() {
		x.pass()
	}
	if w.reply.state != passing {
		return nil
	}
	return http.NewResponseController(w.w).Flush()
}

func (w *replyWriter) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, rw, err := http.NewResponseController(w.w).Hijack()
	if err == nil {
		(*exchange)(w).release()
	}
	return conn, rw, err
}

// begin takes the handler's final status.
func (x *exchange) begin(status int) {
	x.reply.status = status
	h := x.w.Header()
	switch contentType := first(h, "Content-Type"); {
	case status == http.StatusNotModified && x.rewriting():
		markRewritten(h, x.ownTagSuffix())
		delete(h, "Content-Type")
		x.pass()
	case !hasBody(status):
		x.pass()
	case contentType == "":
		x.reply.state = unlabelled
	default:
		x.decide(contentType)
	}
}

// sniff takes a body without a Content-Type to be in the handler's format if it starts like that.
func (x *exchange) sniff(p []byte) {
	start := bytes.TrimLeft(p, "\ufeff \t\r\n")
	switch {
	case len(start) == 0:
	case x.native == negotiate.JSON && start[0] == '{',
		x.native == negotiate.XML && start[0] == '<' && !strings.HasPrefix(http.DetectContentType(start), "text/html"):
		x.decide(x.nativeType)
	default:
		x.pass()
	}
}

// decide chooses, once, between passing a reply on and holding it.
func (x *exchange) decide(contentType string) {
	r, h := &x.reply, x.w.Header()
	r.given, _ = negotiate.ParseMediaType(contentType)
	r.format = x.mapping.replyFormat(r.given.Name)
	switch {
	case r.format == 0:
		x.pass()
	case !x.rewrites(r.format):
		x.set(h, "Content-Type", x.mapping.replyType(x))
		x.pass()
	default:
		r.state, r.length = holding, declaredLength(h)
		var unknown *negotiate.Refusal
		if !x.codedOutside {
			r.gzipped, unknown = negotiate.Gzipped(h)
		}
		if unknown != nil {
			r.err = unknown
		} else if r.status == http.StatusPartialContent {
			r.err = errPartial
		}
	}
}

// pass commits the reply as the handler made it.
func (x *exchange) pass() {
	x.vary(x.w.Header())
	x.w.WriteHeader(x.reply.status)
	if x.reply.held != nil {
		x.w.Write(x.reply.held.bytes)
	}
	x.release()
}

func (x *exchange) hold(p []byte) (int, error) {
	r := &x.reply
	if r.held == nil {
		r.held = newBuffer()
	}
	if r.err == nil && len(p) > x.maxReply.size-len(r.held.bytes) {
		r.err = x.maxReply.exceeded()
	}
	if r.err != nil {
		return 0, r.err
	}
	r.held.bytes = append(r.held.bytes, p...)
	return len(p), nil
}

func (x *exchange) release() {
	x.reply.held.free()
	x.reply.held, x.reply.state = nil, passing
}

// finish sends what the handler left unsent.
func (x *exchange) finish() {
	r := &x.reply
	if r.state == unwritten {
		x.begin(http.StatusOK)
	}
	if r.state == passing {
		return
	}
	defer x.release()
	empty := r.held == nil || len(r.held.bytes) == 0
	switch {
	case r.err != nil:
		x.fail(r.err)
	case empty && x.request.Method == http.MethodHead && (r.state == holding || x.rewriting()):
		x.describe()
		x.pass()
	case r.state == unlabelled, empty && r.length <= 0:
		x.pass()
	case empty, r.length >= 0 && r.length != int64(len(r.held.bytes)):
		x.fail(errLength)
	default:
		if err := x.sendRewritten(); err != nil {
			x.fail(err)
		}
	}
}

// describe makes the header that of the rewritten reply, all but its length.
func (x *exchange) describe() {
	h := x.w.Header()
	markRewritten(h, x.ownTagSuffix())
	if x.reply.state == holding {
		x.set(h, "Content-Type", x.mapping.replyType(x))
		x.confirmStable(h)
	}
	if !x.compressing() {
		x.dropCoding(h)
	}
}

// compressing reports whether the rewritten reply is to be gzip, as the handler's was.
func (x *exchange) compressing() bool {
	return x.reply.gzipped && negotiate.AcceptsGzip(x.request.Header["Accept-Encoding"])
}

func (x *exchange) sendRewritten() error {
	// Each step reads one buffer and fills the other.
	in, out := x.reply.held, newBuffer()
	defer out.free()
	if x.reply.gzipped {
		if err := out.inflate(in.bytes, x.maxReply); err != nil {
			return err
		}
		in.bytes, out.bytes = out.bytes, in.bytes
	}
	var err error
	if out.bytes, err = x.mapping.appendReply(out.bytes[:0], in.bytes, x); err != nil {
		return err
	}
	if x.compressing() {
		in.deflate(out.bytes)
		in.bytes, out.bytes = out.bytes, in.bytes
	}

	h := x.w.Header()
	x.describe()
	x.vary(h)
	trailers := takeTrailers(h)
	if trailers == nil {
		x.setLength(h, len(out.bytes))
	} else { // in HTTP/1.1 a length would rule them out
		h["Trailer"] = slices.Sorted(maps.Keys(trailers))
	}
	x.w.WriteHeader(x.reply.status)
	x.w.Write(out.bytes)
	maps.Copy(h, trailers)
	return nil
}

// fail replaces a held reply. The command may well have succeeded, so the answer
// is no EPP result, which would have to say that it did or did not.
func (x *exchange) fail(err error) {
	x.log(slog.LevelError, "reply not converted", x.reply.status, err)
	x.refuse(&negotiate.Refusal{
		Status:  http.StatusBadGateway,
		Message: "the server's reply could not be converted; the request may have taken effect",
	})
}

// abandon follows a handler that did not return. The panic goes on, except that
// of a reverse proxy whose upstream broke off while the reply was still held.
func (x *exchange) abandon(panicked any) {
	defer x.release()
	if x.reply.state == holding || x.reply.state == unlabelled {
		if panicked == http.ErrAbortHandler {
			x.fail(errors.Join(x.reply.err, errAborted))
			return
		}
		dropRepresentation(x.w.Header()) // for whoever recovers and answers
		x.dropCoding(x.w.Header())
	}
	if panicked != nil {
		panic(panicked)
	}
}
