// Package eppmsg reads EPP messages by namespace, for code that routes them
// and does not convert them. It is lenient about everything but XML itself,
// since a registry's reply has to be understood even when it is invalid.
package eppmsg

import (
	"iter"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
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
	if s = strings.Trim(s, space); !strings.ContainsAny(s, space[1:]) && !strings.Contains(s, "  ") {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(space, r) }), " ")
}
