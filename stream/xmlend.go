package stream

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/search"
)

// This file finds where an XML message ends, and checks nothing: convert does.
// Only comments, CDATA sections, processing instructions and tags with the
// root's name decide that, so the rest is passed over a word at a time.

// An extent is how far a message reaches.
type extent struct {
	end    int  // the message's length, or else how far the search came
	closed bool // its end was found
	name   span // of the root, if one was seen
	// resume is the first place in an unclosed message where another may
	// start, or 0.
	resume int
}

type span struct{ from, to int }

func (s span) of(text []byte) []byte { return text[s.from:s.to] }

// unclosed ends a search that ran into the limit or the end of the input.
func (in *input) unclosed(e extent) extent {
	e.end = len(in.text())
	return e
}

// cutAtDeclaration ends a search at the XML declaration of another document.
func (in *input) cutAtDeclaration(e extent, at int) extent {
	e.end = min(at+len("<?xml "), in.limit)
	if e.resume == 0 {
		e.resume = at
	}
	return e
}

// document returns the extent of the document that starts the text.
func (in *input) document() extent {
	for i := 0; ; {
		if i = in.after(i, "<"); i < 0 || !in.need(i+1) {
			return in.unclosed(extent{})
		}
		switch c := in.text()[i]; {
		case c != '?' && c != '!':
			return in.element(i - 1)
		case i > 1 && in.isDeclaration(i-1):
			return in.cutAtDeclaration(extent{}, i-1)
		}
		if i = in.specialEnd(i - 1); i < 0 {
			return in.unclosed(extent{})
		}
	}
}

// element returns the extent of the element whose start tag is at index at.
func (in *input) element(at int) extent {
	e := extent{name: span{at + 1, in.nameEnd(at+1, in.limit)}}
	size := e.name.to - e.name.from
	if size == 0 {
		e.end = min(at+2, len(in.text()))
		return e
	}
	depth := 1
	i, empty := in.tagEnd(e.name.to)
	if empty {
		depth = 0
	}
	for depth > 0 && i >= 0 {
		// Inside the root, at least its end tag is still to come.
		if !in.need(i + size + 2) {
			return in.unclosed(e)
		}
		text := in.text()
		name := e.name.of(text)
		var found bool
		if i, found = search.Markup(text, i, name); !found {
			continue
		}
		switch next := text[i+1]; {
		case text[i] == '<' && (next == '!' || next == '?'):
			if in.isDeclaration(i) {
				return in.cutAtDeclaration(e, i)
			}
			i = in.specialEnd(i)
		case !search.EndsName(text[i+1+size]) || !bytes.HasPrefix(text[i+1:], name):
			i++
		case text[i] == '<':
			if e.resume == 0 {
				e.resume = i
			}
			if i, empty = in.tagEnd(i + 1 + size); !empty {
				depth++
			}
			if depth > xmlscan.MaxDepth && i >= 0 { // convert will refuse it anyway
				e.end = i
				return e
			}
		case text[i] == '/' && text[i-1] == '<':
			i, _ = in.tagEnd(i + 1 + size)
			depth--
		default:
			i++
		}
	}
	if i < 0 {
		return in.unclosed(e)
	}
	e.end, e.closed = i, true
	return e
}

// nameEnd returns the index after the name at i, but at most stop.
func (in *input) nameEnd(i, stop int) int {
	for i < stop && in.need(i+1) {
		for text := in.text(); i < min(len(text), stop); i++ {
			if search.EndsName(text[i]) {
				return i
			}
		}
	}
	return i
}

// tagEnd returns the index after the tag that goes on at i, or -1, and whether
// the tag ends in "/>". A tag that is broken off ends before the next '<'.
func (in *input) tagEnd(i int) (end int, empty bool) {
	var quote byte
	for in.need(i + 1) {
		text := in.text()
		for i < len(text) {
			if quote != 0 {
				value := text[i:]
				if n := bytes.IndexByte(value, quote); n >= 0 {
					value, quote = value[:n+1], 0
				}
				if n := bytes.IndexByte(value, '<'); n >= 0 {
					return i + n, false
				}
				i += len(value)
				continue
			}
			switch c := text[i]; c {
			case '>':
				return i + 1, text[i-1] == '/'
			case '<':
				return i, false
			case '"', '\'':
				quote = c
			}
			i++
		}
	}
	return -1, false
}

func (in *input) isDeclaration(at int) bool {
	if !in.has(at, "<?xml") {
		return false
	}
	text := in.peek(at + 6)
	return len(text) == at+6 && xmlscan.IsSpace(text[at+5])
}

// specialEnd returns the index after the markup that starts with "<!" or "<?"
// at index at, or -1.
func (in *input) specialEnd(at int) int {
	switch {
	case in.has(at, xmlscan.UsualDeclaration):
		end, _ := in.tagEnd(at + len(xmlscan.UsualDeclaration))
		return end
	case in.isDeclaration(at):
		// Unlike a processing instruction it holds no '<' or '>', so a broken
		// one need not swallow the documents after it.
		end, _ := in.tagEnd(at + 2)
		return end
	case in.has(at, "<?"):
		return in.after(at+2, "?>")
	case in.has(at, "<!--"):
		return in.after(at+4, "-->")
	case in.has(at, "<![CDATA["):
		return in.after(at+9, "]]>")
	}
	end, _ := in.tagEnd(at + 2)
	return end
}
