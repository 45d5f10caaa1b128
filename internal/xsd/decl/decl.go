// Package decl states what a schema declares, with references still by name.
// The built-in namespaces and the XSD loader both produce it, and package
// grammar links it into the compiled model.
package decl

import (
	"fmt"
	"math"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// The namespaces that XML and XSD themselves define.
const (
	XML = xmlns.XML
	XS  = "http://www.w3.org/2001/XMLSchema"
	XSI = xmlns.XSI
)

// Unbounded is the Max of a particle that may repeat without limit.
const Unbounded = math.MaxInt32

// A Source supplies one namespace.
type Source struct {
	URI, Prefix string
	// Schema is called at most once for each grammar, when the namespace is first needed.
	Schema func() *Schema
}

// A Schema holds the global declarations of one namespace.
type Schema struct {
	Elements        []*Element
	Attributes      []*Attribute
	Types           []*Type
	Groups          []*Group
	AttributeGroups []*AttributeGroup
}

// A Name is a namespace URI and a local name. The zero Name refers to nothing.
type Name struct{ Space, Local string }

func (n Name) String() string {
	if n.Space == "" {
		return n.Local
	}
	return "{" + n.Space + "}" + n.Local
}

// A Pos is the place of a declaration in an XSD file. It is zero for a built-in one.
type Pos struct {
	File string
	Line int
}

// Errorf returns an error that starts with the position.
func (p Pos) Errorf(format string, args ...any) error {
	if p.File == "" {
		return fmt.Errorf("built-in schema: %w", fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s:%d: %w", p.File, p.Line, fmt.Errorf(format, args...))
}

// A TypeRef names a type or holds an anonymous one. The zero TypeRef leaves
// the choice to XSD's defaults.
type TypeRef struct {
	Name   Name
	Inline *Type
}

// A Value is the default or fixed value of an element or attribute.
type Value struct {
	Text  string
	Fixed bool
}

// A Derivation is a set of the ways in which one component stands in for another.
type Derivation uint8

// The members of a Derivation, as XSD's block and final attributes name them.
const (
	ByExtension Derivation = 1 << iota
	ByRestriction
	BySubstitution
	ByList
	ByUnion
)

// An Element declares a global or local element.
type Element struct {
	Pos
	Name               Name
	Type               TypeRef
	Head               Name // of its substitution group
	Abstract, Nillable bool
	Value              *Value
	Block, Final       Derivation
	Constraints        []*Constraint
}

// An Attribute declares a global or local attribute, or refers to a global one.
type Attribute struct {
	Pos
	Name                 Name
	Ref                  bool // Name is that of a global attribute
	Type                 TypeRef
	Required, Prohibited bool
	Value                *Value
}

// Attributes is what a complex type or an attribute group says about attributes.
type Attributes struct {
	List     []*Attribute
	Groups   []Name
	Wildcard *Wildcard
}

// An AttributeGroup is a named, reusable set of attributes.
type AttributeGroup struct {
	Pos
	Name       Name
	Attributes Attributes
}

// A Variety says what kind of type a Type declares.
type Variety uint8

// The varieties of simple, then of complex types.
const (
	Restricted Variety = iota
	List
	Union
	SimpleContent
	ComplexContent
)

// A Type declares a simple or a complex type.
type Type struct {
	Pos
	Name    Name // zero when anonymous
	Variety Variety
	Base    TypeRef // the item type of a List; zero for a restriction of anyType
	Extends bool    // a complex type extends Base, and does not restrict it
	Members []TypeRef
	Facets  []datatype.Facet
	Text    *Type // replaces the text type of Base in a SimpleContent restriction

	Particle        *Particle
	Attributes      Attributes
	Mixed, Abstract bool
	Block, Final    Derivation
}

// A Kind says what a particle matches.
type Kind uint8

// The kinds of particle. ElementRef and GroupRef do not outlive linking.
const (
	OneElement Kind = iota
	AnyElement
	Sequence
	Choice
	All
	ElementRef
	GroupRef
)

// A Particle is one term of a content model, with its counts.
type Particle struct {
	Pos
	Kind     Kind
	Min, Max int
	Element  *Element    // OneElement
	Wildcard *Wildcard   // AnyElement
	Items    []*Particle // Sequence, Choice, All
	Ref      Name        // ElementRef, GroupRef
}

// A Group is a named, reusable content model.
type Group struct {
	Pos
	Name     Name
	Particle *Particle
}

// Process says how far the content that a wildcard admits is checked.
type Process uint8

// The values of XSD's processContents.
const (
	Strict Process = iota
	Lax
	Skip
)

// A Wildcard admits the namespaces in URIs or, with Not, all others.
// The empty URI stands for no namespace.
type Wildcard struct {
	Not     bool
	URIs    []string
	Process Process
}

// A Category is the kind of an identity constraint.
type Category uint8

// The identity constraints of XSD.
const (
	Unique Category = iota
	Key
	KeyRef
)

// A Constraint declares a unique, key or keyref constraint.
type Constraint struct {
	Pos
	Name     Name
	Category Category
	Refer    Name // the key of a KeyRef
	Selector XPath
	Fields   []XPath
}

// An XPath is a union of paths, in the subset that identity constraints use.
type XPath struct {
	Source string
	Paths  []Path
}

// A Path leads from an element through children, and perhaps to an attribute.
type Path struct {
	Descendant bool // the steps may start at any depth
	Steps      []NameTest
	Attribute  *NameTest
}

// A NameTest matches names. An empty Local matches every local name.
type NameTest struct {
	Name
	AnySpace bool
}
