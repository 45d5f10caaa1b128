package main

import (
	"flag"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// The release build takes its man pages from this test, which keeps a Markdown renderer out of the tool.
var manFolder = flag.String("man", "", "keep the man pages in this `FOLDER`")

func TestManPages(t *testing.T) {
	dir := *manFolder
	if dir == "" {
		dir = t.TempDir()
	} else if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	root := newCommands([]string{"help"})
	commands := append([]*cobra.Command{root}, root.Commands()...)
	for _, cmd := range commands {
		// The renderer reads help as Markdown, and would drop <epp> as a tag.
		asMarkdown := strings.NewReplacer("<", `\<`, "*", `\*`, "_", `\_`).Replace
		cmd.Long, cmd.DisableAutoGenTag = asMarkdown(cmd.Long), true
		cmd.Flags().VisitAll(func(f *pflag.Flag) { f.Usage = asMarkdown(f.Usage) })
	}
	if err := doc.GenManTree(root, &doc.GenManHeader{Source: "epp2json"}, dir); err != nil {
		t.Fatal(err)
	}
	for _, cmd := range commands {
		name := strings.ReplaceAll(cmd.CommandPath(), " ", "-") + ".1"
		page := string(testenv.ReadFile(t, filepath.Join(dir, name)))
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden && !strings.Contains(page, `\fB--`+f.Name+`\fP`) {
				t.Errorf("%s lacks --%s", name, f.Name)
			}
		})
	}
}

func TestVersionNamesTheCommit(t *testing.T) {
	build := &debug.BuildInfo{Main: debug.Module{Version: "v1.2.0"}, Settings: []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "0a1b2c3"}}}
	if got, want := version(build, true), "v1.2.0, commit 0a1b2c3"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
