package schema_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/load"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/schema/internal/ietf"
)

func TestEqualsThePublishedSchemas(t *testing.T) {
	comparePublished(t, schema.EPP(), testenv.Shared(t, "xsd", "ietf"), len(ietf.Sources()))
}

func TestPacksEqualThePublishedSchemas(t *testing.T) {
	comparePublished(t, withPacks(t, pack.Names()...), testenv.Packs(t), len(ietf.Sources())+len(pack.Namespaces))
}

func comparePublished(t *testing.T, set *schema.Set, dir string, count int) {
	sources, err := load.Load(os.DirFS(dir), []string{"."}, nil)
	if err != nil {
		t.Fatal(err)
	}
	published, err := grammar.Load(nil, sources) // with nothing built in to fall back on
	if err != nil {
		t.Fatal(err)
	}
	if len(sources) != count {
		t.Errorf("%d namespaces are published, %d built in", len(sources), count)
	}
	for _, source := range sources {
		uri := []byte(source.URI)
		ours := (*grammar.Grammar)(set).Namespace(uri)
		if ours == nil {
			t.Errorf("%s is not built in", uri)
			continue
		}
		if ours.Prefix != source.Prefix {
			t.Errorf("%s has the prefix %s, its XSD uses %s", uri, ours.Prefix, source.Prefix)
		}
		if diff := difference(published.Namespace(uri), ours); diff != "" {
			t.Errorf("%s (-published +built in):\n%s", uri, diff)
		}
	}
}

func TestDifferenceSeesSmallChanges(t *testing.T) {
	changes := map[string]func(*decl.Schema){
		"count":    func(s *decl.Schema) { s.Type("createType").Particle.Items[1].Max = 2 },
		"order":    func(s *decl.Schema) { slices.Reverse(s.Type("renewType").Particle.Items) },
		"facet":    func(s *decl.Schema) { s.Type("pLimitType").Facets[1].Value = "98" },
		"default":  func(s *decl.Schema) { s.Type("infoNameType").Attributes.List[0].Value.Text = "del" },
		"required": func(s *decl.Schema) { s.Type("periodType").Attributes.List[0].Required = false },
		"type":     func(s *decl.Schema) { s.Element("check").Type.Name.Local = "sNameType" },
		"element":  func(s *decl.Schema) { s.Elements = s.Elements[1:] },
	}
	for name, change := range changes {
		sources := ietf.Sources()
		source := &sources[slices.IndexFunc(sources, func(s decl.Source) bool { return s.Prefix == "domain" })]
		changed := source.Schema()
		change(changed)
		source.Schema = func() *decl.Schema { return changed }
		prefix := []byte("domain")
		if difference(ietf.Grammar().Prefixed(prefix), grammar.New(sources).Prefixed(prefix)) == "" {
			t.Errorf("a change of %s goes unseen", name)
		}
	}
}

func difference(a, b *grammar.Namespace) string {
	x, y := outline(a), outline(b)
	if diff := cmp.Diff(x.lines, y.lines); diff != "" {
		return diff
	}
	for i, simple := range x.simple {
		if !datatype.Equal(simple, y.simple[i]) {
			return fmt.Sprintf("%s: %+v\nagainst %+v", x.lines[i], simple.Describe(), y.simple[i].Describe())
		}
	}
	return ""
}

// An outliner writes out all that a namespace declares, with the simple type of each line, if any.
type outliner struct {
	lines  []string
	simple []*datatype.Type
}

func outline(ns *grammar.Namespace) *outliner {
	o := &outliner{}
	for _, e := range slices.SortedFunc(slices.Values(ns.Elements()), func(a, b *grammar.Element) int { return strings.Compare(a.Name, b.Name) }) {
		o.element(e)
	}
	for _, t := range slices.SortedFunc(slices.Values(ns.Types()), func(a, b *grammar.Type) int { return strings.Compare(a.Name, b.Name) }) {
		o.definition(t)
	}
	o.attributes(ns.Attributes())
	return o
}

func (o *outliner) line(simple *datatype.Type, facts ...any) {
	o.lines, o.simple = append(o.lines, fmt.Sprintln(facts...)), append(o.simple, simple)
}

func (o *outliner) element(e *grammar.Element) {
	o.line(nil, "element", e.Namespace.URI, e.Name, e.Global, e.Abstract, e.Nillable, e.Value, e.Block)
	for _, member := range e.Substitutes()[1:] {
		o.line(nil, "member", member.Namespace.URI, member.Name)
	}
	for _, c := range e.Constraints {
		o.line(nil, "constraint", c.Name, c.Category, c.Selector.Paths)
		for _, field := range c.Fields {
			for _, p := range field.Paths {
				o.line(nil, "field", p.Descendant, p.Steps, p.Attribute)
			}
		}
	}
	o.use(e.Type)
}

func (o *outliner) use(t *grammar.Type) {
	if t.Namespace == nil {
		o.definition(t)
	} else {
		o.line(t.Simple, "of type", t.Namespace.URI, t.Name)
	}
}

func (o *outliner) definition(t *grammar.Type) {
	o.line(t.Simple, "type", t.Name, t.Complex, t.Mixed, t.Abstract, t.Extends, t.Block, wildcard(t.AnyAttribute))
	o.use(t.Base)
	o.attributes(t.Attributes)
	if t.Particle != nil {
		o.particle(t.Particle)
	}
}

func (o *outliner) attributes(list []*grammar.Attribute) {
	for _, a := range list {
		o.line(a.Type, "attribute", a.Namespace.URI, a.Name, a.Required, a.Value)
	}
}

func (o *outliner) particle(p *grammar.Particle) {
	o.line(nil, "particle", p.Kind, p.Min, p.Max, len(p.Items), wildcard(p.Wildcard))
	if p.Element != nil {
		o.element(p.Element)
	}
	for _, item := range p.Items {
		o.particle(item)
	}
}

func wildcard(w *grammar.Wildcard) string {
	if w == nil {
		return ""
	}
	text := fmt.Sprint(w.Not, w.Process)
	for _, ns := range w.Namespaces {
		text += " {" + ns.URI + "}"
	}
	return text
}
