package middleware

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

func (m *epp) admit(x *exchange) *negotiate.Refusal {
	r := &x.request
	given, _ := negotiate.ParseMediaType(first(r.Header, "Content-Type"))
	format := m.offer.FormatOf(given.Name)
	if !carriesBody(r, format != 0) {
		if format != 0 { // a handler may check the type even so
			x.set(r.Header, "Content-Type", given.Rename(m.nativeType))
		}
		return x.choose(m.nativeType)
	}
	if format == 0 {
		return &negotiate.Refusal{
			Status:  http.StatusUnsupportedMediaType,
			Message: "the Content-Type must be one of " + strings.Join(m.offer.Types, ", "),
		}
	}
	gzipped, unknownCoding := negotiate.Gzipped(r.Header)
	_, unknownCharset := given.Encoding()
	if refusal := cmp.Or(unknownCoding, unknownCharset, x.choose(given.Name)); refusal != nil {
		return refusal
	}
	if format != m.native || gzipped || m.checker != nil {
		return m.holdRequest(x, given, format)
	}

	if r.ContentLength > int64(m.maxRequest) {
		return negotiate.TooLarge(m.maxRequest)
	}
	if r.ContentLength <= 0 {
		r.Body = http.MaxBytesReader(x.w, r.Body, int64(m.maxRequest))
	}
	x.set(r.Header, "Content-Type", given.Rename(m.nativeType))
	return nil
}

// carriesBody reports whether r has content. It takes a well-labelled stream at
// its word, and otherwise looks at the first byte: HTTP/2 gives a request
// without content a Body too, and a chunked body may be empty.
func carriesBody(r *http.Request, labelled bool) bool {
	switch {
	case r.Body == nil || r.Body == http.NoBody:
		return false
	case r.ContentLength > 0, r.ContentLength < 0 && labelled:
		return true
	}
	start := make([]byte, 1)
	n, err := io.ReadFull(r.Body, start)
	if err == io.EOF {
		r.Body, r.ContentLength, r.TransferEncoding = http.NoBody, 0, nil
		return false
	}
	r.Body = struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(start[:n]), r.Body), r.Body}
	return true
}

// holdRequest reads the body, and gives it to the handler uncompressed and in its own format.
func (m *epp) holdRequest(x *exchange, given negotiate.MediaType, format negotiate.Format) *negotiate.Refusal {
	r, in, out := &x.request, newBuffer(), newBuffer()
	defer in.free()
	x.body.buffer = out

	var refusal *negotiate.Refusal
	if in.bytes, refusal = negotiate.ReadBody(in.bytes, r.Body, r.ContentLength, r.Header, m.maxRequest); refusal != nil {
		return refusal
	}
	if len(in.bytes) > 0 {
		var err error
		if out.bytes, err = m.appendRequest(out.bytes, in.bytes, given, format, m.native); err != nil {
			text, _ := m.decode(in.bytes, given, format) // without a text there is no clTRID
			return &negotiate.Refusal{
				Status:  http.StatusBadRequest,
				Message: err.Error(),
				Err:     &badCommand{err, findClTRID(text, format)},
			}
		}
	}

	if first(r.Header, "Content-Encoding") != "" || format != m.native {
		dropByteClaims(r.Header)
		delete(r.Header, "Content-Encoding")
		r.Trailer = nil
	}
	delete(r.Header, "Expect") // already met
	x.set(r.Header, "Content-Type", relabelled(given, m.nativeType, format, m.native))
	x.set(r.Header, "Content-Length", strconv.Itoa(len(out.bytes)))
	x.body.unread = out.bytes
	r.Body, r.GetBody, r.ContentLength, r.TransferEncoding = &x.body, nil, int64(len(out.bytes)), nil
	return nil
}
