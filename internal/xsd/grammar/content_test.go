package grammar

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// In these tests a child is one letter: a to d are in the namespace home, x is
// in the namespace away, and z is in an unknown one.
var home, away = &Namespace{URI: "home"}, &Namespace{URI: "away"}

const letters = "abcdxz"

func nameOf(letter byte) (*Namespace, []byte) {
	switch letter {
	case 'x':
		return away, []byte{letter}
	case 'z':
		return nil, []byte{letter}
	}
	return home, []byte{letter}
}

const many = decl.Unbounded

func el(name string, least, most int) *Particle {
	return &Particle{Kind: decl.OneElement, Min: least, Max: most, Element: &Element{Namespace: home, Name: name, Type: &Type{}}}
}

func other(least, most int) *Particle {
	return &Particle{Kind: decl.AnyElement, Min: least, Max: most, Wildcard: &Wildcard{Not: true, Namespaces: []*Namespace{home}}}
}

func seq(least, most int, items ...*Particle) *Particle {
	return &Particle{Kind: decl.Sequence, Min: least, Max: most, Items: items}
}

func choice(least, most int, items ...*Particle) *Particle {
	return &Particle{Kind: decl.Choice, Min: least, Max: most, Items: items}
}

func show(p *Particle) string {
	var text string
	switch p.Kind {
	case decl.OneElement:
		text = p.Element.Name
	case decl.AnyElement:
		text = fmt.Sprintf("any[%v %d]", p.Wildcard.Not, len(p.Wildcard.Namespaces))
	default:
		var items []string
		for _, item := range p.Items {
			items = append(items, show(item))
		}
		text = "(" + strings.Join(items, map[decl.Kind]string{decl.Sequence: ",", decl.Choice: "|", decl.All: "&"}[p.Kind]) + ")"
	}
	return fmt.Sprintf("%s{%d,%d}", text, p.Min, p.Max)
}

func mustCompile(t *testing.T, p *Particle) *Content {
	t.Helper()
	c, err := compileContent(p)
	if err != nil {
		t.Fatalf("%s: %v", show(p), err)
	}
	return c
}

func run(c *Content, children string) (State, bool) {
	s := c.Start()
	for i := range len(children) {
		ns, local := nameOf(children[i])
		var term *Term
		if s, term = c.Step(s, ns, local); term == nil {
			return s, false
		}
	}
	return s, true
}

func accepts(c *Content, children string) bool {
	s, ok := run(c, children)
	return ok && c.Accepts(s)
}

// ends is the plain twin of the automaton. It returns a bit for each offset at
// which p can end, when it starts at any offset in starts.
func ends(p *Particle, children string, starts uint64) (all uint64) {
	for round := 0; round <= min(p.Max, p.Min+len(children)); round++ {
		if round >= p.Min {
			all |= starts
		}
		var next uint64
		switch p.Kind {
		case decl.Sequence:
			next = starts
			for _, item := range p.Items {
				next = ends(item, children, next)
			}
		case decl.Choice:
			for _, item := range p.Items {
				next |= ends(item, children, starts)
			}
		default:
			for i := range len(children) {
				ns, local := nameOf(children[i])
				if p.Element != nil && p.Element.Name == string(local) || p.Wildcard != nil && p.Wildcard.Admits(ns) {
					next |= starts & (1 << i) << 1
				}
			}
		}
		if starts = next; starts == 0 {
			break
		}
	}
	return all
}

func randomParticle(r *rand.Rand, depth int) *Particle {
	counts := [][2]int{{1, 1}, {1, 1}, {1, 1}, {0, 1}, {0, 1}, {0, many}, {1, many}, {0, 2}, {1, 3}, {2, 2}, {2, 4}, {2, many}}
	count := counts[r.IntN(len(counts))]
	if depth == 0 || r.IntN(4) == 0 {
		if r.IntN(8) > 0 {
			return el(string(letters[r.IntN(4)]), count[0], count[1])
		}
		p := other(count[0], count[1])
		p.Wildcard = &Wildcard{Not: r.IntN(2) == 0, Namespaces: []*Namespace{home, away}[r.IntN(2):2]}
		return p
	}
	p := []func(int, int, ...*Particle) *Particle{seq, choice}[r.IntN(2)](count[0], count[1])
	for range 1 + r.IntN(3) {
		p.Items = append(p.Items, randomParticle(r, depth-1))
	}
	return p
}

// randomChildren mostly follows the automaton, so that it gets deep into the model.
func randomChildren(r *rand.Rand, c *Content) string {
	children := ""
	for range r.IntN(40) {
		next := children + string(letters[r.IntN(len(letters))])
		if _, ok := run(c, next); ok || r.IntN(40) == 0 {
			children = next
		}
	}
	return children
}

func TestAutomatonAgreesWithPlainMatching(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	verdicts := map[bool]int{}
	for range 1500 {
		p := randomParticle(r, 2)
		c := mustCompile(t, p)
		for range 20 {
			children := randomChildren(r, c)
			want := ends(p, children, 1)>>len(children) != 0
			if verdicts[want]++; accepts(c, children) != want {
				t.Fatalf("%s on %q: want %v", show(p), children, want)
			}
			if want {
				checkRanksAndRepeats(t, p, c, children)
			}
		}
	}
	if verdicts[true] < 5000 || verdicts[false] < 5000 {
		t.Errorf("the verdicts are too one-sided to prove much: %v", verdicts)
	}
}

