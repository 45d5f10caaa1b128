package example

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A builder follows content models.
type builder struct {
	grammar *grammar.Grammar
	full    bool
	open    []*grammar.Element // outermost first
	ids     int
}

// maxDepth ends a model that requires itself, which no message can satisfy.
const maxDepth = 32

// subject builds the element that the example is about. An update or a transfer needs more than its schema requires.
func (b *builder) subject(e *grammar.Element) *node {
	switch e.Name {
	case "update":
		return b.element(e, telling(e))
	case "transfer":
		return b.element(e, childNamed(e, "authInfo"))
	}
	return b.element(e, nil)
}

// required builds an element that only surrounds the subject.
func (b *builder) required(e *grammar.Element) *node {
	if e == nil { // a loaded schema lacks it, which validation will report
		return &node{namespace: b.grammar.None(), name: "undeclared"}
	}
	b.full = false
	return b.element(e, nil)
}

// element builds e, with the child wanted even if that is optional.
func (b *builder) element(e, wanted *grammar.Element) *node {
	b.open = append(b.open, e)
	defer func() { b.open = b.open[:len(b.open)-1] }()
	n := &node{namespace: e.Namespace, name: e.Name}
	t := e.Type
	if t.Abstract {
		types := e.Namespace.Types()
		if i := slices.IndexFunc(types, func(other *grammar.Type) bool { return !other.Abstract && other.DerivesFrom(t, e.Block|t.Block) }); i >= 0 {
			t = types[i]
			n.attributes = []attribute{{b.grammar.XSI(), "type", e.Namespace.Prefix + ":" + t.Name}}
		}
	}
	for _, a := range t.Attributes {
		if a.Required || b.full && isUseful(e, a) {
			n.attributes = append(n.attributes, attribute{a.Namespace, a.Name, b.value(a.Type, a.Value, e.Name+"@"+a.Name, "@"+a.Name)})
		}
	}
	switch {
	case t.Simple != nil && t.Attribute(b.grammar.None(), []byte("s")) != nil: // a status, whose text is only a note
	case t.Simple != nil:
		n.text = b.value(t.Simple, e.Value, e.Namespace.Prefix+":"+e.Name, e.Name)
	case t.Mixed && !t.Any:
		n.text = "Example text"
	}
	if t.Particle != nil && len(b.open) < maxDepth {
		b.particle(n, t.Particle, wanted)
		if n.children == nil && n.attributes == nil && n.text == "" { // an empty element would show nothing
			b.particle(n, t.Particle, telling(e))
		}
	}
	return n
}

// isUseful is false for the optional attributes that change what the usual command means.
func isUseful(e *grammar.Element, a *grammar.Attribute) bool {
	return !(e.Name == "pw" && a.Name == "roid") && a.Name != "msgID" && a.Name != "customName" && a.Name != "custom"
}

func (b *builder) particle(parent *node, p *grammar.Particle, wanted *grammar.Element) {
	holdsWanted := func(p *grammar.Particle) bool { return wanted != nil && slices.Contains(children(p), wanted) }
	count := p.Min
	if count == 0 && (holdsWanted(p) || b.full && p.Kind != decl.AnyElement && !slices.Contains(b.open, p.Element)) {
		count = 1
	}
	for range count {
		switch p.Kind {
		case decl.OneElement:
			b.addFirst(parent, p.Element.Substitutes())
		case decl.AnyElement:
			b.addFirst(parent, b.admitted(p.Wildcard, parent.namespace))
		case decl.Choice:
			chosen := slices.IndexFunc(p.Items, holdsWanted)
			if chosen < 0 {
				chosen = slices.IndexFunc(p.Items, func(item *grammar.Particle) bool { return item.Element == nil || item.Element.Name != "all" })
			}
			b.particle(parent, p.Items[max(chosen, 0)], wanted)
		default:
			for _, item := range p.Items {
				b.particle(parent, item, wanted)
			}
		}
	}
}

func (b *builder) addFirst(parent *node, candidates []*grammar.Element) {
	if i := slices.IndexFunc(candidates, func(e *grammar.Element) bool { return !e.Abstract }); i >= 0 {
		parent.children = append(parent.children, b.element(candidates[i], nil))
	}
}

// admitted returns the elements of the admitted namespace whose URI is most like that of the parent.
func (b *builder) admitted(w *grammar.Wildcard, parent *grammar.Namespace) (elements []*grammar.Element) {
	best := -1
	for _, ns := range b.grammar.Namespaces() {
		alike := 0
		for alike < min(len(ns.URI), len(parent.URI)) && ns.URI[alike] == parent.URI[alike] {
			alike++
		}
		if alike > best && ns != parent && w.Admits(ns) && len(ns.Elements()) > 0 {
			best, elements = alike, ns.Elements()
		}
	}
	return elements
}

// telling returns the child that best shows what e is for and does least harm, or nil.
func telling(e *grammar.Element) *grammar.Element {
	for _, name := range []string{"add", "status", "chg"} {
		if child := childNamed(e, name); child != nil {
			return child
		}
	}
	if all := children(e.Type.Particle); all != nil {
		return all[0]
	}
	return nil
}

func children(p *grammar.Particle) (elements []*grammar.Element) {
	if p == nil {
		return nil
	}
	if p.Element != nil {
		return []*grammar.Element{p.Element}
	}
	for _, item := range p.Items {
		elements = append(elements, children(item)...)
	}
	return elements
}

// childNamed returns nil if there is no such child, or no parent.
func childNamed(parent *grammar.Element, name string) *grammar.Element {
	if parent == nil {
		return nil
	}
	for _, child := range children(parent.Type.Particle) {
		if child.Name == name {
			return child
		}
	}
	return nil
}
