package middleware

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/once"
)

// TransportOptions configure [NewTransport]. The zero value suits a program that speaks XML.
type TransportOptions struct {
	// Format is the one that the program reads and writes, unless a request's
	// Accept or Content-Type says otherwise.
	Format Format

	// ServerFormat is the one that bodies are sent in at first. When a server
	// answers 415, the request is sent once more in the other format, and the
	// transport remembers that for the host.
	ServerFormat Format

	// ServerType is the media type sent for ServerFormat. The default is its EPP type.
	ServerType string

	// These mean what they do in [Options]. An invalid request is not sent.
	MediaTypes []string
	Validate   bool
	Convert    convert.Options
	MaxSize    int
}

// NewTransport returns a RoundTripper through which a program speaks its own
// format of EPP, whichever the server speaks. A nil base means
// [http.DefaultTransport].
//
// A request that does not convert is not sent, and the error holds a
// [*convert.Error]. A reply that does not convert keeps its status and header,
// since the server has acted, and reading its body gives the error. A request
// that may have run is not repeated, even with an Idempotency-Key.
func NewTransport(base http.RoundTripper, o TransportOptions) (http.RoundTripper, error) {
	if o.Format.negotiated() == 0 {
		return nil, errors.New("middleware: a Format is XML or JSON")
	}
	m, err := newEPP(Options{
		Format: o.ServerFormat, HandlerType: o.ServerType, MediaTypes: o.MediaTypes,
		Validate: o.Validate, Convert: o.Convert, MaxSize: o.MaxSize,
	}, clientTagMark)
	if err != nil {
		return nil, err
	}
	if base == nil {
		base = http.DefaultTransport
	}
	return &transport{epp: m, once: once.Transport{Base: base}, programType: m.offer.Default(o.Format.negotiated())}, nil
}

type transport struct {
	*epp        // its native format is the one that servers are expected to speak
	once        once.Transport
	programType string
	exceptions  sync.Map // the hosts that took the other format instead
}

// A call is a program's request, read and negotiated.
type call struct {
	original *http.Request
	want     negotiate.Choice // zero if the program asks for no EPP type
	given    negotiate.MediaType
	format   negotiate.Format // zero if there is no EPP body
	body     []byte           // decompressed
}

// CloseIdleConnections serves the method of that name of http.Client.
func (t *transport) CloseIdleConnections() {
	if closer, ok := t.once.Base.(interface{ CloseIdleConnections() }); ok {
		closer.CloseIdleConnections()
	}
}

func (t *transport) RoundTrip(req *http.Request) (*http.Response, error) {
	c, err := t.read(req)
	if err != nil {
		return nil, fmt.Errorf("middleware: request not sent: %w", err)
	}
	format := t.native
	if _, ok := t.exceptions.Load(req.URL.Host); ok {
		format = format.Other()
	}
	out, err := t.outgoing(c, format)
	if err != nil {
		return nil, fmt.Errorf("middleware: request not sent: %w", err)
	}
	resp, err := t.once.RoundTrip(out)
	if err == nil && resp.StatusCode == http.StatusUnsupportedMediaType && len(c.body) > 0 {
		resp.Body.Close()
		resp, err = t.retry(c, format.Other())
	}
	if err != nil {
		return nil, err
	}
	resp.Request = req
	t.translate(c, resp)
	return resp, nil
}

// read negotiates, and consumes an EPP body. Any other is left for the base to send.
func (t *transport) read(req *http.Request) (*call, error) {
	c := &call{original: req}
	c.want, _ = t.offer.Choose(req.Header["Accept"], t.programType)
	if req.Body == nil || req.Body == http.NoBody {
		return c, nil
	}
	c.given, _ = negotiate.ParseMediaType(cmp.Or(first(req.Header, "Content-Type"), t.programType))
	if c.format = t.offer.FormatOf(c.given.Name); c.format == 0 {
		return c, nil
	}
	c.want, _ = t.offer.Choose(req.Header["Accept"], c.given.Name)
	var err error
	c.body, err = t.readBody(req)
	return c, err
}

// readBody closes the body, early if the request is cancelled: that ends a read which waits.
func (t *transport) readBody(req *http.Request) ([]byte, error) {
	closeBody := sync.OnceFunc(func() { req.Body.Close() })
	defer closeBody()
	stop := context.AfterFunc(req.Context(), closeBody)
	body, refusal := negotiate.ReadBody(nil, req.Body, req.ContentLength, req.Header, t.maxRequest)
	switch {
	case !stop():
		return nil, req.Context().Err()
	case refusal != nil:
		return nil, refusal
	case req.ContentLength > 0 && req.ContentLength != int64(len(body)) && req.Header["Content-Encoding"] == nil:
		return nil, errors.New("the body is not as long as its ContentLength")
	}
	return body, nil
}

