package toxml

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/xsd/order"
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

// trustsKeys reports whether only its keys give the order of an element's children, and the caller would hear of that.
func (w *writer) trustsKeys(element order.Parent, b binding) bool {
	return element.Type == nil && w.Warn && !element.Skipped && (b.known == nil || !b.known.HasSchema && b.known != w.Grammar.None())
}

func (w *writer) warnIfSorted(c *child, children []child) {
	b, isBound := w.scope.Lookup(w.Key(&w.Nodes[c.key])[:c.prefixLen])
	if !isBound || !w.trustsKeys(c.schema, b) {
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
func (d *direct) wouldWarn(b binding, children []key) bool {
	var keys keyOrder
	for i := range children {
		if name := d.src[children[i].start:children[i].end]; name[0] != '@' {
			keys.add(name)
		}
	}
	if !keys.sorted() || b.known != nil {
		return keys.sorted()
	}
	uri := d.src[b.declaration:]
	uri, _, _ = bytes.Cut(uri[:min(len(uri), fault.LongestKey)], []byte(`"`))
	return d.warnings.IsNews(uri)
}
