//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

func start(t *testing.T, cmd *exec.Cmd) (stdin io.WriteCloser, stdout io.ReadCloser) {
	t.Helper()
	stdin, err := cmd.StdinPipe()
	if err == nil {
		stdout, err = cmd.StdoutPipe()
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	return stdin, stdout
}

func TestLiveInputAndClosedPipe(t *testing.T) {
	var stderr strings.Builder
	cmd := tool(t, "--log")
	cmd.Stderr = &stderr
	stdin, stdout := start(t, cmd)
	io.WriteString(stdin, "sent: <epp><hello/></epp>")
	if line, err := bufio.NewReader(stdout).ReadString('\n'); line != `{"epp":{"hello":null}}`+"\n" {
		t.Errorf("with the input still open: %q, %v", line, err)
	}
	stdout.Close()
	io.WriteString(stdin, "<epp/>")
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("after the pipe closed: %v, stderr %q", err, &stderr)
	}
}

func TestInterruptLeavesTheOutputFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.json")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := tool(t, "--keep-going", "-o", path)
	stderr, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdin, _ := start(t, cmd)
	io.WriteString(stdin, "<a/><b>&</b>")
	bufio.NewReader(stderr).ReadString('\n') // the fault shows that the first result is out
	cmd.Process.Signal(syscall.SIGTERM)
	cmd.Wait()
	files, _ := os.ReadDir(dir)
	if got := string(testenv.ReadFile(t, path)); got != "old" || len(files) != 1 || cmd.ProcessState.Success() {
		t.Errorf("content %q, files %v, %v", got, files, cmd.ProcessState)
	}
}

func TestOutputAppendedToTheInputIsRefused(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	file.WriteString("<a/>")
	cmd := tool(t, file.Name())
	cmd.Stdout = file
	cmd.Run()
	if got := string(testenv.ReadFile(t, file.Name())); got != "<a/>" || cmd.ProcessState.ExitCode() != exitTrouble {
		t.Errorf("content %q, %v", got, cmd.ProcessState)
	}
}
