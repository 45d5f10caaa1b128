package jsonschema

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A model is a content model seen as keys. A JSON object has no order, so all
// that is left of it is which keys go together, and how long each array is.
type model struct {
	root      *term
	declared  []string // in the order of the XSD
	elements  map[string][]*grammar.Element
	wildcards []*grammar.Wildcard
}

// otherKey stands for all keys that only a wildcard matches.
const otherKey = "*"

// A term is a key, or else a group.
type term struct {
	key      string
	choice   bool
	items    []*term
	min, max int
}

func newModel(root *grammar.Particle) *model {
	m := &model{elements: map[string][]*grammar.Element{}}
	m.collect(root)
	m.declared = distinct(m.declared)
	m.root = m.term(root)
	return m
}

func (m *model) collect(p *grammar.Particle) {
	switch p.Kind {
	case decl.OneElement:
		for _, e := range concrete(p.Element) {
			key := elementKey(e)
			m.declared, m.elements[key] = append(m.declared, key), append(m.elements[key], e)
		}
	case decl.AnyElement:
		m.wildcards = append(m.wildcards, p.Wildcard)
	}
	for _, item := range p.Items {
		m.collect(item)
	}
}

func concrete(head *grammar.Element) []*grammar.Element {
	return slices.DeleteFunc(head.Substitutes(), func(e *grammar.Element) bool { return e.Abstract })
}

// term turns a substitution group and a wildcard into a choice among the keys that they match.
func (m *model) term(p *grammar.Particle) *term {
	t := &term{choice: p.Kind != decl.Sequence && p.Kind != decl.All, min: p.Min, max: p.Max}
	var keys []string
	switch p.Kind {
	case decl.OneElement:
		for _, e := range concrete(p.Element) {
			keys = append(keys, elementKey(e))
		}
	case decl.AnyElement:
		for _, key := range m.declared {
			if m.admits(p.Wildcard, key) {
				keys = append(keys, key)
			}
		}
		keys = append(keys, otherKey)
	}
	if keys = distinct(keys); len(keys) == 1 {
		return &term{key: keys[0], min: p.Min, max: p.Max}
	}
	for _, key := range keys {
		t.items = append(t.items, &term{key: key, min: 1, max: 1})
	}
	for _, item := range p.Items {
		t.items = append(t.items, m.term(item))
	}
	return t
}

func (m *model) admits(w *grammar.Wildcard, key string) bool {
	return slices.ContainsFunc(m.elements[key], func(e *grammar.Element) bool { return w.Admits(e.Namespace) })
}

// keys lists the keys within t, once for each place where they stand.
func (t *term) keys() []string {
	if t.key != "" {
		return []string{t.key}
	}
	var keys []string
	for _, item := range t.items {
		keys = append(keys, item.keys()...)
	}
	return keys
}

// count returns how often key occurs in t: at least, at least if at all, and at most.
func (t *term) count(key string) (least, ifAny, most int) {
	ifAny = decl.Unbounded
	if t.key == key {
		least, ifAny, most = 1, 1, 1
	}
	for i, item := range t.items {
		l, a, m := item.count(key)
		switch ifAny = min(ifAny, a); {
		case !t.choice || i == 0:
			least, most = capped(int64(least)+int64(l)), capped(int64(most)+int64(m))
		default:
			least, most = min(least, l), max(most, m)
		}
	}
	ifAny = max(ifAny, capped(int64(least)*int64(max(t.min, 1))))
	return capped(int64(least) * int64(t.min)), ifAny, capped(int64(most) * int64(t.max))
}

func capped(n int64) int { return int(min(n, decl.Unbounded)) }

// addChildren gives object the properties and conditions for the children of t.
func (x *exporter) addChildren(object *node, t *grammar.Type) {
	m := newModel(t.Particle)
	attributes := object.Required
	for _, key := range m.declared {
		object.Properties = append(object.Properties, member{key, x.child(t, m, key)})
	}
	_, _, others := m.root.count(otherKey)
	if slices.ContainsFunc(m.wildcards, func(w *grammar.Wildcard) bool { return w.Process != decl.Strict }) {
		// Without its declarations a prefix says nothing sure about a namespace, so nothing is checked.
		object.PatternProperties = append(object.PatternProperties, member{"^[^@#]", anything()})
	} else if m.wildcards != nil {
		object.AdditionalProperties = x.undeclared()
		for _, property := range x.globalProperties(m.anyWildcard(x.grammar), others > 1) {
			if object.Properties.find(property.key) == nil {
				object.Properties = append(object.Properties, property)
			}
		}
	}
	object.and(m.conditions(m.root, nil, false))
	if m.declared == nil && 0 < others && others < decl.Unbounded {
		// Keys can be counted only when it is known how many of them are not children.
		known := &node{Pattern: "^[^@#]"}
		if attributes != nil {
			known = anyOf(known, &node{Enum: attributes})
		}
		object.and(&node{If: &node{PropertyNames: known}, Then: &node{MaxProperties: len(attributes) + others}})
	}
}

// undeclared is what a strict wildcard takes without a declaration: an element that names its own type.
func (x *exporter) undeclared() *node {
	return x.define(subject{role: "undeclaredElement"}, "", func() *node {
		one := &node{Type: types{"object"}, Required: []string{typeKey}}
		n := anyOf(one, &node{Type: types{"array"}, Items: one, MinItems: 1})
		n.Description = "An element that no schema declares is allowed here only with an xsi:type."
		return n
	})
}

// anyWildcard admits the known namespaces that any wildcard of m does.
func (m *model) anyWildcard(g *grammar.Grammar) *grammar.Wildcard {
	union := new(grammar.Wildcard)
	for _, ns := range g.Namespaces() {
		if slices.ContainsFunc(m.wildcards, func(w *grammar.Wildcard) bool { return w.Admits(ns) }) {
			union.Namespaces = append(union.Namespaces, ns)
		}
	}
	return union
}

// child returns the schema of a declared key: an array if the element may repeat.
func (x *exporter) child(t *grammar.Type, m *model, key string) *node {
	if slices.ContainsFunc(m.wildcards, func(w *grammar.Wildcard) bool { return m.admits(w, key) }) {
		return anything() // a wildcard may match this name too, with another type or none
	}
	elements := m.elements[key]
	one := x.oneOfElements(elements)
	_, least, most := m.root.count(key)
	array := &node{Type: types{"array"}, Items: one, MinItems: least, MaxItems: most % decl.Unbounded}
	switch {
	case !slices.ContainsFunc(elements, func(e *grammar.Element) bool { return !repeats(t, e) }):
		return array
	case most > 1: // elements of two namespaces have this key
		return anyOf(one, array)
	}
	return one
}

// repeats reports whether the stable form has an array for a child of t.
func repeats(t *grammar.Type, child *grammar.Element) bool {
	return t.Content().Child(child.Namespace, []byte(child.Name)).Repeats
}
