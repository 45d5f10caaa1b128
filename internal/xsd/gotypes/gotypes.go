// Package gotypes writes a Go package for a namespace of a grammar, with a struct for each element, tagged as package
// epp reads them. Each package stands alone: it has its own copy of any type that it takes from another namespace.
package gotypes

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A Package is the source of one Go package.
type Package struct {
	Name      string
	Namespace *grammar.Namespace
	Source    []byte
}

// Generate returns a package for each namespace that has elements, other than an envelope. schemas is the import path
// of a package whose function Set returns the schemas, or empty for the built-in ones.
func Generate(namespaces []*grammar.Namespace, schemas string) ([]Package, error) {
	namespaces = slices.DeleteFunc(slices.Clone(namespaces), func(ns *grammar.Namespace) bool {
		return !ns.HasSchema || ns.Element([]byte("epp")) != nil || !slices.ContainsFunc(ns.Elements(), isConcrete)
	})
	taken := names{"epp": true, "main": true, "internal": true, "vendor": true, "testdata": true}
	var packages []Package
	for _, ns := range namespaces {
		name := packageName(ns)
		if slices.ContainsFunc(namespaces, func(other *grammar.Namespace) bool { return other != ns && packageName(other) == name }) {
			name += version(ns.URI)
		}
		p := Package{Name: taken.claim(name, name+"ext"), Namespace: ns}
		var err error
		if p.Source, err = build(ns).print(p.Name, schemas); err != nil {
			return nil, fmt.Errorf("the package for %s: %w", ns.URI, err)
		}
		packages = append(packages, p)
	}
	return packages, nil
}

func isConcrete(e *grammar.Element) bool { return !e.Abstract }

func packageName(ns *grammar.Namespace) string {
	name := only(strings.ToLower(ns.Prefix), "abcdefghijklmnopqrstuvwxyz"+digits)
	if !token.IsIdentifier(name) {
		return "ns" + name
	}
	return name
}

// version returns the digits of the last part of a URI: "011" for one that ends in "fee-0.11".
func version(uri string) string { return only(uri[strings.LastIndexAny(uri, "-:/")+1:], digits) }

const digits = "0123456789"

func only(s, allowed string) string {
	return strings.Map(func(r rune) rune {
		if !strings.ContainsRune(allowed, r) {
			return -1
		}
		return r
	}, s)
}
