package load

import (
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

const (
	elementAttributes = "name type default fixed nillable block "
	elementChildren   = "simpleType complexType unique key keyref"
	counts            = "minOccurs maxOccurs"
	attributeChildren = "attribute attributeGroup anyAttribute"
)

func (t *translator) globalElement(n *node) *decl.Element {
	t.allow(n, elementAttributes+"abstract final substitutionGroup", elementChildren)
	e := t.element(n, t.name(n))
	e.Abstract, e.Final = t.flag(n, "abstract"), t.derivations(n, "final")
	if n.has("substitutionGroup") {
		e.Head = t.reference(n, n.token("substitutionGroup"))
	}
	return e
}

func (t *translator) element(n *node, name decl.Name) *decl.Element {
	e := &decl.Element{
		Pos: n.Pos, Name: name, Type: t.typeRef(n, "type"),
		Nillable: t.flag(n, "nillable"), Value: t.value(n), Block: t.derivations(n, "block"),
	}
	for _, child := range n.children {
		if listed("unique key keyref", child.name) {
			e.Constraints = append(e.Constraints, t.constraint(child))
		}
	}
	return e
}

func (t *translator) particle(n *node) *decl.Particle {
	p := &decl.Particle{Pos: n.Pos, Min: t.count(n, "minOccurs"), Max: t.count(n, "maxOccurs")}
	if p.Min > p.Max {
		t.fail(n, "minOccurs is greater than maxOccurs")
	}
	switch {
	case n.name == "element" && !n.has("ref"):
		t.allow(n, elementAttributes+"form "+counts, elementChildren)
		p.Kind, p.Element = decl.OneElement, t.element(n, t.localName(n, "elementFormDefault"))
	case n.name == "element":
		t.allow(n, "ref "+counts, "")
		p.Kind, p.Ref = decl.ElementRef, t.reference(n, n.token("ref"))
	case n.name == "group":
		t.allow(n, "ref "+counts, "")
		p.Kind, p.Ref = decl.GroupRef, t.reference(n, n.token("ref"))
	case n.name == "any":
		t.allow(n, "namespace processContents "+counts, "")
		p.Kind, p.Wildcard = decl.AnyElement, t.wildcard(n)
	default:
		t.modelGroup(p, n)
	}
	return p
}

func (t *translator) modelGroup(p *decl.Particle, n *node) {
	members := "element group choice sequence any"
	switch n.name {
	case "sequence":
		p.Kind = decl.Sequence
	case "choice":
		p.Kind = decl.Choice
	default:
		p.Kind, members = decl.All, "element"
	}
	t.allow(n, counts, members)
	for _, child := range n.children {
		item := t.particle(child)
		if p.Kind == decl.All && item.Max > 1 {
			t.fail(child, "maxOccurs above 1 is not supported in <all>")
		}
		p.Items = append(p.Items, item)
	}
}

func (t *translator) wildcard(n *node) *decl.Wildcard {
	w := &decl.Wildcard{}
	switch t.keyword(n, "processContents", "strict lax skip") {
	case "lax":
		w.Process = decl.Lax
	case "skip":
		w.Process = decl.Skip
	}
	namespaces := n.token("namespace")
	if namespaces == "##any" || !n.has("namespace") {
		w.Not, namespaces = true, ""
	} else if namespaces == "##other" {
		w.Not, namespaces = true, "##targetNamespace ##local"
	}
	for uri := range strings.FieldsSeq(namespaces) {
		switch {
		case uri == "##targetNamespace":
			uri = t.target
		case uri == "##local":
			uri = ""
		case strings.HasPrefix(uri, "##"):
			t.fail(n, "%s is not supported in a list of namespaces", uri)
		}
		w.URIs = append(w.URIs, uri)
	}
	return w
}

// attributes reads those children of n that are about attributes.
func (t *translator) attributes(n *node) decl.Attributes {
	var set decl.Attributes
	for _, child := range n.children {
		switch child.name {
		case "attribute":
			set.List = append(set.List, t.attributeUse(child))
		case "attributeGroup":
			t.allow(child, "ref", "")
			set.Groups = append(set.Groups, t.reference(child, child.token("ref")))
		}
	}
	if wildcard := t.optional(n, "anyAttribute"); wildcard != nil {
		t.allow(wildcard, "namespace processContents", "")
		set.Wildcard = t.wildcard(wildcard)
	}
	return set
}

func (t *translator) attributeUse(n *node) *decl.Attribute {
	use := t.keyword(n, "use", "optional required prohibited")
	a := &decl.Attribute{Pos: n.Pos, Ref: n.has("ref"), Required: use == "required", Prohibited: use == "prohibited", Value: t.value(n)}
	if a.Ref {
		t.allow(n, "ref use default fixed", "")
		a.Name = t.reference(n, n.token("ref"))
	} else {
		t.allow(n, "name type form use default fixed", "simpleType")
		a.Name, a.Type = t.localName(n, "attributeFormDefault"), t.typeRef(n, "type")
	}
	if a.Name == (decl.Name{Local: "xmlns"}) {
		t.fail(n, "an attribute cannot be named xmlns")
	}
	return a
}
