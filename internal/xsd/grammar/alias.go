package grammar

import "maps"

// Aliased returns a view of g that knows further names. Each key of prefixes stands for its URI where nothing declares
// it. Each key of uris that has no schema stands for the namespace of its value.
func (g *Grammar) Aliased(prefixes, uris map[string]string) *Grammar {
	view := &Grammar{
		none: g.none, xml: g.xml, xsi: g.xsi, xs: g.xs, anyType: g.anyType,
		list: g.list, byURI: maps.Clone(g.byURI), byPrefix: maps.Clone(g.byPrefix),
	}
	for prefix, uri := range prefixes {
		if view.byPrefix[prefix] = g.byURI[uri]; g.byURI[uri] == nil {
			view.byPrefix[prefix] = &Namespace{URI: uri, Prefix: prefix, grammar: g}
		}
	}
	for alias, uri := range uris {
		if own := g.byURI[alias]; own == nil || !own.HasSchema {
			view.byURI[alias] = g.byURI[uri]
		}
	}
	return view
}
