package epp

import (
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

// A document is parsed XML. Its tree is borrowed until release, since collecting a tree for each message would take
// as long as reading it. Its strings stay valid.
type document struct {
	source
	root     *eppmsg.Element
	declared map[declaration]string

	names, longestSpace int // how many names it has, and the length of its longest namespace name

	arena   eppmsg.Arena
	scanner xmlscan.Scanner
}

type source struct {
	xml      string
	fromJSON bool // so a position in xml means nothing to the caller
}

// A declaration is a prefix that the element at an offset binds.
type declaration struct {
	start  int
	prefix string
}

var documents pool.Of[document]

func (doc *document) release() { documents.Put(doc, len(doc.xml)) }

func openDocument(data []byte) (*document, error) {
	fromJSON := charset.IsJSON(data)
	if fromJSON {
		var err error
		if data, err = convert.ToXML(data); err != nil {
			return nil, err
		}
	}
	return documents.Get().parse(data, fromJSON)
}

// reopen returns the document of s. Right after Parse, the pool usually still has its tree.
func (s source) reopen() (*document, error) {
	doc := documents.Get()
	if doc.source == s {
		return doc, nil
	}
	return doc.parse([]byte(s.xml), s.fromJSON)
}

// parse gives doc another tree. After an error doc is spoilt, and must not be released.
func (doc *document) parse(xml []byte, fromJSON bool) (*document, error) {
	m, f := doc.arena.Parse(xml)
	if f != nil {
		text, _ := charset.XML(xml, nil, new([]byte))
		return nil, fault.Locate[schema.Error]([]fault.Fault{*f}, text, xmlscan.Paths)[0]
	}
	doc.source, doc.root, doc.names, doc.longestSpace = source{m.Source(), fromJSON}, m.Root, 0, 0
	if clear(doc.declared); doc.declared == nil {
		doc.declared = map[declaration]string{}
	}
	doc.noteDeclarations(m.XML, m.Root, -1)
	doc.scanner.Reset(nil)
	// Each part that is cut out may repeat a declaration. The limit is that of package convert for such repeats.
	if int64(doc.names)*int64(doc.longestSpace) > 16<<20+16*int64(len(m.XML)) {
		d := decoder{document: doc}
		d.fail(m.Root, result.SyntaxError, "a namespace name is too long for a message with so many elements")
		return nil, d.err()
	}
	return doc, nil
}

// noteDeclarations scans the few start tags again that may declare a prefix, since the tree does not keep those.
// It takes and returns the offset of the last "xmlns" that was found, so that one search serves all elements before it.
func (doc *document) noteDeclarations(xml []byte, e *eppmsg.Element, found int) int {
	doc.names += 1 + len(e.Attrs)
	if found < e.Start {
		before, _, _ := strings.Cut(doc.xml[e.Start:], "xmlns")
		found = e.Start + len(before)
	}
	if found < e.End && (e.Children == nil || found < e.Children[0].Start) {
		s := &doc.scanner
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
		found = doc.noteDeclarations(xml, child, found)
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
		at = childAround(at, e.Start)
	}
}

// elementAt returns the element that starts at an offset.
func (doc *document) elementAt(start int) *eppmsg.Element {
	e := doc.root
	for e.Start != start {
		e = childAround(e, start)
	}
	return e
}

func childAround(e *eppmsg.Element, offset int) *eppmsg.Element {
	return e.Children[sort.Search(len(e.Children), func(i int) bool { return e.Children[i].End > offset })]
}

func (doc *document) lookup(e *eppmsg.Element, prefix string) string {
	if prefix == "xml" {
		return xmlns.XML
	}
	space, _ := doc.binding(e, prefix)
	return space
}

// matches takes a prefix that nothing declares at its word.
func matches(have, want Name) bool {
	return have.Local == want.Local && (have.Space == want.Space || have.Space == "" && have.Prefix == want.Prefix)
}

func nameOf(e *eppmsg.Element) Name { return Name{Space: e.Space, Prefix: e.Prefix, Local: e.Local} }
