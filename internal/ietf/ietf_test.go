package ietf

import (
	"testing"

	"github.com/epp2json/epp2json/internal/grammar"
)

func TestEveryNamespaceLinksOnItsOwn(t *testing.T) {
	for _, source := range Sources() {
		ns := grammar.New(Sources()).Namespace([]byte(source.URI))
		if len(ns.Types()) == 0 {
			t.Errorf("%s has no types", source.URI)
		}
		for _, typ := range ns.Types() {
			if c := typ.Content(); typ.HasChildren() && len(c.Expected(c.Start())) == 0 {
				t.Errorf("%s %s admits no first child", source.URI, typ.Name)
			}
		}
	}
}

func BenchmarkFirstUse(b *testing.B) {
	for b.Loop() {
		g := grammar.New(Sources())
		g.Prefixed([]byte("epp")).Element([]byte("epp")).Type.Content()
		g.Prefixed([]byte("domain")).Element([]byte("infData")).Type.Content()
	}
}
