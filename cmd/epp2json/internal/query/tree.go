package query

import (
	"bytes"
	"cmp"
	"encoding/xml"

	"github.com/antchfx/xmlquery"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// A tree is a message as xmlquery's nodes, built from our own scanner's tokens.
type tree struct {
	root     *xmlquery.Node
	elements map[*xmlquery.Node]*element
	texts    map[*xmlquery.Node]int // offsets

	// The message's namespaces by their usual prefix, and by the one it declares
	// first. The first tells which of two versions, as of secDNS, is meant.
	usual, declared map[string]string
}

// An element is the place of a node in the message.
type element struct {
	node                *xmlquery.Node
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

// namespaces knows the usual prefixes.
type namespaces struct{ set *schema.Set }

func (n namespaces) grammar() *grammar.Grammar {
	if n.set == nil {
		return (*grammar.Grammar)(schema.EPP())
	}
	return (*grammar.Grammar)(n.set)
}

func (n namespaces) uri(prefix string) string {
	if ns := n.grammar().Prefixed([]byte(prefix)); ns != nil {
		return ns.URI
	}
	return ""
}

func (n namespaces) prefix(uri string) string {
	if ns := n.grammar().Namespace([]byte(uri)); ns != nil {
		return ns.Prefix
	}
	return ""
}

// undeclared stands for the namespace of a prefix that has none. No XML can declare it.
func undeclared(prefix string) string { return "\x01" + prefix }

type builder struct {
	tree
	names   namespaces
	scanner xmlscan.Scanner
	scope   xmlns.Scope[string]
}

// parse builds the tree of a well-formed message. When redacting, the tree never
// holds a secret, so that no expression can bring one out.
func (s *selector) parse(message []byte) *tree {
	b := builder{names: s.names, tree: tree{
		root:     &xmlquery.Node{Type: xmlquery.DocumentNode},
		elements: map[*xmlquery.Node]*element{}, texts: map[*xmlquery.Node]int{},
		usual: map[string]string{}, declared: map[string]string{},
	}}
	scanner := &b.scanner
	scanner.Reset(message)
	for parent := b.root; ; {
		kind := scanner.Next()
		if kind != xmlscan.Start && kind != xmlscan.End {
			return &b.tree
		}
		e := b.elements[parent]
		value := scanner.Text
		if leaf := kind == xmlscan.End && parent.FirstChild == nil; !leaf && scanner.Blank {
			value = nil
		} else if leaf && !s.options.Lossless {
			value = tojson.TrimLayout(value)
		}
		if len(value) > 0 {
			text := &xmlquery.Node{Type: xmlquery.TextNode, Data: string(value)}
			if s.options.Redact && e.secret {
				text.Data = fault.Redacted
			}
			b.texts[text] = scanner.TextOffset
			xmlquery.AddChild(parent, text)
		}
		if kind == xmlscan.Start {
			child := b.element(e)
			xmlquery.AddChild(parent, child)
			parent = child
		} else {
			e.end = scanner.Offset()
			b.scope.Unwind(e.mark)
			parent = parent.Parent
		}
	}
}

// element makes the node of the start tag that the scanner is at.
func (b *builder) element(parent *element) *xmlquery.Node {
	s := &b.scanner
	e := &element{
		parent: parent, start: s.TagOffset, nameEnd: s.TagOffset + 1 + len(s.Name),
		secret: parent != nil && parent.secret || fault.IsSecret(s.Name), mark: b.scope.Mark(),
	}
	for _, attr := range s.Attrs {
		if prefix, ok := xmlns.Declared(attr.Name); ok {
			d := declaration{string(prefix), string(attr.Value)}
			e.declarations = append(e.declarations, d)
			b.scope.Bind(prefix, d.uri)
			b.declared[d.prefix] = cmp.Or(b.declared[d.prefix], d.uri)
		}
	}
	node := &xmlquery.Node{Type: xmlquery.ElementNode}
	node.Prefix, node.Data, node.NamespaceURI = b.resolve(s.Name)
	for _, attr := range s.Attrs {
		if _, ok := xmlns.Declared(attr.Name); ok {
			continue
		}
		a := xmlquery.Attr{Name: xml.Name{Local: string(attr.Name)}, Value: string(attr.Value)}
		if bytes.IndexByte(attr.Name, ':') > 0 {
			a.Name.Space, a.Name.Local, a.NamespaceURI = b.resolve(attr.Name)
		}
		node.Attr = append(node.Attr, a)
	}
	e.node, b.elements[node] = node, e
	return node
}

// resolve gives a name its usual prefix, and none in EPP's own namespace, so
// that a name without a prefix in an expression does not depend on the sender.
func (b *builder) resolve(name []byte) (prefix, local, uri string) {
	p, l := xmlns.Split(name)
	prefix, local = string(p), string(l)
	uri, _ = b.scope.Lookup(p)
	if uri == "" && prefix != "" {
		uri = cmp.Or(b.names.uri(prefix), undeclared(prefix))
	}
	if usual := b.names.prefix(uri); usual != "" {
		prefix, b.usual[usual] = usual, cmp.Or(b.usual[usual], uri)
	}
	if uri == xmlns.EPP {
		prefix = ""
	}
	return prefix, local, uri
}
