package toxml

import (
	"encoding/binary"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A page holds the JSON or the XML of a message for direct. It has a whole block at every offset that there is, so the
// compiler needs no bounds checks, which would otherwise be much of the work.
type page [pageSize + block]byte

type offset = uint16

type span struct{ start, end offset }

const (
	pageSize = 1 << 16
	block    = 16 // the bytes that are copied at once

	// padding is the number of zeros behind the JSON, and at the end of its page. JSON allows a zero nowhere, so every
	// loop ends there without a test of its own.
	padding = 64
	// declined stands for giving up. It lies in the padding, so all that reads there declines too.
	declined offset = pageSize - padding/2
)

// fill takes a JSON text, if that fits.
func (p *page) fill(src []byte) bool {
	if len(src) > pageSize-padding {
		return false
	}
	*(*[padding]byte)(p[copy(p[:], src):]) = [padding]byte{}
	return true
}

func (p *page) text(s span) []byte { return p[s.start:s.end] }

func (p *page) word(i offset) uint64 { return binary.LittleEndian.Uint64(p[i:]) }

func (p *page) hasPair(i offset, a, b byte) bool { return [2]byte(p[i:]) == [2]byte{a, b} }

// skipKey stops at the first quote, even after a backslash, which the check of the name then finds.
func (p *page) skipKey(i offset) offset {
	for ; ; i += word.Size {
		if stop := word.Below(p.word(i), '"'+1); stop != 0 {
			return i + offset(word.First(stop))
		}
	}
}

// skipPlain is [word.SkipPlain] for a page.
func (p *page) skipPlain(i offset) offset {
	for ; ; i += word.Size {
		if stop := word.NotPlain(p.word(i)); stop != 0 {
			return i + offset(word.First(stop))
		}
	}
}

// isColon reports whether a key's closing quote is at i, and its colon and value follow with no white space.
func (p *page) isColon(i offset) bool { return p.hasPair(i, '"', ':') && p[i+2] > ' ' }

// colon reads a key's closing quote and its colon, with any white space.
func (p *page) colon(i offset) offset { return p.expect(p.expect(i, '"'), ':') }

// skipScalar finds the end of a string, number or keyword without checking it.
func (p *page) skipScalar(i offset) offset {
	if p[i] != '"' {
		for b := p[i]; b >= '+' && b != ',' && b != '[' && b != ']' && b <= 'z'; b = p[i] {
			i++
		}
		return i
	}
	for i = p.skipPlain(i + 1); p[i] != '"' && p[i] != 0; i++ {
		if p[i] == '\\' {
			i++
		}
	}
	return i + 1
}

// afterMember stops at the next key, or at the object's end.
func (p *page) afterMember(i offset) offset {
	if i = p.skipSpace(i); p[i] == '}' {
		return i
	}
	if i = p.expect(i, ','); p[i] != '"' {
		return declined
	}
	return i
}

func (p *page) expect(i offset, b byte) offset {
	if p[i] != b {
		return declined
	}
	return p.skipSpace(i + 1)
}

func (p *page) skipSpace(i offset) offset {
	for xmlscan.IsSpace(p[i]) {
		i++
	}
	return i
}
