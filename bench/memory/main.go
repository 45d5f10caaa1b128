//go:build linux || darwin

// Command memory shows the peak resident memory of epp2json for 100 MB and 1 GB
// of messages, of long ones, of logs and of a deposit. The input is generated into a pipe and the
// output is only counted, so nothing is written to disk but the tool itself.
//
//	go run ./memory
//	GOMAXPROCS=64 go run ./memory
package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/epp2json/epp2json/bench/internal/sample"
)

const timeLimit = 5 * time.Minute

// A workload is an input of numbered items, each of which gives one line.
type workload struct {
	name             string
	args             []string
	head, item, tail string
}

var workloads = []workload{
	{name: "messages", item: `<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <response>
    <result code="1000"><msg>Command completed successfully</msg></result>
    <resData>
      <domain:infData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>name-%[1]d.example</domain:name>
        <domain:roid>D%[1]d-EXAMPLE</domain:roid>
        <domain:status s="clientHold"/>
        <domain:status s="clientUpdateProhibited"/>
        <domain:clID>registrar-a</domain:clID>
      </domain:infData>
    </resData>
    <trID><svTRID>S-%[1]d</svTRID></trID>
  </response>
</epp>
`},
	{name: "JSON log", args: []string{"--log"},
		item: `{"level":"INFO","xml":"<epp xmlns=\"urn:ietf:params:xml:ns:epp-1.0\">\n<command><logout/><clTRID>C-%[1]d</clTRID></command>\n</epp>"}` + "\n"},
	{name: "Docker log", args: []string{"--log", "--source"},
		item: `{"log":"10:00:00 (%[1]d): C: \u003cepp xmlns=\"urn:ietf:params:xml:ns:epp-1.0\"\u003e\n","stream":"stdout"}
{"log":"10:00:00 (%[1]d): C:   \u003chel","stream":"stdout"}
{"log":"a warning\n","stream":"stderr"}
{"log":"lo/\u003e\n","stream":"stdout"}
{"log":"10:00:00 (%[1]d): C: \u003c/epp\u003e\n","stream":"stdout"}
`},
	{name: "deposit", args: []string{"--each", "rdeDom:domain"},
		head: `<rde:deposit type="FULL" id="1" xmlns:rde="urn:ietf:params:xml:ns:rde-1.0"
  xmlns:domain="urn:ietf:params:xml:ns:domain-1.0" xmlns:rdeDom="urn:ietf:params:xml:ns:rdeDomain-1.0"
  xmlns:rdeHost="urn:ietf:params:xml:ns:rdeHost-1.0"><rde:contents>`,
		item: `
    <rdeDom:domain>
      <rdeDom:name>name-%[1]d.example</rdeDom:name>
      <rdeDom:roid>D%[1]d-EXAMPLE</rdeDom:roid>
      <rdeDom:status s="ok"/>
      <rdeDom:ns>
        <domain:hostObj>ns1.name-%[1]d.example</domain:hostObj>
        <domain:hostObj>ns2.example.net</domain:hostObj>
      </rdeDom:ns>
      <rdeDom:clID>registrar-a</rdeDom:clID>
      <rdeDom:crDate>2020-01-02T03:04:05Z</rdeDom:crDate>
    </rdeDom:domain>
    <rdeHost:host>
      <rdeHost:name>ns1.name-%[1]d.example</rdeHost:name>
      <rdeHost:addr ip="v4">192.0.2.1</rdeHost:addr>
    </rdeHost:host>`,
		tail: "</rde:contents></rde:deposit>\n"},
	// Last, since it makes this process large, and Linux starts a child's peak at its parent's.
	{name: "4 MB each", item: `<epp><command>` + strings.Repeat("<name>a-name-of-some-length.example</name>\n", 100_000) + "<clTRID>C-%[1]d</clTRID></command></epp>\n"},
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	dir, err := os.MkdirTemp("", "epp2json-memory")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	tool, err := sample.Build(dir, "epp2json", "./cmd/epp2json")
	if err != nil {
		return err
	}
	fmt.Printf("%-10s %8s %10s %13s\n", "input", "MB", "results", "resident MiB")
	for _, w := range workloads {
		for _, size := range []int{100e6, 1000e6} {
			if err := w.measure(ctx, tool, size); err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
		}
	}
	return nil
}

func (w workload) measure(ctx context.Context, tool string, size int) error {
	var results lineCounter
	cmd := exec.CommandContext(ctx, tool, w.args...)
	cmd.Stdout, cmd.Stderr = &results, os.Stderr
	pipe, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	items := w.generate(pipe, size)
	pipe.Close()
	if err := cmd.Wait(); err != nil {
		return err
	}
	if int(results) != items {
		return fmt.Errorf("%d results for %d items", results, items)
	}
	resident := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "linux" { // which counts KiB, where macOS counts bytes
		resident *= 1 << 10
	}
	fmt.Printf("%-10s %8d %10d %13.1f\n", w.name, size/1e6, items, resident/(1<<20))
	return nil
}

// generate stops early if the tool does, whose exit status then tells why.
func (w workload) generate(pipe io.Writer, size int) (items int) {
	out := bufio.NewWriterSize(pipe, 64<<10)
	defer out.Flush()
	out.WriteString(w.head)
	for ; size > 0; items++ {
		n, err := fmt.Fprintf(out, w.item, items)
		if err != nil {
			return items
		}
		size -= n
	}
	out.WriteString(w.tail)
	return items
}

type lineCounter int

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
