package gotypes

import (
	"bytes"
	"go/format"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// SchemasPackage is the name of the package that [Schemas.Source] makes.
const SchemasPackage = "schemas"

// Schemas are what generated types are validated by: the options of schema.New, and the files that those lead to.
type Schemas struct {
	With, XSD []string
	Files     map[string][]byte
}

// Source returns a package whose function Set returns the schemas. It holds the files, so a program needs no others.
func (s Schemas) Source() ([]byte, error) {
	var p printer
	p.line("%s\n// Package %s holds the schemas that the packages beside it were generated from.", Header, SchemasPackage)
	p.line("package %s\n\nimport (\n%q", SchemasPackage, "sync")
	if len(s.XSD) > 0 {
		p.line("%q", "testing/fstest")
	}
	p.line("\n%q\n)\n", module+"schema")
	p.line("// Set returns the schemas, which are compiled on first use.\nvar Set = sync.OnceValues(func() (*schema.Set, error) {")
	p.line("return schema.New(schema.Options{")
	if len(s.With) > 0 {
		p.line("With: %#v,", s.With)
	}
	if len(s.XSD) > 0 {
		p.line("XSD: %#v,\nFS: fstest.MapFS{", s.XSD)
		for _, name := range slices.Sorted(maps.Keys(s.Files)) {
			p.line("%q: {Data: []byte(%s)},", name, literal(s.Files[name]))
		}
		p.line("},")
	}
	p.line("})\n})")
	return format.Source(p.Bytes())
}

// literal keeps the lines of a text where Go allows, so that a change to it can be reviewed.
func literal(text []byte) string {
	if strconv.CanBackquote(string(bytes.ReplaceAll(text, []byte("\n"), nil))) {
		return "`" + string(text) + "`"
	}
	var lines []string
	for line := range bytes.Lines(text) {
		lines = append(lines, strconv.Quote(string(line)))
	}
	return `""+` + "\n" + strings.Join(lines, "+\n")
}
