package ietf

import (
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A schema collects the declarations of one namespace.
//
// A reference to a type or an element is a local name in this namespace, or
// has the usual prefix of another: "xs:token", "eppcom:labelType". Lists of
// names and values are separated by white space. A type whose name starts with
// "#" is anonymous.
type schema struct {
	decl.Schema
	uri string
}

const anything = "xs:anyType"

func named(name string) decl.TypeRef { return decl.TypeRef{Name: decl.Name{Local: name}} }

// Global elements.

type element struct{ *decl.Element }

func (s *schema) element(name, typ string) element {
	e := &decl.Element{Name: decl.Name{Local: name}, Type: named(typ)}
	s.Elements = append(s.Elements, e)
	return element{e}
}

func (e element) abstract()               { e.Abstract = true }
func (e element) substitutes(head string) { e.Head.Local = head }

// unique says that no two children of that name have the same value for the attribute.
func (e element) unique(name, child, attribute string) {
	e.Constraints = append(e.Constraints, &decl.Constraint{
		Name:     decl.Name{Local: name},
		Selector: decl.XPath{Source: child, Paths: []decl.Path{{Steps: []decl.NameTest{{Name: decl.Name{Local: child}}}}}},
		Fields:   []decl.XPath{{Source: "@" + attribute, Paths: []decl.Path{{Attribute: &decl.NameTest{Name: decl.Name{Local: attribute}}}}}},
	})
}

// Complex types.

type complexType struct{ *decl.Type }

func (s *schema) add(name string, t *decl.Type) *decl.Type {
	t.Name.Local = name
	s.Types = append(s.Types, t)
	return t
}

// content declares a type whose children follow one particle.
func (s *schema) content(name string, p particle) complexType {
	return complexType{s.add(name, &decl.Type{Variety: decl.ComplexContent, Particle: p.Particle})}
}

func (s *schema) sequence(name string, items ...particle) complexType {
	return s.content(name, sequence(items...))
}

func (s *schema) choice(name string, items ...particle) complexType {
	return s.content(name, choice(items...))
}

// empty declares a type with neither text nor children.
func (s *schema) empty(name string, attributes ...attribute) {
	s.content(name, particle{}).with(attributes...)
}

// text declares a type with text of a simple type, and attributes.
func (s *schema) text(name, base string, attributes ...attribute) {
	complexType{s.add(name, &decl.Type{Variety: decl.SimpleContent})}.extends(base).with(attributes...)
}

func (t complexType) with(attributes ...attribute) complexType {
	t.Attributes.List = attributes
	return t
}

func (t complexType) extends(base string) complexType {
	t.Base, t.Extends = named(base), true
	return t
}

func (t complexType) mixed() complexType {
	t.Mixed = true
	return t
}

func (t complexType) anyAttribute(process decl.Process) {
	t.Attributes.Wildcard = &decl.Wildcard{Not: true, Process: process}
}

// Particles.

type particle struct{ *decl.Particle }

const (
	unbounded = decl.Unbounded
	strict    = decl.Strict
	lax       = decl.Lax
	skip      = decl.Skip
)

// one, opt, some and many declare a child that occurs once, at most once, at
// least once, and any number of times.
func one(name, typ string) particle {
	e := &decl.Element{Name: decl.Name{Local: name}, Type: named(typ)}
	return particle{&decl.Particle{Kind: decl.OneElement, Min: 1, Max: 1, Element: e}}
}
func opt(name, typ string) particle  { return one(name, typ).times(0, 1) }
func some(name, typ string) particle { return one(name, typ).times(1, unbounded) }
func many(name, typ string) particle { return one(name, typ).times(0, unbounded) }

// ref is one occurrence of a global element.
func ref(name string) particle {
	return particle{&decl.Particle{Kind: decl.ElementRef, Min: 1, Max: 1, Ref: decl.Name{Local: name}}}
}

// anyElement is one element of any namespace.
func anyElement(process decl.Process) particle {
	w := &decl.Wildcard{Not: true, Process: process}
	return particle{&decl.Particle{Kind: decl.AnyElement, Min: 1, Max: 1, Wildcard: w}}
}

// foreign is one element of another namespace than this one.
func foreign(process decl.Process) particle {
	p := anyElement(process)
	p.Wildcard.URIs = []string{""} // qualify adds this namespace
	return p
}

func sequence(items ...particle) particle { return group(decl.Sequence, items) }
func choice(items ...particle) particle   { return group(decl.Choice, items) }

func group(kind decl.Kind, items []particle) particle {
	p := &decl.Particle{Kind: kind, Min: 1, Max: 1, Items: make([]*decl.Particle, len(items))}
	for i, item := range items {
		p.Items[i] = item.Particle
	}
	return particle{p}
}

func (p particle) times(least, most int) particle {
	p.Min, p.Max = least, most
	return p
}

// Attributes.

type attribute = *decl.Attribute

func optional(name, typ string) attribute {
	return &decl.Attribute{Name: decl.Name{Local: name}, Type: named(typ)}
}

func required(name, typ string) attribute {
	a := optional(name, typ)
	a.Required = true
	return a
}

func defaulted(name, typ, value string) attribute {
	a := optional(name, typ)
	a.Value = &decl.Value{Text: value}
	return a
}

// lang is the language attribute of text for people.
func lang() attribute { return defaulted("lang", "xs:language", "en") }

// Simple types.

type facet = datatype.Facet

func (s *schema) simple(name, base string, facets ...facet) {
	s.add(name, &decl.Type{Base: named(base), Facets: facets})
}

func (s *schema) enum(name, base, values string, facets ...facet) {
	list := strings.Fields(values)
	facets = slices.Grow(facets, len(list))
	for _, value := range list {
		facets = append(facets, facet{Name: "enumeration", Value: value})
	}
	s.simple(name, base, facets...)
}

func (s *schema) union(name, members string) {
	t := s.add(name, &decl.Type{Variety: decl.Union})
	for member := range strings.FieldsSeq(members) {
		t.Members = append(t.Members, named(member))
	}
}

func length(n int) facet     { return facet{Name: "length", Value: strconv.Itoa(n)} }
func minLength(n int) facet  { return facet{Name: "minLength", Value: strconv.Itoa(n)} }
func maxLength(n int) facet  { return facet{Name: "maxLength", Value: strconv.Itoa(n)} }
func atLeast(n int) facet    { return facet{Name: "minInclusive", Value: strconv.Itoa(n)} }
func atMost(n int) facet     { return facet{Name: "maxInclusive", Value: strconv.Itoa(n)} }
func pattern(p string) facet { return facet{Name: "pattern", Value: p} }
