package example

import (
	"bytes"
	"encoding/xml"
	"maps"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

type node struct {
	namespace  *grammar.Namespace
	name, text string
	attributes []attribute
	children   []*node
}

type attribute struct {
	namespace   *grammar.Namespace // may be nil
	name, value string
}

// document writes n as the root. Its namespace is the default one, and the others have their usual prefixes.
func (n *node) document() []byte {
	var out bytes.Buffer
	n.write(&out, n.namespace, map[string]string{"": ""})
	return out.Bytes()
}

// write declares each namespace that scope, which holds URIs by prefix, lacks.
func (n *node) write(out *bytes.Buffer, root *grammar.Namespace, scope map[string]string) {
	var attributes []attribute
	qualified := func(prefix, uri, name string) string {
		declaration := "xmlns"
		if prefix != "" {
			name, declaration = prefix+":"+name, "xmlns:"+prefix
		}
		if scope[prefix] != uri && prefix != "xml" {
			scope = maps.Clone(scope)
			scope[prefix], attributes = uri, append(attributes, attribute{name: declaration, value: uri})
		}
		return name
	}
	prefix := n.namespace.Prefix
	if n.namespace == root {
		prefix = ""
	}
	tag := qualified(prefix, n.namespace.URI, n.name)
	for _, a := range n.attributes {
		if a.namespace != nil && a.namespace.URI != "" {
			a.name = qualified(a.namespace.Prefix, a.namespace.URI, a.name)
		}
		attributes = append(attributes, a)
	}

	out.WriteString("<" + tag)
	for _, a := range attributes {
		out.WriteString(" " + a.name + `="`)
		xml.EscapeText(out, []byte(a.value))
		out.WriteByte('"')
	}
	out.WriteByte('>')
	xml.EscapeText(out, []byte(n.text))
	for _, child := range n.children {
		child.write(out, root, scope)
	}
	out.WriteString("</" + tag + ">")
}
