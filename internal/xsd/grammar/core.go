package grammar

import (
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// simpleTypeNames lists the simple types of XSD 1.0, Part 2, section 3.
const simpleTypeNames = `anySimpleType string boolean decimal float double duration dateTime time
	date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION
	normalizedString token language NMTOKEN NMTOKENS Name NCName ID IDREF IDREFS ENTITY ENTITIES
	integer nonPositiveInteger negativeInteger long int short byte nonNegativeInteger
	unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger`

func newAnyType(xs *Namespace) *Type {
	anything := &Wildcard{Not: true, Process: decl.Lax}
	return &Type{
		Namespace: xs, Name: "anyType",
		Complex: true, Any: true, Mixed: true,
		Particle:     &Particle{Kind: decl.AnyElement, Max: decl.Unbounded, Wildcard: anything},
		AnyAttribute: anything,
	}
}

// xsType returns one of XSD's own types, or nil.
func (l *linker) xsType(local string) *Type {
	if local == "anyType" {
		return l.g.anyType
	}
	t := l.xsTypes[local]
	if t == nil {
		if simple := datatype.Builtin(local); simple != nil {
			t = &Type{Namespace: l.g.xs, Name: local, Simple: simple, Base: l.g.anyType}
			l.xsTypes[local] = t
		}
	}
	return t
}

func (l *linker) allXSTypes() []*Type {
	types := []*Type{l.g.anyType}
	for local := range strings.FieldsSeq(simpleTypeNames) {
		if t := l.xsType(local); t != nil {
			types = append(types, t)
		}
	}
	return types
}

func xs(local string) decl.TypeRef {
	return decl.TypeRef{Name: decl.Name{Space: decl.XS, Local: local}}
}

func enumerated(base string, values ...string) decl.TypeRef {
	t := &decl.Type{Base: xs(base)}
	for _, value := range values {
		t.Facets = append(t.Facets, datatype.Facet{Name: "enumeration", Value: value})
	}
	return decl.TypeRef{Inline: t}
}

// xmlSchema declares xml:lang and its kin, which schemas import without a file.
func xmlSchema() *decl.Schema {
	name := func(local string) decl.Name { return decl.Name{Space: decl.XML, Local: local} }
	language := &decl.Type{Variety: decl.Union, Members: []decl.TypeRef{xs("language"), enumerated("string", "")}}
	attributes := []*decl.Attribute{
		{Name: name("base"), Type: xs("anyURI")},
		{Name: name("lang"), Type: decl.TypeRef{Inline: language}},
		{Name: name("space"), Type: enumerated("NCName", "default", "preserve")},
		{Name: name("id"), Type: xs("ID")},
	}
	return &decl.Schema{
		Attributes:      attributes,
		AttributeGroups: []*decl.AttributeGroup{{Name: name("specialAttrs"), Attributes: decl.Attributes{List: attributes}}},
	}
}

// xsiSchema declares the attributes that any element may have.
func xsiSchema() *decl.Schema {
	name := func(local string) decl.Name { return decl.Name{Space: decl.XSI, Local: local} }
	return &decl.Schema{Attributes: []*decl.Attribute{
		{Name: name("type"), Type: xs("QName")},
		{Name: name("nil"), Type: xs("boolean")},
		{Name: name("schemaLocation"), Type: decl.TypeRef{Inline: &decl.Type{Variety: decl.List, Base: xs("anyURI")}}},
		{Name: name("noNamespaceSchemaLocation"), Type: xs("anyURI")},
	}}
}
