// Package eppmsg reads EPP messages by namespace, for code that routes them
// and does not convert them. It is lenient about everything but XML itself,
// since a registry's reply has to be understood even when it is invalid.
package eppmsg

import (
	"iter"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Namespace is that of EPP itself.
const Namespace = xmlns.EPP

// An Element is a node of a message. Its methods accept a nil receiver, so
// that a chain of look-ups needs one check, at its end.
type Element struct {
	Space, Prefix, Local string // Space is empty for an undeclared prefix
	Attrs                []Attr // without namespace declarations
	Text                 string // all text directly inside
	Children             []*Element

	// Offsets in Message.XML: of the start tag, of the end tag, and past it.
	Start, Close, End int
}

// An Attr is an attribute, by its name as written.
type Attr struct{ Name, Value string }

// A Message is a parsed document.
type Message struct {
	XML  []byte // in UTF-8; may share storage with the input
	Root *Element

	src source
}

// Reparse returns m if it was parsed from these very bytes, and parses them otherwise. m may be nil.
func (m *Message) Reparse(xml []byte) (*Message, *fault.Fault) {
	if m != nil && string(m.src) == string(xml) {
		return m, nil
	}
	return Parse(xml)
}

// Parse reads an XML document in any encoding that convert accepts.
func Parse(xml []byte) (*Message, *fault.Fault) {
	var scratch []byte
	xml, f := charset.XML(xml, nil, &scratch)
	if f != nil {
		return nil, f
	}
	type frame struct {
		*Element
		mark int
		text []byte
	}
	var (
		s     xmlscan.Scanner
		scope xmlns.Scope[string]
		doc   Element
		src   = source(xml)
		open  = append(make([]frame, 0, 8), frame{Element: &doc})
	)
	for s.Reset(xml); ; {
		top := &open[len(open)-1]
		switch s.Next() {
		case xmlscan.Start:
			if !s.Blank {
				top.text = append(top.text, s.Text...)
			}
			mark := scope.Mark()
			e := start(&s, &scope, src)
			top.Children = append(top.Children, e)
			open = append(open, frame{Element: e, mark: mark})
		case xmlscan.End:
			if !s.Blank || top.Children == nil {
				top.Text = src.share(s.Text, s.TextOffset)
			}
			top.Text = string(top.text) + top.Text
			top.Close, top.End = s.TagOffset, s.Offset()
			scope.Unwind(top.mark)
			open = open[:len(open)-1]
		case xmlscan.Done:
			return &Message{XML: xml, Root: doc.Children[0], src: src}, nil
		default:
			return nil, s.Fault()
		}
	}
}

// A source is one copy of a document, which spares most names and texts their own.
type source string

// share returns b as a string, taken from the source if it stands at that offset.
func (src source) share(b []byte, offset int) string {
	if end := offset + len(b); end <= len(src) && string(src[offset:end]) == string(b) {
		return string(src[offset:end])
	}
	return string(b)
}

func start(s *xmlscan.Scanner, scope *xmlns.Scope[string], src source) *Element {
	e := &Element{Start: s.TagOffset}
	for _, a := range s.Attrs {
		switch prefix, local := xmlns.Split(a.Name); {
		case string(a.Name) == "xmlns":
			scope.Bind(nil, string(a.Value))
		case string(prefix) == "xmlns":
			scope.Bind(local, string(a.Value))
		default:
			e.Attrs = append(e.Attrs, Attr{src.share(a.Name, a.Offset), string(a.Value)})
		}
	}
	prefix, local := xmlns.Split(s.Name)
	e.Space, _ = scope.Lookup(prefix)
	name := src.share(s.Name, s.TagOffset+len("<"))
	e.Prefix, e.Local = name[:len(prefix)], name[len(name)-len(local):]
	return e
}

// All yields the children of that name in e's own namespace.
func (e *Element) All(local string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		for _, c := range e.Elements() {
			if c.Local == local && c.Space == e.Space && !yield(c) {
				return
			}
		}
	}
}

// Child returns the first child of that name in e's own namespace, or nil.
func (e *Element) Child(local string) *Element {
	for c := range e.All(local) {
		return c
	}
	return nil
}

// Elements returns the children.
func (e *Element) Elements() []*Element {
	if e == nil {
		return nil
	}
	return e.Children
}

// First returns the first child of any name, or nil.
func (e *Element) First() *Element {
	if len(e.Elements()) == 0 {
		return nil
	}
	return e.Children[0]
}

// Token returns the text with its white space collapsed, as for an XSD token.
func (e *Element) Token() string {
	if e == nil {
		return ""
	}
	return collapse(e.Text)
}

// Attr returns an attribute's value as a token, or "".
func (e *Element) Attr(name string) string {
	if e != nil {
		for _, a := range e.Attrs {
			if a.Name == name {
				return collapse(a.Value)
			}
		}
	}
	return ""
}

// Equal reports whether two elements say the same, whatever their prefixes,
// layout between elements and schema locations.
func (e *Element) Equal(other *Element) bool {
	return e.Space == other.Space && e.Local == other.Local && e.Text == other.Text &&
		slices.Equal(e.sortedAttrs(), other.sortedAttrs()) &&
		slices.EqualFunc(e.Children, other.Children, (*Element).Equal)
}

func (e *Element) sortedAttrs() []Attr {
	attrs := slices.DeleteFunc(slices.Clone(e.Attrs), func(a Attr) bool {
		return strings.HasSuffix(a.Name, ":schemaLocation")
	})
	slices.SortFunc(attrs, func(a, b Attr) int { return strings.Compare(a.Name, b.Name) })
	return attrs
}

func collapse(s string) string {
	const space = " \t\r\n"
	if !strings.ContainsAny(s, space) {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(space, r) }), " ")
}
