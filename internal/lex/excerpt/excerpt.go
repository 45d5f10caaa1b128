// Package excerpt makes a document of one element of a larger one.
package excerpt

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A Cutter keeps its memory from one element to the next. The zero value is ready.
type Cutter struct {
	scanner      xmlscan.Scanner
	inner, added xmlns.Scope[string]
	marks        []int
	settled      []byte // the last element's prefix and colon, which the next is likely to share
	declarations []byte
}

// Declarations returns the attributes that the element at the start of text
// needs after its name to stand alone: one for each prefix that it uses and only
// outer binds. They are valid until the next call. It also returns the
// element's length, or 0 for a fault, which is left for the converter to report.
func (c *Cutter) Declarations(text []byte, outer *xmlns.Scope[string]) (declarations []byte, length int) {
	c.declarations, c.marks, c.settled = c.declarations[:0], c.marks[:0], nil
	defer c.inner.Unwind(0)
	defer c.added.Unwind(0)
	s := &c.scanner
	for s.Reset(text); ; {
		switch s.Next() {
		case xmlscan.Start:
			c.marks = append(c.marks, c.inner.Mark())
			c.startTag(outer)
		case xmlscan.End:
			if s.Depth() == 0 {
				return c.declarations, s.Offset()
			}
			if mark := c.marks[s.Depth()]; mark < c.inner.Mark() {
				c.inner.Unwind(mark)
				c.settled = nil
			}
			c.marks = c.marks[:s.Depth()]
		default:
			return c.declarations, 0
		}
	}
}

func (c *Cutter) startTag(outer *xmlns.Scope[string]) {
	attrs := c.scanner.Attrs
	for i := range attrs {
		if prefix, ok := xmlns.Declared(attrs[i].Name); ok {
			uri := "" // only xsi matters here, and a constant costs no allocation
			if string(attrs[i].Value) == xmlns.XSI {
				uri = xmlns.XSI
			}
			c.inner.Bind(prefix, uri)
		}
	}
	if name := c.scanner.Name; len(c.settled) == 0 || !bytes.HasPrefix(name, c.settled) {
		prefix, local := xmlns.Split(name)
		c.use(prefix, outer)
		c.settled = name[:len(name)-len(local)]
	}
	for i := range attrs {
		prefix, local := xmlns.Split(attrs[i].Name)
		if len(prefix) > 0 && c.use(prefix, outer) == xmlns.XSI && string(local) == "type" {
			prefix, _ = xmlns.Split(bytes.TrimSpace(attrs[i].Value))
			c.use(bytes.Clone(prefix), outer)
		}
	}
}

// use declares prefix if that is needed, and returns its namespace.
func (c *Cutter) use(prefix []byte, outer *xmlns.Scope[string]) string {
	if uri, ok := c.inner.Lookup(prefix); ok {
		return uri
	}
	if uri, ok := c.added.Lookup(prefix); ok {
		return uri
	}
	uri, _ := outer.Lookup(prefix)
	c.added.Bind(prefix, uri)
	if uri != "" {
		c.declarations = append(c.declarations, " xmlns"...)
		if len(prefix) > 0 {
			c.declarations = append(append(c.declarations, ':'), prefix...)
		}
		c.declarations = append(appendEscaped(append(c.declarations, `="`...), uri), '"')
	}
	return uri
}

func appendEscaped(dst []byte, value string) []byte {
	for i := range len(value) {
		switch c := value[i]; c {
		case '"', '&', '<', '\t', '\n', '\r':
			dst = append(dst, '&', '#', '0'+c/10, '0'+c%10, ';')
		default:
			dst = append(dst, c)
		}
	}
	return dst
}

// Bind adds the declarations among attrs to scope, as copies.
func Bind(scope *xmlns.Scope[string], attrs []xmlscan.Attr) {
	for _, attr := range attrs {
		if prefix, ok := xmlns.Declared(attr.Name); ok {
			scope.Bind(bytes.Clone(prefix), string(attr.Value))
		}
	}
}

// Redact replaces all text in an element that was cut out of a secret, where
// the converter cannot know it for one. A malformed element comes back as it is,
// for the converter to refuse.
func Redact(element []byte) []byte {
	var s xmlscan.Scanner
	var out []byte
	copied := 0
	leaf := false
	for s.Reset(element); ; {
		kind := s.Next()
		switch kind {
		case xmlscan.Done:
			return append(out, element[copied:]...)
		case xmlscan.Failed:
			return element
		}
		// Blanks alone on the line of their tags are a value, not layout.
		if !s.Blank || leaf && kind == xmlscan.End && len(s.Text) > 0 && !bytes.ContainsAny(s.Text, "\r\n") {
			out = append(append(out, element[copied:s.TextOffset]...), secret.Redacted...)
			copied = s.TagOffset
		}
		leaf = kind == xmlscan.Start
	}
}
