package convert

import "github.com/epp2json/epp2json/internal/lex/pool"

// buffers is scratch memory for one call.
type buffers struct{ in, out []byte }

var bufferPool pool.Of[buffers]

func (b *buffers) release() {
	b.in, b.out = b.in[:0], b.out[:0]
	bufferPool.Put(b, cap(b.in)+cap(b.out))
}
