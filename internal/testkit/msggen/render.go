package msggen

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"maps"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A Style is a way of writing a tree that does not change what it means.
type Style int

const (
	// Usual is compact, with the usual prefixes, each declared where it is first needed.
	Usual Style = iota
	// Renamed is indented, with made-up prefixes that the root declares, and has an xsi:schemaLocation.
	Renamed
	// Unprefixed changes the default namespace at each element that needs it, and has comments and CDATA.
	Unprefixed
)

// Render writes a tree as XML. A namespace without a schema has one prefix in all styles.
func (g *Generator) Render(root *Node, style Style) []byte {
	r := renderer{Generator: g, style: style, renamed: map[*grammar.Namespace]string{}}
	r.element(root, map[string]string{"xml": g.grammar.XML().URI}, 0)
	return r.out.Bytes()
}

type renderer struct {
	*Generator
	style   Style
	renamed map[*grammar.Namespace]string
	out     bytes.Buffer
}

func (r *renderer) prefix(ns *grammar.Namespace, ofElement bool) string {
	switch {
	case ns.URI == "" || ns == r.grammar.XML() || ns == r.unknown:
		return ns.Prefix
	case r.style == Renamed:
		if r.renamed[ns] == "" {
			r.renamed[ns] = fmt.Sprint("p", len(r.renamed))
		}
		return r.renamed[ns]
	case ofElement && (r.style == Unprefixed || ns.URI == xmlns.EPP):
		return ""
	}
	return ns.Prefix
}

// element writes n. Scope maps each prefix in force to its URI.
func (r *renderer) element(n *Node, scope map[string]string, depth int) {
	var declarations, attributes strings.Builder
	used := map[string]bool{}
	qualify := func(ns *grammar.Namespace, local string, ofElement bool) string {
		prefix := r.prefix(ns, ofElement)
		if prefix != "" && used[prefix] && scope[prefix] != ns.URI { // two versions share a prefix
			prefix += "2"
		}
		used[prefix] = true
		if (prefix != "" || ofElement) && scope[prefix] != ns.URI {
			scope = maps.Clone(scope)
			scope[prefix] = ns.URI
			fmt.Fprintf(&declarations, ` %s="%s"`, strings.TrimSuffix("xmlns:"+prefix, ":"), ns.URI)
		}
		return strings.TrimPrefix(prefix+":"+local, ":")
	}
	name := qualify(n.Namespace, n.Name, true)
	for _, a := range n.Attrs {
		if a.ValueSpace != nil {
			a.Value = qualify(a.ValueSpace, a.Value, a.ValueSpace.URI == "")
		}
		fmt.Fprintf(&attributes, ` %s="%s"`, qualify(a.Namespace, a.Name, false), escape(a.Value))
	}
	if r.style == Renamed && depth == 0 {
		fmt.Fprintf(&attributes, "\n  %s='urn:example:a a.xsd'", qualify(r.grammar.XSI(), "schemaLocation", false))
		for descendant := range n.all() {
			if ns := descendant.Namespace; ns != r.unknown && ns.URI != "" {
				qualify(ns, "", true)
			}
		}
	}
	fmt.Fprintf(&r.out, "<%s%s%s>", name, declarations.String(), attributes.String())

	r.text(n.Text)
	indented := r.style == Renamed && len(n.Children) > 0 && n.typ != nil && !n.typ.Mixed
	for _, child := range n.Children {
		if indented {
			r.out.WriteString("\r\n" + strings.Repeat("\t", depth+1))
		}
		r.element(child, scope, depth+1)
		r.text(child.Tail)
	}
	if indented {
		r.out.WriteString("\r\n" + strings.Repeat("\t", depth))
	}
	r.out.WriteString("</" + name + ">")
}

func (r *renderer) text(text string) {
	if r.style == Unprefixed && text != "" && text[0] > ' ' && text[0] <= '~' {
		r.out.WriteString("<![CDATA[" + text[:1] + "]]><!-- split -->")
		text = text[1:]
	}
	r.out.WriteString(escape(text))
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}
