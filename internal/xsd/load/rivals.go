package load

import (
	"fmt"
	"slices"
	"strings"
)

// rivalsOf returns the chosen documents that declare a name which the parts declare too.
func (s *selection) rivalsOf(parts []*document) (rivals []*document) {
	for _, symbol := range symbolsOf(parts...) {
		if d := s.declared[symbol]; d != nil && !slices.Contains(rivals, d) {
			rivals = append(rivals, d)
		}
	}
	return rivals
}

// warnOfRivals tells, for each winner, of the files that it has displaced although they say something else. A winner
// that was named as a file after the others is what the user asked for.
func (s *selection) warnOfRivals(warn func(string)) {
	losers := map[*document][]string{}
	for _, d := range s.dropped {
		parts := d.withParts()
		rivals := s.rivalsOf(parts)
		winner := rivals[0]
		chosen := slices.ContainsFunc(s.documents, func(whole *document) bool {
			return whole.named && whole.argument > d.argument && slices.Contains(whole.withParts(), winner)
		})
		if !chosen && !slices.Equal(meaningOf(parts), meaningOf(rivals)) {
			losers[winner] = append(losers[winner], d.root.File)
		}
	}
	for _, winner := range s.documents {
		if files := losers[winner]; files != nil {
			slices.Sort(files)
			warn(fmt.Sprintf("%s is used for namespace %q in place of %s, whose content differs; name the right file last, with --xsd (Options.XSD)",
				winner.root.File, s.uri, strings.Join(files, ", ")))
		}
	}
}

// meaningOf lists the declarations of documents in a form that comments, layout, prefixes and order do not change.
func meaningOf(documents []*document) (declarations []string) {
	for _, d := range documents {
		defaults := fmt.Sprint(d.root.token("elementFormDefault") == "qualified", d.root.token("attributeFormDefault") == "qualified",
			d.root.token("blockDefault"), d.root.token("finalDefault"))
		for _, n := range d.root.children {
			if n.has("name") {
				declarations = append(declarations, defaults+n.meaning())
			}
		}
	}
	slices.Sort(declarations)
	return declarations
}

func (n *node) meaning() string {
	var parts []string
	for _, a := range n.attrs {
		if listed("type base ref itemType substitutionGroup refer", a.name) {
			prefix, local, prefixed := strings.Cut(n.token(a.name), ":")
			if !prefixed {
				prefix, local = "", prefix
			}
			uri, _ := n.namespace(prefix)
			a.value = uri + " " + local
		}
		parts = append(parts, fmt.Sprintf("%s=%q", a.name, a.value))
	}
	slices.Sort(parts)
	for _, child := range n.children {
		parts = append(parts, child.meaning())
	}
	return "<" + n.name + " " + strings.Join(parts, " ") + ">"
}
