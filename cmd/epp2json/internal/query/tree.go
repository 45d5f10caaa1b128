package query

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/xpath"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A tree is a message as XPath sees it.
type tree struct {
	*xpath.Document
	elements []*element // by node; nil for other kinds
	grammar  *grammar.Grammar

	// The message's namespaces by their usual prefix, and by the one it declares
	// first. The first tells which of two versions, as of secDNS, is meant.
	usual, declared map[string]string
}

// namespace binds a prefix of an expression to its usual namespace if the message uses that, and else as the message
// does. So fee: also finds a draft of that extension, and domain: a registry's own variant.
func (t *tree) namespace(prefix string) string {
	return cmp.Or(t.usual[prefix], t.declared[prefix], undeclared(prefix))
}

// known returns the namespace that has this usual prefix, or "".
func (t *tree) known(prefix string) string {
	if prefix == "xml" {
		return xmlns.XML
	}
	if ns := t.grammar.Prefixed([]byte(prefix)); ns != nil {
		return ns.URI
	}
	return ""
}

// undeclared stands for the namespace of a prefix that has none. No XML can declare it.
func undeclared(prefix string) string { return "\x01" + prefix }

// An element is the place of a node in the message.
type element struct {
	name                xpath.Name
	parent              *element
	start, nameEnd, end int
	declarations        []declaration
	secret              bool // it is a secret, or inside one
	mark                int  // of the scope around it
}

type declaration struct{ prefix, uri string }

// bind puts all the declarations that are in force inside e, which may be nil, into scope.
func (e *element) bind(scope *xmlns.Scope[string]) {
	if e != nil {
		e.parent.bind(scope)
		for _, d := range e.declarations {
			scope.Bind([]byte(d.prefix), d.uri)
		}
	}
}

type builder struct {
	tree
	nodes          xpath.Builder
	room           []element // backs elements, and never grows within a message
	namespaceNodes bool
	scanner        xmlscan.Scanner
	scope          xmlns.Scope[string]

	redact  bool
	secrets secret.Names
	echoes  *secret.Echoes
}

// parse builds the tree of a well-formed message. When redacting, the tree never
// holds a secret, so that no expression can bring one out. It is valid until the next call.
func (s *selector) parse(message []byte) *tree {
	b, tags := &s.builder, bytes.Count(message, []byte("<"))
	b.nodes.Reset(tags)
	b.elements, b.room = b.elements[:0], slices.Grow(b.room[:0], tags-bytes.Count(message, []byte("</")))
	clear(b.usual)
	clear(b.declared)
	scanner := &b.scanner
	scanner.Reset(message)
	var open *element
	for last, kind := xmlscan.End, scanner.Next(); kind == xmlscan.Start || kind == xmlscan.End; last, kind = kind, scanner.Next() {
		value := scanner.Text
		if leaf := last == xmlscan.Start && kind == xmlscan.End; !leaf && scanner.Blank {
			value = nil
		} else if leaf && !s.options.Lossless {
			value = tojson.TrimLayout(value)
		}
		if len(value) > 0 {
			b.nodes.Text(b.shown(value, open.secret))
		}
		if kind == xmlscan.Start {
			open = b.element(open)
		} else {
			b.nodes.Close()
			b.scope.Unwind(open.mark)
			open.end, open = scanner.Offset(), open.parent
		}
	}
	b.Document = b.nodes.Document()
	return &b.tree
}

func (b *builder) shown(value []byte, isSecret bool) []byte {
	switch {
	case !b.redact || len(value) == 0:
		return value
	case isSecret:
		return []byte(secret.Redacted)
	}
	return b.echoes.Append(nil, value)
}

// element opens the node of the start tag that the scanner is at.
func (b *builder) element(parent *element) *element {
	s := &b.scanner
	b.room = append(b.room, element{
		parent: parent, start: s.TagOffset, nameEnd: s.TagOffset + 1 + len(s.Name), mark: b.scope.Mark(),
		secret: b.redact && (parent != nil && parent.secret || b.secrets.Has(s.Parent(), s.Name)),
	})
	e := &b.room[len(b.room)-1]
	for _, attr := range s.Attrs {
		if prefix, ok := xmlns.Declared(attr.Name); ok {
			d := declaration{string(prefix), string(attr.Value)}
			e.declarations = append(e.declarations, d)
			b.scope.Bind(prefix, d.uri)
			b.declared[d.prefix] = cmp.Or(b.declared[d.prefix], d.uri)
		}
	}
	e.name = b.resolve(s.Name)
	others := int(b.nodes.Open(e.name)) - len(b.elements)
	if b.elements = append(append(b.elements, make([]*element, others)...), e); b.namespaceNodes {
		b.addNamespaces(e)
	}
	for _, attr := range s.Attrs {
		if _, ok := xmlns.Declared(attr.Name); ok {
			continue
		}
		name, value := xpath.Name{Local: string(attr.Name)}, attr.Value
		if bytes.IndexByte(attr.Name, ':') > 0 {
			name = b.resolve(attr.Name)
		}
		if b.redact && !secret.IsMarkup(attr.Name) {
			value = b.shown(value, b.secrets.Has(nil, attr.Name))
		}
		b.nodes.Attribute(name, string(value))
	}
	return e
}

func (b *builder) addNamespaces(e *element) {
	b.nodes.Namespace("xml", xmlns.XML)
	for seen := map[string]bool{"xml": true}; e != nil; e = e.parent {
		for _, d := range e.declarations {
			if !seen[d.prefix] && d.uri != "" {
				b.nodes.Namespace(d.prefix, d.uri)
			}
			seen[d.prefix] = true
		}
	}
}

// resolve gives a name its usual prefix, and none in EPP's own namespace, so
// that a name without a prefix in an expression does not depend on the sender.
func (b *builder) resolve(name []byte) xpath.Name {
	prefix, local := xmlns.Split(name)
	n := xpath.Name{Prefix: string(prefix), Local: string(local)}
	if n.URI, _ = b.scope.Lookup(prefix); n.URI == "" && n.Prefix != "" {
		n.URI = cmp.Or(b.known(n.Prefix), undeclared(n.Prefix))
	}
	if ns := b.grammar.Namespace([]byte(n.URI)); ns != nil && ns.Prefix != "" {
		n.Prefix, b.usual[ns.Prefix] = ns.Prefix, cmp.Or(b.usual[ns.Prefix], n.URI)
	}
	if n.URI == xmlns.EPP {
		n.Prefix = ""
	}
	return n
}
