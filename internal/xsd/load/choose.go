package load

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// A selection holds the documents that make up one namespace.
type selection struct {
	uri       string
	documents []*document
	declared  map[string]*document // by node.symbol
	dropped   []*document          // whole schemas that have lost to a rival
}

// choose groups documents by namespace. Registries ship old versions, copies
// and edited IETF schemas side by side, so where two files declare the same
// name only the preferred one counts. Files with nothing in common are joined.
func choose(documents []*document) []*selection {
	for _, d := range documents {
		d.spare = slices.ContainsFunc(documents, d.copiesPartOf)
	}
	documents = slices.Clone(documents)
	slices.SortStableFunc(documents, prefer)
	byURI := map[string]*selection{}
	for _, d := range documents {
		if d.isWrapper() || isCore(d.target) || d.isChameleon() {
			continue
		}
		s := byURI[d.target]
		if s == nil {
			s = &selection{uri: d.target, declared: map[string]*document{}}
			byURI[d.target] = s
		} else if d.includer != nil {
			continue // it shares the fate of what includes it
		}
		s.add(d)
	}
	return slices.SortedFunc(maps.Values(byURI), func(a, b *selection) int { return strings.Compare(a.uri, b.uri) })
}

// isChameleon reports whether a document takes its namespace from one that includes it.
func (d *document) isChameleon() bool {
	var chain []*document // includes may form a cycle
	for outer := d; outer != nil && !slices.Contains(chain, outer); outer = outer.includer {
		if outer.target != "" {
			return outer != d
		}
		chain = append(chain, outer)
	}
	return false
}

// add takes a document and all that it includes, unless they declare a name that is taken.
func (s *selection) add(d *document) {
	parts := slices.DeleteFunc(d.withParts(), func(part *document) bool { return slices.Contains(s.documents, part) })
	if s.rivalsOf(parts) != nil {
		s.dropped = append(s.dropped, d)
		return
	}
	s.documents = append(s.documents, parts...)
	for _, part := range parts {
		for _, symbol := range symbolsOf(part) {
			s.declared[symbol] = part
		}
	}
}

// withParts returns d and all that it includes.
func (d *document) withParts() []*document {
	parts := []*document{d}
	for i := 0; i < len(parts); i++ {
		for _, part := range parts[i].includes {
			if !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	}
	return parts
}

func symbolsOf(documents ...*document) []string {
	var symbols []string
	for _, d := range documents {
		for _, n := range d.root.children {
			if n.has("name") {
				symbols = append(symbols, n.symbol())
			}
		}
	}
	return symbols
}

// copiesPartOf reports whether d rivals only some of the files that whole
// includes. It must then not displace the whole, whose other names it lacks.
func (d *document) copiesPartOf(whole *document) bool {
	if whole.includes == nil || whole.target != d.target || whole.argument < d.argument {
		return false
	}
	own := symbolsOf(d.withParts()...)
	rivals := func(file *document) bool {
		return slices.ContainsFunc(symbolsOf(file), func(symbol string) bool { return slices.Contains(own, symbol) })
	}
	files := slices.DeleteFunc(whole.withParts(), func(file *document) bool { return symbolsOf(file) == nil })
	return !rivals(whole) && slices.ContainsFunc(files, rivals) && len(slices.DeleteFunc(files, rivals)) > 0
}

// prefer orders documents, the most wanted first.
func prefer(a, b *document) int {
	return cmp.Or(
		cmp.Compare(a.partRank(), b.partRank()),
		cmp.Compare(b.argument, a.argument),
		cmp.Compare(b.imported, a.imported),
		cmp.Compare(strings.Count(a.root.File, "/"), strings.Count(b.root.File, "/")),
		strings.Compare(versionOrder(b.root.File), versionOrder(a.root.File)),
	)
}

// partRank puts whole schemas before the parts that they include, and copies of those.
func (d *document) partRank() int {
	if d.includer != nil || d.spare {
		return 1
	}
	return 0
}

// versionOrder pads the numbers in a file's name, so that "a-1.10" sorts after "a-1.9".
func versionOrder(file string) string {
	const width = 10
	var key strings.Builder
	for rest := strings.TrimSuffix(file, path.Ext(file)); rest != ""; {
		digits := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
		if digits > 0 {
			key.WriteString(strings.Repeat("0", max(width-digits, 0)))
		}
		n := max(digits, 1)
		key.WriteString(rest[:n])
		rest = rest[n:]
	}
	return key.String()
}
