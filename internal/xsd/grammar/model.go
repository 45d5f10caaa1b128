// Package grammar is the compiled form of a set of schemas: namespaces,
// elements, types, and content models as automata.
//
// A Grammar is safe for concurrent use, and callers must not change what it
// hands out. It links a namespace and compiles a content model when each is
// first needed; after that, lookups by name take no lock and do not allocate.
// Wherever a method takes a *Namespace, nil stands for an unknown one.
package grammar

import (
	"slices"
	"sync/atomic"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// An Element is a global or local element declaration.
type Element struct {
	Namespace          *Namespace // never nil: an unqualified element has the empty URI
	Name               string
	Type               *Type
	Abstract, Nillable bool
	Global             bool
	Value              *decl.Value // default or fixed, or nil
	Block              decl.Derivation
	Head               *Element // of its substitution group, or nil
	Constraints        []*Constraint
	// Plain says that its type alone decides whether it is valid, with no
	// regard to the rest of the message.
	Plain bool

	members []*Element // the elements whose Head this is
}

// Substitutes returns e and every element that may stand in its place.
// Abstract ones are among them, although no valid message holds those.
func (e *Element) Substitutes() []*Element {
	all := []*Element{e}
	if e.Block&decl.BySubstitution != 0 {
		return all
	}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].members...)
	}
	return slices.DeleteFunc(all, func(m *Element) bool {
		return !m.Type.DerivesFrom(e.Type, e.Block|e.Type.Block)
	})
}

// An Attribute is a global attribute, or the use of an attribute in one type.
type Attribute struct {
	Namespace *Namespace // never nil: an unqualified attribute has the empty URI
	Name      string
	Type      *datatype.Type
	Required  bool
	Value     *decl.Value // default or fixed, or nil
	Plain     bool        // as for an Element
}

// A Type is the type of an element. One with neither Simple, Mixed nor a
// Particle has empty content.
type Type struct {
	Namespace *Namespace // nil when anonymous
	Name      string

	Simple   *datatype.Type // the type of its text, for a simple type or simple content
	Particle *Particle      // nil when it has no children
	Mixed    bool           // text may stand between its children
	Spaced   bool           // white space may stand in it, even if its model has no child left
	Any      bool           // it is xs:anyType, which is mixed and admits everything laxly

	Attributes   []*Attribute // inherited ones included
	AnyAttribute *Wildcard
	Required     int // how many of Attributes are required

	Complex, Abstract bool
	Base              *Type // nil for xs:anyType
	Extends           bool  // it extends Base, and does not restrict it
	Block             decl.Derivation

	final   decl.Derivation
	content atomic.Pointer[Content]
}

// HasAttributes reports whether an element of this type may have attributes.
func (t *Type) HasAttributes() bool { return len(t.Attributes) > 0 || t.AnyAttribute != nil }

// HasChildren reports whether an element of this type may have child elements.
func (t *Type) HasChildren() bool { return t.Particle != nil }

// Attribute returns the declared attribute of that name, or nil.
func (t *Type) Attribute(ns *Namespace, local []byte) *Attribute {
	for _, a := range t.Attributes {
		if a.Name == string(local) && a.Namespace == ns {
			return a
		}
	}
	return nil
}

// Content returns the compiled content model. It is never nil.
func (t *Type) Content() *Content {
	if c := t.content.Load(); c != nil {
		return c
	}
	return t.firstContent()
}

func (t *Type) firstContent() *Content {
	if t.Particle == nil {
		t.content.CompareAndSwap(nil, emptyContent)
	} else if err := t.compile(); err != nil {
		// Load has compiled every model that a user supplied.
		panic("grammar: built-in type " + t.Name + ": " + err.Error())
	}
	return t.content.Load()
}

func (t *Type) compile() error {
	c, err := compileContent(t.Particle)
	if err == nil {
		t.content.CompareAndSwap(nil, c)
	}
	return err
}

// DerivesFrom reports whether t is base, or derives from it with no step that is blocked.
func (t *Type) DerivesFrom(base *Type, blocked decl.Derivation) bool {
	for ; t != nil; t = t.Base {
		switch {
		case t == base:
			return true
		case t.method()&blocked != 0:
			return false
		case !t.Complex && !base.Complex:
			return t.Simple.DerivesFrom(base.Simple)
		}
	}
	return false
}

func (t *Type) method() decl.Derivation {
	if t.Extends {
		return decl.ByExtension
	}
	return decl.ByRestriction
}

// A Particle is one term of a content model, with its counts. Groups that
// match nothing and particles with a Max of zero are left out.
type Particle struct {
	Kind     decl.Kind   // OneElement, AnyElement, Sequence, Choice or All
	Min, Max int         // Max may be decl.Unbounded
	Element  *Element    // OneElement; see Element.Substitutes
	Wildcard *Wildcard   // AnyElement
	Items    []*Particle // Sequence, Choice, All
}

// A Wildcard admits the given namespaces or, with Not, all others.
type Wildcard struct {
	Not        bool
	Namespaces []*Namespace
	Process    decl.Process
}

// Admits reports whether the wildcard matches names in ns.
func (w *Wildcard) Admits(ns *Namespace) bool {
	return slices.Contains(w.Namespaces, ns) != w.Not
}

// A Constraint is a unique, key or keyref constraint on an element's descendants.
type Constraint struct {
	Name     string
	Category decl.Category
	Refer    *Constraint // the key of a keyref
	Selector decl.XPath
	Fields   []decl.XPath
}
