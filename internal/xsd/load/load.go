// Package load reads XML Schema 1.0 files into declarations. It reads only from
// the file system that it is given, and never from the network.
package load

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A document is one XSD file.
type document struct {
	root   *node
	target string

	includes []*document
	includer *document // one that includes it, or nil

	argument int  // the last path that named it, from 1; 0 if none did
	named    bool // that path was the file itself, not a folder
	imported int  // how many imports give its location
	spare    bool // it is another copy or version of a file that is included
}

type loader struct {
	fsys      fs.FS
	byPath    map[string]*document
	documents []*document // in the order of reading
	errs      []error
}

// Load reads the files and folders at the paths, with what they include and
// import, and returns a source for each namespace in which they declare something.
// The error has the first mistake of each file. warn may be nil.
func Load(fsys fs.FS, paths []string, warn func(string)) ([]decl.Source, error) {
	l := &loader{fsys: fsys, byPath: map[string]*document{}}
	for i, name := range paths {
		l.readArgument(path.Clean(name), i+1)
	}
	for i := 0; i < len(l.documents); i++ {
		l.follow(l.documents[i])
	}

	var sources []decl.Source
	groups := choose(l.documents)
	for _, group := range groups {
		schema, errs := translate(group.uri, group.documents)
		l.fail(errs...)
		sources = append(sources, decl.Source{
			URI:    group.uri,
			Prefix: group.documents[0].root.prefixOf(group.uri),
			Schema: func() *decl.Schema { return schema },
		})
	}
	// A rival that has won by mistake is often why the next step fails.
	for _, group := range groups {
		if warn != nil {
			group.warnOfRivals(warn)
		}
	}
	if l.errs != nil {
		return nil, errors.Join(l.errs...)
	}
	return sources, nil
}

// fail keeps mistakes. A broken file that several others refer to counts once.
func (l *loader) fail(errs ...error) {
	for _, err := range errs {
		if err != nil && !slices.ContainsFunc(l.errs, func(known error) bool { return known.Error() == err.Error() }) {
			l.errs = append(l.errs, err)
		}
	}
}

// readArgument reads a file, or every .xsd file in and below a folder.
func (l *loader) readArgument(root string, argument int) {
	files, err := xsdFiles(l.fsys, root)
	l.fail(err)
	for _, name := range files {
		d, err := l.read(name)
		if l.fail(err); err == nil {
			d.argument, d.named = argument, name == root
			l.use(d)
		}
	}
}

func (l *loader) read(name string) (*document, error) {
	if d := l.byPath[name]; d != nil {
		return d, nil
	}
	src, err := fs.ReadFile(l.fsys, name)
	if err != nil {
		return nil, err
	}
	if cause := fault.Packed(src); cause != "" {
		return nil, fmt.Errorf("%s: %s", name, strings.Replace(cause, "the input", "this", 1))
	}
	root, err := parse(name, src)
	if err != nil {
		return nil, err
	}
	if root.name != "schema" {
		return nil, root.Errorf("this is no XSD: its root must be <schema> in namespace %q", decl.XS)
	}
	d := &document{root: root, target: root.token("targetNamespace")}
	l.byPath[name] = d
	return d, nil
}

func (l *loader) use(d *document) {
	if !slices.Contains(l.documents, d) {
		l.documents = append(l.documents, d)
	}
}

// follow reads what a document includes and imports.
func (l *loader) follow(d *document) {
	for _, n := range d.root.children {
		switch n.name {
		case "include":
			l.fail(l.include(d, n))
		case "import":
			l.fail(l.importFile(d, n))
		}
	}
}

func (l *loader) include(d *document, n *node) error {
	name, ok := l.locate(n)
	if !ok {
		return n.Errorf("the included file %q is not there; put it beside this one", n.token("schemaLocation"))
	}
	part, err := l.read(name)
	if err != nil {
		return err
	}
	if part.target != "" && part.target != d.target {
		return n.Errorf("the included file %s has another targetNamespace; use import", name)
	}
	if d.includes = append(d.includes, part); part.includer == nil || d.target != "" {
		part.includer = d
	}
	l.use(part)
	return nil
}

// importFile takes an import's location as a hint, for a namespace that has no
// file yet. What a wrapper imports counts as named with the wrapper.
func (l *loader) importFile(d *document, n *node) error {
	name, ok := l.locate(n)
	if !ok {
		return nil
	}
	uri, wrapper := n.token("namespace"), d.isWrapper()
	supplied := slices.ContainsFunc(l.documents, func(d *document) bool { return d.target == uri && !d.isWrapper() })
	if supplied && !wrapper && l.byPath[name] == nil || isCore(uri) {
		return nil
	}
	other, err := l.read(name)
	if err != nil {
		return err
	}
	if other.target != uri && !wrapper {
		return nil
	}
	other.imported++
	if wrapper {
		other.argument = max(other.argument, d.argument)
	}
	l.use(other)
	return nil
}

// locate finds the file at a schemaLocation, or else one of that name beside
// the referring file, which is where a copy of a URL would be.
func (l *loader) locate(n *node) (string, bool) {
	location := strings.NewReplacer(`\`, "/", "%20", " ").Replace(n.token("schemaLocation"))
	dir := path.Dir(n.File)
	direct := strings.TrimPrefix(location, "file://")
	if !path.IsAbs(direct) {
		direct = path.Join(dir, direct)
	}
	for _, name := range []string{path.Clean(direct), path.Join(dir, path.Base(location))} {
		info, err := fs.Stat(l.fsys, name)
		if err == nil && info.Mode().IsRegular() || errors.Is(err, fs.ErrPermission) {
			return name, true
		}
	}
	return "", false
}

// isCore reports whether XSD itself defines a namespace, so that no file can.
func isCore(uri string) bool { return uri == decl.XS || uri == decl.XSI }

// isWrapper reports whether a document does nothing but import others.
func (d *document) isWrapper() bool {
	return !slices.ContainsFunc(d.root.children, func(n *node) bool { return n.name != "import" })
}
