package msggen

import (
	"iter"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// A Mutation names one small change to a message.
type Mutation string

// The changes that Mutate makes.
const (
	DropElement     Mutation = "drop an element"
	RepeatElement   Mutation = "repeat an element"
	MoveElement     Mutation = "move an element among its siblings"
	AdoptElement    Mutation = "copy an element into another"
	AddSibling      Mutation = "add an element that its parent declares"
	RenameElement   Mutation = "rename an element"
	ChangeText      Mutation = "change text"
	DropAttribute   Mutation = "drop an attribute"
	AddAttribute    Mutation = "add an attribute"
	ChangeAttribute Mutation = "change an attribute"
)

// Mutate returns a copy of a tree with one change, after which it may or may not be valid.
func (g *Generator) Mutate(root *Node) (*Node, Mutation) {
	root = root.clone()
	nodes := slices.Collect(root.all())
	for {
		mutation := pick(g, DropElement, RepeatElement, MoveElement, AdoptElement, AddSibling, RenameElement,
			ChangeText, DropAttribute, AddAttribute, ChangeAttribute)
		for range 4 { // most nodes are leaves without attributes
			if n := pick(g, nodes...); g.changeNode(n, mutation, nodes) || g.changeChildren(n, mutation) {
				return root, mutation
			}
		}
	}
}

func (g *Generator) changeChildren(n *Node, mutation Mutation) bool {
	if len(n.Children) == 0 {
		return false
	}
	i := g.random.IntN(len(n.Children))
	child := n.Children[i]
	switch {
	case mutation == DropElement:
		n.Children = slices.Delete(n.Children, i, i+1)
	case mutation == RepeatElement:
		n.Children = slices.Insert(n.Children, i, child.clone())
	case mutation == MoveElement && len(n.Children) > 1:
		n.Children = slices.Delete(n.Children, i, i+1)
		n.Children = slices.Insert(n.Children, (i+1+g.random.IntN(len(n.Children)))%(len(n.Children)+1), child)
	case mutation == RenameElement && g.oneIn(2):
		child.Name = pick(g, "bogus", strings.ToUpper(child.Name), pick(g, n.Children...).Name)
	case mutation == RenameElement:
		child.Namespace = pick(g, g.grammar.None(), g.unknown, pick(g, g.globals...).Namespace)
	default:
		return false
	}
	return true
}

func (g *Generator) changeNode(n *Node, mutation Mutation, nodes []*Node) bool {
	insert := func(child *Node) { n.Children = slices.Insert(n.Children, g.random.IntN(len(n.Children)+1), child) }
	switch {
	case mutation == AdoptElement:
		insert(pick(g, nodes...).clone())
	case mutation == AddSibling && n.typ != nil && len(n.typ.Content().Children()) > 0:
		g.budget = 0
		insert(g.element(pick(g, n.typ.Content().Children()...).Element))
	case mutation == ChangeText && n.typ != nil:
		n.Text = g.nearMiss(n.Text, n.typ.Simple)
	case mutation == AddAttribute:
		none, xsi, other := g.grammar.None(), g.grammar.XSI(), pick(g, g.types...)
		added := pick(g,
			Attr{Namespace: none, Name: "bogus", Value: "1"}, Attr{Namespace: none, Name: "lang", Value: "en"},
			Attr{Namespace: g.unknown, Name: "flag", Value: "1"}, Attr{Namespace: xsi, Name: "nil", Value: "true"},
			Attr{Namespace: xsi, Name: "type", Value: other.Name, ValueSpace: other.Namespace},
			Attr{Namespace: xsi, Name: "type", Value: pick(g, "token", "string", "anyType"), ValueSpace: g.grammar.XS()})
		n.Attrs = append(slices.DeleteFunc(n.Attrs, func(a Attr) bool { return a.Name == added.Name }), added)
	case mutation == DropAttribute && len(n.Attrs) > 0:
		i := g.random.IntN(len(n.Attrs))
		n.Attrs = slices.Delete(n.Attrs, i, i+1)
	case mutation == ChangeAttribute && len(n.Attrs) > 0:
		a := &n.Attrs[g.random.IntN(len(n.Attrs))]
		a.Value = g.nearMiss(a.Value, a.typ)
	default:
		return false
	}
	return true
}

// nearMiss returns a value a small step from a valid one, or just past a facet of t, which may be nil.
func (g *Generator) nearMiss(value string, t *datatype.Type) string {
	if t != nil && g.oneIn(3) {
		switch d := t.Describe(); {
		case d.MaxLength < 1000 && g.oneIn(2):
			return strings.Repeat("é", d.MaxLength+g.random.IntN(2))
		case d.MinLength > 0:
			return strings.Repeat("é", d.MinLength-1)
		case d.Kind == datatype.Decimal:
			return pick(g, "0", "-1", "100", "256", "65536", "2147483648", "4294967296", "0.001")
		}
	}
	letters := []rune(value)
	at := g.random.IntN(len(letters) + 1)
	inserted := []rune(pick(g, "", "", "0", "9", "x", "Z", "-", ".", ":", "%", "é", " "))
	edited := string(slices.Replace(letters, at, min(at+g.random.IntN(2), len(letters)), inserted...))
	return pick(g, edited, edited, edited, "", " ", " "+value+" ", strings.ToUpper(value), "bogus")
}

func (n *Node) clone() *Node {
	c := *n
	c.Attrs, c.Children = slices.Clone(n.Attrs), slices.Clone(n.Children)
	for i, child := range c.Children {
		c.Children[i] = child.clone()
	}
	return &c
}

// all yields n and its descendants, in document order.
func (n *Node) all() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.walk(yield) }
}

func (n *Node) walk(yield func(*Node) bool) bool {
	return yield(n) && !slices.ContainsFunc(n.Children, func(child *Node) bool { return !child.walk(yield) })
}
