package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// The methods in this file read JSON for direct. Each skips the white space after what it reads, and hands on a -1.

// key reads a key and its colon. It ends at the first quote, so the caller must refuse a backslash, as no name has one.
func (d *direct) key(i int) (name []byte, value int) {
	if d.peek(i) != '"' {
		return nil, -1
	}
	end := jsonscan.SkipToQuote(d.src, i+1)
	if end == i+1 {
		return nil, -1
	}
	return d.src[i+1 : end], d.expect(d.skipSpace(end+1), ':')
}

// A scalar is a plain string's text, nothing for null, or else a value as it stands in the JSON, not yet checked.
type scalar struct {
	text           []byte
	plain, present bool
}

func (d *direct) scalar(start int, s *scalar) int {
	src, end := d.src, start
	switch s.present = true; d.peek(start) {
	case '"':
		end += 1 + jsonscan.PlainPrefix(src[start+1:])
		if d.peek(end) == '"' {
			s.text, s.plain = src[start+1:end], true
			return d.skipSpace(end + 1)
		}
		for ; end < len(src) && src[end] != '"'; end++ {
			if src[end] == '\\' {
				end++
			}
		}
		end++
	default:
		for b := d.peek(end); b >= '+' && b != ',' && b != '[' && b != ']' && b <= 'z'; b = d.peek(end) {
			end++
		}
	}
	if end == start || end > len(src) {
		return -1
	}
	if s.text = src[start:end]; string(s.text) == "null" {
		s.text = nil
	}
	return d.skipSpace(end)
}

// write appends a scalar. One that is not plain is checked as a JSON text of its own, and holds its decoded text until
// the next write.
func (d *direct) write(s *scalar, inAttribute bool) bool {
	if s.plain || s.text == nil {
		d.out = append(d.out, s.text...)
		return true
	}
	if d.Scan(s.text) != nil {
		return false
	}
	s.text = d.Text(&d.Nodes[0])
	return d.escaped(0, inAttribute)
}

// afterMember stops at the next key, or at the object's end.
func (d *direct) afterMember(i int) int {
	if d.peek(i) == '}' {
		return i
	}
	if i = d.expect(i, ','); d.peek(i) != '"' {
		return -1
	}
	return i
}

func (d *direct) expect(i int, b byte) int {
	if d.peek(i) != b {
		return -1
	}
	return d.skipSpace(i + 1)
}

// peek returns the byte at i, or outside the text a zero, which JSON allows nowhere.
func (d *direct) peek(i int) byte {
	if uint(i) < uint(len(d.src)) {
		return d.src[i]
	}
	return 0
}

func (d *direct) skipSpace(i int) int {
	for uint(i) < uint(len(d.src)) && xmlscan.IsSpace(d.src[i]) {
		i++
	}
	return i
}
