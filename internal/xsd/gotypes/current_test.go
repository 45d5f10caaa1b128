package gotypes

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

var update = flag.Bool("update", false, "rewrite the packages below epp/")

func committed() (namespaces []*grammar.Namespace) {
	for prefix := range strings.FieldsSeq("domain host contact secDNS rgp fee launch changePoll") {
		namespaces = append(namespaces, (*grammar.Grammar)(schema.EPP()).Prefixed([]byte(prefix)))
	}
	return namespaces
}

func TestCommittedPackagesAreCurrent(t *testing.T) {
	packages, err := Generate(committed(), "")
	if err != nil || len(packages) != len(committed()) {
		t.Fatalf("got %d packages: %v", len(packages), err)
	}
	for _, p := range packages {
		file := filepath.Join(testenv.Root(), "epp", p.Name, p.Name+".go")
		if *update {
			if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(file, p.Source, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(string(testenv.ReadFile(t, file)), string(p.Source)); diff != "" {
			t.Errorf("epp/%s is out of date; run go test ./internal/xsd/gotypes -update\n%s", p.Name, diff)
		}
	}
}

func TestNotesFitTheCommittedPackages(t *testing.T) {
	unused := notes{}
	for _, ns := range committed() {
		for key, text := range notesFor(ns.URI) {
			unused[key+" "+text] = ""
		}
	}
	for _, ns := range committed() {
		n, keys := notesFor(ns.URI), []string{"", "package"}
		for _, typ := range build(ns).types {
			if n[typ.name] == "" {
				t.Errorf("%s: %s has no note", ns.Prefix, typ.name)
			}
			keys = append(keys, typ.name)
			for _, f := range typ.fields {
				keys = append(keys, typ.name+"."+f.name, "."+f.name)
			}
		}
		for key, text := range n {
			if slices.Contains(keys, key) {
				delete(unused, key+" "+text)
			}
		}
	}
	for note := range unused {
		t.Errorf("this note is about nothing: %s", note)
	}
}
