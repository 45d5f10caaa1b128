// Package msggen makes messages from a grammar, for tests: valid ones, the same
// ones with other prefixes and layout, and near misses. A seed fixes them all.
package msggen

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A Node is an element of a generated message.
type Node struct {
	Namespace *grammar.Namespace
	Name      string
	Attrs     []Attr
	Text      string // before the first child
	Children  []*Node
	Tail      string // after the end tag

	typ *grammar.Type // nil when nothing is declared about it
}

// IsOpen reports whether the tree has a place where a declaration does not fix the
// content: a lax or skip wildcard, or an attribute of the xsi namespace.
func (n *Node) IsOpen() bool {
	for n := range n.all() {
		if n.typ == nil || isOpen(n.typ.Particle) || slices.ContainsFunc(n.Attrs, func(a Attr) bool { return a.Namespace.URI == decl.XSI }) {
			return true
		}
	}
	return false
}

func isOpen(p *grammar.Particle) bool {
	return p != nil && (p.Wildcard != nil && p.Wildcard.Process != decl.Strict || slices.ContainsFunc(p.Items, isOpen))
}

// An Attr is an attribute. Its value is a qualified name if ValueSpace is set.
type Attr struct {
	Namespace   *grammar.Namespace
	Name, Value string
	ValueSpace  *grammar.Namespace

	typ *datatype.Type
}

// A Generator is not safe for concurrent use.
type Generator struct {
	grammar *grammar.Grammar
	random  *rand.Rand
	unknown *grammar.Namespace // has no schema and no usual prefix
	globals []*grammar.Element
	types   []*grammar.Type

	budget   int // elements left before a message takes only what it must
	ids      int
	patterns map[*datatype.Type][]*syntax.Regexp
	scratch  []byte
}

// New returns a generator of messages for a grammar.
func New(model *grammar.Grammar, seed uint64) *Generator {
	g := &Generator{
		grammar:  model,
		random:   rand.New(rand.NewPCG(seed, 0)),
		unknown:  &grammar.Namespace{URI: "urn:example:unknown", Prefix: "unknown"},
		patterns: map[*datatype.Type][]*syntax.Regexp{},
	}
	for _, ns := range model.Namespaces() {
		g.globals = append(g.globals, ns.Elements()...)
		if ns != model.XS() {
			g.types = append(g.types, ns.Types()...)
		}
	}
	g.globals = slices.DeleteFunc(g.globals, isAbstract)
	return g
}

// Restrict leaves out the namespaces whose URI keep refuses, as roots and under wildcards.
func (g *Generator) Restrict(keep func(uri string) bool) {
	g.globals = slices.DeleteFunc(g.globals, func(e *grammar.Element) bool { return !keep(e.Namespace.URI) })
	g.types = slices.DeleteFunc(g.types, func(t *grammar.Type) bool { return !keep(t.Namespace.URI) })
}

// Globals returns the elements that can be a message's root.
func (g *Generator) Globals() []*grammar.Element { return g.globals }

// Message returns a tree that follows the content models and types of root.
// It does not know unique, key and keyref, so now and then it breaks those.
func (g *Generator) Message(root *grammar.Element) *Node {
	g.budget, g.ids = pick(g, 5, 20, 60), 0
	return g.element(root)
}

func isAbstract(e *grammar.Element) bool { return e.Abstract }

