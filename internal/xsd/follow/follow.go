// Package follow walks a grammar alongside a message. One lookup for each element gives its namespace, its place among
// its siblings and its type, which is all that ordering, the stable form and validation need.
//
// It can vouch for an ordinary valid message (vouch.go). Package validate is its plain twin: it judges any message,
// and words the faults.
package follow

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// Options say how to follow.
type Options struct {
	Grammar *grammar.Grammar
	// Validate asks for [Cursor.Valid], and Lax lets that pass over namespaces without a schema.
	Validate, Lax bool
	// UsualPrefixes takes an undeclared prefix for the namespace that usually has it.
	UsualPrefixes bool
}

// A Cursor holds the state of one message, and memory for the next. Its caller holds the open elements.
type Cursor struct {
	Options
	// Valid says that the message is valid so far. False may also mean unchecked.
	Valid bool

	scope   xmlns.Scope[Namespace]
	uris    []byte                 // backs those that the scanner had to decode
	recent  [32]*grammar.Namespace // see namespace
	ids     []byte                 // see isNewID
	scratch []byte                 // for package datatype
}

// A Namespace is what a prefix stands for.
type Namespace struct {
	Known *grammar.Namespace // nil if the grammar does not know it
	URI   []byte
}

// An Element is an open one. The zero value stands for the document.
type Element struct {
	order.Parent                // its type
	Place        *grammar.Child // in its parent's content model, or nil
	Space        *grammar.Namespace
	Resolved     bool // as for a [Name]
	Inherits     bool // it has its parent's prefix, and declares none

	passed bool   // validation passes over it
	prefix []byte // with its colon
	head   uint64 // of the prefix
	mark   int    // of the scope outside it
	state  grammar.State
}

// IsDeclared reports whether the type of its parent declares it.
func (e *Element) IsDeclared() bool { return e.Place != nil && e.Place.Element != nil }

// Prefix returns the prefix of the element's name, without the colon.
func (e *Element) Prefix() []byte { return e.prefix[:max(len(e.prefix)-1, 0)] }

// Local returns the element's name without its prefix.
func (e *Element) Local(name []byte) []byte { return name[len(e.prefix):] }

// Child returns the place of a child that has e's prefix and declares none, if e's type declares that child.
func (e *Element) Child(name []byte) *grammar.Child {
	if e.Type == nil || !e.lendsPrefix(name) {
		return nil
	}
	// A declared name has no colon, so a match proves that the prefix ends here.
	return e.Type.Content().Declared(e.Space, e.Local(name))
}

// TakesUntyped reports whether e has no type, and a child's name is sound and has e's prefix. Such a child has no place,
// and validation, if it still vouches, passes over it.
func (e *Element) TakesUntyped(name []byte) bool {
	return e.Type == nil && e.lendsPrefix(name) && xmlscan.IsASCIIPart(e.Local(name))
}

func (e *Element) lendsPrefix(name []byte) bool {
	n := len(e.prefix)
	return e.Resolved && n < len(name) && word.Head(name[:n]) == e.head && (n <= word.Size || string(name[:n]) == string(e.prefix))
}

// Reset starts a new message.
func (c *Cursor) Reset(o Options) {
	if o.Grammar != c.Grammar {
		clear(c.recent[:])
	}
	c.Options, c.Valid, c.uris, c.ids = o, o.Validate, c.uris[:0], c.ids[:0]
	c.scope.Unwind(0)
}

// Start enters the element whose start tag s has just read.
func (c *Cursor) Start(e, parent *Element, s *xmlscan.Scanner) {
	// Most are a Child without attributes.
	if len(s.Attrs) == 0 && s.Blank {
		if place := parent.Child(s.Name); place != nil {
			if e.EnterAt(parent, place, c.Mark()); c.Valid && !e.passed {
				parent.state, c.Valid = parent.Type.Content().StepTo(parent.state, place)
				c.Valid = c.Valid && place.Element.Plain && e.Type.Required == 0
			}
			return
		}
	}
	c.fullStart(e, parent, s)
}

func (c *Cursor) fullStart(e, parent *Element, s *xmlscan.Scanner) {
	mark, ordinary := c.Mark(), 0
	for i := range s.Attrs {
		if prefix, ok := xmlns.Declared(s.Attrs[i].Name); ok {
			c.Valid = c.Valid && xmlns.CheckDeclaration(prefix, s.Attrs[i].Value) == "" && xmlscan.IsASCIIQName(s.Attrs[i].Name)
			c.Declare(prefix, c.lasting(&s.Attrs[i]))
		} else {
			ordinary++
		}
	}
	c.Enter(e, parent, s.Name, mark)
	if c.Valid {
		c.Valid = (s.Blank || parent.passed || parent.Type.Mixed) && parent.Step(e.Place, 1) && c.VouchForTag(e, parent, s.Name, s.Attrs)
	}
	if ordinary > 0 && !c.Valid && !e.Skipped {
		c.followType(e, s.Attrs)
	}
}

