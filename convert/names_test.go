package convert_test

import (
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

// The stable form renames prefixes and moves declarations, and the way back sorts children and adds declarations.
// None of that may give a name another namespace, however the prefixes of a message clash.
func TestOptionsKeepNamespaces(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for bits := range 16 {
		o := convert.Options{Stable: bits&1 != 0, Lossless: bits&2 != 0, Numbers: bits&4 != 0, Pretty: bits&8 != 0}
		for range 150 {
			in := `<r>` + clashingElement(random, nil, 3) + `</r>`
			json := toJSON(t, o, in)
			back := toXML(t, o, json)
			if got, want := expandedNames(t, back, o.Lossless), expandedNames(t, in, o.Lossless); got != want {
				t.Fatalf("%+v:\n%s\n%s\n%s\n got %s\nwant %s", o, in, json, back, got, want)
			}
		}
	}
}

// clashingElement returns namespace-correct XML in which a few prefixes keep changing their meaning.
func clashingElement(random *rand.Rand, outer map[string]bool, depth int) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	bound, attributes := map[string]bool{"": true}, ""
	maps.Copy(bound, outer)
	for _, prefix := range []string{"", "d:", "domain:", "epp:", "secDNS:", "ns1:"} {
		if random.IntN(4) > 0 {
			continue
		}
		uri := pick(eppNS, domainNS, "urn:ietf:params:xml:ns:secDNS-1.0", "urn:ietf:params:xml:ns:secDNS-1.1", "urn:x", "urn:y", "")
		if uri != "" || prefix == "" {
			bound[prefix] = true
			attributes += fmt.Sprintf(` %s="%s"`, strings.TrimSuffix("xmlns:"+strings.TrimSuffix(prefix, ":"), ":"), uri)
		}
	}
	prefixes := slices.Sorted(maps.Keys(bound))
	for i := range random.IntN(4) {
		attributes += fmt.Sprintf(` %sa%d="1"`, pick(prefixes...), i)
	}
	name, content := pick(prefixes...)+pick("epp", "command", "create", "name", "period", "extension", "signedMark"), ""
	for range random.IntN(depth + 1) {
		content += clashingElement(random, bound, depth-1)
	}
	return "<" + name + attributes + ">" + content + "</" + name + ">"
}

// expandedNames outlines a document's elements and attributes by namespace and local name.
func expandedNames(t *testing.T, document string, inOrder bool) string {
	open := [][]string{nil}
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.Token()
		if err == io.EOF {
			return open[0][0]
		} else if err != nil {
			t.Fatal(err)
		}
		switch last := len(open) - 1; token := token.(type) {
		case xml.StartElement:
			var attributes []string
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
					attributes = append(attributes, fmt.Sprint("@", a.Name))
				}
			}
			open = append(open, attributes)
		case xml.EndElement:
			if !inOrder {
				slices.Sort(open[last])
			}
			open[last-1] = append(open[last-1], fmt.Sprint(token.Name, open[last]))
			open = open[:last]
		}
	}
}
