package convert

import "sync"

// buffers is scratch memory for one call.
type buffers struct{ in, out []byte }

var bufferPool = sync.Pool{New: func() any { return new(buffers) }}

// maxPooled keeps one large message from pinning its memory.
const maxPooled = 1 << 20

func getBuffers() *buffers { return bufferPool.Get().(*buffers) }

func (b *buffers) release() {
	if cap(b.in)+cap(b.out) <= maxPooled {
		b.in, b.out = b.in[:0], b.out[:0]
		bufferPool.Put(b)
	}
}
