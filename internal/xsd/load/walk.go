package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// maxLinks ends a cycle of links in a file system that cannot tell when two folders are the same.
const maxLinks = 1000

// A walk finds the XSDs in a folder.
type walk struct {
	fsys    fs.FS
	seen    []fs.FileInfo // folders
	pending []string      // the root, then links to folders
	files   []string
	archive string // one that might hold what is missing
	err     error
}

// xsdFiles returns root if it is a file, or else the .xsd files in and below it. Links to folders are followed last,
// so that a folder which is reached in two ways is read once, under its own name.
func xsdFiles(fsys fs.FS, root string) ([]string, error) {
	if info, err := fs.Stat(fsys, root); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return []string{root}, nil
	}
	w := walk{fsys: fsys, pending: []string{root}}
	for i := 0; i < len(w.pending); i++ {
		if i > maxLinks {
			return nil, fmt.Errorf("%s: more than %d links lead to folders", root, maxLinks)
		}
		w.folder(w.pending[i])
	}
	switch {
	case w.err != nil || w.files != nil:
		return w.files, w.err
	case w.archive != "":
		return nil, fmt.Errorf("%s: the folder holds no .xsd file; unpack %s first", root, w.archive)
	}
	return nil, fmt.Errorf("%s: the folder holds no .xsd file", root)
}

func (w *walk) folder(dir string) {
	info, err := fs.Stat(w.fsys, dir)
	if err == nil && slices.ContainsFunc(w.seen, func(seen fs.FileInfo) bool { return os.SameFile(seen, info) }) {
		return
	}
	entries, err := fs.ReadDir(w.fsys, dir)
	w.seen, w.err = append(w.seen, info), errors.Join(w.err, err)
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		switch extension := strings.ToLower(path.Ext(name)); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			w.folder(name)
		case entry.Type()&fs.ModeSymlink != 0 && w.isFolder(name):
			w.pending = append(w.pending, name)
		case extension == ".xsd":
			w.files = append(w.files, name)
		case listed(".zip .7z .tar .tgz .gz", extension):
			w.archive = name
		}
	}
}

func (w *walk) isFolder(name string) bool {
	info, err := fs.Stat(w.fsys, name)
	return err == nil && info.IsDir()
}
