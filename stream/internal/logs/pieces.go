package logs

import (
	"bytes"
	"strings"
)

// maxPiece bounds how much of a line is taken at once. It holds one of Docker's records of 16 KiB, fully escaped.
const maxPiece = 128 << 10

// pieceEnd returns the length of the next piece, or 0 if that needs more text and there may be more.
//
// A piece is a line. It ends early after a root's end tag, so that a message never waits for a line break, unless
// the line may be a record, whose later fields matter.
func (l *level) pieceEnd(text []byte, last bool) int {
	text = text[:min(len(text), maxPiece)]
	if !l.midLine && (text[0] == '{' || len(l.channels) > 0) {
		if i := bytes.IndexByte(text[l.searched:], '\n'); i >= 0 {
			return l.searched + i + 1
		}
	} else {
		for s := nextSign(text, l.searched); s.kind != noSign; s = nextSign(text, s.end) {
			switch {
			case s.kind == lineEnd:
				return s.end
			case s.kind == endTag && starts(text[s.end:], ">"):
				return s.end + len(">")
			case s.kind == startTag && starts(text[s.end:], "/>"):
				return s.end + len("/>")
			case s.kind == endTag && starts(text[s.end:], "&gt;"):
				return s.end + len("&gt;")
			}
		}
	}
	switch {
	case len(text) == maxPiece:
		return safeCut(text)
	case last:
		return len(text)
	}
	l.searched = max(len(text)-len("epp&gt;"), 0)
	return 0
}

// safeCut returns a length near that of a long text which splits no escape, and nothing that starts a message.
func safeCut(text []byte) int {
	const longestEscape, longestStart = 16, 2 * maxName
	n := len(text) - longestStart
	for s := nextSign(text, n-longestStart); s.kind != noSign; s = nextSign(text, s.end) {
		n = min(n, s.at)
	}
	const marks = "\\\"'&#<\x1b"
	if i := bytes.LastIndexAny(text[n-longestEscape:n], marks); i >= 0 {
		n -= longestEscape - i
	}
	for n > len(text)/2 && strings.IndexByte(marks, text[n-1]) >= 0 {
		n--
	}
	if high := len(`\ud83d`); bytes.EqualFold(text[n-high:n-high+3], []byte(`\ud`)) && text[n-high+3]|0x20 < 'c' {
		n -= high // half of a surrogate pair
	}
	return n
}
