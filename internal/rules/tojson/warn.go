package tojson

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/pack"
)

// warnOfLoss warns of what the way back cannot restore in an element with children.
func (t *tree) warnOfLoss(e *element, orderLost bool) {
	var message string
	switch {
	case xmlns.IsSignedMark(t.get(e.name)):
		message = "this signed mark's signature may not survive the way back to XML; keep it with --lossless (Options.Lossless)"
	case orderLost && e.flags&signed == 0:
		message = "the order of this element's content is lost in JSON; keep it with --lossless (Options.Lossless)"
	default:
		return
	}
	t.warnings.Add(fault.Fault{Offset: int(e.offset), Message: message})
}

// warnOfShape says that the stable form has no shape for the namespace of the element that has just started.
func (sh *shaper) warnOfShape() {
	var name follow.Name
	if sh.cursor.Resolve(&name, sh.scan.Name); !name.Known.LacksSchema() || len(name.URI) == 0 || !sh.warnings.IsNews(name.URI) {
		return
	}
	sh.warnings.AddNoSchema(sh.scan.TagOffset, name.URI, fmt.Sprintf("%s has no schema, so its elements have no stable shape; %s",
		fault.Namespace(name.URI, sh.scan.InSecret()), pack.Advice(string(name.URI))))
}

// A stray is a kind of text beside children.
type stray uint8

const (
	otherText stray = 1 << iota
	invisible       // indentation that was copied from a web page or a PDF
	lineMarks       // the "C:" and "S:" of a transcript, as in the RFCs
)

// checkSegment warns of the text before the current tag, which is not blank, if it does not belong in its parent.
// Indentation and marks are on every line, so each gets one warning, and they are recognised without a schema too.
func (t *tree) checkSegment(s *xmlscan.Scanner, parent *element, of *grammar.Type) {
	kind, first := classify(s.Text)
	elementsOnly := of != nil && !of.Mixed && of.Simple == nil
	if !elementsOnly && (kind == otherText || of != nil && !of.Any) {
		return
	}
	parent.flags |= hasStray
	message := "text stands here, where the schema allows only elements; it is kept as #text"
	switch {
	case kind == otherText:
	case t.strays&kind != 0:
		return
	case kind == invisible:
		message = fault.Character(first) + " stands between elements, and is kept as #text; indent with plain spaces"
	case kind == lineMarks:
		message = `the "C:" or "S:" of a transcript stands between elements, and is kept as #text; read it with --log (stream.Options.Log)`
	}
	t.strays |= kind
	raw := t.src[s.TextOffset:s.TagOffset]
	t.warnings.Add(fault.Fault{Offset: s.TagOffset - len(bytes.TrimLeft(raw, " \t\r\n")), Message: message})
}

// classify also returns the first invisible character.
func classify(text []byte) (kind stray, first rune) {
	kind = invisible
	for startsLine := false; len(text) > 0; {
		r, size := utf8.DecodeRune(text)
		switch {
		case r < utf8.RuneSelf && xmlscan.IsSpace(text[0]):
			startsLine = startsLine || r == '\n'
		case fault.IsInvisible(r):
			if first == 0 {
				first = r
			}
		case startsLine && (bytes.HasPrefix(text, []byte("C:")) || bytes.HasPrefix(text, []byte("S:"))):
			kind, size, startsLine = lineMarks, 2, false
		default:
			return otherText, 0
		}
		text = text[size:]
	}
	return kind, first
}
