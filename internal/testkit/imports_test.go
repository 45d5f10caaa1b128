package testkit

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

const module = "github.com/epp2json/epp2json/"

// floors is the table of docs/architecture.md, from the top. A package may import its own floor and those below.
var floors = []string{
	"fuzz", "internal/testkit", "cmd/epp2json", "epp/eppclient", "rest", "middleware", "internal/web", "stream", "epp",
	"internal/eppmsg", "convert", "schema", "internal/rules", "internal/xsd", "internal/lex",
}

// floorOf returns the index of the longest name in floors that holds the package, or -1.
func floorOf(dir string) int {
	for ; dir != "."; dir = path.Dir(dir) {
		if i := slices.Index(floors, dir); i >= 0 {
			return i
		}
	}
	return -1
}

// wrongImport says why a package may not have an import, or returns "".
func wrongImport(dir, imported string) string {
	host, _, _ := strings.Cut(imported, "/")
	target, ours := strings.CutPrefix(imported, module)
	switch floor := floorOf(dir); {
	case floor < 0:
		return "the package has no floor"
	case ours && floorOf(target) < floor:
		return "imports point down, never up"
	case !ours && floor >= floorOf("stream") && strings.Contains(host, ".") && !strings.HasPrefix(imported, "golang.org/x/text/"):
		return "from stream down, only the standard library and x/text are allowed"
	}
	return ""
}

func TestImportsPointDown(t *testing.T) {
	files, seen := os.DirFS(testenv.Root()), 0
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{"bench", "testdata", "node_modules", ".git", ".ci"}, entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if why := wrongImport(path.Dir(name), imported); why != "" {
				t.Errorf("%s imports %s: %s", name, imported, why)
			}
			seen++
		}
		return nil
	})
	if err != nil || seen == 0 {
		t.Fatalf("read %d imports: %v", seen, err)
	}
}

func TestWrongImportsAreFound(t *testing.T) {
	for dir, imported := range map[string]string{
		"internal/xsd/validate": module + "internal/rules/toxml",
		"epp/domain":            module + "epp/eppclient",
		"rest":                  module + "internal/testkit/testenv",
		"stream":                "github.com/spf13/cobra",
		"internal/new":          "fmt",
	} {
		if wrongImport(dir, imported) == "" {
			t.Errorf("%s may import %s", dir, imported)
		}
	}
}
