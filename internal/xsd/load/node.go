package load

import (
	"fmt"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A node is an element of an XSD. Annotations, and attributes of other
// namespaces, say nothing about validity and are left out.
type node struct {
	decl.Pos
	name     string // the local name; outside XSD's namespace, {URI} and the local name
	attrs    []pair
	prefixes []pair // those that it declares
	parent   *node
	children []*node
}

type pair struct{ name, value string }

// parse returns the root of an XSD file.
func parse(file string, src []byte) (*node, error) {
	src, f := charset.XML(src, nil, new([]byte))
	if f == nil {
		src, f = withoutDoctype(src)
	}
	cursor := fault.NewCursor(src)
	at := func(offset int) decl.Pos {
		line, _ := cursor.Position(offset)
		return decl.Pos{File: file, Line: line}
	}
	if f != nil {
		return nil, at(f.Offset).Errorf("%s", forSchema(f))
	}

	var s xmlscan.Scanner
	s.Reset(src)
	top := &node{prefixes: []pair{{"", ""}, {"xml", decl.XML}}}
	for open := top; ; {
		switch s.Next() {
		case xmlscan.Start:
			open = newNode(open, &s, at(s.TagOffset))
			if open.name != "annotation" || open.parent == top {
				open.parent.children = append(open.parent.children, open)
			}
		case xmlscan.End:
			open = open.parent
		case xmlscan.Done:
			return top.children[0], nil
		default:
			return nil, at(s.Fault().Offset).Errorf("%s", forSchema(s.Fault()))
		}
	}
}

// forSchema words a fault for an XSD, to which --encoding does not apply.
func forSchema(f *fault.Fault) string {
	if cause, advice, _ := strings.Cut(f.Message, ";"); strings.Contains(advice, "--encoding") {
		return cause + "; save the file as UTF-8, or declare its encoding"
	}
	return f.Message
}

func newNode(parent *node, s *xmlscan.Scanner, pos decl.Pos) *node {
	n := &node{Pos: pos, parent: parent}
	for _, a := range s.Attrs {
		if prefix, ok := xmlns.Declared(a.Name); ok {
			n.prefixes = append(n.prefixes, pair{string(prefix), string(a.Value)})
		} else if !slices.Contains(a.Name, ':') {
			n.attrs = append(n.attrs, pair{string(a.Name), string(a.Value)})
		}
	}
	prefix, local := xmlns.Split(s.Name)
	n.name = string(local)
	if uri, _ := n.namespace(string(prefix)); uri != decl.XS {
		n.name = fmt.Sprintf("{%s}%s", uri, local)
	}
	return n
}

func lookup(pairs []pair, name string) (string, bool) {
	for _, p := range pairs {
		if p.name == name {
			return p.value, true
		}
	}
	return "", false
}

// namespace returns the URI that a prefix stands for at n.
func (n *node) namespace(prefix string) (string, bool) {
	for ; n != nil; n = n.parent {
		if uri, ok := lookup(n.prefixes, prefix); ok {
			return uri, true
		}
	}
	return "", false
}

// prefixOf returns a prefix that n binds to a URI, or "".
func (n *node) prefixOf(uri string) string {
	for _, p := range n.prefixes {
		if p.value == uri && isNCName(p.name) {
			return p.name
		}
	}
	return ""
}

func (n *node) has(attribute string) bool {
	_, ok := lookup(n.attrs, attribute)
	return ok
}

// token returns an attribute's value without the white space around it, or "".
func (n *node) token(attribute string) string {
	value, _ := lookup(n.attrs, attribute)
	return strings.Trim(value, " \t\r\n")
}

// symbol names a global declaration, such as "type labelType". No two in a namespace may share it.
func (n *node) symbol() string {
	if n.name == "simpleType" || n.name == "complexType" {
		return "type " + n.token("name")
	}
	return n.name + " " + n.token("name")
}

func isNCName(name string) bool { return xmlscan.IsName([]byte(name)) && !strings.Contains(name, ":") }
