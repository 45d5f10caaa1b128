package resttest

import (
	"bytes"
	"encoding/xml"
	"io"
	"strings"
	"time"
)

const (
	eppURI     = "urn:ietf:params:xml:ns:epp-1.0"
	domainURI  = "urn:ietf:params:xml:ns:domain-1.0"
	hostURI    = "urn:ietf:params:xml:ns:host-1.0"
	contactURI = "urn:ietf:params:xml:ns:contact-1.0"
	secDNSURI  = "urn:ietf:params:xml:ns:secDNS-1.1"
	feeURI     = "urn:ietf:params:xml:ns:epp:fee-1.0"
)

// An element is a part of a command or a reply. A nil element is an absent
// one: it has no text and no children, and is not written.
//
// The sandbox reads and writes with encoding/xml, so that tests of this
// module's converter do not have that converter at both ends.
type element struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*element `xml:",any"`
}

// parse reads a document that is already in UTF-8, whatever it declares.
func parse(document []byte) (*element, error) {
	d := xml.NewDecoder(bytes.NewReader(document))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	root := new(element)
	return root, d.Decode(root)
}

func (e *element) name() string {
	if e == nil {
		return ""
	}
	return e.XMLName.Local
}

func (e *element) children() []*element {
	if e == nil {
		return nil
	}
	return e.Children
}

func (e *element) first() *element {
	if len(e.children()) == 0 {
		return nil
	}
	return e.Children[0]
}

func (e *element) child(name string) *element {
	for _, c := range e.children() {
		if c.name() == name {
			return c
		}
	}
	return nil
}

func (e *element) all(name string) (found []*element) {
	for _, c := range e.children() {
		if c.name() == name {
			found = append(found, c)
		}
	}
	return found
}

// token returns the text as XML Schema's type of that name reads it.
func (e *element) token() string {
	if e == nil {
		return ""
	}
	return collapse(e.Text)
}

// line returns the text as a normalizedString, which keeps its spaces.
func (e *element) line() string {
	if e == nil {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if isSpace(r) {
			return ' '
		}
		return r
	}, e.Text)
}

func (e *element) attr(name string) string {
	if e == nil {
		return ""
	}
	for _, a := range e.Attrs {
		if a.Name == (xml.Name{Local: name}) {
			return collapse(a.Value)
		}
	}
	return ""
}

func isSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' }

func collapse(s string) string { return strings.Join(strings.FieldsFunc(s, isSpace), " ") }

// parent makes an element of a reply. It takes the namespace of the element that it ends up in.
func parent(name string, children ...*element) *element {
	return &element{XMLName: xml.Name{Local: name}, Children: children}
}

// leaf makes an element with text, or none when there is no text.
func leaf(name, text string) *element {
	if text == "" {
		return nil
	}
	return &element{XMLName: xml.Name{Local: name}, Text: text}
}

// date makes an element with a time, or none for the zero time.
func date(name string, t time.Time) *element {
	if t.IsZero() {
		return nil
	}
	return leaf(name, t.Format(time.RFC3339))
}

// with adds an attribute, unless its value is empty.
func (e *element) with(name, value string) *element {
	if value != "" {
		e.Attrs = append(e.Attrs, xml.Attr{Name: xml.Name{Local: name}, Value: value})
	}
	return e
}

func (e *element) add(children ...*element) *element {
	e.Children = append(e.Children, children...)
	return e
}

// in puts e and all below it in the namespace of an object mapping or an extension.
func (e *element) in(uri string) *element {
	e.XMLName.Space = uri
	return e
}

// copyOf copies a part of a command for use in replies, without its namespaces and layout.
func copyOf(e *element) *element {
	if e == nil {
		return nil
	}
	c := parent(e.name())
	for _, a := range e.Attrs {
		if a.Name.Space == "" && a.Name.Local != "xmlns" {
			c.with(a.Name.Local, collapse(a.Value))
		}
	}
	for _, child := range e.Children {
		c.add(copyOf(child))
	}
	if len(c.Children) == 0 {
		c.Text = e.line()
	}
	return c
}

// document writes body as a whole message.
func document(body *element) []byte {
	var b bytes.Buffer
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>`)
	parent("epp", body).with("xmlns", eppURI).write(&b, "")
	return b.Bytes()
}

func (e *element) write(b *bytes.Buffer, prefix string) {
	if e == nil {
		return
	}
	uri := e.XMLName.Space
	if uri != "" {
		prefix = prefixOf(uri)
	}
	name := e.name()
	if prefix != "" {
		name = prefix + ":" + name
	}
	b.WriteString("<" + name)
	if uri != "" {
		writeAttr(b, "xmlns:"+prefix, uri)
	}
	for _, a := range e.Attrs {
		writeAttr(b, a.Name.Local, a.Value)
	}
	b.WriteByte('>')
	xml.EscapeText(b, []byte(e.Text))
	for _, c := range e.Children {
		c.write(b, prefix)
	}
	b.WriteString("</" + name + ">")
}

func writeAttr(b *bytes.Buffer, name, value string) {
	b.WriteString(" " + name + `="`)
	xml.EscapeText(b, []byte(value))
	b.WriteByte('"')
}

func prefixOf(uri string) string {
	switch uri {
	case secDNSURI:
		return "secDNS"
	case feeURI:
		return "fee"
	}
	return kindOf(uri)
}

// kindOf returns the name and usual prefix of an object mapping, or "" if the sandbox does not have it.
func kindOf(uri string) string {
	switch uri {
	case domainURI:
		return "domain"
	case hostURI:
		return "host"
	case contactURI:
		return "contact"
	}
	return ""
}
