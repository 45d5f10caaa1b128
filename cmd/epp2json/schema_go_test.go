package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/internal/testkit/roundtrip"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
)

// A generation is one run of schema --go.
type generation struct {
	name    string
	options schema.Options
	wrapper string // for xmllint
	uris    []string
}

func generations(t *testing.T) []*generation {
	list := []*generation{
		{name: "builtin"},
		{name: "packs", options: schema.Options{With: pack.Names()}},
		{name: "odd", options: schema.Options{XSD: []string{"testdata/gotypes/odd.xsd"}}},
	}
	if os.Getenv("EPP2JSON_SHARED") == "" {
		t.Log("without EPP2JSON_SHARED, the registries' schemas are left out")
		return list
	}
	list[0].wrapper, list[1].wrapper = testenv.Shared(t, "xsd", "ietf.xsd"), testenv.Shared(t, "packs", "all.xsd")
	for _, name := range []string{"sidn-nl", "eis-ee", "dkhm-dk"} {
		dir := testenv.Shared(t, "xsd", "registry", name)
		list = append(list, &generation{name: name, options: schema.Options{XSD: []string{dir}}, wrapper: filepath.Join(dir, "all.xsd")})
	}
	return list
}

// TestGeneratedPackages builds them all into one program, in a module that is not ours.
func TestGeneratedPackages(t *testing.T) {
	t.Parallel()
	const ours = "github.com/epp2json/epp2json"
	module, all := t.TempDir(), generations(t)
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(module, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_, requirements, _ := strings.Cut(string(testenv.ReadFile(t, filepath.Join(testenv.Root(), "go.mod"))), "\n")
	write("go.mod", fmt.Sprintf("module example.com/user\n%srequire %s v0.0.0\nreplace %[2]s => %q\n", requirements, ours, testenv.Root()))
	write("go.sum", string(testenv.ReadFile(t, filepath.Join(testenv.Root(), "go.sum"))))
	write("main.go", string(testenv.ReadFile(t, "testdata/gotypes/main.go")))
	var imports, types string
	for _, g := range all {
		i, v := g.generate(t, module)
		imports, types = imports+i, types+fmt.Sprintf("%q: {%s},\n", g.name, v)
	}
	write("types.go", fmt.Sprintf("package main\nimport (\n%s%q\n)\nvar types = map[string][]epp.Element{\n%s}\n", imports, ours+"/epp", types))

	run := func(t *testing.T, input []byte, name string, args ...string) []byte {
		cmd, stderr := exec.CommandContext(t.Context(), name, args...), new(bytes.Buffer)
		cmd.Dir, cmd.Stdin, cmd.Stderr = module, bytes.NewReader(input), stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s%s", name, err, out, stderr)
		}
		return out
	}
	run(t, nil, "go", "build", "-gcflags=example.com/...=-N -l", "-ldflags=-s", "-o", "user.exe")
	t.Run("staticcheck", func(t *testing.T) { run(t, nil, testenv.Tool(t, "staticcheck"), "./...") })
	for _, g := range all {
		t.Run(g.name, func(t *testing.T) {
			g.roundTrip(t, func(documents [][]byte) [][]byte {
				out := run(t, bytes.Join(documents, []byte{0}), filepath.Join(module, "user.exe"), g.name)
				return bytes.Split(out, []byte{0})[:len(documents)]
			})
		})
	}
}

// generate returns Go source: the imports of the packages, and a value of each of their elements.
func (g *generation) generate(t *testing.T, module string) (imports, values string) {
	args := []string{"schema", "--go", filepath.Join(module, g.name)}
	for _, name := range g.options.With {
		args = append(args, "--with", name)
	}
	for _, name := range g.options.XSD {
		args = append(args, "--xsd", name)
	}
	if out, err := tool(t, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", g.name, err, out)
	}
	files, _ := filepath.Glob(filepath.Join(module, g.name, "*", "*.go"))
	for _, file := range files {
		source, name := string(testenv.ReadFile(t, file)), filepath.Base(filepath.Dir(file))
		alias := strings.ReplaceAll(g.name, "-", "") + name
		imports += fmt.Sprintf("%s %q\n", alias, "example.com/user/"+g.name+"/"+name)
		for _, match := range regexp.MustCompile(`func \((.+)\) EPPName`).FindAllStringSubmatch(source, -1) {
			values += alias + "." + match[1] + "{}, "
		}
		g.uris = append(g.uris, regexp.MustCompile(`const Namespace = "(.*)"`).FindStringSubmatch(source)[1])
	}
	return imports, values
}

func (g *generation) roundTrip(t *testing.T, retype func([][]byte) [][]byte) {
	set, err := schema.New(g.options)
	if err != nil {
		t.Fatal(err)
	}
	documents := roundtrip.Generate(set, g.uris, max(8, 100/len(g.uris)))
	if len(documents) < 200 {
		t.Fatalf("only %d documents", len(documents))
	}
	if g.wrapper != "" {
		for _, m := range testenv.Corpus(t) {
			if name := epp.Raw(m.XML).EPPName(); name.Space == epp.Namespace && set.Validate(m.XML) == nil &&
				slices.ContainsFunc(g.uris, func(uri string) bool { return bytes.Contains(m.XML, []byte(uri)) }) {
				documents = append(documents, bytes.TrimRight(m.XML, "\x00"))
			}
		}
	}
	written := retype(documents)
	for i, after := range written {
		if bytes.HasPrefix(after, []byte("failed: ")) {
			t.Errorf("%s\n%s", after, documents[i])
		} else {
			roundtrip.Same(t, set, documents[i], after)
		}
	}
	if t.Logf("%d documents of %d packages", len(documents), len(g.uris)); g.wrapper == "" || t.Failed() {
		return
	}
	// A wrapper may lack a built-in namespace that a wildcard took, so only what xmllint accepted must stay valid.
	before, accepted := xmllint.Validate(t, g.wrapper, documents), 0
	for i, after := range xmllint.Validate(t, g.wrapper, written) {
		if after.Valid {
			accepted++
		} else if before[i].Valid {
			t.Errorf("%s\n%s", after.Complaints, written[i])
		}
	}
	if t.Logf("xmllint accepts %d", accepted); accepted < len(documents)*3/4 {
		t.Error("that is too few")
	}
}
