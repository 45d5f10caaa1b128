package xpath

import (
	"slices"
	"strings"
)

// A Node is the number of a node in its document. Numbers ascend in document order.
type Node int32

const root Node = 0

// A Kind is a type of node. A document has no comments or processing instructions.
type Kind uint8

const (
	Root Kind = iota
	Element
	Text
	Attribute
	Namespace
)

// A Name is that of an element or attribute. A namespace node has its prefix for Local.
type Name struct{ Prefix, Local, URI string }

func (n Name) String() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

type node struct {
	Name
	kind  Kind
	value string
	// A node's namespaces and attributes follow it. Its descendants, with theirs, stand from content to end.
	parent, content, end Node
}

// A Document is a tree of nodes.
type Document struct{ nodes []node }

// Kind returns the type of a node.
func (d *Document) Kind(n Node) Kind { return d.nodes[n].kind }

// Text returns the string-value of a node.
func (d *Document) Text(n Node) string { return d.nodes[n].value }

// isChild reports whether a node is among its parent's children, as attributes and namespaces are not.
func (d *Document) isChild(n Node) bool { return d.Kind(n) == Element || d.Kind(n) == Text }

// A Builder makes a [Document] from its nodes in document order. Call Reset first.
type Builder struct {
	nodes  []node
	open   Node
	starts []int           // in text, of the open elements
	text   strings.Builder // an element's string-value is a piece of it
}

// Reset starts a document with its root node, and room for so many more. It takes the memory of the last document.
func (b *Builder) Reset(room int) {
	*b = Builder{nodes: append(slices.Grow(b.nodes[:0], 1+room), node{content: 1}), starts: b.starts[:0]}
}

// Open starts an element. Its namespaces must come next, then its attributes.
func (b *Builder) Open(name Name) Node {
	b.open, b.starts = b.add(Element, name, ""), append(b.starts, b.text.Len())
	return b.open
}

// Namespace adds a binding that is in force at the open element.
func (b *Builder) Namespace(prefix, uri string) {
	n := b.add(Namespace, Name{Local: prefix}, uri)
	b.nodes[b.open].content = n + 1
}

// Attribute adds an attribute to the open element.
func (b *Builder) Attribute(name Name, value string) {
	n := b.add(Attribute, name, value)
	b.nodes[b.open].content = n + 1
}

// Text adds a text node.
func (b *Builder) Text(text []byte) {
	b.text.Write(text)
	b.add(Text, Name{}, b.text.String()[b.text.Len()-len(text):])
}

// Close ends the open element.
func (b *Builder) Close() {
	e, last := &b.nodes[b.open], len(b.starts)-1
	e.end, e.value = Node(len(b.nodes)), b.text.String()[b.starts[last]:]
	b.open, b.starts = e.parent, b.starts[:last]
}

// Document returns the document, once all its elements are closed.
func (b *Builder) Document() *Document {
	b.nodes[root].end, b.nodes[root].value = Node(len(b.nodes)), b.text.String()
	return &Document{b.nodes}
}

func (b *Builder) add(kind Kind, name Name, value string) Node {
	n := Node(len(b.nodes))
	b.nodes = append(b.nodes, node{Name: name, kind: kind, value: value, parent: b.open, content: n + 1, end: n + 1})
	return n
}
