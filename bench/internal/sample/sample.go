// Package sample gives the benchmarks their messages and the tool to measure.
package sample

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

// Read returns every .xml file under a folder. Without one, it returns the project's own messages.
func Read(folder string) (messages [][]byte, err error) {
	pattern := "*.xml"
	if folder == "" {
		folder = filepath.Join("..", "testdata")
	}
	err = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if isXML, _ := filepath.Match(pattern, filepath.Base(path)); err != nil || !isXML {
			return err
		}
		message, err := os.ReadFile(path)
		messages = append(messages, message)
		return err
	})
	if err == nil && len(messages) == 0 {
		err = fmt.Errorf("no %s files under %s", pattern, folder)
	}
	return messages, err
}

// Size returns the bytes in all the messages.
func Size(messages [][]byte) (n int) {
	for _, m := range messages {
		n += len(m)
	}
	return n
}

// Build compiles a command of the project's module, or a single file, into a folder, and returns the binary's path.
func Build(folder, name, source string) (string, error) {
	binary := filepath.Join(folder, name)
	build := exec.Command("go", "build", "-o", binary, source)
	build.Dir, build.Env = "..", append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", source, err, out)
	}
	return binary, nil
}
