package charset

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// Decoded is the encoding to force on a text that is UTF-8 whatever it declares.
var Decoded = &Encoding{name: "UTF-8"}

// IsLegacy reports whether e, which may be nil, is something other than a form of Unicode.
func (e *Encoding) IsLegacy() bool { return e != nil && e.legacy != nil }

// HidesMarkup reports whether a byte such as '<' can be half of another character,
// as in the encodings that switch character sets by escape sequences.
func (e *Encoding) HidesMarkup() bool {
	if !e.IsLegacy() {
		return false
	}
	name := strings.ToLower(e.name)
	return strings.Contains(name, "2022") || strings.Contains(name, "hz")
}

// ASCII returns the first character of src, if it is whole and ASCII.
func (f Form) ASCII(src []byte) (c byte, ok bool) {
	if len(src) < f.Width {
		return 0, false
	}
	r := f.unit(src)
	return byte(r), r >= 0 && r < utf8.RuneSelf
}

// Damage is what a Decoder writes for input that it cannot decode. UTF-8 has no such byte.
const Damage = 0xFF

// A Decoder turns a stream into UTF-8. It pauses after each '>' and '}', where a
// message may end and the next, in another encoding, may start.
type Decoder struct {
	form   Form
	name   string
	legacy transform.Transformer
}

// NewDecoder returns a decoder for UTF-16 or UTF-32.
func (f Form) NewDecoder() Decoder { return Decoder{form: f} }

// NewDecoder returns a decoder for a legacy encoding.
func (e *Encoding) NewDecoder() Decoder {
	return Decoder{name: e.name, legacy: e.legacy.NewDecoder()}
}

// DamageCause explains a Damage byte.
func (d *Decoder) DamageCause() string {
	if d.legacy == nil {
		return fmt.Sprintf("the input is not valid UTF-%d", 8*d.form.Width)
	}
	return fmt.Sprintf("the input is not valid %s; name its charset with --encoding (Options.Encoding)", d.name)
}

// Append decodes src up to the next pause and returns how many bytes it took.
// It leaves an incomplete character for the next call, unless src is the last of the input.
func (d *Decoder) Append(dst, src []byte, last bool) (out []byte, taken int) {
	if d.legacy != nil {
		return d.appendLegacy(dst, src, last)
	}
	for width := d.form.Width; len(src)-taken >= width; {
		r, size := d.form.unit(src[taken:]), width
		if width == 2 && utf16.IsSurrogate(r) {
			if len(src)-taken < 4 {
				break
			}
			if pair := utf16.DecodeRune(r, d.form.unit(src[taken+2:])); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		taken += size
		if !utf8.ValidRune(r) {
			dst = append(dst, Damage)
		} else if dst = utf8.AppendRune(dst, r); r == '>' || r == '}' {
			return dst, taken
		}
	}
	if last && taken < len(src) {
		return append(dst, Damage), len(src)
	}
	return dst, taken
}

func (d *Decoder) appendLegacy(dst, src []byte, last bool) (out []byte, taken int) {
	for end := 0; taken == 0 && end < len(src); {
		if i := bytes.IndexAny(src[end:], ">}"); i >= 0 {
			end += i + 1
		} else {
			end = len(src)
		}
		dst = slices.Grow(dst, utf8.UTFMax*end)
		room := dst[len(dst):cap(dst)]
		var n int
		// The only error is that of an incomplete character, which taken shows.
		n, taken, _ = d.legacy.Transform(room, src[:end], last && end == len(src))
		if undefined := []byte("\uFFFD"); bytes.Contains(room[:n], undefined) {
			n = copy(room, bytes.ReplaceAll(room[:n], undefined, []byte{Damage}))
		}
		dst = dst[:len(dst)+n]
	}
	return dst, taken
}
