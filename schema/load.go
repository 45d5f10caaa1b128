package schema

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/load"
	"github.com/epp2json/epp2json/schema/internal/ietf"
)

// Load returns the built-in schemas together with the XSDs at the paths. A
// path is a file, or a folder whose .xsd files are read at any depth.
//
// A loaded namespace replaces the built-in one. Imports resolve by namespace:
// among the given files, then at their schemaLocation if that is a local file,
// then among the built-in schemas. Nothing is fetched. Of two files that
// declare the same name in one namespace, that of the later path wins.
//
// An XSD that is faulty, or uses a construct that is not supported, gives an
// error with its file and line.
func Load(paths ...string) (*Set, error) {
	slashed := make([]string, len(paths))
	for i, path := range paths {
		slashed[i] = filepath.ToSlash(path)
	}
	return loadFiles(osFiles{}, slashed)
}

// LoadFS is like [Load] for the files of fsys, such as an [embed.FS]. Without
// paths it reads all of fsys.
func LoadFS(fsys fs.FS, paths ...string) (*Set, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	return loadFiles(fsys, paths)
}

func loadFiles(fsys fs.FS, paths []string) (*Set, error) {
	loaded, err := load.Load(fsys, paths)
	if err != nil {
		return nil, err
	}
	g, err := grammar.Load(ietf.Sources(), loaded)
	return (*Set)(g), err
}

// osFiles opens any path of the operating system. os.DirFS would refuse
// absolute ones, and the "../" with which XSDs refer to each other.
type osFiles struct{}

func (osFiles) Open(name string) (fs.File, error)     { return os.Open(filepath.FromSlash(name)) }
func (osFiles) Stat(name string) (fs.FileInfo, error) { return os.Stat(filepath.FromSlash(name)) }
