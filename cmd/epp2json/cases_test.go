package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/stream"
)

// A commandCase is a line of testdata/cases/*.jsonl: one run of the tool and
// its right result. The cases are model-labelled.
type commandCase struct {
	Name     string
	Args     []string
	In       json.RawMessage // a string, or a list of them to send as frames
	Encoding string

	Exit   int
	JSON   []any    // the output lines, in any key order
	XML    []string // the output lines, in any attribute order
	Stdout string   // a regular expression
	Stderr string   // a regular expression; without it, success must be silent
	Never  string   // text that appears in neither
}

func TestCases(t *testing.T) {
	for _, group := range []string{"convert", "edges", "schema", "stream", "logs"} {
		for line := range bytes.Lines(testenv.ReadFile(t, filepath.Join(testenv.Root(), "testdata", "cases", group+".jsonl"))) {
			var c commandCase
			decoder := json.NewDecoder(bytes.NewReader(line))
			decoder.DisallowUnknownFields()
			if err := decoder.Decode(&c); err != nil {
				t.Fatal(err)
			}
			t.Run(group+"/"+c.Name, c.run)
		}
	}
}

func (c commandCase) run(t *testing.T) {
	var stdout, stderr strings.Builder
	cmd := tool(t, c.Args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = c.input(t), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != c.Exit {
		t.Fatalf("%v, want exit status %d: %s", err, c.Exit, &stderr)
	}
	out, errs := stdout.String(), stderr.String()
	if c.Never != "" && strings.Contains(out+errs, c.Never) {
		t.Errorf("shows %q: %s%s", c.Never, out, errs)
	}
	if !matches("(?i)"+c.Stderr, errs) || c.Stderr == "" && c.Exit == 0 && errs != "" {
		t.Errorf("stderr %q, want %q", errs, c.Stderr)
	}
	lines := strings.FieldsFunc(out, func(r rune) bool { return r == '\n' })
	var diff string
	switch {
	case c.JSON != nil:
		got := make([]any, len(lines))
		for i, line := range lines {
			if err := json.Unmarshal([]byte(line), &got[i]); err != nil {
				t.Fatalf("%v: %s", err, line)
			}
		}
		diff = cmp.Diff(c.JSON, got)
	case c.XML != nil:
		diff = cmp.Diff(xmlEvents(t, c.XML), xmlEvents(t, lines))
	case !matches(c.Stdout, out), c.Stdout == "" && c.Exit != 0 && out != "":
		t.Errorf("stdout %q, want %q", out, c.Stdout)
	}
	if diff != "" {
		t.Errorf("output (-want +got):\n%s", diff)
	}
}

// matches takes Python's \Z for the end of the text.
func matches(pattern, text string) bool {
	return regexp.MustCompile(strings.ReplaceAll(pattern, `\Z`, `\z`)).MatchString(text)
}

func (c commandCase) input(t *testing.T) io.Reader {
	charsets := map[string]encoding.Encoding{
		"": encoding.Nop, "latin-1": charmap.ISO8859_1, "cp1252": charmap.Windows1252,
		"utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	}
	encode := func(text string) []byte {
		encoded, err := charsets[c.Encoding].NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	var text string
	if json.Unmarshal(c.In, &text) == nil {
		return bytes.NewReader(encode(text))
	}
	var messages []string
	if err := json.Unmarshal(c.In, &messages); err != nil {
		t.Fatal(err)
	}
	var frames bytes.Buffer
	for _, m := range messages {
		if err := stream.WriteFrame(&frames, encode(m)); err != nil {
			t.Fatal(err)
		}
	}
	return &frames
}

type xmlEvent struct {
	Start, End xml.Name
	Attrs      map[xml.Name]string
	Text       string
}

// xmlEvents reads documents with an independent parser, and keeps prefixes as written.
func xmlEvents(t *testing.T, documents []string) (all [][]xmlEvent) {
	for _, document := range documents {
		var events []xmlEvent
		for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
			token, err := decoder.RawToken()
			if err == io.EOF {
				break
			} else if err != nil {
				t.Fatalf("%v: %s", err, document)
			}
			switch token := token.(type) {
			case xml.StartElement:
				attrs := map[xml.Name]string{}
				for _, attr := range token.Attr {
					attrs[attr.Name] = attr.Value
				}
				events = append(events, xmlEvent{Start: token.Name, Attrs: attrs})
			case xml.EndElement:
				events = append(events, xmlEvent{End: token.Name})
			case xml.CharData:
				events = append(events, xmlEvent{Text: string(token)})
			}
		}
		all = append(all, events)
	}
	return all
}
