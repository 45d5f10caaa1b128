package ietf

import (
	"sync"
	"testing"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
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

func TestConcurrentFirstUse(t *testing.T) {
	g := grammar.New(Sources())
	var wg sync.WaitGroup
	for _, ns := range g.Namespaces() {
		wg.Go(func() {
			for _, typ := range ns.Types() {
				typ.Content()
			}
		})
	}
	wg.Wait()
	// launch refers to the head of a substitution group that another namespace fills.
	infData := g.Prefixed([]byte("launch")).Element([]byte("infData")).Type.Content()
	if infData.Child(g.Prefixed([]byte("mark")), []byte("mark")) == nil {
		t.Error("mark:mark cannot stand for mark:abstractMark")
	}
}

func BenchmarkFirstUse(b *testing.B) {
	for b.Loop() {
		g := grammar.New(Sources())
		g.Prefixed([]byte("epp")).Element([]byte("epp")).Type.Content()
		g.Prefixed([]byte("domain")).Element([]byte("infData")).Type.Content()
	}
}
