package epp

import (
	"maps"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// outer returns e as it was written, with the declarations that it needs from its ancestors.
func (doc *document) outer(e *eppmsg.Element) string {
	c := cutting{document: doc, top: e}
	_, c.ownsPrefix = doc.declared[declaration{e.Start, e.Prefix}]
	if c.visit(e); c.borrowed == nil {
		return doc.xml[e.Start:e.End]
	}
	afterName := e.Start + len("<"+qualified(e.Prefix, e.Local))
	out := []byte(doc.xml[e.Start:afterName])
	for _, prefix := range slices.Sorted(maps.Keys(c.borrowed)) {
		out = append(out, " "+declarationOf(prefix)+`="`...)
		out = append(eppmsg.AppendText(out, c.borrowed[prefix]), '"')
	}
	return string(out) + doc.xml[afterName:e.End]
}

func declarationOf(prefix string) string { return strings.TrimSuffix("xmlns:"+prefix, ":") }

// A cutting finds the prefixes that top and its descendants use and do not declare.
type cutting struct {
	*document
	top        *eppmsg.Element
	ownsPrefix bool
	borrowed   map[string]string
}

func (c *cutting) visit(e *eppmsg.Element) {
	if e.Prefix != c.top.Prefix || !c.ownsPrefix {
		c.need(e, e.Prefix)
	}
	for _, a := range e.Attrs {
		if prefix, local, ok := strings.Cut(a.Name, ":"); ok {
			c.need(e, prefix)
			if prefix, _, ok := strings.Cut(strings.Trim(a.Value, whiteSpace), ":"); ok && local == "type" {
				c.need(e, prefix) // of an xsi:type
			}
		}
	}
	for _, child := range e.Children {
		c.visit(child)
	}
}

func (c *cutting) need(e *eppmsg.Element, prefix string) {
	// Where no default namespace is declared, xmlns="" keeps the element out of that of its next parent.
	if space, start := c.binding(e, prefix); start < c.top.Start && (start >= 0 || prefix == "") {
		if c.borrowed == nil {
			c.borrowed = map[string]string{}
		}
		c.borrowed[prefix] = space
	}
}

// inner returns the content of e as XML, without the white space around it.
func (doc *document) inner(e *eppmsg.Element) string {
	if e.Children == nil {
		return string(eppmsg.AppendText(nil, withoutLayout(e.Text)))
	}
	return string(eppmsg.AppendText(nil, doc.leadingText(e))) + doc.fragment(e.Children[0].Start, e)
}

// leadingText returns the text before the first child of e, unless that is only white space.
func (doc *document) leadingText(e *eppmsg.Element) string {
	var s xmlscan.Scanner
	s.Reset([]byte(doc.xml[e.Start:e.Children[0].Start] + "<x>"))
	if s.Next(); s.Next() != xmlscan.Start || s.Blank {
		return ""
	}
	return string(s.Text)
}

// fragment returns the content of e from an offset on.
func (doc *document) fragment(from int, e *eppmsg.Element) string {
	var b strings.Builder
	for _, child := range e.Children {
		b.WriteString(doc.xml[from:child.Start])
		b.WriteString(doc.outer(child))
		from = child.End
	}
	if tail := doc.xml[from:e.Close]; strings.Trim(tail, whiteSpace) != "" {
		b.WriteString(tail)
	}
	return b.String()
}
