// Package word tests eight bytes at a time.
//
// A test returns a mask with the top bit set in each byte that matches. A match can spill into the bytes after it,
// so only the first one counts.
package word

import (
	"encoding/binary"
	"math/bits"
)

// Size is the number of bytes in a word.
const Size = 8

const (
	ones = 0x0101010101010101
	tops = 0x8080808080808080
)

// Load reads the word at src[i:].
func Load(src []byte, i int) uint64 { return binary.LittleEndian.Uint64(src[i : i+Size]) }

// Repeat returns a word that holds b in every byte.
func Repeat(b byte) uint64 { return ones * uint64(b) }

// Unprintable matches the bytes below a space and those outside ASCII.
func Unprintable(w uint64) uint64 { return (w - ones*' ' | w) & tops }

// Equal matches b. It may match bytes outside ASCII too, so it is used beside [Unprintable].
func Equal(w uint64, b byte) uint64 { return (w ^ Repeat(b) - ones) & tops }

// Exactly matches b and nothing else.
func Exactly(w uint64, b byte) uint64 { return Equal(w, b) &^ (w ^ Repeat(b)) }

// Either matches a and b, which must differ in a single bit, at the cost of one [Equal].
func Either(w uint64, a, b byte) uint64 { return Equal(w|Repeat(a^b), a|b) }

// First returns the index of the first byte that is not zero, or Size.
func First(mask uint64) int { return bits.TrailingZeros64(mask) >> 3 }

// Head returns the first word of b, filled up with zeros. It may read past the end of b, within its capacity.
func Head(b []byte) uint64 {
	mask := uint64(1)<<(8*uint(len(b))) - 1
	if cap(b) < Size {
		var padded [Size]byte
		copy(padded[:], b)
		return binary.LittleEndian.Uint64(padded[:])
	}
	return binary.LittleEndian.Uint64(b[:Size]) & mask
}
