package toxml

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/pack"
)

// Without a schema, children are written in the order of their keys. If those stand sorted, a program or a store has
// likely lost the real order.

// A keyOrder follows the keys of an object's children.
type keyOrder struct {
	last                    []byte
	several                 bool
	notByBytes, notByLength bool
}

func (o *keyOrder) add(key []byte) {
	if o.last != nil {
		byBytes := bytes.Compare(o.last, key)
		o.several = o.several || byBytes != 0
		o.notByBytes = o.notByBytes || byBytes > 0
		o.notByLength = o.notByLength || cmp.Or(cmp.Compare(len(o.last), len(key)), byBytes) > 0
	}
	o.last = key
}

// sorted reports whether the keys stand as jq -S or Go would put them, or shortest first as in PostgreSQL's jsonb.
func (o *keyOrder) sorted() bool { return o.several && !(o.notByBytes && o.notByLength) }

// warnIfSorted takes an element that has no type.
func (w *writer) warnIfSorted(c *child, children []child) {
	if c.schema.Skipped || !c.namespace.LacksSchema() {
		return
	}
	var keys keyOrder
	for i := range children {
		if i == 0 || children[i].key != children[i-1].key {
			keys.add(w.Key(&w.Nodes[children[i].key]))
		}
	}
	if !keys.sorted() {
		return
	}
	b, _ := w.scope.Lookup(w.Key(&w.Nodes[c.key])[:c.prefixLen])
	uri := w.Text(&w.Nodes[b.declaration])
	if b.known != nil {
		uri = append(w.scratch[:0], b.known.URI...)
	}
	if !w.warnings.IsNews(uri) {
		return
	}
	advice := pack.Advice(string(uri))
	if pack.Of(string(uri)) == "" {
		advice += ", or write the JSON with --keep-order (Options.KeepOrder)"
	}
	w.warnings.AddNoSchema(int(w.Nodes[c.value].Offset), uri, fmt.Sprintf("%s has no schema and these keys stand sorted, so the order of the elements may be wrong; %s",
		fault.Namespace(uri, w.Path(c.value).InSecret()), advice))
}

// wouldWarn is warnIfSorted for direct, which leaves the warning to the writer.
func (d *direct) wouldWarn(e *follow.Element, members []member) bool {
	if e.Skipped || !e.Space.LacksSchema() {
		return false
	}
	var keys keyOrder
	for _, m := range members {
		keys.add(d.src.text(m.key))
	}
	if !keys.sorted() {
		return false
	}
	ns, _ := d.cursor.Lookup(e.Prefix())
	return d.warnings.IsNews(ns.URI)
}
