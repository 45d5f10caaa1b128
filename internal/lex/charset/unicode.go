package charset

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// A Form is what the first bytes of a text say about its encoding.
type Form struct {
	Width     int // bytes in a code unit: 1, 2 for UTF-16 or 4 for UTF-32
	BigEndian bool
	Mark      int // length of the byte-order mark, or 0
}

// Detect reads a byte-order mark, or else the zeros around the ASCII character that a message starts with
// (XML 1.0, appendix F).
func Detect(src []byte) Form {
	starts := func(prefix string) bool { return bytes.HasPrefix(src, []byte(prefix)) }
	switch {
	case len(src) < 2 || src[0] != 0 && src[1] != 0 && src[0] < utf8.RuneSelf:
	case starts("\xEF\xBB\xBF"):
		return Form{1, false, 3}
	case starts("\xFF\xFE\x00\x00"):
		return Form{4, false, 4}
	case starts("\x00\x00\xFE\xFF"):
		return Form{4, true, 4}
	case starts("\xFF\xFE"):
		return Form{2, false, 2}
	case starts("\xFE\xFF"):
		return Form{2, true, 2}
	case starts("\x00\x00\x00") && len(src) >= 8 && string(src[4:7]) == "\x00\x00\x00":
		return Form{4, true, 0}
	case src[0] != 0 && bytes.HasPrefix(src[1:], []byte("\x00\x00\x00")):
		return Form{4, false, 0}
	case src[0] != 0 && src[1] == 0:
		return Form{2, false, 0}
	case src[0] == 0 && src[1] != 0:
		return Form{2, true, 0}
	}
	return Form{Width: 1}
}

// decode appends UTF-16 or UTF-32 as UTF-8. The decoders of x/text would hide a lone surrogate behind U+FFFD.
func (f Form) decode(dst, src []byte) ([]byte, *fault.Fault) {
	for len(src) >= f.Width {
		r, size := f.unit(src), f.Width
		if f.Width == 2 && utf16.IsSurrogate(r) && len(src) >= 4 {
			if pair := utf16.DecodeRune(r, f.unit(src[2:])); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		if !utf8.ValidRune(r) {
			return dst, fault.Syntax(len(dst), "the input is not valid UTF-%d", 8*f.Width)
		}
		dst, src = utf8.AppendRune(dst, r), src[size:]
	}
	if len(bytes.Trim(src, "\x00")) > 0 {
		return dst, fault.Syntax(len(dst), "the input ends inside a UTF-%d character", 8*f.Width)
	}
	return dst, nil
}

func (f Form) unit(src []byte) (r rune) {
	for i, b := range src[:f.Width] {
		if f.BigEndian {
			i = f.Width - 1 - i
		}
		r |= rune(b) << (8 * i)
	}
	return r
}
