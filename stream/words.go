package stream

// The searches of this package look at eight bytes at a time, in one word.
const (
	ones  = 0x0101010101010101
	highs = 0x80 * ones
)

// equal sets the high bit of each byte of w that is c. Unlike word.Equal it
// sets no other bit, so the matches can be counted.
func equal(w uint64, c byte) uint64 {
	w ^= uint64(c) * ones
	return ^((w&^highs + 0x7f*ones) | w) & highs
}

// count returns the number of matches of equal, without a branch.
func count(matches uint64) int { return int(matches >> 7 * ones >> 56) }
