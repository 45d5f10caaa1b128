package middleware

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"sync"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// maxPooled keeps one large message from pinning its memory for good.
const maxPooled = 64 << 10

type buffer struct{ bytes []byte }

var buffers, deflaters sync.Pool

func newBuffer() *buffer {
	if b, ok := buffers.Get().(*buffer); ok {
		return b
	}
	return &buffer{make([]byte, 0, 4<<10)}
}

// free returns b, which may be nil, to the pool.
func (b *buffer) free() {
	if b != nil && cap(b.bytes) <= maxPooled {
		b.bytes = b.bytes[:0]
		buffers.Put(b)
	}
}

func (b *buffer) Write(p []byte) (int, error) {
	b.bytes = append(b.bytes, p...)
	return len(p), nil
}

// readReply fills b with a reply's body, with the Content-Encoding in h undone.
func (b *buffer) readReply(body io.Reader, length int64, h http.Header, limit replyLimit) error {
	var refusal *negotiate.Refusal
	switch b.bytes, refusal = negotiate.ReadBody(b.bytes, body, length, h, limit.size); {
	case refusal == nil:
		return nil
	case refusal.Status == http.StatusRequestEntityTooLarge:
		return limit.exceeded()
	}
	return refusal
}

// inflate fills b with the content of a gzip reply.
func (b *buffer) inflate(gzipped []byte, limit replyLimit) error {
	return b.readReply(bytes.NewReader(gzipped), -1, http.Header{"Content-Encoding": {"gzip"}}, limit)
}

// deflate fills b with the gzip form of plain.
func (b *buffer) deflate(plain []byte) {
	b.bytes = b.bytes[:0]
	z, ok := deflaters.Get().(*gzip.Writer)
	if !ok {
		z = gzip.NewWriter(nil)
	}
	sink := &struct{ io.Writer }{b}
	z.Reset(sink)
	z.Write(plain) // a buffer takes every write
	z.Close()
	sink.Writer = nil // the pool must not keep b alive
	deflaters.Put(z)
}

// A heldBody serves a request's body from a pooled buffer. It is locked because
// a reverse proxy's transport may still be reading when the handler has returned.
type heldBody struct {
	mu     sync.Mutex
	buffer *buffer
	unread []byte
}

func (b *heldBody) Read(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.buffer == nil {
		return 0, http.ErrBodyReadAfterClose
	}
	n := copy(p, b.unread)
	if b.unread = b.unread[n:]; len(b.unread) == 0 {
		return n, io.EOF
	}
	return n, nil
}

func (b *heldBody) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.buffer.free()
	b.buffer, b.unread = nil, nil
	return nil
}
