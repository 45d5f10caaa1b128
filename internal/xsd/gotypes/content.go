package gotypes

import (
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A child is a name in a content model, or with no Element its wildcards.
type child struct {
	*grammar.Element
	required bool
	most     int // 2 stands for more than one
}

// childrenOf returns each name that p allows, once, in the order of the model.
func childrenOf(p *grammar.Particle) (children []child) {
	if p == nil {
		return nil
	}
	switch p.Kind {
	case decl.AnyElement:
		children = []child{{most: 1}}
	case decl.OneElement:
		members := slices.DeleteFunc(slices.Clone(p.Element.Substitutes()), func(e *grammar.Element) bool { return e.Abstract })
		for _, e := range members {
			children = append(children, child{e, len(members) == 1, 1})
		}
	}
	for _, item := range p.Items {
		for _, c := range childrenOf(item) {
			switch i := slices.IndexFunc(children, c.sameName); {
			case i < 0:
				children = append(children, c)
			case p.Kind == decl.Choice:
				children[i].most = max(children[i].most, c.most)
			default:
				children[i].most, children[i].required = 2, children[i].required || c.required
			}
		}
	}
	for i := range children {
		if p.Min == 0 || p.Kind == decl.Choice && len(p.Items) > 1 {
			children[i].required = false
		}
		if p.Max > 1 {
			children[i].most = 2
		}
	}
	return children
}

func (c child) sameName(other child) bool {
	if c.Element == nil || other.Element == nil {
		return c.Element == other.Element
	}
	return c.Namespace == other.Namespace && c.Name == other.Name
}

// hasRuns reports whether p repeats a sequence, as (a, b?)* does. Lists of a and of b would lose which belong together.
func hasRuns(p *grammar.Particle, repeated bool) bool {
	if p == nil {
		return false
	}
	repeated = repeated || p.Max > 1
	return repeated && p.Kind == decl.Sequence && len(p.Items) > 1 ||
		slices.ContainsFunc(p.Items, func(item *grammar.Particle) bool { return hasRuns(item, repeated) })
}

// isOpaque reports whether the content of t is kept as XML, since fields cannot hold it.
func isOpaque(t *grammar.Type) bool {
	children := childrenOf(t.Particle)
	return t.Mixed || hasRuns(t.Particle, false) || len(children) == 1 && children[0].Element == nil
}

// A scalar is the Go type of a simple type, and the option that its tag needs.
type scalar struct{ goType, option string }

func scalarOf(t *datatype.Type) scalar {
	d := t.Describe()
	switch {
	case d.Kind == datatype.Decimal && !d.Integer:
		return scalar{goType: "epp.Decimal"}
	case d.WhiteSpace != datatype.Collapse && d.Enumeration == nil:
		return scalar{"string", "spaces"}
	case len(t.Patterns()) > 0: // which the way that we spell a value may not match
	case d.Kind == datatype.Boolean:
		return scalar{goType: "bool"}
	case d.Kind == datatype.DateTime:
		return scalar{goType: "time.Time"}
	case d.Kind == datatype.Date:
		return scalar{"time.Time", "date"}
	case d.Builtin == "unsignedLong":
		return scalar{goType: "uint64"}
	case d.Integer && slices.Contains(strings.Fields("int short byte unsignedShort unsignedByte"), d.Builtin):
		return scalar{goType: "int"}
	case d.Integer:
		return scalar{goType: "int64"}
	}
	return scalar{goType: "string"}
}

// counts reports whether the zero of the Go type is written as a value, and not as an empty text.
func (s scalar) counts() bool { return s.goType == "bool" || strings.Contains(s.goType, "int") }

// allowsZero reports whether t allows what the zero of its Go type is written as.
func allowsZero(t *datatype.Type) bool {
	zero := ""
	if scalarOf(t).counts() {
		zero = "0"
	}
	return t.Check([]byte(zero), new([]byte)).Valid()
}

// A zero tells what becomes of the zero value of a struct, or of one of its parts, when it is written.
type zero int

const (
	blank   zero = iota // a valid element that says nothing
	telling             // a valid element that says false or 0
	invalid
)

// zeroOf looks only at required children, so a recursive type is cut off by the depth.
func zeroOf(t *grammar.Type, depth int) zero {
	z := zeroOfParticle(t.Particle, depth+1)
	if t.Simple != nil {
		z = zeroOfSimple(t.Simple)
	}
	for _, a := range t.Attributes {
		if a.Required {
			z = max(z, zeroOfSimple(a.Type))
		} else if isTrueByDefault(a) {
			z = max(z, telling)
		}
	}
	return z
}

func zeroOfSimple(t *datatype.Type) zero {
	switch {
	case !allowsZero(t):
		return invalid
	case scalarOf(t).counts():
		return telling
	}
	return blank
}

func zeroOfParticle(p *grammar.Particle, depth int) zero {
	const maxDepth = 8
	switch {
	case p == nil || mayBeEmpty(p):
		return blank
	case depth > maxDepth:
		return telling
	case p.Max > 1 || p.Kind == decl.AnyElement || p.Kind == decl.Choice && len(p.Items) > 1:
		return invalid
	case p.Kind == decl.OneElement:
		return zeroOf(p.Element.Type, depth)
	}
	z := blank
	for _, item := range p.Items {
		z = max(z, zeroOfParticle(item, depth))
	}
	return z
}

func mayBeEmpty(p *grammar.Particle) bool {
	switch {
	case p.Min == 0:
		return true
	case p.Kind == decl.Choice:
		return slices.ContainsFunc(p.Items, mayBeEmpty)
	}
	return (p.Kind == decl.Sequence || p.Kind == decl.All) && !slices.ContainsFunc(p.Items, func(item *grammar.Particle) bool { return !mayBeEmpty(item) })
}

func isTrueByDefault(a *grammar.Attribute) bool {
	return a.Value != nil && scalarOf(a.Type).goType == "bool" && slices.Contains([]string{"1", "true"}, strings.TrimSpace(a.Value.Text))
}

// alternatives returns the names of each branch of the choices in p that allow only one.
func alternatives(p *grammar.Particle) (choices [][]child) {
	if p == nil || p.Max > 1 {
		return nil
	}
	if children := childrenOf(p); p.Kind == decl.Choice && len(children) > 1 && len(children) == len(p.Items) {
		return [][]child{children}
	}
	for _, item := range p.Items {
		choices = append(choices, alternatives(item)...)
	}
	return choices
}
