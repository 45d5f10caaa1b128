package stream

import (
	"bytes"
	"math/bits"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/stream/internal/search"
)

// A position is a place in the whole input. As in convert, columns count
// characters, and LF, CR LF and a lone CR each end a line.
type position struct {
	line, column int
	offset       int64
	afterCR      bool
}

// advance moves the position past text. Every byte of a stream comes through
// here, so nothing is counted byte by byte.
func (p *position) advance(text []byte) {
	if len(text) == 0 {
		return
	}
	p.offset += int64(len(text))
	if p.afterCR && text[0] == '\n' {
		text = text[1:]
	}
	p.afterCR = bytes.HasSuffix(text, []byte("\r"))
	if breaks := bytes.Count(text, []byte("\n")) + countLoneCRs(text); breaks > 0 {
		p.line, p.column = p.line+breaks, 1
		text = lastLine(text)
	}
	p.column += countCharacters(text)
}

// plus returns where a position in some text is, if that text starts at p.
func (p position) plus(within position) position {
	if within.line == 1 {
		within.column += p.column - 1
	}
	within.line += p.line - 1
	within.offset += p.offset
	return within
}

// retreat moves the position back over text, which starts a line.
func (p *position) retreat(text []byte) {
	var passed position
	passed.advance(text)
	*p = position{line: p.line - passed.line, column: 1, offset: p.offset - passed.offset}
}

// lastLine returns what follows the last line break of text, or all of it.
func lastLine(text []byte) []byte {
	i := len(text)
	for ; i >= word.Size; i -= word.Size {
		w := word.Load(text, i-word.Size)
		if breaks := search.Equal(w, '\n') | search.Equal(w, '\r'); breaks != 0 {
			return text[i-bits.LeadingZeros64(breaks)/8:]
		}
	}
	for i > 0 && text[i-1] != '\n' && text[i-1] != '\r' {
		i--
	}
	return text[i:]
}

func countLoneCRs(text []byte) (n int) {
	for {
		i := bytes.IndexByte(text, '\r')
		if i < 0 {
			return n
		}
		if text = text[i+1:]; len(text) == 0 || text[0] != '\n' {
			n++
		}
	}
}

func countCharacters(text []byte) int {
	n := len(text)
	for ; len(text) >= word.Size; text = text[word.Size:] {
		if w := word.Load(text, 0); w&search.Highs != 0 {
			n -= bits.OnesCount64(w &^ (w << 1) & search.Highs) // continuation bytes start with 10
		}
	}
	for _, b := range text {
		if !utf8.RuneStart(b) {
			n--
		}
	}
	return n
}
