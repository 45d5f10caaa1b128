// Package testenv gives tests their messages, and what lies outside the repository.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const sharedVariable = "EPP2JSON_SHARED"

// Shared returns a path in the folder of third-party test files.
// It skips the test when EPP2JSON_SHARED is unset, and fails it when the file is missing.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	shared := os.Getenv(sharedVariable)
	if shared == "" {
		t.Skipf("%s is not set, so there are no third-party files to test with", sharedVariable)
	}
	if !filepath.IsAbs(shared) {
		shared = filepath.Join(root, shared)
	}
	path := filepath.Join(shared, filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	return path
}

// Tool returns the path of an outside program. Without it the test is skipped,
// unless EPP2JSON_SHARED asks for the full run.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	switch {
	case err == nil:
	case os.Getenv(sharedVariable) == "":
		t.Skipf("%s is not installed", name)
	default:
		t.Fatal(err)
	}
	return path
}

// Root returns the repository's top folder.
func Root() string { return root }

// root is found from the package's folder, where go test starts, so that it holds with -trimpath too.
var root = func() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}()

// A Message is an EPP message and the path of its file.
type Message struct {
	Name string
	XML  []byte
}

// Corpus returns the third-party messages, of which many are invalid or use a registry's own extensions.
func Corpus(t testing.TB) []Message {
	t.Helper()
	return read(t, filepath.Join(Shared(t, "corpus"), "*", "*.xml"))
}

// Testdata returns the project's own messages, which are all valid.
func Testdata(t testing.TB) []Message {
	t.Helper()
	return read(t, filepath.Join(Root(), "testdata", "*.xml"))
}

func read(t testing.TB, pattern string) []Message {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s (%v)", pattern, err)
	}
	messages := make([]Message, len(paths))
	for i, path := range paths {
		messages[i] = Message{path, ReadFile(t, path)}
	}
	return messages
}

// ReadFile returns a file's content, or fails the test.
func ReadFile(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}
