package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/search"
)

// An ender finds where the element ends that a growing text starts with, and checks nothing. Only comments, CDATA
// sections, processing instructions and tags with the root's name decide that.
type ender struct {
	nameEnd int
	at      int // how far the search has come
	depth   int
	nested  bool // it has passed another element of the root's name

	// The search is in a tag with the root's name, or else in what until ends.
	inTag, inEndTag bool
	quote           byte
	until           string
}

type ending uint8

const (
	open   ending = iota
	closed        // at is the end
	broken        // another document starts, or the nesting is too deep for any message
)

func newEnder(nameEnd int) ender { return ender{nameEnd: nameEnd, at: nameEnd, inTag: true} }

func (e *ender) find(text []byte) ending {
	for e.at < len(text) {
		switch {
		case e.inTag:
			if e.passTag(text); !e.inTag && e.depth == 0 {
				return closed
			} else if e.depth > xmlscan.MaxDepth {
				return broken
			}
		case e.until != "":
			i := bytes.Index(text[e.at:], []byte(e.until))
			if i < 0 {
				e.at = max(e.at, len(text)-len(e.until)+1)
				return open
			}
			e.at, e.until = e.at+i+len(e.until), ""
		default:
			var found bool
			if e.at, found = search.Markup(text, e.at, text[1:e.nameEnd]); !found {
				return open
			}
			if starts(text[e.at:], "<?xml") && xmlscan.IsSpace(byteAt(text, e.at+len("<?xml"))) {
				e.at += len("<?xml ")
				return broken
			}
			e.enterMarkup(text)
		}
	}
	return open
}

// enterMarkup passes the start of what search.Markup has found.
func (e *ender) enterMarkup(text []byte) {
	name, rest := text[1:e.nameEnd], text[e.at:]
	switch e.at++; {
	case starts(rest, "<?"):
		e.at, e.until = e.at+1, "?>"
	case starts(rest, "<!--"):
		e.at, e.until = e.at+len("!--"), "-->"
	case starts(rest, "<![CDATA["):
		e.until = "]]>"
	case !search.EndsName(rest[1+len(name)]) || !bytes.HasPrefix(rest[1:], name):
	case rest[0] == '<':
		e.at, e.inTag, e.inEndTag, e.nested = e.at+len(name), true, false, true
	case rest[0] == '/' && text[e.at-2] == '<':
		e.at, e.inTag, e.inEndTag = e.at+len(name), true, true
	}
}

// passTag goes to the end of a tag. One that is broken off ends before the next '<'.
func (e *ender) passTag(text []byte) {
	for ; e.at < len(text); e.at++ {
		switch c := text[e.at]; {
		case c > '>':
		case c == '<', c == '>' && e.quote == 0:
			if e.inEndTag {
				e.depth--
			} else if c == '<' || text[e.at-1] != '/' {
				e.depth++
			}
			if e.inTag, e.quote = false, 0; c == '>' {
				e.at++
			}
			return
		case c == e.quote:
			e.quote = 0
		case e.quote == 0 && isQuote(c):
			e.quote = c
		}
	}
}
