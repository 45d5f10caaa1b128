package toxml

import (
	"github.com/epp2json/epp2json/internal/fault"
	"github.com/epp2json/epp2json/internal/xmlns"
)

type binding struct{ uri []byte }

func (w *writer) bind(member int32, prefix []byte) bool {
	uri := w.Text(&w.Nodes[member])
	if cause := xmlns.CheckDeclaration(prefix, uri); cause != "" {
		return w.fail(member, "%s", cause)
	}
	w.scope.Bind(prefix, binding{uri})
	return true
}

func (w *writer) bindName(c child, isRoot bool) bool {
	name := w.Key(&w.Nodes[c.key])
	prefix, _, ok := xmlns.SplitQName(name)
	if !ok {
		return w.fail(c.key, "key %s is no XML element name", w.ShowKey(c.key))
	}
	if _, ok := w.scope.Lookup(prefix); !ok && isRoot && string(name) == "epp" {
		w.out = append(w.out, ` xmlns="`+xmlns.EPP+`"`...)
	}
	return len(prefix) == 0 || w.need(c.key, prefix)
}

func (w *writer) bindAttributes(object int32) bool {
	for i := object + 1; i < w.Nodes[object].Next; i = w.Nodes[i].Next {
		key := w.Key(&w.Nodes[i])
		if len(key) == 0 || key[0] != '@' {
			continue
		}
		if prefix, _ := xmlns.Split(key[1:]); len(prefix) > 0 && string(prefix) != "xmlns" && !w.need(i, prefix) {
			return false
		}
	}
	return true
}

func (w *writer) need(member int32, prefix []byte) bool {
	if _, ok := w.scope.Lookup(prefix); ok || string(prefix) == "xml" {
		return true
	}
	shown := fault.Clip(prefix)
	if w.Path(member).Cut() {
		shown = fault.Hidden
	}
	return w.fail(member, `prefix %s is not declared; add an "@xmlns:%[1]s" key`, shown)
}
