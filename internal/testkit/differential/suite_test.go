package differential

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
)

// A suite is one set of schemas, as we read it and as xmllint does.
type suite struct {
	set    *schema.Set
	xsd    string
	corpus []testenv.Message
	own    func(uri string) bool // the namespaces to generate messages in
	effort int                   // generated messages for each global element
}

// forEachSuite runs test with awkward schemas of our own, the built-in ones, the packs, and those of three registries.
func forEachSuite(t *testing.T, test func(*testing.T, *suite)) {
	run := func(name string, build func(*testing.T) *suite) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, build(t))
		})
	}
	run("awkward", awkwardSuite)
	if underRace {
		return
	}
	run("ietf", ietfSuite)
	run("packs", packsSuite)
	for _, name := range []string{"sidn-nl", "eis-ee", "dkhm-dk"} {
		run(name, func(t *testing.T) *suite { return registrySuite(t, name) })
	}
}

func ietfSuite(t *testing.T) *suite {
	return &suite{
		set: schema.EPP(), xsd: testenv.Shared(t, "xsd", "ietf.xsd"),
		corpus: append(testenv.Corpus(t), testenv.Testdata(t)...),
		own:    func(string) bool { return true }, effort: 4,
	}
}

func packsSuite(t *testing.T) *suite {
	set, err := schema.New(schema.Options{With: pack.Names()})
	if err != nil {
		t.Fatal(err)
	}
	deposit := testenv.Message{Name: "deposit", XML: testenv.ReadFile(t, testenv.Shared(t, "escrow", "deposit_full.xml"))}
	return &suite{
		set: set, xsd: filepath.Join(testenv.Packs(t), "packs", "all.xsd"), corpus: append(testenv.Corpus(t), deposit),
		own: func(uri string) bool { return pack.Of(uri) != "" }, effort: 2,
	}
}

func awkwardSuite(t *testing.T) *suite {
	xsd := filepath.Join("testdata", "awkward.xsd")
	return &suite{
		set: load(t, xsd), xsd: xsd,
		own: func(uri string) bool { return strings.HasPrefix(uri, "urn:example:") }, effort: 12,
	}
}

// registrySuite gives xmllint the registry's schemas and, as Load does, the IETF's for all other namespaces.
func registrySuite(t *testing.T, name string) *suite {
	dir := testenv.Shared(t, "xsd", "registry", name)
	var uris []string
	wrapper := `<schema xmlns="http://www.w3.org/2001/XMLSchema">`
	addImports := func(path string) {
		imports := regexp.MustCompile(`namespace="([^"]+)" schemaLocation="([^"]+)"`)
		for _, match := range imports.FindAllStringSubmatch(string(testenv.ReadFile(t, path)), -1) {
			if uri := match[1]; !slices.Contains(uris, uri) {
				uris = append(uris, uri)
				wrapper += fmt.Sprintf(`<import namespace="%s" schemaLocation="%s"/>`, uri, filepath.Join(filepath.Dir(path), match[2]))
			}
		}
	}
	addImports(filepath.Join(dir, "all.xsd"))
	own := slices.Clone(uris)
	addImports(testenv.Shared(t, "xsd", "ietf.xsd"))
	return &suite{
		set: load(t, dir), xsd: writeFile(t, "wrapper.xsd", wrapper+`</schema>`), corpus: testenv.Corpus(t),
		own: func(uri string) bool { return slices.Contains(own, uri) }, effort: 1,
	}
}

func load(t *testing.T, path string) *schema.Set {
	t.Helper()
	set, err := schema.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (s *suite) generator(seed uint64) *msggen.Generator {
	g := msggen.New((*grammar.Grammar)(s.set), seed)
	g.Restrict(s.own)
	return g
}

// validTrees generates messages that xmllint accepts, some for every global element and more for epp.
func (s *suite) validTrees(t *testing.T, g *msggen.Generator) []*msggen.Node {
	t.Helper()
	var trees []*msggen.Node
	var messages [][]byte
	for _, root := range g.Globals() {
		count := s.effort
		if root.Name == "epp" {
			count *= 25
		}
		for range count {
			tree := g.Message(root)
			trees, messages = append(trees, tree), append(messages, g.Render(tree, msggen.Usual))
		}
	}
	var valid []*msggen.Node
	for i, verdict := range xmllint.Validate(t, s.xsd, messages) {
		if verdict.Valid {
			valid = append(valid, trees[i])
		} else if !strings.Contains(verdict.Complaints, "Duplicate key-sequence") {
			report(t, "the generator made an invalid message\n%s\n%s", verdict.Complaints, messages[i])
		}
	}
	for _, root := range g.Globals() {
		if !slices.ContainsFunc(valid, func(n *msggen.Node) bool { return n.Namespace == root.Namespace && n.Name == root.Name }) {
			t.Errorf("no valid message has the root {%s}%s", root.Namespace.URI, root.Name)
		}
	}
	return valid
}

// validCorpus returns the real messages that xmllint accepts.
func (s *suite) validCorpus(t *testing.T) (valid [][]byte) {
	t.Helper()
	messages := xmlOf(s.corpus)
	for i, verdict := range xmllint.Validate(t, s.xsd, messages) {
		if verdict.Valid {
			valid = append(valid, messages[i])
		}
	}
	return valid
}

func xmlOf(corpus []testenv.Message) (messages [][]byte) {
	for _, message := range corpus {
		messages = append(messages, message.XML)
	}
	return messages
}

func (s *suite) converter(t *testing.T, options convert.Options) *convert.Converter {
	t.Helper()
	options.Schema = s.set
	c, err := convert.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func toJSON(t *testing.T, c *convert.Converter, message []byte) []byte {
	t.Helper()
	out, err := c.AppendJSON(nil, message)
	if err != nil {
		t.Fatalf("%v\n%s", err, message)
	}
	return out
}

var failures sync.Map // *testing.T to how often it has failed

// report is t.Errorf, but gives up after a few: one bug fails thousands of messages.
func report(t *testing.T, format string, args ...any) {
	t.Helper()
	t.Errorf(format, args...)
	count, _ := failures.LoadOrStore(t, new(atomic.Int32))
	if count.(*atomic.Int32).Add(1) == 8 {
		t.FailNow()
	}
}
