// Package search has the searches that the splitters of package stream share.
package search

import "github.com/epp2json/epp2json/internal/lex/word"

// The searches of this package look at eight bytes at a time, in one word.
const (
	Ones  = 0x0101010101010101
	Highs = 0x80 * Ones
)

// Equal sets the high bit of each byte of w that is c. Unlike word.Equal it
// sets no other bit, so the matches can be counted.
func Equal(w uint64, c byte) uint64 {
	w ^= uint64(c) * Ones
	return ^((w&^Highs + 0x7f*Ones) | w) & Highs
}

// Count returns the number of matches of Equal, without a branch.
func Count(matches uint64) int { return int(matches >> 7 * Ones >> 56) }

// Markup returns the first index from i on that may hold "<!", "<?",
// "<name" or "/name", with the byte after the name at hand. It errs towards
// finding too much. Without a find, it returns the first index not yet judged.
func Markup(text []byte, i int, name []byte) (int, bool) {
	size := len(name)
	stop := len(text) - size - 1
	first, last := uint64(name[0])*Ones, uint64(name[size-1])*Ones
	for ; i+8 <= stop; i += 8 {
		angle, next := word.Load(text, i)^'<'*Ones, word.Load(text, i+1)
		// '<' and '/' agree in the bits of 0xec.
		tag := angle&(0xec*Ones) | (next ^ first) | (word.Load(text, i+size) ^ last)
		// '!' and '?' lack the bit of letters and, unlike '/', have bits 3 and 4 alike.
		special := angle | (next&(0x48*Ones) ^ next>>1&(0x08*Ones))
		if zero := ((tag-Ones)&^tag | (special-Ones)&^special) & Highs; zero != 0 {
			return i + word.First(zero), true
		}
	}
	for ; i < stop; i++ {
		if text[i] == '<' || text[i] == '/' {
			return i, true
		}
	}
	return i, false
}

// EndsName reports whether c ends an element's name.
func EndsName(c byte) bool { return c <= ' ' || c == '>' || c == '/' || c == '<' }

// StartsName reports whether an element's name may start with c.
func StartsName(c byte) bool { return c|0x20-'a' < 26 || c == '_' || c == ':' || c >= 0x80 }
