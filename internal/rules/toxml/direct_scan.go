package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// The methods in this file read JSON for direct.

// padding is the number of zeros behind direct's copy of the text. JSON allows a zero nowhere, so every loop ends there
// without a test of its own, and the last names can be copied a few words at a time like the others.
const padding = 64

// decline returns the offset that stands for giving up. It lies in the padding, so all that reads there declines too.
func (d *direct) decline() int { return len(d.src) - padding/2 }

// skipKey stops at the first quote, even after a backslash, which the check of the name then finds.
func skipKey(src []byte, i int) int {
	for ; ; i += word.Size {
		if stop := word.Below(word.Load(src, i), '"'+1); stop != 0 {
			return i + word.First(stop)
		}
	}
}

// isColon reports whether a key's closing quote is at i, and its colon and value follow with no white space.
func isColon(src []byte, i int) bool { return string(src[i:i+2]) == `":` && src[i+2] > ' ' }

// colon reads a key's closing quote and its colon, with any white space.
func (d *direct) colon(i int) int { return d.expect(d.expect(i, '"'), ':') }

// scalar writes the value at i as text, and returns that, which is valid until the next call. Null has none.
func (d *direct) scalar(i int) (text []byte, next int) {
	if d.src[i] == '"' {
		if end := word.SkipPlain(d.src, i+1); d.src[end] == '"' {
			text = d.src[i+1 : end]
			d.out = word.Append(d.out, text)
			return text, d.skipSpace(end + 1)
		}
	}
	return d.fullScalar(i, false)
}

// fullScalar has any value checked and decoded as a JSON text of its own.
func (d *direct) fullScalar(i int, inAttribute bool) (text []byte, next int) {
	switch end := d.skipScalar(i); {
	case string(d.src[i:end]) == "null" && !inAttribute:
		return nil, d.skipSpace(end)
	case end == i, d.Scan(d.src[i:end]) != nil, d.Nodes[0].Kind == jsonscan.Null, !d.escaped(0, inAttribute):
		return nil, d.decline()
	default:
		return d.Text(&d.Nodes[0]), d.skipSpace(end)
	}
}

// skipScalar finds the end of a string, number or keyword without checking it.
func (d *direct) skipScalar(i int) int {
	src := d.src
	if src[i] != '"' {
		for b := src[i]; b >= '+' && b != ',' && b != '[' && b != ']' && b <= 'z'; b = src[i] {
			i++
		}
		return i
	}
	for i = word.SkipPlain(src, i+1); src[i] != '"' && src[i] != 0; i++ {
		if src[i] == '\\' {
			i++
		}
	}
	return i + 1
}

// afterMember stops at the next key, or at the object's end.
func (d *direct) afterMember(i int) int {
	if i = d.skipSpace(i); d.src[i] == '}' {
		return i
	}
	if i = d.expect(i, ','); d.src[i] != '"' {
		return d.decline()
	}
	return i
}

func (d *direct) expect(i int, b byte) int {
	if d.src[i] != b {
		return d.decline()
	}
	return d.skipSpace(i + 1)
}

func (d *direct) skipSpace(i int) int {
	for xmlscan.IsSpace(d.src[i]) {
		i++
	}
	return i
}
