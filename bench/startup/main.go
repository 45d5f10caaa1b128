// Command startup compares the whole-process time for one message of about 1 KB with that of an empty Go program.
//
//	go run ./startup
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/epp2json/epp2json/bench/internal/sample"
)

const (
	runs    = 1000
	message = "../testdata/domain-update"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	folder, err := os.MkdirTemp("", "startup")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	source := filepath.Join(folder, "empty.go")
	if err := os.WriteFile(source, []byte("package main\n\nfunc main() {}\n"), 0o644); err != nil {
		return err
	}
	empty, err := sample.Build(folder, "empty", source)
	if err != nil {
		return err
	}
	tool, err := sample.Build(folder, "epp2json", "./cmd/epp2json")
	if err != nil {
		return err
	}

	commands := [][]string{{empty}, {tool, message + ".xml"}, {tool, "--to-xml", message + ".json"}, {tool, "validate", message + ".xml"}}
	times := make([][]time.Duration, len(commands))
	for range runs {
		for i, args := range commands {
			start := time.Now()
			if err := exec.Command(args[0], args[1:]...).Run(); err != nil {
				return fmt.Errorf("%v: %w", args, err)
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	for i, args := range commands {
		slices.Sort(times[i])
		median := times[i][runs/2]
		fmt.Printf("%6d µs  %.1fx  %s %v\n", median.Microseconds(), float64(median)/float64(times[0][runs/2]), filepath.Base(args[0]), args[1:])
	}
	return nil
}
