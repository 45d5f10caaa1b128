package xmlscan

import (
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
)

// IsSpace reports whether b is white space to XML: space, tab, CR or LF.
func IsSpace(b byte) bool { return b <= ' ' && 1<<b&uint64(1<<' '|1<<'\t'|1<<'\r'|1<<'\n') != 0 }

// IsChar reports whether XML can hold r (XML 1.0, production 2).
func IsChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return r < 0xD800 || r >= 0xE000 && r <= 0xFFFD || r >= 0x10000 && r <= utf8.MaxRune
}

// IsName reports whether b is an XML name (production 5).
func IsName(b []byte) bool { return len(b) > 0 && skipName(b, 0) == len(b) }

// asciiName gives the role of each byte in a name: 's' may start one, 'c' may only continue it, and ':' is itself.
const asciiName = "" +
	"                                " +
	"             cc cccccccccc:     " +
	" ssssssssssssssssssssssssss    s" +
	" ssssssssssssssssssssssssss     " +
	"                                " +
	"                                " +
	"                                " +
	"                                "

// SkipASCIIQName skips an ASCII name at src[i:], or two joined by a colon, and returns where the last starts and ends.
// If that one is missing, the two are equal.
func SkipASCIIQName(src []byte, i int) (local, end int) {
	if end = skipASCIIPart(src, i); end == i || end == len(src) || src[end] != ':' {
		return i, end
	}
	return end + 1, skipASCIIPart(src, end+1)
}

// IsASCIIQName reports whether [SkipASCIIQName] takes all of b.
func IsASCIIQName(b []byte) bool {
	local, end := SkipASCIIQName(b, 0)
	return local < end && end == len(b)
}

// IsASCIIPart reports whether b is an ASCII name without a colon.
func IsASCIIPart(b []byte) bool { return len(b) > 0 && skipASCIIPart(b, 0) == len(b) }

func skipASCIIPart(src []byte, i int) int {
	if i < len(src) && asciiName[src[i]] == 's' {
		for i++; uint(i) < uint(len(src)) && asciiName[src[i]] > ':'; i++ {
		}
	}
	return i
}

// skipName returns the end of the name at src[i:], or i if none starts there.
func skipName(src []byte, i int) int {
	if end := skipASCIIName(src, i); end == len(src) || src[end] < utf8.RuneSelf {
		return end
	}
	return skipUnicodeName(src, i)
}

func skipASCIIName(src []byte, i int) int {
	if uint(i) < uint(len(src)) && (asciiName[src[i]] == 's' || src[i] == ':') {
		for i++; uint(i) < uint(len(src)) && asciiName[src[i]] != ' '; i++ {
		}
	}
	return i
}

func skipUnicodeName(src []byte, start int) int {
	i := start
	for i < len(src) {
		r, size := utf8.DecodeRune(src[i:])
		if r == utf8.RuneError && size == 1 || !startsName(r) && (i == start || !continuesName(r)) {
			break
		}
		i += size
	}
	return i
}

// startsName is production 4.
func startsName(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiName[r] == 's' || r == ':'
	}
	return r >= 0xC0 && r <= 0x2FF && r != 0xD7 && r != 0xF7 ||
		r >= 0x370 && r <= 0x1FFF && r != 0x37E ||
		r == 0x200C || r == 0x200D ||
		r >= 0x2070 && r <= 0x218F ||
		r >= 0x2C00 && r <= 0x2FEF ||
		r >= 0x3001 && r <= 0xD7FF ||
		r >= 0xF900 && r <= 0xFDCF ||
		r >= 0xFDF0 && r <= 0xFFFD ||
		r >= 0x10000 && r <= 0xEFFFF
}

// continuesName is what production 4a adds to production 4.
func continuesName(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiName[r] == 'c'
	}
	return r == 0xB7 || r >= 0x300 && r <= 0x36F || r == 0x203F || r == 0x2040
}

func skipSpace(src []byte, i int) int {
	for i < len(src) && IsSpace(src[i]) {
		i++
	}
	return i
}

// skipRun returns the end of the copies of b at src[i:]. Near the end of src it may stop early.
func skipRun(src []byte, i int, b byte) int {
	for ; i >= 0 && i < len(src)-word.Size; i += word.Size {
		if others := word.Load(src, i) ^ word.Repeat(b); others != 0 {
			return i + word.First(others)
		}
	}
	return i
}

func hasPrefix(src []byte, i int, prefix string) bool {
	return len(src)-i >= len(prefix) && string(src[i:i+len(prefix)]) == prefix
}

// endsInside reports whether src ends in the middle of what could be the given markup at i.
func endsInside(src []byte, i int, markup string) bool {
	return len(src)-i < len(markup) && string(src[i:]) == markup[:len(src)-i]
}

// TrimSpace returns text without the XML white space at its ends.
func TrimSpace(text []byte) []byte {
	text = text[skipSpace(text, 0):]
	for len(text) > 0 && IsSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}
