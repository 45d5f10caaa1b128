// Package xmlscan splits one UTF-8 XML document into tags and text, and checks all that XML 1.0 (fifth edition)
// requires of a document without a DOCTYPE. Namespaces are left to its callers.
package xmlscan

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/word"
)

// MaxDepth bounds nesting, and with it the stack of every caller that recurses. Real EPP messages stay below 20.
const MaxDepth = 256

// Kind tells what [Scanner.Next] found.
type Kind uint8

const (
	Start  Kind = iota + 1 // a start tag; <a/> is a Start and then an End
	End                    // an end tag
	Done                   // the end of a well-formed document
	Failed                 // a fault; see [Scanner.Fault]
)

// An Attr is an attribute or a namespace declaration.
type Attr struct {
	Name   []byte
	Value  []byte // decoded and normalised (XML 1.0, section 3.3.3)
	Offset int    // of the name
	Plain  bool   // Value is printable ASCII that a JSON string holds without escapes; false may also mean unchecked
}

// A Scanner yields each tag together with the text before it.
// Names point into the document. Text and attributes are valid until the next call of Next.
type Scanner struct {
	Name  []byte // as written, prefix included
	Attrs []Attr // of a Start

	Text  []byte // decoded; comments, processing instructions and CDATA edges do not split it
	Blank bool   // Text is empty or white space
	Plain bool   // as for an Attr

	TextOffset, TagOffset int

	src    []byte
	pos    int
	state  state
	open   []span // names of the open elements
	text   []byte // backs a Text that had to be decoded
	values []byte // backs the attribute values that had to be decoded
	fault  *fault.Fault

	repairs *fault.Repairs // if set, takes the characters that XML forbids
}

type span struct{ start, end int }

func (s *Scanner) openName(depth int) []byte { return s.src[s.open[depth].start:s.open[depth].end] }

type state uint8

const (
	inContent state = iota
	inEmptyTag
	beforeRoot
	afterRoot
	failed
)

// Reset starts on a new document, and keeps the scanner's memory.
func (s *Scanner) Reset(src []byte) {
	s.src, s.pos, s.state, s.fault = slices.Clip(src), 0, beforeRoot, nil
	s.open, s.Attrs = s.open[:0], s.Attrs[:0]
	s.Name, s.Text, s.repairs = nil, nil, nil
}

// Fault returns the reason for [Failed].
func (s *Scanner) Fault() *fault.Fault { return s.fault }

// Offset returns the offset after the current tag.
func (s *Scanner) Offset() int { return s.pos }

// Depth returns the number of open elements. It counts the element of a Start, and no longer that of an End.
func (s *Scanner) Depth() int { return len(s.open) }

// Next advances to the next tag. Once it has returned Done or Failed, it keeps doing so.
//
// It takes a line break with its indentation itself. Any other text goes to afterText.
func (s *Scanner) Next() Kind {
	if s.state != inContent {
		return s.nextOutsideContent()
	}
	src, start := s.src, s.pos
	s.TextOffset = start
	if uint(start) >= uint(len(src)) || src[start] > ' ' && src[start] != '<' {
		return s.afterText()
	}
	i := start
	if src[i] == '\r' && i+1 < len(src) && src[i+1] == '\n' {
		start, i = i+1, i+1 // which leaves the LF that CR LF stands for
	}
	if src[i] == '\n' {
		if i = skipRun(src, i+1, ' '); uint(i) < uint(len(src)) && src[i] == '\t' {
			i = skipRun(src, i, '\t')
		}
	}
	if !startsTag(src, i) {
		return s.afterText()
	}
	s.Text, s.Blank, s.Plain = src[start:i], true, i == start
	return s.tag(i)
}

func startsTag(src []byte, i int) bool {
	return i >= 0 && i < len(src)-1 && src[i] == '<' && src[i+1] != '!' && src[i+1] != '?'
}

// afterText takes plain text itself, and leaves any other to fullText.
func (s *Scanner) afterText() Kind {
	i := word.SkipPlain(s.src, s.pos)
	if src := s.src; startsTag(src, i) {
		s.Text, s.Plain = src[s.pos:i], true
		s.Blank = src[s.pos] == ' ' && skipSpace(src, s.pos) == i
	} else if i = s.fullText(s.pos); i < 0 {
		return Failed
	}
	return s.tag(i)
}

// tag scans the one at i. It takes an ASCII name, and an end tag without white space, itself.
func (s *Scanner) tag(i int) Kind {
	src := s.src
	s.TagOffset = i
	if src[i+1] == '/' {
		name := s.open[len(s.open)-1]
		end := i + 2 + name.end - name.start
		if end >= len(src) || src[end] != '>' || !word.Repeats(src, name.start, name.end, i+2) {
			return s.fullEndTag(i + 2)
		}
		s.pos = end + 1
		return s.closeElement()
	}

	end := skipASCIIName(src, i+1)
	if end == i+1 || end == len(src) || src[end] != '>' || len(s.open) == MaxDepth {
		return s.startTag(i+1, end)
	}
	s.Name, s.Attrs, s.pos = src[i+1:end], s.Attrs[:0], end+1
	s.open = append(s.open, span{i + 1, end})
	return Start
}

func (s *Scanner) nextOutsideContent() Kind {
	s.Text, s.Blank, s.Plain = nil, true, true
	switch s.state {
	case inEmptyTag:
		s.state, s.TextOffset = inContent, s.pos
		return s.closeElement()
	case beforeRoot:
		return s.prolog()
	case afterRoot:
		return s.epilog()
	}
	return Failed
}

func (s *Scanner) closeElement() Kind {
	last := len(s.open) - 1
	s.Name = s.openName(last)
	s.open = s.open[:last]
	if last == 0 {
		s.state = afterRoot
	}
	return End
}
