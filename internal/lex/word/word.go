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

// Below matches the bytes below b and those outside ASCII.
func Below(w uint64, b byte) uint64 { return (w - Repeat(b) | w) & tops }

// First returns the index of the first byte that is not zero, or Size.
func First(mask uint64) int { return bits.TrailingZeros64(mask) >> 3 }
