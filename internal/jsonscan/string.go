package jsonscan

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/word"
)

// isPlain reports whether b stands for itself in a JSON string, in XML text and in an attribute.
func isPlain(b byte) bool {
	return b >= ' ' && b < utf8.RuneSelf && b != '"' && b != '\\' && b != '&' && b != '<' && b != '>'
}

// skipPlain returns the end of the bytes at src[i:] that isPlain accepts.
func skipPlain(src []byte, i int) int {
	for ; i+word.Size <= len(src); i += word.Size {
		w := word.Load(src, i)
		if stop := word.Unprintable(w) | word.Equal(w, '\\') | word.Either(w, '"', '&') | word.Either(w, '<', '>'); stop != 0 {
			return i + word.First(stop)
		}
	}
	for i < len(src) && isPlain(src[i]) {
		i++
	}
	return i
}

// string scans a string from after its opening quote. It takes a plain one itself, and leaves any other to fullString.
func (x *Index) string(start int) (text span, plain bool, end int) {
	if end = skipPlain(x.src, start); x.peek(end) == '"' {
		return span{int32(start), int32(end)}, true, end + 1
	}
	text.start = int32(len(x.src) + len(x.decoded))
	end = x.fullString(start)
	text.end = int32(len(x.src) + len(x.decoded))
	return text, false, end
}

// fullString appends a string to x.decoded.
func (x *Index) fullString(i int) int {
	for i >= 0 {
		end := skipPlain(x.src, i)
		x.decoded = append(x.decoded, x.src[i:end]...)
		i = end
		switch r, size := utf8.DecodeRune(x.src[i:]); {
		case r == '"':
			return i + 1
		case r == '\\':
			i = x.escape(i)
		case r < ' ', r == utf8.RuneError && size <= 1:
			return x.unexpected(i, `a closing quote, or an escape such as \n for this control character`)
		default:
			x.decoded = append(x.decoded, x.src[i:i+size]...)
			i += size
		}
	}
	return -1
}

func (x *Index) escape(start int) int {
	if short := strings.IndexByte(`"\/bfnrt`, x.peek(start+1)); short >= 0 {
		x.decoded = append(x.decoded, "\"\\/\b\f\n\r\t"[short])
		return start + 2
	}
	r, end := x.codeUnit(start)
	if end >= 0 && utf16.IsSurrogate(r) {
		var low rune
		if rest := x.src[end:]; strings.HasPrefix(`\u`, string(rest[:min(2, len(rest))])) {
			low, end = x.codeUnit(end)
		}
		if r = utf16.DecodeRune(r, low); r == utf8.RuneError && end >= 0 {
			return x.fail(start, `a \u escape holds half of a surrogate pair, which is no character`)
		}
	}
	x.decoded = utf8.AppendRune(x.decoded, r)
	return end
}

// codeUnit scans the \uXXXX at i.
func (x *Index) codeUnit(i int) (r rune, end int) {
	if x.peek(i+1) != 'u' {
		return 0, x.unexpected(min(i+1, len(x.src)), `a JSON escape after the backslash; write \\ for the character itself`)
	}
	for end = i + 2; end < i+6; end++ {
		switch b := x.peek(end); {
		case isDigit(b):
			r = r<<4 | rune(b-'0')
		case b|0x20 >= 'a' && b|0x20 <= 'f':
			r = r<<4 | rune(b|0x20-'a'+10)
		default:
			return 0, x.unexpected(end, `four hexadecimal digits after \u`)
		}
	}
	return r, end
}

// PlainPrefix returns the length of the longest start of text that would count as Plain.
func PlainPrefix(text []byte) int { return skipPlain(text, 0) }
