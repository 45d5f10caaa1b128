package jsonscan

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
)

// fullString scans a string from its first byte that is not plain. It decodes in place, since a character is never
// longer than its escape, and returns the end of the decoded text too.
func (x *Index) fullString(i int, isValue bool) (end, next int) {
	for end = i; ; {
		start := i
		r, size := utf8.DecodeRune(x.buf[i:])
		switch {
		case r == '"':
			return end, i + 1
		case r == '\\':
			if r, i = x.escape(i); i < 0 {
				return end, -1
			}
		case r == utf8.RuneError && size == 1:
			return end, x.unexpectedInString(i, "a character")
		default:
			i += size
		}
		switch {
		case isValue && x.repair(start, i, r):
		case r < ' ' && i == start+1:
			return end, x.unexpectedInString(start, `a closing quote, or an escape such as \n for this control character`)
		case utf16.IsSurrogate(r):
			return end, x.fail(start, `a \u escape holds half of a surrogate pair, which is no character`)
		}
		end += utf8.EncodeRune(x.buf[end:], r)
		plain := word.SkipPlain(x.buf, i)
		end, i = end+copy(x.buf[end:], x.buf[i:plain]), plain
	}
}

// escape decodes the escape at start. Half of a surrogate pair comes back as it is.
func (x *Index) escape(start int) (r rune, end int) {
	if short := strings.IndexByte(`"\/bfnrt`, x.buf[start+1]); short >= 0 {
		return rune("\"\\/\b\f\n\r\t"[short]), start + 2
	}
	if r, end = x.codeUnit(start); end < 0 || !utf16.IsSurrogate(r) {
		return r, end
	}
	if strings.HasPrefix(`\u`, string(x.buf[end:min(end+2, x.size)])) {
		low, after := x.codeUnit(end)
		if pair := utf16.DecodeRune(r, low); after < 0 || pair != utf8.RuneError {
			return pair, after
		}
	}
	return r, end
}

// codeUnit scans the \uXXXX at i.
func (x *Index) codeUnit(i int) (r rune, end int) {
	if x.buf[i+1] != 'u' {
		return 0, x.unexpectedInString(min(i+1, x.size), `a JSON escape after the backslash; write \\ for the character itself`)
	}
	for end = i + 2; end < i+6; end++ {
		switch b := x.buf[end]; {
		case isDigit(b):
			r = r<<4 | rune(b-'0')
		case b|0x20 >= 'a' && b|0x20 <= 'f':
			r = r<<4 | rune(b|0x20-'a'+10)
		default:
			return 0, x.unexpectedInString(end, `four hexadecimal digits after \u`)
		}
	}
	return r, end
}
