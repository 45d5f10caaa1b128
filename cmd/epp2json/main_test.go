package main

import (
	"compress/gzip"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// TestMain puts this binary on PATH as epp2json, so tests run the real process.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"epp2json": main})
}

// quickExit spares each process the second that the race detector waits at its end.
const quickExit = "GORACE=atexit_sleep_ms=0"

func tool(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "epp2json", args...)
	cmd.Env = append(os.Environ(), quickExit)
	return cmd
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, quickExit, "ROOT="+testenv.Root())
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus, "gzip": scriptGzip, "unescape": scriptUnescape, "mode": scriptMode,
		},
	})
}

// scriptStatus is "status N ARG...": run epp2json and want that exit status.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec("epp2json", args[1:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptGzip is "gzip FILE": write FILE.gz.
func scriptGzip(ts *testscript.TestScript, _ bool, args []string) {
	var zipped strings.Builder
	w := gzip.NewWriter(&zipped)
	w.Write([]byte(ts.ReadFile(args[0])))
	ts.Check(w.Close())
	ts.Check(os.WriteFile(ts.MkAbs(args[0]+".gz"), []byte(zipped.String()), 0o666))
}

// scriptUnescape is "unescape FILE TEXT": write TEXT, which may have Go's escapes.
func scriptUnescape(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

// scriptMode is "mode WANT FILE": compare the mode of FILE itself, as ls shows it.
func scriptMode(ts *testscript.TestScript, _ bool, args []string) {
	info, err := os.Lstat(ts.MkAbs(args[1]))
	ts.Check(err)
	if !strings.HasPrefix(info.Mode().String(), args[0]) {
		ts.Fatalf("mode %s, want %s", info.Mode(), args[0])
	}
}
