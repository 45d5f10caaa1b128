package tojson

import (
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A tree holds a message as it is to be written: names are keys, and text has lost the white space that must go.
// Its memory is reused from message to message.
type tree struct {
	*job
	shaper *shaper // nil if the schema plays no part

	elements []element // in document order, so an element's descendants follow it directly
	attrs    []attr
	bytes    []byte // backs all spans
	open     []int32
	found    secret.Echoes

	hasSegments bool  // some text stands beside children
	strays      stray // the kinds that have had a warning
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
	untyped                      // has no schema, with KeepOrder
	untrimmed                    // keeps the white space around its text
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

// addAttrs adds to the last element.
func (t *tree) addAttrs(e *element, attrs []xmlscan.Attr) {
	for i := range attrs {
		t.attrs = append(t.attrs, attr{t.put(attrs[i].Name), t.put(attrs[i].Value)})
		e.attrs.end++
	}
}

// read takes the job's tokens up to their end, or its fault.
func (t *tree) read(j *job, sh *shaper) {
	t.job, t.shaper, t.hasSegments, t.strays = j, sh, false, 0
	t.elements, t.attrs, t.bytes, t.open = t.elements[:0], t.attrs[:0], t.bytes[:0], t.open[:0]
	t.found.Reset()
	for s := &j.scan; j.fault == nil; {
		switch s.Next() {
		case xmlscan.Start:
			t.start(s)
		case xmlscan.End:
			t.end(s)
		default:
			j.fault = s.Fault()
			return
		}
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
	if t.shaper != nil {
		t.shaper.start()
	}
	e.name = t.put(s.Name)
	t.addAttrs(e, s.Attrs)
}

func (t *tree) end(s *xmlscan.Scanner) {
	index := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	e := &t.elements[index]
	e.next = int32(len(t.elements))
	isLeaf := e.next == index+1
	if !isLeaf {
		e.last = t.putText(t.segment(s, e), e.flags)
	}
	if sh := t.shaper; sh != nil {
		sh.end()
		e.flags |= sh.flags
		t.addAttrs(e, sh.prefixes.attrs) // for a name in its text
		sh.prefixes.attrs = sh.prefixes.attrs[:0]
	}
	if !isLeaf {
		return
	}
	text := s.Text
	if !t.Lossless && !s.Plain {
		text = TrimLayout(text)
	}
	if e.last = t.putText(text, e.flags); e.flags&inSecret != 0 {
		e.flags &^= asNumber
	}
}

// segment returns what is kept of text that stands beside children.
func (t *tree) segment(s *xmlscan.Scanner, parent *element) []byte {
	if s.Blank && (!t.Lossless || parent.flags&signed == 0) {
		return nil
	}
	if t.hasSegments = true; !s.Blank && t.Warn && t.shaper != nil {
		t.checkSegment(s, parent, t.shaper.open.Type)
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
