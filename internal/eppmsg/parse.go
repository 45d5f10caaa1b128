package eppmsg

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A Message is a parsed document.
type Message struct {
	XML  []byte // in UTF-8; may share storage with the input
	Root *Element

	src source
}

// Source returns the message's own copy of XML.
func (m *Message) Source() string { return string(m.src) }

// Reparse returns m if it was parsed from these very bytes, and parses them otherwise. m may be nil.
func (m *Message) Reparse(xml []byte) (*Message, *fault.Fault) {
	if m != nil && string(m.src) == string(xml) {
		return m, nil
	}
	return Parse(xml)
}

// Parse reads an XML document in any encoding that convert accepts.
func Parse(xml []byte) (*Message, *fault.Fault) { return parseInto(xml, nil) }

// An Arena is memory for the elements of one message at a time. The zero value is ready.
type Arena struct{ batches storage }

// Parse is like the function, but the elements last only until its next call. Their strings stay valid.
func (a *Arena) Parse(xml []byte) (*Message, *fault.Fault) { return parseInto(xml, &a.batches) }

// wipe returns a batch as n zero values.
func wipe[T any](batch *[]T, n int) []T {
	*batch = append((*batch)[:0], make([]T, n)...)
	return *batch
}

func parseInto(xml []byte, used *storage) (*Message, *fault.Fault) {
	p := parsers.Get()
	defer p.release()
	xml, f := charset.XML(xml, nil, &p.decoded)
	if f != nil {
		return nil, f
	}
	p.src = source(xml)
	p.batch = min(bytes.Count(xml, []byte("<"))-bytes.Count(xml, []byte("</")), maxBatch)
	if used != nil {
		p.elements, p.pointers, p.attrs = wipe(&used.elements, p.batch), wipe(&used.pointers, p.batch), wipe(&used.attrs, p.batch/2)
	}
	p.open = append(p.open, frame{})
	for p.Reset(xml); ; {
		switch p.Next() {
		case xmlscan.Start:
			p.start()
		case xmlscan.End:
			p.end()
		case xmlscan.Done:
			return &Message{XML: xml, Root: p.children[0], src: p.src}, nil
		default:
			return nil, p.Fault()
		}
	}
}

// maxBatch bounds the waste when most "<" are not tags, as in a CDATA section.
const maxBatch = 256

// A parser takes a message's elements from batches, so that a usual message costs five allocations.
type parser struct {
	xmlscan.Scanner
	scope    xmlns.Scope[string]
	open     []frame
	children []*Element // of all open elements
	text     []byte     // of all open elements, from before their children

	storage // which the message keeps
}

type storage struct {
	decoded  []byte
	src      source
	batch    int
	elements []Element
	pointers []*Element
	attrs    []Attr
}

// A frame is an open element, and where its part starts in each of the parser's stacks.
type frame struct {
	*Element
	scope, children, text int
}

var parsers pool.Of[parser]

func (p *parser) release() {
	size := len(p.src)
	p.Reset(nil)
	p.scope.Unwind(0)
	p.open, p.children, p.text, p.storage = p.open[:0], p.children[:0], p.text[:0], storage{}
	parsers.Put(p, size)
}

// take cuts n values off a batch, which it renews when that is used up.
func take[T any](batch *[]T, n, size int) []T {
	if len(*batch) < n {
		*batch = make([]T, max(n, size))
	}
	taken := (*batch)[:n:n]
	*batch = (*batch)[n:]
	return taken
}

func (p *parser) start() {
	if !p.Blank {
		p.text = append(p.text, p.Text...)
	}
	e := &take(&p.elements, 1, p.batch)[0]
	p.children = append(p.children, e)
	p.open = append(p.open, frame{e, p.scope.Mark(), len(p.children), len(p.text)})
	for i, a := range p.Attrs {
		value := p.src.share(a.Value, a.Offset+len(a.Name)+len(`="`))
		if prefix, ok := xmlns.Declared(a.Name); ok {
			p.scope.Bind(prefix, value)
			continue
		}
		if e.Attrs == nil {
			e.Attrs = take(&p.attrs, len(p.Attrs)-i, p.batch/2)[:0]
		}
		e.Attrs = append(e.Attrs, Attr{p.src.share(a.Name, a.Offset), value})
	}
	prefix, local := xmlns.Split(p.Name)
	e.Space, _ = p.scope.Lookup(prefix)
	name := p.src.share(p.Name, p.TagOffset+len("<"))
	e.Prefix, e.Local, e.Start = name[:len(prefix)], name[len(name)-len(local):], p.TagOffset
}

func (p *parser) end() {
	top := p.open[len(p.open)-1]
	if children := p.children[top.children:]; len(children) > 0 {
		top.Children = take(&p.pointers, len(children), p.batch)
		copy(top.Children, children)
	}
	if !p.Blank || top.Children == nil {
		top.Text = p.src.share(p.Text, p.TextOffset)
	}
	if before := p.text[top.text:]; len(before) > 0 {
		top.Text = string(before) + top.Text
	}
	top.Close, top.End = p.TagOffset, p.Offset()
	p.scope.Unwind(top.scope)
	p.open, p.children, p.text = p.open[:len(p.open)-1], p.children[:top.children], p.text[:top.text]
}

// A source is one copy of a document, which spares most names and texts their own.
type source string

// share returns b as a string, taken from the source if it stands at that offset.
func (src source) share(b []byte, offset int) string {
	if end := offset + len(b); end <= len(src) && string(src[offset:end]) == string(b) {
		return string(src[offset:end])
	}
	return string(b)
}
