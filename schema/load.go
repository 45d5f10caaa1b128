package schema

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/load"
	"github.com/epp2json/epp2json/schema/internal/ietf"
	"github.com/epp2json/epp2json/schema/internal/packs"
)

// Options says what [New] adds to the built-in schemas.
type Options struct {
	// With names packs of further built-in schemas: "fee" (versions 0.5, 0.6,
	// 0.11, 0.12 and 0.23), "idn", "verisign" and "escrow". In JSON, a fee:
	// prefix that is not declared stays that of RFC 8748.
	With []string
	// XSD lists files and folders, as [Load] takes them. They may import the
	// namespaces of the packs, or replace them.
	XSD []string
	// FS holds those paths. The default is the operating system's files.
	FS fs.FS
	// Warn, if set, is told of each XSD file that is passed over for another
	// which declares the same names differently.
	Warn func(message string)
}

// New returns the built-in schemas together with packs and XSD files.
func New(o Options) (*Set, error) {
	// Of two namespaces with one prefix the later gets it, so the packs come first.
	builtin, err := packs.Sources(o.With)
	if err != nil {
		return nil, err
	}
	if o.FS == nil {
		o.FS, o.XSD = osFiles{}, slices.Clone(o.XSD)
		for i, path := range o.XSD {
			o.XSD[i] = filepath.ToSlash(path)
		}
	}
	loaded, err := load.Load(o.FS, o.XSD, o.Warn)
	if err != nil {
		return nil, err
	}
	g, err := grammar.Load(append(builtin, ietf.Sources()...), loaded)
	return (*Set)(g), err
}

// Load returns the built-in schemas together with the XSDs at the paths. A
// path is a file, or a folder whose .xsd files are read at any depth.
//
// A loaded namespace replaces the built-in one. Imports resolve by namespace:
// among the given files, then at their schemaLocation if that is a local file,
// then among the built-in schemas. Nothing is fetched. Of two files that
// declare the same name in one namespace, that of the later path wins.
//
// An XSD that is faulty, or uses a construct that is not supported, gives an
// error with its file and line. The error has a line for each broken file.
func Load(paths ...string) (*Set, error) { return New(Options{XSD: paths}) }

// LoadFS is like [Load] for the files of fsys, such as an [embed.FS]. Without
// paths it reads all of fsys.
func LoadFS(fsys fs.FS, paths ...string) (*Set, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	return New(Options{XSD: paths, FS: fsys})
}

// osFiles opens any path of the operating system. os.DirFS would refuse
// absolute ones, and the "../" with which XSDs refer to each other.
type osFiles struct{}

func (osFiles) Open(name string) (fs.File, error)     { return os.Open(filepath.FromSlash(name)) }
func (osFiles) Stat(name string) (fs.FileInfo, error) { return os.Stat(filepath.FromSlash(name)) }
