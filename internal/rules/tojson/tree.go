package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A tree holds a message as it is to be written: names are keys, and text has lost the white space that must go.
// Its memory is reused from message to message.
type tree struct {
	Options
	src     []byte
	follows bool // the schema

	elements []element // in document order, so an element's descendants follow it directly
	attrs    []attr
	bytes    []byte // backs all spans
	open     []int32
	shaper   shaper
	found    secret.Echoes

	fault       *fault.Fault
	warnings    fault.Warnings
	hasSegments bool  // some text stands beside children
	strays      stray // the kinds that have had a warning

	repeatable int64 // bytes that the namespace names of the stable form may still take
}

type element struct {
	name   span
	attrs  span  // in tree.attrs
	before span  // text between the previous tag and this element
	last   span  // text before the end tag, which is all the text when there are no children
	next   int32 // the element after the last descendant
	twin   int32 // the next sibling of the same name, or 0; set by the writer
	offset int32 // of the start tag
	flags  flags
}

type attr struct{ name, value span }

type span struct{ start, end int32 }

func (s span) empty() bool { return s.start == s.end }

type flags uint16

const (
	inSecret   flags = 1 << iota // is or lies in a secret that is to be redacted
	signed                       // is or lies in a signed mark
	inArray                      // is an array's item even when alone
	asObject                     // has its text under #text even without attributes
	textArray                    // has an array as #text even for one segment
	asNumber                     // has text that is written without quotes
	needsOrder                   // has children that the schema would move
	untyped                      // has no schema
	hasStray                     // has text that was warned of

	inherited = inSecret | signed
)

func (t *tree) get(s span) []byte { return t.bytes[s.start:s.end] }

func (t *tree) put(b []byte) span {
	start := len(t.bytes)
	t.bytes = append(t.bytes, b...)
	return span{int32(start), int32(len(t.bytes))}
}

func (t *tree) putString(s string) span {
	start := len(t.bytes)
	t.bytes = append(t.bytes, s...)
	return span{int32(start), int32(len(t.bytes))}
}

// addAttr adds to the last element.
func (t *tree) addAttr(e *element, name, value span) {
	t.attrs = append(t.attrs, attr{name, value})
	e.attrs.end++
}

func (t *tree) read(s *xmlscan.Scanner, followSchema bool) *fault.Fault {
	s.Reset(t.src)
	t.follows, t.repeatable = followSchema, fault.MaxRepeated(len(t.src))
	t.warnings, t.hasSegments, t.strays = fault.Warnings{Said: t.Said}, false, 0
	t.found.Reset()
	t.elements, t.attrs, t.bytes, t.open, t.fault = t.elements[:0], t.attrs[:0], t.bytes[:0], t.open[:0], nil
	t.shaper.reset(t)
	for t.fault == nil {
		switch s.Next() {
		case xmlscan.Start:
			t.start(s)
		case xmlscan.End:
			t.end(s)
		default:
			return s.Fault()
		}
	}
	return t.fault
}

func (t *tree) fail(offset int, cause string) {
	if t.fault == nil {
		t.fault = fault.Syntax(offset, "%s", cause)
	}
}

func (t *tree) start(s *xmlscan.Scanner) {
	index := int32(len(t.elements))
	t.elements = append(t.elements, element{})
	e := &t.elements[index]
	e.offset, e.attrs = int32(s.TagOffset), span{int32(len(t.attrs)), int32(len(t.attrs))}
	if index > 0 {
		parent := &t.elements[t.open[len(t.open)-1]]
		e.flags = parent.flags & inherited
		e.before = t.putText(t.segment(s, parent), e.flags)
	}
	t.open = append(t.open, index)
	if xmlns.IsSignedMark(s.Name) {
		e.flags |= signed
	}
	if t.Redact {
		t.noteSecrets(s, e)
	}
	if t.follows {
		t.shaper.start(s, e)
	} else {
		t.copyTag(s, e)
	}
	if index == 0 && t.Lossless {
		t.keepOutOfEPP(e)
	}
}

func (t *tree) copyTag(s *xmlscan.Scanner, e *element) {
	e.name = t.put(s.Name)
	for i := range s.Attrs {
		t.addAttr(e, t.put(s.Attrs[i].Name), t.put(s.Attrs[i].Value))
	}
}

// keepOutOfEPP says so when a root epp has no namespace, because the way back would give it one.
func (t *tree) keepOutOfEPP(root *element) {
	if string(t.get(root.name)) == "epp" && !slices.ContainsFunc(t.attrs, func(a attr) bool { return string(t.get(a.name)) == "xmlns" }) {
		t.addAttr(root, t.putString("xmlns"), span{})
	}
}

func (t *tree) end(s *xmlscan.Scanner) {
	index := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	e := &t.elements[index]
	e.next = int32(len(t.elements))
	if e.next > index+1 {
		e.last = t.putText(t.segment(s, e), e.flags)
	} else {
		e.last = t.putText(t.onlyText(s, e), e.flags)
	}
	if t.follows {
		t.shaper.end(e)
	}
}

// onlyText returns what is kept of the text of an element without children.
func (t *tree) onlyText(s *xmlscan.Scanner, e *element) []byte {
	text := s.Text
	if !t.Lossless && !s.Plain {
		text = TrimLayout(text)
	}
	if t.follows && len(text) > 0 {
		return t.shaper.text(e, text, s.Blank)
	}
	return text
}

// segment returns what is kept of text that stands beside children.
func (t *tree) segment(s *xmlscan.Scanner, parent *element) []byte {
	if s.Blank && (!t.Lossless || parent.flags&signed == 0) {
		return nil
	}
	if t.hasSegments = true; !s.Blank && t.Warn && t.follows {
		t.checkSegment(s, parent, t.shaper.frames[len(t.shaper.frames)-1].Type)
	}
	if t.Lossless {
		return s.Text
	}
	return xmlscan.TrimSpace(s.Text)
}

func (t *tree) putText(text []byte, of flags) span {
	switch {
	case len(text) == 0:
		return span{}
	case of&inSecret != 0:
		t.found.Add(text)
		return t.putString(secret.Redacted)
	}
	return t.put(text)
}
