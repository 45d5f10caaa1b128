//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// readmeBlocks returns the README's code blocks in a language that start with prefix.
func readmeBlocks(t *testing.T, language, prefix string) (blocks []string) {
	readme := testenv.ReadFile(t, filepath.Join(testenv.Root(), "README.md"))
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(readme, -1) {
		if block := string(match[1]); strings.HasPrefix(block, prefix) {
			blocks = append(blocks, block)
		}
	}
	if len(blocks) == 0 {
		t.Fatalf("the README has no %s block that starts with %q", language, prefix)
	}
	return blocks
}

func checkShell(t *testing.T, command, want string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Env = testenv.Root(), append(os.Environ(), quickExit)
	out, err := cmd.CombinedOutput()
	if diff := cmp.Diff(want, string(out)); err != nil || diff != "" {
		t.Errorf("%s: %v (-README +got):\n%s", command, err, diff)
	}
}

func TestReadmeCommands(t *testing.T) {
	for _, block := range readmeBlocks(t, "console", "$ ") {
		for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block, -1)[1:] {
			command, want, _ := strings.Cut(step, "\n")
			checkShell(t, command, want)
		}
	}
}

func TestReadmeProgram(t *testing.T) {
	for _, program := range readmeBlocks(t, "go", "package main") {
		path := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(path, []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		_, rest, _ := strings.Cut(program, "// Output: ")
		want, _, _ := strings.Cut(rest, "\n")
		checkShell(t, "go run '"+path+"'", want+"\n")
	}
}
