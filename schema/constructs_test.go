package schema_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

// xsdOf wraps declarations in a schema for the namespace urn:t, with the prefix t.
func xsdOf(body string) string {
	return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">` + "\n" + body + "\n</schema>"
}

// rootOf declares the element r with a complex type.
func rootOf(content string) string {
	return `<element name="r"><complexType>` + content + `</complexType></element>`
}

// A construct is a schema, and documents with their verdicts.
type construct struct {
	name  string
	xsd   string            // declarations for xsdOf, or a whole schema
	files map[string]string // further files
	// One document a line, after the result codes of its faults or "ok". A "~" first says that
	// libxml2 departs from the specification, and gives the other verdict. The root declares
	// urn:t as the default and as t, urn:o as o, xsi and xs.
	documents string
}

type verdict struct {
	document, codes string
	libxml2Departs  bool
}

func (c construct) verdicts() []verdict {
	const declarations = ` xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`
	var list []verdict
	for line := range strings.Lines(strings.TrimSpace(c.documents)) {
		line, departs := strings.CutPrefix(strings.TrimSpace(line), "~")
		start := strings.Index(line, "<")
		nameEnd := start + strings.IndexAny(line[start:], " />")
		list = append(list, verdict{line[start:nameEnd] + declarations + line[nameEnd:], strings.TrimSpace(line[:start]), departs})
	}
	return list
}

// write puts the schema in a new folder, and returns its path.
func (c construct) write(t *testing.T) string {
	dir := t.TempDir()
	if !strings.Contains(c.xsd, "schema>") {
		c.xsd = xsdOf(c.xsd)
	}
	for name, text := range c.files {
		writeTo(t, filepath.Join(dir, name), text)
	}
	return writeTo(t, filepath.Join(dir, "main.xsd"), c.xsd)
}

func writeTo(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func allConstructs() []construct {
	return append(append(contentConstructs(), typeConstructs()...), identityConstructs()...)
}

func TestConstructs(t *testing.T) {
	for _, c := range allConstructs() {
		t.Run(c.name, func(t *testing.T) {
			set, err := schema.Load(c.write(t))
			if err != nil {
				t.Fatal(err)
			}
			for i, v := range c.verdicts() {
				err := set.Validate([]byte(v.document))
				got := "ok"
				for _, f := range faultsOf(t, err) {
					got = strings.TrimPrefix(fmt.Sprint(got, " ", f.Code), "ok ")
				}
				if got != v.codes {
					t.Errorf("document %d: got %s, want %s\n%v", i+1, got, v.codes, err)
				}
			}
		})
	}
}

func TestConstructsAgainstXmllint(t *testing.T) {
	xmllint := testenv.Tool(t, "xmllint")
	for _, c := range allConstructs() {
		t.Run(c.name, func(t *testing.T) {
			xsd := c.write(t)
			var files []string
			for i, v := range c.verdicts() {
				files = append(files, writeTo(t, fmt.Sprintf("%s.%d.xml", xsd, i+1), v.document))
			}
			out, _ := exec.Command(xmllint, append([]string{"--noout", "--nonet", "--schema", xsd}, files...)...).CombinedOutput()
			for i, v := range c.verdicts() {
				want := " fails to validate"
				if (v.codes == "ok") != v.libxml2Departs {
					want = " validates"
				}
				if !strings.Contains(string(out), files[i]+want) {
					t.Errorf("xmllint does not say that document %d%s", i+1, want)
				}
			}
			if t.Failed() {
				t.Logf("%s", out)
			}
		})
	}
}
