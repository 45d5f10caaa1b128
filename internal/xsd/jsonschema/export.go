// Package jsonschema describes a grammar's messages in JSON Schema (draft 2020-12), in two ways.
//
// [Export] is for validators. It describes the stable JSON form, after the 13 rules of draft-wullink-rpp-json-00.
// Where JSON Schema cannot say what the XSD says, it allows more, never less.
//
// [Types] are for code generators. They leave out the rare forms that would make every value a union.
//
// Each keyword stands under the type that it applies to, as Ajv demands by default.
package jsonschema

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// Export returns the schema as indented JSON. The same grammar always gives the same bytes.
func Export(g *grammar.Grammar) ([]byte, error) {
	x := newExporter(g)
	roots := x.globalProperties(&grammar.Wildcard{Not: true}, false)
	slices.SortStableFunc(roots, func(a, b member) int { // "epp" comes first
		return strings.Count(a.key, ":") - strings.Count(b.key, ":")
	})
	return x.document("EPP message", "The stable JSON form of an EPP message, or of any other global element.", roots)
}

// document returns the schema of an object that has one of the roots, with all that has been defined.
func (x *exporter) document(title, description string, roots members) ([]byte, error) {
	root := &node{
		Schema: "https://json-schema.org/draft/2020-12/schema", Title: title, Description: description,
		Type: types{"object"}, Properties: roots, AdditionalProperties: nothing(), MinProperties: 1, MaxProperties: 1,
		Defs: x.defs,
	}
	slices.SortFunc(root.Defs, func(a, b member) int { return cmp.Compare(a.key, b.key) })

	compact, err := root.MarshalJSON()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := json.Indent(&out, compact, "", "  "); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

type exporter struct {
	grammar     *grammar.Grammar
	complex     []*grammar.Type // the named ones
	simpleNames map[*datatype.Type]string

	plainAuthInfo []string // namespaces; see Types.PlainAuthInfo

	base  string // starts each reference
	defs  members
	refs  map[subject]string
	taken map[string]bool
}

// A subject is what a definition is about: a type or an element, in one of its roles.
type subject struct {
	simple  *datatype.Type
	typ     *grammar.Type
	element *grammar.Element
	role    string // ends the definition's name

	within  *grammar.Namespace // that of the element which has typ
	message Message
}

func newExporter(g *grammar.Grammar) *exporter {
	x := &exporter{grammar: g, base: "#/$defs/", simpleNames: map[*datatype.Type]string{}, refs: map[subject]string{}, taken: map[string]bool{}}
	for _, ns := range g.Namespaces() {
		for _, t := range ns.Types() {
			if t.Complex {
				x.complex = append(x.complex, t)
			} else {
				x.simpleNames[t.Simple] = x.defName(ns, t.Name)
			}
		}
	}
	return x
}

// define returns a reference to the definition of s, and builds that the first time.
// The reference exists before build runs, so types may be recursive.
func (x *exporter) define(s subject, name string, build func() *node) *node {
	if x.refs[s] == "" {
		unique := name + s.role
		for n := 2; x.taken[unique]; n++ {
			unique = fmt.Sprint(name, s.role, n)
		}
		x.taken[unique] = true
		x.refs[s] = x.base + url.PathEscape(unique)
		schema := build()
		x.defs = append(x.defs, member{unique, schema})
	}
	return &node{Ref: x.refs[s]}
}

// defName is the usual prefix and the name. A namespace that lost its prefix to another adds its version.
func (x *exporter) defName(ns *grammar.Namespace, name string) string {
	if ns.Prefix == "" {
		return name
	}
	version := ""
	if x.grammar.Prefixed([]byte(ns.Prefix)) != ns {
		uri := strings.TrimSuffix(ns.URI, ".xsd")
		version = uri[len(strings.TrimRight(uri, "0123456789.-")):]
	}
	return ns.Prefix + version + ":" + name
}

func (x *exporter) sharesPrefix(ns *grammar.Namespace) bool {
	return slices.ContainsFunc(x.grammar.Namespaces(), func(other *grammar.Namespace) bool {
		return other != ns && other.Prefix == ns.Prefix
	})
}

func elementKey(e *grammar.Element) string {
	// EPP is the one namespace whose elements have no prefix in the stable form.
	if e.Namespace.URI == "" || e.Namespace.URI == xmlns.EPP {
		return e.Name
	}
	return e.Namespace.Prefix + ":" + e.Name
}

func attributeKey(a *grammar.Attribute) string {
	if a.Namespace.URI == "" {
		return "@" + a.Name
	}
	return "@" + a.Namespace.Prefix + ":" + a.Name
}

// globalProperties returns a property for each global element that a strict wildcard admits.
// One that may repeat follows the plain rule: an array only when there are several.
func (x *exporter) globalProperties(w *grammar.Wildcard, repeats bool) members {
	var keys []string
	byKey := map[string][]*grammar.Element{}
	for _, ns := range x.grammar.Namespaces() {
		for _, e := range ns.Elements() {
			if key := elementKey(e); w.Admits(ns) && !e.Abstract {
				keys, byKey[key] = append(keys, key), append(byKey[key], e)
			}
		}
	}
	var properties members
	for _, key := range distinct(keys) {
		elements := byKey[key]
		schema := x.oneOfElements(elements)
		if one := schema; repeats {
			schema = anyOf(one, &node{Type: types{"array"}, Items: one, MinItems: 1})
			if e := elements[0]; len(elements) == 1 {
				schema = x.define(subject{element: e, role: ".oneOrMore"}, x.defName(e.Namespace, e.Name), func() *node { return schema })
			}
		}
		properties = append(properties, member{key, schema})
	}
	return properties
}

// oneOfElements accepts any of several declarations that have one key. Where two
// namespaces share the prefix, an element's own declaration of it tells them apart.
func (x *exporter) oneOfElements(elements []*grammar.Element) *node {
	var schemas []*node
	for _, e := range elements {
		schema := x.element(e)
		if ns := e.Namespace; e.Global && x.sharesPrefix(ns) && ns.URI != xmlns.EPP {
			declared := &node{Type: types{"object"}, Properties: members{{"@xmlns:" + ns.Prefix, &node{Enum: []string{ns.URI}}}}}
			schema = &node{Ref: schema.Ref, If: ofType("object"), Then: declared}
		}
		if !slices.ContainsFunc(schemas, func(n *node) bool { return n.Ref == schema.Ref && n.Then == nil }) {
			schemas = append(schemas, schema)
		}
	}
	return anyOf(schemas...)
}
