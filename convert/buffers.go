package convert

import (
	"slices"
	"unsafe"

	"github.com/epp2json/epp2json/internal/lex/pool"
)

// buffers is scratch memory for one call.
type buffers struct{ in, out []byte }

var bufferPool pool.Of[buffers]

func (b *buffers) release() {
	b.in, b.out = b.in[:0], b.out[:0]
	bufferPool.Put(b, cap(b.in)+cap(b.out))
}

// upTo ends the capacity of dst where a message lies in it. The writers copy whole words, past the end of their output.
func upTo(dst, message []byte) []byte {
	start := int(uintptr(unsafe.Pointer(unsafe.SliceData(message))) - uintptr(unsafe.Pointer(unsafe.SliceData(dst))))
	if start < cap(dst) && start > len(dst)-len(message) {
		return dst[:len(dst):max(start, len(dst))]
	}
	return dst
}

// withRoom grows dst at once for a large output, which append would copy many times over. For a small one it does not,
// as a buffer that the caller reuses may be just long enough.
func withRoom(dst []byte, estimate int) []byte {
	if estimate > 64<<10 && cap(dst)-len(dst) < estimate/16 {
		return slices.Grow(dst, estimate)
	}
	return dst
}
