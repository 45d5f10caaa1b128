package epp

import (
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
)

// A document is parsed XML, out of which parts can be cut that stand alone. It never changes.
type document struct {
	xml      string
	root     *eppmsg.Element
	fromJSON bool // so a position in xml means nothing to the caller
	declared map[declaration]string

	names, longestSpace int // how many names it has, and the length of its longest namespace name
}

// A declaration is a prefix that the element at an offset binds.
type declaration struct {
	start  int
	prefix string
}

func parseDocument(data []byte) (*document, error) {
	fromJSON := charset.IsJSON(data)
	if fromJSON {
		var err error
		if data, err = convert.ToXML(data); err != nil {
			return nil, err
		}
	}
	m, f := eppmsg.Parse(data)
	if f != nil {
		text, _ := charset.XML(data, nil, new([]byte))
		return nil, fault.Locate[schema.Error]([]fault.Fault{*f}, text, xmlscan.Paths)[0]
	}
	doc := &document{xml: m.Source(), root: m.Root, fromJSON: fromJSON, declared: map[declaration]string{}}
	s := scanners.Get()
	doc.noteDeclarations(s, m.XML, m.Root, -1)
	s.Reset(nil)
	scanners.Put(s, len(m.XML))
	// Each part that is cut out may repeat a declaration. The limit is that of package convert for such repeats.
	if int64(doc.names)*int64(doc.longestSpace) > 16<<20+16*int64(len(m.XML)) {
		d := decoder{document: doc}
		d.fail(m.Root, result.SyntaxError, "a namespace name is too long for a message with so many elements")
		return nil, d.err()
	}
	return doc, nil
}

var scanners pool.Of[xmlscan.Scanner]

// noteDeclarations scans the few start tags again that may declare a prefix, since the tree does not keep those.
// It takes and returns the offset of the last "xmlns" that was found, so that one search serves all elements before it.
func (doc *document) noteDeclarations(s *xmlscan.Scanner, xml []byte, e *eppmsg.Element, found int) int {
	doc.names += 1 + len(e.Attrs)
	if found < e.Start {
		before, _, _ := strings.Cut(doc.xml[e.Start:], "xmlns")
		found = e.Start + len(before)
	}
	if found < e.End && (e.Children == nil || found < e.Children[0].Start) {
		s.Reset(xml[e.Start:])
		s.Next()
		for _, a := range s.Attrs {
			if prefix, ok := xmlns.Declared(a.Name); ok {
				doc.declared[declaration{e.Start, string(prefix)}] = string(a.Value)
				doc.longestSpace = max(doc.longestSpace, len(a.Value))
			}
		}
	}
	for _, child := range e.Children {
		found = doc.noteDeclarations(s, xml, child, found)
	}
	return found
}

// binding returns what a prefix means at e, and the offset of the element that says so, or -1.
func (doc *document) binding(e *eppmsg.Element, prefix string) (space string, start int) {
	start = -1
	for at := doc.root; ; {
		if uri, ok := doc.declared[declaration{at.Start, prefix}]; ok {
			space, start = uri, at.Start
		}
		if at == e {
			return space, start
		}
		at = at.Children[sort.Search(len(at.Children), func(i int) bool { return at.Children[i].End > e.Start })]
	}
}

func (doc *document) lookup(e *eppmsg.Element, prefix string) string {
	if prefix == "xml" {
		return xmlns.XML
	}
	space, _ := doc.binding(e, prefix)
	return space
}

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

// matches reports whether e has that name. A prefix that nothing declares is taken at its word.
func matches(e *eppmsg.Element, name Name) bool {
	return e.Local == name.Local && (e.Space == name.Space || e.Space == "" && e.Prefix == name.Prefix)
}

func nameOf(e *eppmsg.Element) Name { return Name{Space: e.Space, Prefix: e.Prefix, Local: e.Local} }
