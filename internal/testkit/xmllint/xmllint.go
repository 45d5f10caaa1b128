// Package xmllint runs libxml2's xmllint for tests, as the reference validator.
package xmllint

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

const extension = ".xml"

// A Verdict is what xmllint made of one message.
type Verdict struct {
	Valid      bool
	Complaints string // one on each line
}

// batchSize keeps a command line short, while compiling the schema costs next to nothing per message.
const batchSize = 4000

// Validate judges each message by the XSD file. A message that breaks the rules
// of namespaces is invalid, though xmllint only complains and goes on.
func Validate(t testing.TB, xsd string, messages [][]byte) []Verdict {
	t.Helper()
	xsd, err := filepath.Abs(xsd)
	if err != nil {
		t.Fatal(err)
	}
	var verdicts []Verdict
	dir := t.TempDir()
	for batch := range slices.Chunk(messages, batchSize) {
		command := exec.Command(testenv.Tool(t, "xmllint"), "--nonet", "--noout", "--schema", xsd)
		command.Dir = dir
		for i, message := range batch {
			name := strconv.Itoa(i) + extension
			if err := os.WriteFile(filepath.Join(dir, name), message, 0o600); err != nil {
				t.Fatal(err)
			}
			command.Args = append(command.Args, name)
		}
		output, _ := command.CombinedOutput() // it exits with an error when any message is invalid
		for i, verdict := range parse(string(output), len(batch)) {
			if !verdict.Valid && verdict.Complaints == "" {
				t.Fatalf("xmllint gave no verdict on message %d:\n%.2000s", i, output)
			}
			verdicts = append(verdicts, verdict)
		}
	}
	return verdicts
}

// parse reads lines that start with a message's file name, which is its number.
func parse(output string, count int) []Verdict {
	verdicts := make([]Verdict, count)
	var last *Verdict
	for line := range strings.Lines(output) {
		name, rest, _ := strings.Cut(line, extension)
		i, err := strconv.Atoi(name)
		if err != nil || i < 0 || i >= count {
			if last != nil { // a value with a line break, or a quote from the message
				last.Complaints = strings.TrimSuffix(last.Complaints, "\n") + " " + line
			}
			continue
		}
		last = &verdicts[i]
		switch rest {
		case " validates\n":
			last.Valid = !strings.Contains(last.Complaints, "namespace error")
		case " fails to validate\n":
		default:
			last.Complaints += line
		}
	}
	return verdicts
}

// Canonical returns a document in Exclusive XML Canonicalization, the form that signatures cover.
func Canonical(t testing.TB, document []byte) string {
	t.Helper()
	command := exec.Command(testenv.Tool(t, "xmllint"), "--nonet", "--exc-c14n", "-")
	command.Stdin = bytes.NewReader(document)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("xmllint: %v\n%s", err, output)
	}
	return string(output)
}
