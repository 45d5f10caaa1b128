// Package notation declares a namespace in a few lines of Go. The built-in schemas and the packs are written in it,
// and import it with a dot so that they read like a grammar.
package notation

import (
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A Schema collects the declarations of one namespace.
//
// A reference to a type or an element is a local name in this namespace, or
// has the usual prefix of another: "xs:token", "eppcom:labelType". Lists of
// names and values are separated by white space. A type whose name starts with
// "#" is anonymous.
type Schema struct {
	decls decl.Schema
	uri   string
	uriOf func(prefix string) string
}

// Source returns a namespace that is not declared before it is asked for. uriOf resolves the prefixes in its references.
func Source(prefix, uri string, declare func(*Schema), uriOf func(prefix string) string) decl.Source {
	return decl.Source{URI: uri, Prefix: prefix, Schema: func() *decl.Schema {
		s := &Schema{uri: uri, uriOf: uriOf}
		declare(s)
		s.qualify()
		return &s.decls
	}}
}

// Anything is the type that admits any content.
const Anything = "xs:anyType"

func named(name string) decl.TypeRef { return decl.TypeRef{Name: decl.Name{Local: name}} }

// Global elements.

type Element struct{ *decl.Element }

func (s *Schema) Element(name, typ string) Element {
	e := &decl.Element{Name: decl.Name{Local: name}, Type: named(typ)}
	s.decls.Elements = append(s.decls.Elements, e)
	return Element{e}
}

func (e Element) Abstract() { e.Element.Abstract = true }

func (e Element) Substitutes(head string) Element {
	e.Head.Local = head
	return e
}

// Unique says that no two children of that name have the same value for the attribute.
func (e Element) Unique(name, child, attribute string) {
	e.Constraints = append(e.Constraints, &decl.Constraint{
		Name:     decl.Name{Local: name},
		Selector: decl.XPath{Source: child, Paths: []decl.Path{{Steps: []decl.NameTest{{Name: decl.Name{Local: child}}}}}},
		Fields:   []decl.XPath{{Source: "@" + attribute, Paths: []decl.Path{{Attribute: &decl.NameTest{Name: decl.Name{Local: attribute}}}}}},
	})
}

// Complex types.

type ComplexType struct{ *decl.Type }

func (s *Schema) add(name string, t *decl.Type) *decl.Type {
	t.Name.Local = name
	s.decls.Types = append(s.decls.Types, t)
	return t
}

// Content declares a type whose children follow one particle.
func (s *Schema) Content(name string, p Particle) ComplexType {
	return ComplexType{s.add(name, &decl.Type{Variety: decl.ComplexContent, Particle: p.Particle})}
}

func (s *Schema) Sequence(name string, items ...Particle) ComplexType {
	return s.Content(name, Sequence(items...))
}

func (s *Schema) Choice(name string, items ...Particle) ComplexType {
	return s.Content(name, Choice(items...))
}

// Empty declares a type with neither text nor children.
func (s *Schema) Empty(name string, attributes ...Attribute) {
	s.Content(name, Particle{}).With(attributes...)
}

// Text declares a type with text of a simple type, and attributes.
func (s *Schema) Text(name, base string, attributes ...Attribute) {
	ComplexType{s.add(name, &decl.Type{Variety: decl.SimpleContent})}.Extends(base).With(attributes...)
}

func (t ComplexType) With(attributes ...Attribute) ComplexType {
	t.Attributes.List = attributes
	return t
}

func (t ComplexType) Extends(base string) ComplexType {
	t.Base, t.Type.Extends = named(base), true
	return t
}

func (t ComplexType) Mixed() ComplexType {
	t.Type.Mixed = true
	return t
}

func (t ComplexType) AnyAttribute(process decl.Process) {
	t.Attributes.Wildcard = &decl.Wildcard{Not: true, Process: process}
}

// Particles.

type Particle struct{ *decl.Particle }

const (
	Unbounded = decl.Unbounded
	Strict    = decl.Strict
	Lax       = decl.Lax
	Skip      = decl.Skip
)

// One, Opt, Some and Many declare a child that occurs once, at most once, at
// least once, and any number of times.
func One(name, typ string) Particle {
	e := &decl.Element{Name: decl.Name{Local: name}, Type: named(typ)}
	return Particle{&decl.Particle{Kind: decl.OneElement, Min: 1, Max: 1, Element: e}}
}
func Opt(name, typ string) Particle  { return One(name, typ).Times(0, 1) }
func Some(name, typ string) Particle { return One(name, typ).Times(1, Unbounded) }
func Many(name, typ string) Particle { return One(name, typ).Times(0, Unbounded) }

// Ref is one occurrence of a global element.
func Ref(name string) Particle {
	return Particle{&decl.Particle{Kind: decl.ElementRef, Min: 1, Max: 1, Ref: decl.Name{Local: name}}}
}

// AnyElement is one element of any namespace.
func AnyElement(process decl.Process) Particle {
	w := &decl.Wildcard{Not: true, Process: process}
	return Particle{&decl.Particle{Kind: decl.AnyElement, Min: 1, Max: 1, Wildcard: w}}
}

// Foreign is one element of another namespace than this one.
func Foreign(process decl.Process) Particle {
	p := AnyElement(process)
	p.Wildcard.URIs = []string{""} // qualify adds this namespace
	return p
}

func Sequence(items ...Particle) Particle { return group(decl.Sequence, items) }
func Choice(items ...Particle) Particle   { return group(decl.Choice, items) }
func All(items ...Particle) Particle      { return group(decl.All, items) }

func group(kind decl.Kind, items []Particle) Particle {
	p := &decl.Particle{Kind: kind, Min: 1, Max: 1, Items: make([]*decl.Particle, len(items))}
	for i, item := range items {
		p.Items[i] = item.Particle
	}
	return Particle{p}
}

func (p Particle) Times(least, most int) Particle {
	p.Min, p.Max = least, most
	return p
}

// Attributes.

type Attribute = *decl.Attribute

func Optional(name, typ string) Attribute {
	return &decl.Attribute{Name: decl.Name{Local: name}, Type: named(typ)}
}

func Required(name, typ string) Attribute {
	a := Optional(name, typ)
	a.Required = true
	return a
}

func Defaulted(name, typ, value string) Attribute {
	a := Optional(name, typ)
	a.Value = &decl.Value{Text: value}
	return a
}

// Lang is the language attribute of text for people.
func Lang() Attribute { return Defaulted("lang", "xs:language", "en") }

// Simple types.

type Facet = datatype.Facet

func (s *Schema) Simple(name, base string, facets ...Facet) {
	s.add(name, &decl.Type{Base: named(base), Facets: facets})
}

func (s *Schema) Enum(name, base, values string, facets ...Facet) {
	list := strings.Fields(values)
	facets = slices.Grow(facets, len(list))
	for _, value := range list {
		facets = append(facets, Facet{Name: "enumeration", Value: value})
	}
	s.Simple(name, base, facets...)
}

func (s *Schema) Union(name, members string) {
	t := s.add(name, &decl.Type{Variety: decl.Union})
	for member := range strings.FieldsSeq(members) {
		t.Members = append(t.Members, named(member))
	}
}

func Length(n int) Facet         { return Facet{Name: "length", Value: strconv.Itoa(n)} }
func MinLength(n int) Facet      { return Facet{Name: "minLength", Value: strconv.Itoa(n)} }
func MaxLength(n int) Facet      { return Facet{Name: "maxLength", Value: strconv.Itoa(n)} }
func AtLeast(n int) Facet        { return Facet{Name: "minInclusive", Value: strconv.Itoa(n)} }
func AtMost(n int) Facet         { return Facet{Name: "maxInclusive", Value: strconv.Itoa(n)} }
func Pattern(p string) Facet     { return Facet{Name: "pattern", Value: p} }
func FractionDigits(n int) Facet { return Facet{Name: "fractionDigits", Value: strconv.Itoa(n)} }
