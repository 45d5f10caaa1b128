package jsonschema

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A side writes the types of requests, or those of replies.
//
// A request has what people write: text alone where no attribute is needed, one item without its array, and numbers.
// A reply is in the stable form, and its values are not constrained beyond their enumerations, since a registry's
// response is delivered even when it is invalid.
//
// Neither has patternProperties, which generators turn into an object that takes any key, or a default, which makes
// them take the key for granted.
type side struct {
	*exporter
	request bool
}

// signatures is the namespace of XML Signature, which has twenty types, and nothing that people read or write.
const signatures = "http://www.w3.org/2000/09/xmldsig#"

func (s side) role() string {
	if s.request {
		return "Input"
	}
	return ""
}

// element returns the type of one occurrence of e, in a parent of the given namespace.
func (s side) element(e *grammar.Element, parent *grammar.Namespace) *node {
	t := e.Type
	declares := e.Namespace != parent && e.Namespace.URI != xmlns.EPP
	var n *node
	switch {
	case e.Name == "authInfo" && t.Simple == nil && slices.Contains(s.plainAuthInfo, e.Namespace.URI):
		if s.request {
			return ofType("string")
		}
		return orNull(closed(members{{textKey, ofType("string")}}))
	case t.Any && s.request:
		return &node{Description: "Any content; null for none."}
	case t.Any, e.Namespace.URI == signatures:
		return orNull(open(nil))
	case declares:
		// Below an element of EPP's own, the stable form cannot have declared the prefix yet.
		always, name := parent.URI == xmlns.EPP, s.defName(e.Namespace, e.Name)
		if !always {
			name = s.defName(parent, name)
		}
		n = s.define(subject{element: e, role: s.role(), within: parent}, Identifier(name), func() *node {
			object := s.declaring(s.object(e), e.Namespace, always)
			if always {
				s.withHints(object)
			}
			return s.forms(e, object, !always)
		})
	case !t.HasAttributes() && t.Simple != nil:
		n = s.forms(e, nothing(), true)
	default:
		name := e.Name
		if t.Namespace == e.Namespace {
			name = strings.TrimSuffix(t.Name, "Type")
		}
		about := subject{typ: t, role: s.role(), within: e.Namespace}
		if e.Value != nil {
			about.element = e
		}
		n = s.define(about, Identifier(s.defName(e.Namespace, name)), func() *node { return s.forms(e, s.object(e), true) })
	}
	if e.Nillable {
		nilled := s.declaring(s.attributes(t), s.grammar.XSI(), false)
		if declares {
			s.declaring(nilled, e.Namespace, false)
		}
		nilled.Properties.set(nilKey, oneOfStrings("true", "1"))
		nilled.Required = append(nilled.Required, nilKey)
		n = anyOf(n, nilled)
	}
	return n
}

// forms adds to an element's object the shorter forms that it can take: text alone, and null.
// Bare says that in a reply it need not declare its namespace.
func (s side) forms(e *grammar.Element, object *node, bare bool) *node {
	t := e.Type
	if !s.request && !bare || slices.ContainsFunc(object.Required, func(key string) bool { return key[0] == '@' }) {
		return object
	}
	n := object
	switch {
	case t.Simple != nil && (s.request || !t.HasAttributes()):
		n = anyOf(s.value(t.Simple), object)
	case t.Mixed && s.request:
		n = anyOf(ofType("string"), object)
	}
	if t.Simple != nil && !mayBeEmpty(t.Simple, e) || !t.Content().Accepts(t.Content().Start()) {
		return n
	}
	return orNull(n)
}

// declaring gives an object the key that declares ns. A request needs it only where the prefix usually means another.
func (s side) declaring(object *node, ns *grammar.Namespace, alwaysInReply bool) *node {
	key := strings.TrimSuffix("@xmlns:"+ns.Prefix, ":")
	if object.Properties.find(key) != nil {
		return object
	}
	object.Properties = slices.Insert(object.Properties, 0, member{key, oneOfStrings(ns.URI)})
	if ambiguous := ns.Prefix != "" && s.grammar.Prefixed([]byte(ns.Prefix)) != ns; s.request && ambiguous || !s.request && alwaysInReply {
		object.Required = slices.Insert(object.Required, 0, key)
	}
	return object
}

