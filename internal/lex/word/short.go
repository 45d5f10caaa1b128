package word

import "encoding/binary"

// Names and values are short, so calling memmove or memequal for one costs more than the work. The functions in this
// file spare those calls. They may read past the end of a slice, and write past it, within its capacity.

// Head returns the first word of b, filled up with zeros.
func Head(b []byte) (w uint64) {
	if cap(b) >= Size {
		return binary.LittleEndian.Uint64(b[:Size]) & Mask(len(b))
	}
	for i, c := range b {
		w |= uint64(c) << (8 * uint(i))
	}
	return w
}

// Mask returns a word whose first n bytes are set.
func Mask(n int) uint64 { return masks[min(uint(n), Size)] }

var masks = [Size + 1]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// Repeats reports whether src[start:end] stands again at a later offset.
func Repeats(src []byte, start, end, at int) bool {
	if at+end-start+Size > len(src) {
		return string(src[start:end]) == string(src[at:at+end-start])
	}
	for ; end-start > Size; start, at = start+Size, at+Size {
		if Load(src, start) != Load(src, at) {
			return false
		}
	}
	return (Load(src, start)^Load(src, at))&Mask(end-start) == 0
}

// Bit returns one of 64 bits for a name, by a cheap hash. A name whose bit is not yet taken is new.
func Bit(name []byte) uint64 {
	n := uint(len(name))
	if n < 3 {
		return 1
	}
	return 1 << ((7*n + uint(name[n-1]) + 3*uint(name[n-3])) % 64)
}

// Append is append for a text that is likely to be short.
func Append(dst, text []byte) []byte {
	if n := len(dst); len(text) <= 32 && cap(text) >= 32 && cap(dst)-n >= 32 {
		to, from := (*[32]byte)(dst[n:n+32]), (*[32]byte)(text[:32])
		*(*[16]byte)(to[:]) = [16]byte(from[:])
		*(*[16]byte)(to[16:]) = [16]byte(from[16:])
		return dst[:n+len(text)]
	}
	return append(dst, text...)
}