func (t *transport) serverType(f negotiate.Format) string {
	if f == t.native {
		return t.nativeType
	}
	return t.offer.Default(f)
}

// outgoing returns a copy of the request for a server that speaks f.
func (t *transport) outgoing(c *call, f negotiate.Format) (*http.Request, error) {
	out := c.original.Clone(c.original.Context())
	if out.Header == nil {
		out.Header = http.Header{}
	}
	h := out.Header
	t.restoreTags(h, "If-Match")
	if c.want.Format != 0 {
		accept := func(f negotiate.Format) string { return c.want.Range.Rename(t.serverType(f), "q", "charset") }
		h.Set("Accept", accept(f)+", "+accept(f.Other())+";q=0.9")
		t.restoreTags(h, "If-None-Match")
		askForWhole(h)
	}
	if c.format == 0 {
		return out, nil
	}

	var body []byte
	out.GetBody = func() (io.ReadCloser, error) { return http.NoBody, nil }
	if len(c.body) > 0 {
		var err error
		if body, err = t.appendRequest(nil, c.body, c.given, c.format, f); err != nil {
			return nil, err
		}
		out.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
	}
	if c.format != f || h["Content-Encoding"] != nil {
		dropByteClaims(h)
		delete(h, "Content-Encoding")
	}
	h.Set("Content-Type", relabelled(c.given, t.serverType(f), c.format, f))
	out.Body, _ = out.GetBody()
	out.ContentLength, out.TransferEncoding, out.Trailer = int64(len(body)), nil, nil
	return out, nil
}

// retry sends a request that got 415 in the format f. That is safe for any
// command, since a server cannot have acted on a body that it could not read.
func (t *transport) retry(c *call, f negotiate.Format) (*http.Response, error) {
	out, err := t.outgoing(c, f)
	if err != nil {
		return nil, fmt.Errorf("middleware: the server does not take %v, and the request does not convert: %w", f.Other(), err)
	}
	resp, err := t.once.RoundTrip(out)
	switch host := c.original.URL.Host; {
	case err != nil || resp.StatusCode == http.StatusUnsupportedMediaType:
	case f == t.native:
		t.exceptions.Delete(host)
	default:
		t.exceptions.Store(host, struct{}{})
	}
	return resp, err
}

// translate puts a reply in the format that the program wants.
func (t *transport) translate(c *call, resp *http.Response) {
	h, suffix := resp.Header, t.tagSuffix(c.want.Format)
	given, _ := negotiate.ParseMediaType(first(h, "Content-Type"))
	from := t.offer.FormatOf(given.Name)
	switch {
	case c.want.Format == 0:
	case resp.StatusCode == http.StatusNotModified:
		// The program's copy is a converted one if it asked with a suffixed tag.
		tag := strings.TrimSuffix(first(h, "Etag"), `"`) + suffix
		if slices.Contains(slices.Collect(entityTags(c.original.Header["If-None-Match"])), tag) {
			markRewritten(h, suffix)
		}
	case from == 0 || !hasBody(resp.StatusCode):
	case from == c.want.Format:
		h.Set("Content-Type", given.Rename(c.want.Type))
	case c.original.Method == http.MethodHead:
		t.relabel(c, resp, given)
	default:
		t.convertBody(c, resp, given, from)
	}
}

func (t *transport) convertBody(c *call, resp *http.Response, given negotiate.MediaType, from negotiate.Format) {
	in := newBuffer()
	defer in.free()
	err := in.readReply(resp.Body, resp.ContentLength, resp.Header, t.maxReply)
	resp.Body.Close()
	if err == nil && len(in.bytes) == 0 {
		resp.Body = http.NoBody
		return
	}
	var body []byte
	if err == nil {
		body, err = t.appendConverted(t.replies, nil, in.bytes, given, from)
	}
	t.relabel(c, resp, given)
	if err != nil {
		resp.Body = failedBody{fmt.Errorf("middleware: reply not converted: %w", err)}
		return
	}
	resp.Body = io.NopCloser(bytes.NewReader(body))
	resp.ContentLength, resp.TransferEncoding = int64(len(body)), nil
	resp.Header.Set("Content-Length", strconv.Itoa(len(body)))
}

// relabel makes a reply's header that of its converted body, of unknown length.
func (t *transport) relabel(c *call, resp *http.Response, given negotiate.MediaType) {
	markRewritten(resp.Header, t.tagSuffix(c.want.Format))
	dropByteClaims(resp.Trailer)
	delete(resp.Header, "Content-Encoding")
	resp.Header.Set("Content-Type", given.Retype(c.want.Type))
	resp.ContentLength = -1
}

type failedBody struct{ err error }

func (b failedBody) Read([]byte) (int, error) { return 0, b.err }
func (failedBody) Close() error               { return nil }
