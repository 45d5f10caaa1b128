package logs

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/stream/internal/search"
)

func (w wrapping) undoBackslashes(dst *Text, src Text) (i int, closed bool) {
	text, first := src.Data, len(dst.shifts)
	dst.shifts = append(dst.shifts, shift{len(dst.Data), 0})
	quote := cmp.Or(w.quote, '\\')
	for !closed {
		const step = 1 << 10 // the string may be a small part of text
		dst.Data = slices.Grow(dst.Data, step)
		if i = undoUsual(dst, text[:min(i+step, len(text))], i, quote); i == len(text) {
			break
		}
		switch c, next := text[i], byteAt(text, i+1); {
		case c == '\\':
			var size int
			dst.Data, size = w.appendEscape(dst.Data, text[i:])
			i += size
		case c != quote, c == '\'' && isAlphanumeric(next):
			dst.Data, i = append(dst.Data, c), i+1
			continue
		case c == '\'' && next == c: // SQL has both kinds of escape
			dst.Data, i = append(dst.Data, c), i+2
		default:
			i, closed = i+1, true
			continue
		}
		dst.shifts = append(dst.shifts, shift{len(dst.Data), int64(i)})
	}
	dst.trace(first, src)
	return i, closed
}

// undoUsual is the hot loop of a JSON log. From index i it copies a word at a time, and undoes \", \n, \/ and the
// escapes of "<" and ">". It stops at any other, at the quote and near the end, and leaves those to undoBackslashes.
// dst must have room for the rest of text.
func undoUsual(dst *Text, text []byte, i int, quote byte) int {
	const (
		quoteMark, lineBreak, slash = '\\' | '"'<<8, '\\' | 'n'<<8, '\\' | '/'<<8
		angle                       = '\\' | 'u'<<8 | '0'<<16 | '0'<<24 | '3'<<32
	)
	out, n, quotes := dst.Data[:cap(dst.Data)], len(dst.Data), word.Repeat(quote)
	for i+word.Size <= len(text) {
		chunk := word.Load(text, i)
		binary.LittleEndian.PutUint64(out[n:n+word.Size], chunk)
		a, b := chunk^'\\'*search.Ones, chunk^quotes
		found := ((a-search.Ones)&^a | (b-search.Ones)&^b) & search.Highs
		if found == 0 {
			i, n = i+word.Size, n+word.Size
			continue
		}
		plain := word.First(found)
		if i, n = i+plain, n+plain; i+word.Size > len(text) {
			break
		}
		escape := word.Load(text, i)
		if pair := uint16(escape); pair == quoteMark || pair == slash {
			out[n], i = byte(pair>>8), i+2
		} else if pair == lineBreak {
			out[n], i = '\n', i+2
		} else if escape<<16>>16 == angle|'c'<<40 {
			out[n], i = '<', i+6
		} else if escape<<16>>16 == angle|'e'<<40 {
			out[n], i = '>', i+6
		} else {
			break
		}
		n++
		dst.shifts = append(dst.shifts, shift{n, int64(i)})
	}
	dst.Data = out[:n]
	return i
}

// appendEscape appends what the escape at the start of text stands for. A backslash that starts none stays.
func (w wrapping) appendEscape(dst, text []byte) (_ []byte, size int) {
	if i := strings.IndexByte(`\'"/#$@nrtbfvaeZ`, byteAt(text, 1)); i >= 0 {
		return append(dst, "\\'\"/#$@\n\r\t\b\f\v\a\x1b\x1a"[i]), 2
	}
	r, size, isByte := numericEscape(text)
	switch {
	case size == 0 && starts(text, `\0`):
		return append(dst, 0), 2
	case size == 0:
		return append(dst, '\\'), 1
	case isByte:
		// In a string of characters, bytes still count as such where together they are UTF-8.
		var run [utf8.UTFMax]byte
		n, end := 0, 0
		for b, step := r, size; step > 0 && isByte && !utf8.FullRune(run[:n]); b, step, isByte = numericEscape(text[end:]) {
			run[n], n, end = byte(b), n+1, end+step
		}
		if utf8.Valid(run[:n]) || !w.latin1 {
			return append(dst, run[:n]...), end
		}
	case utf16.IsSurrogate(r):
		low, more, _ := numericEscape(text[size:])
		if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
			return append(dst, 0xff), size // no character, so no UTF-8: the message is refused
		}
		size += more
	case !utf8.ValidRune(r):
		return append(dst, 0xff), size
	}
	return utf8.AppendRune(dst, r), size
}

// numericEscape reads \xe9, \351, \u00e9, \U000000e9, \x{e9} or \u{e9}. size is 0 for anything else.
func numericEscape(text []byte) (r rune, size int, isByte bool) {
	if byteAt(text, 0) != '\\' {
		return 0, 0, false
	}
	from, digits, base := 2, 0, rune(16)
	switch c := byteAt(text, 1); {
	case (c == 'x' || c == 'u') && byteAt(text, 2) == '{':
		from, digits, size = 3, bytes.IndexByte(text[3:min(len(text), 10)], '}'), len("}")
	case c == 'x':
		digits, isByte = 2, true
	case c == 'u':
		digits = 4
	case c == 'U':
		digits = 8
	case c >= '0' && c <= '3':
		from, digits, base, isByte = 1, 3, 8, true
	}
	if digits <= 0 || len(text) < from+digits {
		return 0, 0, false
	}
	for _, c := range text[from : from+digits] {
		digit := rune(c - '0')
		if c > '9' {
			digit = rune(c|0x20-'a') + 10
		}
		if digit >= base {
			return 0, 0, false
		}
		r = r*base + digit
	}
	return r, size + from + digits, isByte
}