func pick[T any](g *Generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

func (g *Generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *Generator) element(e *grammar.Element) *Node {
	g.budget--
	n := &Node{Namespace: e.Namespace, Name: e.Name, typ: e.Type}
	if n.typ.Abstract || e.Value == nil && !n.typ.Any && g.oneIn(20) {
		g.retype(n, e)
	}
	g.attributes(n)
	if e.Nillable && g.oneIn(2) {
		value := pick(g, "true", "1", "false")
		n.Attrs = append(n.Attrs, Attr{Namespace: g.grammar.XSI(), Name: "nil", Value: value})
		if value != "false" {
			return n
		}
	}
	switch t := n.typ; {
	case e.Value != nil && g.oneIn(3):
	case e.Value != nil && e.Value.Fixed:
		n.Text = e.Value.Text
	case t.Simple != nil:
		n.Text = g.value(t.Simple)
	default:
		if t.Particle != nil {
			g.particle(n, t.Particle)
		}
		if t.Mixed {
			g.interleaveText(n)
		}
	}
	return n
}

// retype gives n an xsi:type, if any named type may stand for that of e.
func (g *Generator) retype(n *Node, e *grammar.Element) {
	allowed := slices.DeleteFunc(slices.Clone(g.types), func(t *grammar.Type) bool {
		return t.Abstract || !t.DerivesFrom(e.Type, e.Block|e.Type.Block)
	})
	if len(allowed) > 0 {
		n.typ = pick(g, allowed...)
		n.Attrs = append(n.Attrs, Attr{Namespace: g.grammar.XSI(), Name: "type", Value: n.typ.Name, ValueSpace: n.typ.Namespace})
	}
}

func (g *Generator) attributes(n *Node) {
	declared := n.typ.Attributes
	if w := n.typ.AnyAttribute; w != nil && g.oneIn(2) {
		if w.Process != decl.Strict && w.Admits(nil) {
			n.Attrs = append(n.Attrs, Attr{Namespace: g.unknown, Name: "note", Value: "a b"})
		}
		for _, ns := range w.Namespaces {
			if !w.Not {
				declared = slices.Concat(declared, ns.Attributes())
			}
		}
	}
	for _, a := range declared {
		taken := slices.ContainsFunc(n.Attrs, func(b Attr) bool { return b.Namespace == a.Namespace && b.Name == a.Name })
		if taken || !a.Required && g.oneIn(2) {
			continue
		}
		attr := Attr{Namespace: a.Namespace, Name: a.Name, Value: g.value(a.Type), typ: a.Type}
		if a.Value != nil && a.Value.Fixed {
			attr.Value = a.Value.Text
		}
		n.Attrs = append(n.Attrs, attr)
	}
}

func (g *Generator) particle(parent *Node, p *grammar.Particle) {
	count := p.Min
	if g.budget > 0 && !g.oneIn(4) {
		count = min(p.Max, max(p.Min, 1)+pick(g, 0, 0, 1, 2))
		if p.Max <= 20 && g.oneIn(8) {
			count = p.Max
		}
	}
	for range count {
		switch p.Kind {
		case decl.OneElement:
			if choices := slices.DeleteFunc(p.Element.Substitutes(), isAbstract); len(choices) > 0 {
				parent.Children = append(parent.Children, g.element(pick(g, choices...)))
			}
		case decl.AnyElement:
			if child := g.wildcard(p.Wildcard); child != nil {
				parent.Children = append(parent.Children, child)
			}
		case decl.Choice:
			g.particle(parent, pick(g, p.Items...))
		case decl.All:
			for _, i := range g.random.Perm(len(p.Items)) {
				g.particle(parent, p.Items[i])
			}
		default:
			for _, item := range p.Items {
				g.particle(parent, item)
			}
		}
	}
}

func (g *Generator) wildcard(w *grammar.Wildcard) *Node {
	admitted := slices.DeleteFunc(slices.Clone(g.globals), func(e *grammar.Element) bool { return !w.Admits(e.Namespace) })
	if len(admitted) > 0 && (w.Process == decl.Strict || w.Process == decl.Lax && g.budget > 0 && g.oneIn(2)) {
		return g.element(pick(g, admitted...))
	}
	if w.Process == decl.Strict {
		return nil
	}
	g.budget--
	n := &Node{Namespace: g.unknown, Name: pick(g, "note", "item"), Text: pick(g, "", "007", "a & b")}
	if !w.Admits(nil) {
		n.Namespace = pick(g, w.Namespaces...)
	}
	return n
}

func (g *Generator) interleaveText(n *Node) {
	n.Text = pick(g, "", "some text")
	for _, child := range n.Children {
		child.Tail = pick(g, "", "", "more <text>")
	}
}