// checkRanksAndRepeats checks the promises of Child on a valid list of children.
func checkRanksAndRepeats(t *testing.T, p *Particle, c *Content, children string) {
	t.Helper()
	if c.Tangled {
		return
	}
	sorted := []byte(children)
	slices.Reverse(sorted)
	slices.SortStableFunc(sorted, func(a, b byte) int { return c.Child(nameOf(a)).Rank - c.Child(nameOf(b)).Rank })
	if !accepts(c, string(sorted)) {
		t.Fatalf("%s: sorting %q by rank gives the invalid %q", show(p), children, sorted)
	}
	for _, letter := range sorted {
		if strings.Count(children, string(letter)) > 1 && !c.Child(nameOf(letter)).Repeats {
			t.Fatalf("%s: %c repeats in %q", show(p), letter, children)
		}
	}
}

func TestLargeCounts(t *testing.T) {
	for _, tt := range []struct {
		model       *Particle
		round       string
		least, most int
	}{
		{el("a", 1000, 99999), "a", 1000, 99999},
		{seq(2, 50000, el("a", 1, 1), el("b", 0, 3)), "abbb", 2, 50000},
		{choice(1, 9999, el("a", 1, 1), other(1, 1)), "x", 1, 9999},
		{choice(1, 100, el("a", 1, 10), el("b", 1, 20)), "ab", 1, 50},
		{seq(3, 3, el("a", 5, 40)), "a", 15, 120},
		{seq(1, 2, el("a", 1, 9999), el("b", 0, 1)), "a", 1, 19998},
	} {
		c, err := compileContent(tt.model)
		if err != nil {
			t.Errorf("%s: %v", show(tt.model), err)
			continue
		}
		for n, want := range map[int]bool{tt.least - 1: false, tt.least: true, tt.most: true, tt.most + 1: false} {
			if accepts(c, strings.Repeat(tt.round, n)) != want {
				t.Errorf("%s on %d rounds: want %v", show(tt.model), n, want)
			}
		}
	}
	if c := mustCompile(t, choice(0, many, el("a", 1, 1<<30), el("b", 0, 1<<30))); len(c.nodes) > 10 || !accepts(c, "aabba") {
		t.Errorf("large counts in a repeatable choice take %d nodes", len(c.nodes))
	}
	if _, err := compileContent(seq(1000, 1000, el("a", 1000, 2000))); err != errTooLarge {
		t.Errorf("got %v, want errTooLarge", err)
	}
}

func TestChild(t *testing.T) {
	all := &Particle{Kind: decl.All, Min: 1, Max: 1, Items: []*Particle{el("a", 1, 1), el("b", 0, 1)}}
	for _, tt := range []struct {
		model *Particle
		want  string // each child's rank, with * if it repeats, and ! if the model is tangled
	}{
		{seq(1, 1, el("a", 1, 1), el("b", 0, 2), other(0, 1)), "a0 b1* x2 z2"},
		{seq(1, 1, el("a", 1, 1), choice(0, many, el("b", 1, 1), el("c", 1, 1)), el("d", 1, 1)), "a0 b1* c1* d2"},
		{all, "a0 b0"},
		{seq(1, many, el("a", 1, 1), el("b", 1, 1)), "a0* b0* !"},
		{seq(1, 1, el("a", 1, 1), el("b", 1, 1), el("a", 1, 1)), "a0* b1 !"},
		{choice(1, 1, seq(1, 1, el("a", 1, 1), el("b", 1, 1)), el("b", 1, 1)), "a0 b1 !"},
		{seq(1, 1, other(1, 1), el("a", 1, 1), other(1, 1)), "a1 x0* z0* !"},
	} {
		c := mustCompile(t, tt.model)
		var got []string
		for _, letter := range []byte(letters) {
			if child := c.Child(nameOf(letter)); child != nil {
				got = append(got, fmt.Sprintf("%c%d%s", letter, child.Rank, map[bool]string{true: "*"}[child.Repeats]))
			}
		}
		if c.Tangled {
			got = append(got, "!")
		}
		if strings.Join(got, " ") != tt.want {
			t.Errorf("%s: got %v, want %s", show(tt.model), got, tt.want)
		}
	}
}

func TestMissingChildren(t *testing.T) {
	c := mustCompile(t, seq(1, 1, el("a", 0, 1), choice(1, 1, el("b", 1, 1), el("c", 1, 1)), el("d", 2, 3), other(0, 1)))
	spell := func(missing [][]Term) (text string) {
		for _, alternatives := range missing {
			for _, term := range alternatives {
				text += term.Element.Name
			}
			text += " "
		}
		return text
	}
	if got := spell(c.MissingAtEnd(c.Start())); got != "bc d d " {
		t.Errorf("at the end: got %q", got)
	}
	s, _ := run(c, "ac")
	missing, after := c.MissingBefore(s, away, []byte("x"))
	if want, _ := run(c, "acdd"); spell(missing) != "d d " || after != want {
		t.Errorf("before x: got %q and %v, want %v", spell(missing), after, want)
	}
	if missing, _ := c.MissingBefore(s, home, []byte("a")); missing != nil {
		t.Errorf("nothing can let a follow c, but got %q", spell(missing))
	}
}

func TestPrefixFor(t *testing.T) {
	want := map[string]string{
		"urn:example:price-1.2":                   "price",
		"https://example.net/epp/dom-ext-1.0.xsd": "dom-ext",
		"http://example.net/epp/rich/1.0":         "rich",
		"http://example.net/quota/v2/":            "quota",
		"urn:example:e164":                        "e164",
		"urn:example:xmlish":                      "example",
		"1":                                       "ns",
	}
	for _, uri := range slices.Sorted(maps.Keys(want)) {
		if got := prefixFor(uri); got != want[uri] {
			t.Errorf("%s: got %s, want %s", uri, got, want[uri])
		}
	}
}