// End leaves the element whose end tag s has just read.
func (c *Cursor) End(e *Element, s *xmlscan.Scanner) {
	if c.Valid {
		c.Valid = c.VouchForEnd(e, s.Text, s.Blank)
	}
	c.Leave(e)
}

// Mark returns the state of the prefixes before an element's declarations, for [Cursor.Enter].
func (c *Cursor) Mark() int { return c.scope.Mark() }

// Declare binds a prefix to a URI, which must last as long as the element.
func (c *Cursor) Declare(prefix, uri []byte) { c.Bind(prefix, Namespace{c.namespace(uri), uri}) }

// lasting returns the value of an attribute, or a copy if the scanner will reuse its memory.
func (c *Cursor) lasting(a *xmlscan.Attr) []byte {
	if a.Plain {
		return a.Value
	}
	c.uris = append(c.uris, a.Value...)
	return c.uris[len(c.uris)-len(a.Value):]
}

// Bind is [Cursor.Declare] for a namespace that is known to be sound.
func (c *Cursor) Bind(prefix []byte, ns Namespace) { c.scope.Bind(prefix, ns) }

// namespace is [grammar.Grammar.Namespace] behind a cache, which spares hashing all of a URI.
func (c *Cursor) namespace(uri []byte) *grammar.Namespace {
	const version = len("-1.0")
	if len(uri) <= version {
		return c.Grammar.Namespace(uri)
	}
	recent := &c.recent[uint(3*len(uri)+int(uri[len(uri)-version-1]))%uint(len(c.recent))]
	if *recent == nil || (*recent).URI != string(uri) {
		*recent = c.Grammar.Namespace(uri)
	}
	return *recent
}

// Enter finds the namespace, place and type of an element whose declarations have been bound since mark.
func (c *Cursor) Enter(e, parent *Element, name []byte, mark int) {
	declares := mark != c.scope.Mark()
	if !declares {
		if place := parent.Child(name); place != nil {
			e.EnterAt(parent, place, mark)
			return
		}
	}
	e.inherit(parent, mark)
	if e.Inherits = !declares && parent.lendsPrefix(name) && bytes.IndexByte(parent.Local(name), ':') < 0; !e.Inherits {
		var n Name
		c.Resolve(&n, name)
		e.Space, e.Resolved, e.prefix = n.Known, n.Resolved, name[:len(name)-len(n.Local)]
		e.head = word.Head(e.prefix)
	}
	child := order.Child{Namespace: e.Space, Local: e.Local(name)}
	e.Parent = parent.Find(&child)
	e.Place = child.Place
}

// EnterAt is [Cursor.Enter] for an [Element.Child].
func (e *Element) EnterAt(parent *Element, place *grammar.Child, mark int) {
	e.Parent, e.Place = order.Parent{Type: place.Element.Type}, place
	e.inherit(parent, mark)
}

// inherit goes field by field, as a wide copy would wait for the parent's narrow stores.
func (e *Element) inherit(parent *Element, mark int) {
	e.Space, e.prefix, e.head = parent.Space, parent.prefix, parent.head
	e.Resolved, e.Inherits, e.passed, e.mark, e.state = true, true, parent.passed, mark, grammar.State{}
}

// Leave removes the declarations of an element.
func (c *Cursor) Leave(e *Element) { c.scope.Unwind(e.mark) }

// A Name is one from the message, with its namespace. It is too large to copy for each element.
type Name struct {
	Prefix, Local []byte
	Namespace
	Resolved bool // otherwise its prefix is undeclared or malformed
}

// Resolve reads a name as that of an element.
func (c *Cursor) Resolve(n *Name, name []byte) {
	n.Prefix, n.Local = xmlns.Split(name)
	switch n.Namespace, n.Resolved = c.scope.Lookup(n.Prefix); {
	case len(n.Prefix) == 0:
		if !n.Resolved {
			n.Known = c.Grammar.None()
		}
		n.Resolved = len(n.Local) == len(name)
	case !n.Resolved && c.UsualPrefixes:
		n.Known = c.Grammar.Prefixed(n.Prefix)
	case len(n.Local) == 0:
		n.Resolved = false
	}
}

// Lookup returns the namespace that a prefix is bound to.
func (c *Cursor) Lookup(prefix []byte) (Namespace, bool) { return c.scope.Lookup(prefix) }

// IsBound reports whether a prefix is declared.
func (c *Cursor) IsBound(prefix []byte) bool {
	_, ok := c.scope.Lookup(prefix)
	return ok
}

// followType gives an element the type that its xsi:type names, if any.
func (c *Cursor) followType(e *Element, attrs []xmlscan.Attr) {
	for i := range attrs {
		if name := attrs[i].Name; len(name) <= len(":type") || !xmlns.HasLocal(name, "type") {
			continue
		}
		var n Name
		if c.Resolve(&n, attrs[i].Name); len(n.Prefix) > 0 && n.Known == c.Grammar.XSI() {
			c.Resolve(&n, xmlscan.TrimSpace(attrs[i].Value))
			if t := n.Known.Type(n.Local); t != nil {
				e.Type = t
				return
			}
		}
	}
}
