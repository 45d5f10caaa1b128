// Package roundtrip checks that messages keep their content on the way through Go types.
package roundtrip

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// Generate returns up to n valid documents for each global element of the namespaces, in all styles.
// None has an xsi:type, for which there is no field.
func Generate(set *schema.Set, uris []string, n int) (documents [][]byte) {
	g := msggen.New((*grammar.Grammar)(set), 1)
	for _, root := range g.Globals() {
		for i := 0; i < n && slices.Contains(uris, root.Namespace.URI); i++ {
			tree := g.Message(root)
			if xml := g.Render(tree, msggen.Style(i%3)); !hasXSIType(tree) && set.Validate(xml) == nil {
				documents = append(documents, xml)
			}
		}
	}
	return documents
}

func hasXSIType(n *msggen.Node) bool {
	return slices.ContainsFunc(n.Attrs, func(a msggen.Attr) bool { return a.Namespace.URI == xmlns.XSI && a.Name == "type" }) ||
		slices.ContainsFunc(n.Children, hasXSIType)
}

// Same fails the test unless two documents say the same.
func Same(t testing.TB, set *schema.Set, before, after []byte) {
	t.Helper()
	if diff := cmp.Diff(content(t, set, before), content(t, set, after)); diff != "" {
		t.Errorf("the content changed (-before +after):\n%s\nbefore: %s\nafter: %s", diff, before, after)
	}
}

// An element is read by encoding/xml, so that a fault of our own reader cannot hide.
type element struct {
	xml.StartElement
	texts    []string // before each child, and at the end
	children []*element
}

// content returns a line for each element, attribute and text. It leaves out what docs/reference/go-types.md says that
// the types do not keep, and spells equal values alike.
func content(t testing.TB, set *schema.Set, document []byte) []string {
	t.Helper()
	text, _ := charset.XML(document, nil, new([]byte))
	d := xml.NewDecoder(bytes.NewReader(bytes.TrimSpace(text)))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for open := []*element{{texts: []string{""}}}; ; {
		token, err := d.Token()
		if err != nil {
			t.Fatalf("%v in %s", err, document)
		}
		switch top := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			e := &element{StartElement: token, texts: []string{""}}
			top.children, top.texts, open = append(top.children, e), append(top.texts, ""), append(open, e)
		case xml.CharData:
			top.texts[len(top.texts)-1] += string(token)
		case xml.EndElement:
			if open = open[:len(open)-1]; len(open) == 1 {
				g := (*grammar.Grammar)(set)
				return lines(g, "", top, g.Namespace([]byte(top.Name.Space)).Element([]byte(top.Name.Local)))
			}
		}
	}
}

func lines(g *grammar.Grammar, path string, e *element, declared *grammar.Element) []string {
	isFlag := slices.Contains([]string{"hello", "logout", "null"}, e.Name.Local) || strings.HasSuffix(path, "/disclose")
	if declared == nil {
		declared = &grammar.Element{Type: g.AnyType()}
	}
	typ := declared.Type
	path += "/" + e.Name.Local
	list := append([]string{path + " in " + e.Name.Space}, attributes(g, path, e, declared)...)
	switch text := strings.Join(e.texts, ""); {
	case typ.Any && isFlag:
		return list
	case typ.Simple != nil && text == "" && declared.Value != nil:
		return append(list, path+" = "+value(typ.Simple, declared.Value.Text))
	case typ.Simple != nil:
		return append(list, path+" = "+value(typ.Simple, text))
	}

	type part struct {
		rank  int
		name  string
		lines []string
	}
	var parts []part
	for i, c := range e.children {
		ns, p := g.Namespace([]byte(c.Name.Space)), part{}
		child := ns.Element([]byte(c.Name.Local))
		if place := typ.Content().Child(ns, []byte(c.Name.Local)); place != nil && place.Element != nil {
			child = place.Element
			if !typ.Mixed && !typ.Content().Tangled { // where the schema leaves the order open, each name has its list
				p.rank, p.name = place.Rank, c.Name.Space+" "+c.Name.Local
			}
		} else if place != nil && !typ.Mixed && !typ.Content().Tangled {
			p.rank = place.Rank
		}
		p.lines = append(lines(g, path, c, child), textLine(path, e.texts[i+1])...)
		parts = append(parts, p)
	}
	slices.SortStableFunc(parts, func(a, b part) int {
		if a.rank != b.rank {
			return a.rank - b.rank
		}
		return strings.Compare(a.name, b.name)
	})
	list = append(list, textLine(path, e.texts[0])...)
	for _, p := range parts {
		list = append(list, p.lines...)
	}
	return list
}

func textLine(path, text string) []string {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	return []string{fmt.Sprintf("%s has %q", path, text)}
}

func attributes(g *grammar.Grammar, path string, e *element, declared *grammar.Element) (list []string) {
	values := map[xml.Name]string{}
	for _, a := range declared.Type.Attributes {
		if a.Value != nil {
			values[xml.Name{Space: a.Namespace.URI, Local: a.Name}] = value(a.Type, a.Value.Text)
		}
	}
	for _, a := range e.Attr {
		switch known := declared.Type.Attribute(g.Namespace([]byte(a.Name.Space)), []byte(a.Name.Local)); {
		case a.Name.Space == "xmlns" || a.Name.Local == "xmlns":
		case a.Name.Space == xmlns.XSI:
			if a.Name.Local == "nil" && (a.Value == "true" || a.Value == "1") {
				values[a.Name] = "true"
			}
		case known != nil && (known.Required || len(known.Type.Normalize([]byte(a.Value), new([]byte))) > 0):
			values[a.Name] = value(known.Type, a.Value)
		case declared.Name == "": // inside what is kept as XML
			values[a.Name] = a.Value
		}
	}
	for name, value := range values {
		list = append(list, fmt.Sprintf("%s/@%s %s = %s", path, name.Local, name.Space, value))
	}
	slices.Sort(list)
	return list
}

func value(t *datatype.Type, text string) string {
	trimmed := strings.TrimSpace(text)
	switch kind := t.Describe().Kind; {
	case !t.Check([]byte(text), new([]byte)).Valid(), kind == datatype.Decimal && !t.Describe().Integer:
		return fmt.Sprintf("%q", trimmed) // digit for digit
	case kind == datatype.DateTime && !strings.ContainsAny(trimmed[len("2030-04-03T"):], "Z+-"):
		text = trimmed + "Z"
	case kind == datatype.Date:
		text = strings.TrimSuffix(trimmed, "Z")
	case strings.Contains(text, "\n"):
		text = trimmed
	}
	return fmt.Sprintf("%q", t.AppendKey(nil, []byte(text)))
}
