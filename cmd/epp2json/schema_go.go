package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/internal/xsd/gotypes"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/load"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
)

const goHelp = `

With --go, write Go packages like epp/domain instead: one for each namespace of
--with and --xsd, or without those for each that is built in.`

// addGoFlag gives the schema command its one job that prints no document.
func addGoFlag(cmd *cobra.Command, schemas *schemaSources) {
	dir := cmd.Flags().String("go", "", "write a Go package for each namespace into the folder `DIR`")
	cmd.Long += goHelp
	cmd.Example += "\n  epp2json schema --go registry/ --xsd registry-schemas/"
	printDocument := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !cmd.Flags().Changed("go") {
			return printDocument(cmd, args)
		}
		for _, other := range append([]string{"root", "openapi", "pretty", "compact", "output"}, gatewayFlagNames()...) {
			if cmd.Flags().Changed(other) {
				return usageError{fmt.Errorf("--go and --%s exclude each other", other)}
			}
		}
		if err := refuseEmpty(cmd, "go"); err != nil {
			return err
		}
		return schemas.writeGo(*dir)
	}
}

// writeGo writes a package into dir for each namespace that the flags add, or without flags for each built-in one.
func (f *schemaSources) writeGo(dir string) error {
	set, err := f.loadOrBuiltIn()
	if err != nil {
		return err
	}
	namespaces, importPath, files := (*grammar.Grammar)(set).Namespaces(), "", map[string][]byte{}
	if len(f.with)+len(f.xsd) > 0 {
		const folder = "internal/" + gotypes.SchemasPackage
		if importPath, err = importPathOf(filepath.Join(dir, folder)); err != nil {
			return err
		}
		var schemas gotypes.Schemas
		if schemas, namespaces, err = f.copy(); err != nil {
			return err
		}
		if files[folder], err = schemas.Source(); err != nil {
			return err
		}
	}
	packages, err := gotypes.Generate(namespaces, importPath)
	if err != nil {
		return err
	} else if len(packages) == 0 {
		return errors.New("the schemas declare no element to make a type of")
	}
	for _, p := range packages {
		files[p.Name] = p.Source
	}
	return writePackages(dir, files)
}

// copy returns the schemas in a form that needs no file, and the namespaces that they add or replace.
func (f *schemaSources) copy() (gotypes.Schemas, []*grammar.Namespace, error) {
	s, read := gotypes.Schemas{With: f.with, Files: map[string][]byte{}}, recordingFS{}
	for _, name := range f.xsd {
		absolute, err := filepath.Abs(name)
		if err != nil {
			return s, nil, err
		}
		s.XSD = append(s.XSD, filepath.ToSlash(absolute))
	}
	loaded, err := load.Load(read, s.XSD, nil)
	if err != nil {
		return s, nil, err
	}
	// The files keep their places relative to each other, since they may import each other by those.
	top, copies := commonFolder(slices.Concat(s.XSD, slices.Collect(maps.Keys(read)))), fstest.MapFS{}
	for name, data := range read {
		name = strings.TrimPrefix(name, top)
		s.Files[name], copies[name] = data, &fstest.MapFile{Data: data}
	}
	for i, name := range s.XSD {
		s.XSD[i] = strings.TrimPrefix(name, top)
	}
	set, err := schema.New(schema.Options{With: s.With, XSD: s.XSD, FS: copies})
	if err != nil {
		return s, nil, fmt.Errorf("a copy of the schemas does not load; make each schemaLocation relative: %w", err)
	}
	var added []*grammar.Namespace
	for _, ns := range (*grammar.Grammar)(set).Namespaces() {
		isAdded := slices.Contains(f.with, pack.Of(ns.URI))
		for _, source := range loaded {
			isAdded = isAdded || source.URI == ns.URI
		}
		if isAdded {
			added = append(added, ns)
		}
	}
	return s, added, nil
}

// A recordingFS opens the operating system's files, and keeps those that are read whole.
type recordingFS map[string][]byte

func (recordingFS) Open(name string) (fs.File, error) { return os.Open(filepath.FromSlash(name)) }

func (r recordingFS) ReadFile(name string) ([]byte, error) {
	data, err := os.ReadFile(filepath.FromSlash(name))
	if err == nil {
		r[name] = data
	}
	return data, err
}

// commonFolder returns the longest start that all paths share and that ends in a slash.
func commonFolder(paths []string) (top string) {
	for i, name := range paths {
		if i == 0 {
			top, _ = path.Split(name)
		}
		for !strings.HasPrefix(name, top) {
			top, _ = path.Split(strings.TrimSuffix(top, "/"))
		}
	}
	return top
}

// importPathOf finds the go.mod above dir, which need not exist yet.
func importPathOf(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	for below := ""; ; dir, below = filepath.Dir(dir), path.Join(filepath.Base(dir), below) {
		text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
		for line := range strings.Lines(string(text)) {
			line, _, _ = strings.Cut(line, "//")
			if words := strings.Fields(line); len(words) == 2 && words[0] == "module" {
				return path.Join(strings.Trim(words[1], "\"`"), below), nil
			}
		}
		if dir == filepath.Dir(dir) {
			return "", errors.New("--go needs a folder inside a Go module, since the packages import their schemas; run 'go mod init' first")
		}
	}
}

// writePackages gives each folder one file of its own name. It writes none if one would replace a user's.
func writePackages(dir string, sources map[string][]byte) error {
	fileOf := func(folder string) string { return filepath.Join(dir, folder, path.Base(folder)+".go") }
	folders := slices.Sorted(maps.Keys(sources))
	for _, folder := range folders {
		if old, err := os.ReadFile(fileOf(folder)); err == nil && !bytes.HasPrefix(old, []byte(strings.TrimSpace(gotypes.Header))) {
			return fmt.Errorf("%s was not generated, and would be replaced; move it, or give --go another folder", fileOf(folder))
		}
	}
	for _, folder := range folders {
		if err := writeSource(fileOf(folder), sources[folder]); err != nil {
			return err
		}
	}
	return nil
}

func writeSource(name string, source []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	out, err := openOutput(name)
	if err != nil {
		return err
	}
	defer out.discard()
	if _, err := out.Write(source); err != nil {
		return err
	}
	return out.commit()
}