// withHints lets an object of a request say where its XSD is, as many commands that were written in XML do.
// The stable form drops that.
func (s side) withHints(object *node) *node {
	if s.request {
		object.Properties.set("@xmlns:xsi", ofType("string"))
		object.Properties.set("@xsi:schemaLocation", ofType("string"))
	}
	return object
}

// attributes returns an object with the attributes of t, which is open if t is meant to be extended.
func (s side) attributes(t *grammar.Type) *node {
	n := closed(nil)
	if t.AnyAttribute != nil || t.Abstract {
		n = open(nil)
	}
	for _, a := range t.Attributes {
		n.Properties.set(attributeKey(a), s.value(a.Type))
		if a.Required {
			n.Required = append(n.Required, attributeKey(a))
		}
		if a.Namespace.URI != "" && a.Namespace != s.grammar.XML() {
			s.declaring(n, a.Namespace, false)
		}
	}
	return n
}

func (s side) object(e *grammar.Element) *node {
	t := e.Type
	n := s.attributes(t)
	switch texts := (&node{Type: types{"array"}, Items: ofType("string")}); {
	case t.Simple != nil:
		n.Properties.set(textKey, s.value(t.Simple))
		if !mayBeEmpty(t.Simple, e) {
			n.Required = append(n.Required, textKey)
		}
	case t.Mixed && s.request:
		n.Properties.set(textKey, anyOf(ofType("string"), texts))
	case t.Mixed:
		n.Properties.set(textKey, texts)
	}
	if t.Particle == nil {
		return n
	}

	m := newModel(t.Particle)
	for _, key := range m.declared {
		n.Properties.set(key, s.child(e, m, key))
	}
	if m.wildcards != nil {
		n.AdditionalProperties = anything()
	}
	conditions := new(node)
	conditions.and(m.conditions(m.root, nil, false))
	n.Required, conditions.Required = append(n.Required, conditions.Required...), nil
	if s.request && (conditions.OneOf != nil || conditions.AllOf != nil) {
		n.demand(conditions)
	}
	return n
}

func (s side) child(parent *grammar.Element, m *model, key string) *node {
	elements := m.elements[key]
	one := s.anyOfElements(elements, parent.Namespace)
	if !repeats(parent.Type, elements[0]) {
		return one
	}
	array := &node{Type: types{"array"}, Items: one}
	if !s.request {
		return array
	}
	least, _, most := m.root.count(key)
	array.MinItems, array.MaxItems = least, most%decl.Unbounded
	return anyOf(one, array)
}

// anyOfElements accepts any of the declarations that have one key.
func (s side) anyOfElements(elements []*grammar.Element, parent *grammar.Namespace) *node {
	var list []*node
	for i, e := range elements {
		if !slices.ContainsFunc(elements[:i], func(o *grammar.Element) bool { return o.Type == e.Type && o.Namespace == e.Namespace }) {
			list = append(list, s.element(e, parent))
		}
	}
	return anyOf(list...)
}

// value returns the type of an attribute's value or an element's text.
func (s side) value(t *datatype.Type) *node {
	d, n := t.Describe(), simpleSchema(t)
	if d.Enumeration != nil {
		n = oneOfStrings(distinct(d.Enumeration)...)
	}
	switch {
	case !s.request:
		return &node{Description: n.Description, Type: n.Type, Enum: n.Enum}
	case d.Kind == datatype.Boolean:
		return anyOf(n, ofType("boolean"))
	case d.Integer && d.Enumeration == nil: // other decimals stay strings: a float would change an amount of money
		return anyOf(n, &node{Type: types{"integer"}, Minimum: limit(d.Lower, 1, d.TotalDigits), Maximum: limit(d.Upper, -1, d.TotalDigits)})
	}
	return n
}

// maxSafeDigits is the length of an integer that any reader of JSON holds exactly.
const maxSafeDigits = 15

// limit returns the last number within a bound that is safe to write without quotes.
func limit(b *datatype.Bound, inward, totalDigits int) json.Number {
	last := integerBound(b, inward, min(totalDigits, maxSafeDigits))
	if last.negative {
		return json.Number("-" + last.digits)
	}
	return json.Number(last.digits)
}

// Identifier makes a name such as "secDNS-1.0:dsData" fit for a type in any language: SecDNS10DsData.
func Identifier(name string) string {
	var out strings.Builder
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	}) {
		out.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	if out.Len() == 0 {
		return "Element"
	}
	return out.String()
}
