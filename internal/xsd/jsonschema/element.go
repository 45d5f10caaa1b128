package jsonschema

import (
	"regexp"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

const (
	textKey = "#text"
	typeKey = "@xsi:type"
	nilKey  = "@xsi:nil"

	// anywhereKeys are those that XML and XSD allow on every element.
	anywhereKeys = `^@(xmlns(:|$)|xsi:type$)`
)

// element returns a reference to the schema of one occurrence of e.
// Elements share the definition of their type unless they add something to it.
func (x *exporter) element(e *grammar.Element) *node {
	t := e.Type
	s, name := subject{typ: t, role: ".element"}, x.typeName(e)
	switch {
	case e.Nillable || e.Value != nil || e.Block != 0 && x.substitutes(e) != nil:
		s, name = subject{element: e, role: ".element"}, x.defName(e.Namespace, e.Name)
	case t.Complex && x.substitutes(e) == nil && !t.Any && !t.Abstract:
		return x.complexType(t, name)
	}
	return x.define(s, name, func() *node {
		forms := x.forms(e)
		if e.Nillable {
			forms = append(forms, x.nilled(t))
		}
		n := anyOf(forms...)
		if e.Value != nil && t.Simple != nil && !n.isNothing() {
			n.Default = &e.Value.Text
		}
		return n
	})
}

func (x *exporter) typeName(e *grammar.Element) string {
	if t := e.Type; t.Name != "" {
		return x.defName(t.Namespace, t.Name)
	}
	return x.defName(e.Namespace, e.Name)
}

// substitutes returns the other complex types that xsi:type may name on e.
func (x *exporter) substitutes(e *grammar.Element) (list []*grammar.Type) {
	if !e.Type.Complex || e.Type.Any {
		return nil // too many to list: see forms
	}
	for _, t := range x.complex {
		if t != e.Type && !t.Abstract && t.DerivesFrom(e.Type, e.Type.Block) {
			list = append(list, t)
		}
	}
	return list
}

// forms lists the shapes that e can have, other than nil.
func (x *exporter) forms(e *grammar.Element) []*node {
	t := e.Type
	if !t.Complex {
		return x.simpleForms(e)
	}
	form := func(t *grammar.Type, name string) *node {
		if e.Nillable || e.Value != nil {
			return x.object(t, e)
		}
		return x.complexType(t, name)
	}
	var forms []*node
	if !t.Abstract {
		forms = append(forms, form(t, x.typeName(e)))
	}
	if t.Any {
		forms = append(forms, &node{Type: types{"object"}, Required: []string{typeKey}})
	}
	for _, derived := range x.substitutes(e) {
		if derived.DerivesFrom(t, e.Block) {
			named := members{{typeKey, &node{Type: types{"string"}, Pattern: "(^|:)" + regexp.QuoteMeta(derived.Name) + "$"}}}
			forms = append(forms, &node{
				Type: types{"object"}, Properties: named, Required: []string{typeKey},
				AllOf: []*node{form(derived, x.defName(derived.Namespace, derived.Name))},
			})
		}
	}
	return forms
}

// simpleForms is a string, null if it may be empty, and the object that it becomes when it carries more than text.
func (x *exporter) simpleForms(e *grammar.Element) []*node {
	text := x.text(e.Type.Simple, e.Value)
	object := x.define(subject{role: "textWithAttributes"}, "", func() *node {
		return &node{
			Description: "An element of a simple type is an object only if it has an xsi:type or declares a namespace.",
			Type:        types{"object"},
			AnyOf: []*node{
				{Required: []string{typeKey}, PropertyNames: &node{Pattern: `^(@|#text$)`}},
				{PropertyNames: &node{Pattern: `^(@xmlns(:|$)|#text$)`}, Not: &node{PropertyNames: &node{Enum: []string{textKey}}}},
			},
		}
	})
	object.Type, object.Properties = types{"object"}, members{{textKey, text}}
	forms := []*node{text, object}
	if mayBeEmpty(e.Type.Simple, e) {
		forms = append(forms, ofType("null"))
	} else {
		object.Required = []string{textKey}
	}
	if e.Nillable {
		notNil := x.object(e.Type, e)
		notNil.Type, notNil.Required = types{"object"}, append(notNil.Required, nilKey)
		forms = append(forms, notNil)
	}
	return forms
}

// mayBeEmpty reports whether the text may be missing. A default then stands in, in XSD but not in the JSON.
func mayBeEmpty(t *datatype.Type, e *grammar.Element) bool {
	return e != nil && e.Value != nil || accepts(t, "")
}

// text returns the schema of an attribute's value or an element's text.
func (x *exporter) text(t *datatype.Type, value *decl.Value) *node {
	if value != nil && value.Fixed {
		if n := valuesSchema(t, []string{string(t.Normalize([]byte(value.Text), new([]byte)))}); n != nil {
			return n
		}
	}
	if name := x.simpleNames[t]; name != "" {
		return x.define(subject{simple: t}, name, func() *node { return simpleSchema(t) })
	}
	return simpleSchema(t)
}

func (x *exporter) complexType(t *grammar.Type, name string) *node {
	return x.define(subject{typ: t}, name, func() *node { return x.object(t, nil) })
}

// object returns the schema of an element of type t. It is given e when that is nillable or has a default.
func (x *exporter) object(t *grammar.Type, e *grammar.Element) *node {
	n := x.attributes(t)
	var value *decl.Value
	if e != nil {
		value = e.Value
		if e.Nillable {
			n.Properties = append(n.Properties, member{nilKey, &node{Enum: []string{"false", "0"}}})
		}
	}
	empty := t.Required == 0 && t.Content().Accepts(t.Content().Start())
	if t.Particle != nil {
		x.addChildren(n, t)
	}
	switch {
	case t.Simple != nil:
		n.Properties = append(n.Properties, member{textKey, x.text(t.Simple, value)})
		if !mayBeEmpty(t.Simple, e) {
			n.Required, empty = append(n.Required, textKey), false
		}
	case t.Mixed:
		n.Properties = append(n.Properties, member{textKey, &node{Type: types{"array"}, Items: ofType("string")}})
	}
	if n.separatePatterns(); empty {
		return orNull(n)
	}
	return n
}

// nilled is an element of type t with xsi:nil and no content.
func (x *exporter) nilled(t *grammar.Type) *node {
	n := x.attributes(t)
	n.Properties = append(n.Properties, member{nilKey, &node{Enum: []string{"true", "1"}}})
	n.Required = append(n.Required, nilKey)
	n.separatePatterns()
	retyped := &node{Type: types{"object"}, Required: []string{nilKey, typeKey}, PropertyNames: &node{Pattern: "^@"}}
	return anyOf(n, retyped)
}

// attributes returns an object that has the attributes of t and nothing else.
func (x *exporter) attributes(t *grammar.Type) *node {
	n := &node{Type: types{"object"}, AdditionalProperties: nothing()}
	add := func(a *grammar.Attribute) {
		key, schema := attributeKey(a), x.text(a.Type, a.Value)
		if a.Value != nil && !a.Required {
			schema.Default = &a.Value.Text
		}
		if n.Properties.find(key) == nil {
			n.Properties = append(n.Properties, member{key, schema})
		}
	}
	for _, a := range t.Attributes {
		add(a)
		if a.Required {
			n.Required = append(n.Required, attributeKey(a))
		}
	}
	others := anywhereKeys
	switch w := t.AnyAttribute; {
	case w == nil:
	case w.Process != decl.Strict:
		others = "^@"
	default:
		for _, ns := range x.grammar.Namespaces() {
			if w.Admits(ns) && ns != x.grammar.XSI() {
				for _, a := range ns.Attributes() {
					add(a)
				}
			}
		}
	}
	n.PatternProperties = members{{others, ofType("string")}}
	return n
}
