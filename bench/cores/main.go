// Command cores times epp2json on a large file with one core and with two. Two processes side by side, each with one
// core and the whole file, show the most that the machine can give.
//
//	go run ./cores [-mb 200] [-rounds 7] [-run REGEXP] [FOLDER]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/epp2json/epp2json/bench/internal/sample"
	"github.com/epp2json/epp2json/convert"
)

var (
	megabytes = flag.Int("mb", 200, "size of the file")
	rounds    = flag.Int("rounds", 7, "the three ways alternate, and the best round of each counts")
	only      = flag.String("run", "", "time only the jobs whose name matches")
)

// A job is a command line, and the file for it.
type job struct {
	name, args string
	messages   [][]byte
	write      func(w *bytes.Buffer, message []byte)
	head, tail string
	slowness   int // divides the size of the file
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	all, err := jobs(flag.Arg(0))
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "epp2json-cores")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	tool, err := sample.Build(dir, "epp2json", "./cmd/epp2json")
	if err != nil {
		return err
	}
	fmt.Printf("%-14s %13s %14s %7s %14s\n", "job", "1 core, MB/s", "2 cores, MB/s", "gain", "two processes")
	for _, j := range all {
		if wanted.MatchString(j.name) {
			if err := j.measure(tool, filepath.Join(dir, "input")); err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
		}
	}
	return nil
}

// jobs uses the valid messages under a folder.
func jobs(folder string) ([]job, error) {
	messages, err := sample.Read(folder)
	if err != nil {
		return nil, err
	}
	validating, err := convert.New(convert.Options{Validate: true})
	if err != nil {
		return nil, err
	}
	var xml, elements, json [][]byte
	for _, message := range messages {
		root := bytes.Index(message, []byte("<epp "))
		if asJSON, err := validating.AppendJSON(nil, message); err == nil && root >= 0 {
			xml, elements, json = append(xml, message), append(elements, message[root:]), append(json, asJSON)
		}
	}
	if len(xml) == 0 {
		return nil, fmt.Errorf("no valid message under %s", folder)
	}
	fmt.Printf("%d messages\n\n", len(xml))
	return []job{
		{name: "XML to JSON", messages: xml, write: sample.Line},
		{name: "--to json", args: "--to json", messages: xml, write: sample.Line},
		{name: "--validate", args: "--validate", messages: xml, write: sample.Line, slowness: 2},
		{name: "--stable", args: "--stable", messages: xml, write: sample.Line, slowness: 2},
		{name: "JSON to XML", args: "--to-xml", messages: json, write: sample.Line, slowness: 2},
		{name: "--to xml", args: "--to xml", messages: json, write: sample.Line, slowness: 2},
		{name: "validate", args: "validate", messages: xml, write: sample.Line, slowness: 2},
		{name: "frames", messages: xml, write: sample.Frame},
		{name: "--each", args: "--each epp", messages: elements, write: sample.Line, head: "<all>", tail: "</all>"},
		{name: "log", args: "--log", messages: xml, write: sample.LogEntry},
		{name: "log, JSON", args: "--log", messages: xml, write: sample.JSONEntry, slowness: 2},
		{name: "log, Docker", args: "--log", messages: xml, write: sample.DockerEntry, slowness: 2},
		{name: "log, --source", args: "--log --source", messages: xml, write: sample.LogEntry, slowness: 4},
		{name: "--get", args: "--get epp.response.result", messages: xml, write: sample.Line, slowness: 2},
		{name: "--set", args: "--set epp.@id=1", messages: xml, write: sample.Line, slowness: 4},
		{name: "--xpath", args: "--xpath //domain:name", messages: xml, write: sample.Line, slowness: 8},
	}, nil
}

func (j job) measure(tool, file string) error {
	input := bytes.NewBufferString(j.head)
	for i := 0; input.Len() < *megabytes*1e6/max(j.slowness, 1); i++ {
		j.write(input, j.messages[i%len(j.messages)])
	}
	input.WriteString(j.tail)
	if err := os.WriteFile(file, input.Bytes(), 0o600); err != nil {
		return err
	}
	ways := [...]struct{ processes, cores int }{{1, 1}, {1, 2}, {2, 1}}
	var rates [len(ways)]float64
	for range *rounds {
		for i, way := range ways {
			var group errgroup.Group
			start := time.Now()
			for range way.processes {
				cmd := exec.Command(tool, append(strings.Fields(j.args), file)...) // writes to the null device
				cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(way.cores))
				group.Go(cmd.Run)
			}
			if err := group.Wait(); err != nil {
				return err
			}
			rates[i] = max(rates[i], float64(way.processes*input.Len())/1e6/time.Since(start).Seconds())
		}
	}
	fmt.Printf("%-14s %13.0f %14.0f %6.2fx %13.2fx\n", j.name, rates[0], rates[1], rates[1]/rates[0], rates[2]/rates[0])
	return nil
}
