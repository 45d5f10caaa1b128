package toxml

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/pack"
)

// secondRoot fails at the second key of the top object. It names the first too, which may be the one too many.
func (w *writer) secondRoot() bool {
	second := w.Nodes[1].Next
	advice := cmp.Or(w.styleHint(1), w.styleHint(second), "; "+oneRoot)
	return w.fail(second, "several root elements, %s and %s%s", w.ShowKey(1), w.ShowKey(second), advice)
}

// styleHint returns advice for a key that another XML-to-JSON converter would write, or "".
func (w *writer) styleHint(member int32) string {
	if w.Path(member).Cut() {
		return ""
	}
	const foreign = "; it looks like another converter's "
	key := w.Key(&w.Nodes[member])
	switch string(key) {
	case "?xml", "_declaration":
		return foreign + "XML declaration, so remove it"
	case "$", "@", ":@", "@attributes", "@attrs", "@xmlns", "_attributes", "$attrs":
		if w.Nodes[member].Kind == jsonscan.Object {
			return foreign + `group of attributes, so give each a key of its own, such as "@op"`
		} else if string(key) != "$" {
			return ""
		}
		fallthrough
	case "$t", "$text", "$value", "#value", "#content", "#cdata", "#cdata-section":
		return foreign + `text, so write "#text"`
	case "#comment", "$schema":
		return "; it has no place in the XML, so remove it"
	}
	for _, sigil := range [...]string{"@_", "-", "_", "+@", "+", "$", "~"} {
		if name, has := bytes.CutPrefix(key, []byte(sigil)); has {
			if _, _, ok := xmlns.SplitQName(name); ok {
				return fmt.Sprintf(foreign+`attribute, so write "@%s"`, fault.Clip(name))
			}
		}
	}
	return ""
}

func (w *writer) undeclared(member int32, prefix []byte) bool {
	switch {
	case w.Path(member).Cut():
		return w.fail(member, "this key's prefix is not declared")
	case string(prefix) == "xmlns":
		return w.fail(member, `key %s is a declaration, which is an attribute; put "@" in front`, w.ShowKey(member))
	case string(prefix) == "_xmlns" || string(prefix) == "_xsi":
		return w.fail(member, "prefix %s is not declared%s", prefix, w.styleHint(member))
	}
	name := fault.Clip(prefix)
	advice := fmt.Sprintf(`add an "@xmlns:%s" key`, name)
	if near := fault.Nearest(name, w.prefixes()); near != "" {
		advice = "write " + near + " if you meant that, or " + advice
	}
	return w.fail(member, "prefix %s is not declared; %s, or %s", name, advice, pack.Advice(packedURI(name)))
}

// prefixes lists those that need no declaration here.
func (w *writer) prefixes() (list []string) {
	for prefix := range w.scope.Prefixes {
		list = append(list, fault.Clip(prefix))
	}
	for _, ns := range w.Grammar.Namespaces() {
		list = append(list, ns.Prefix)
	}
	return list
}

// packedURI returns a namespace with that usual prefix in one of the packs, or "".
func packedURI(prefix string) string {
	for _, ns := range &pack.Namespaces {
		if ns.Prefix == prefix {
			return ns.URI
		}
	}
	return ""
}
