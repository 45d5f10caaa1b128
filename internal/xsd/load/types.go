package load

import (
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

const (
	facetChildren = "length minLength maxLength pattern enumeration whiteSpace " +
		"minInclusive maxInclusive minExclusive maxExclusive totalDigits fractionDigits"
	modelChildren = "sequence choice all group"
)

// typeRef returns the type that an attribute of n names or a child of n declares, if any.
func (t *translator) typeRef(n *node, attribute string) decl.TypeRef {
	switch inline := t.optional(n, "simpleType complexType"); {
	case inline != nil && n.has(attribute):
		t.fail(n, "<%s> cannot have both %s and a <%s>", n.name, attribute, inline.name)
	case inline != nil:
		return decl.TypeRef{Inline: t.anyType(inline)}
	case n.has(attribute):
		return decl.TypeRef{Name: t.reference(n, n.token(attribute))}
	}
	return decl.TypeRef{}
}

func (t *translator) anyType(n *node) *decl.Type {
	typ := &decl.Type{Pos: n.Pos}
	attributes := ""
	if n.parent == t.root {
		attributes = "name final"
		typ.Final = t.derivations(n, "final")
	}
	if n.name == "simpleType" {
		t.allow(n, attributes, "restriction list union")
		if body := t.required(n, "restriction list union"); body != nil {
			t.simpleType(typ, body)
		}
		return typ
	}

	attributes += " mixed abstract block"
	typ.Variety = decl.ComplexContent
	typ.Mixed, typ.Abstract, typ.Block = t.flag(n, "mixed"), t.flag(n, "abstract"), t.derivations(n, "block")
	if content := t.optional(n, "simpleContent complexContent"); content != nil {
		t.allow(n, attributes, content.name)
		t.derivedType(typ, content)
	} else {
		t.allow(n, attributes, modelChildren+" "+attributeChildren)
		t.typeBody(typ, n)
	}
	return typ
}

func (t *translator) simpleType(typ *decl.Type, n *node) {
	switch n.name {
	case "restriction":
		t.allow(n, "base", "simpleType "+facetChildren)
		typ.Base, typ.Facets = t.typeRef(n, "base"), t.facets(n)
	case "list":
		t.allow(n, "itemType", "simpleType")
		typ.Variety, typ.Base = decl.List, t.typeRef(n, "itemType")
	case "union":
		t.allow(n, "memberTypes", "simpleType")
		typ.Variety = decl.Union
		for member := range strings.FieldsSeq(n.token("memberTypes")) {
			typ.Members = append(typ.Members, decl.TypeRef{Name: t.reference(n, member)})
		}
		for _, child := range n.children {
			typ.Members = append(typ.Members, decl.TypeRef{Inline: t.anyType(child)})
		}
	}
	if typ.Base == (decl.TypeRef{}) && typ.Members == nil {
		t.fail(n, "<%s> neither names nor declares a type", n.name)
	}
}

func (t *translator) facets(n *node) []datatype.Facet {
	var facets []datatype.Facet
	for _, child := range n.children {
		if !listed(facetChildren, child.name) {
			continue
		}
		t.allowChildren(child, "") // libxml2 passes over stray attributes here
		value, ok := lookup(child.attrs, "value")
		if !ok {
			t.fail(child, "<%s> lacks its value", child.name)
		}
		facets = append(facets, datatype.Facet{Name: child.name, Value: value})
	}
	return facets
}

// derivedType reads a simpleContent or complexContent.
func (t *translator) derivedType(typ *decl.Type, content *node) {
	const methods = "restriction extension"
	simple := content.name == "simpleContent"
	if simple {
		t.allow(content, "", methods)
		typ.Variety, typ.Mixed = decl.SimpleContent, false
	} else if t.allow(content, "mixed", methods); content.has("mixed") {
		typ.Mixed = t.flag(content, "mixed")
	}
	n := t.required(content, methods)
	if n == nil {
		return
	}
	typ.Extends, typ.Base.Name = n.name == "extension", t.reference(n, n.token("base"))
	switch {
	case !simple:
		t.allow(n, "base", modelChildren+" "+attributeChildren)
	case typ.Extends:
		t.allow(n, "base", attributeChildren)
	default:
		t.allow(n, "base", "simpleType "+facetChildren+" "+attributeChildren)
		typ.Facets = t.facets(n)
		if text := t.optional(n, "simpleType"); text != nil {
			typ.Text = t.anyType(text)
		}
	}
	t.typeBody(typ, n)
}

func (t *translator) typeBody(typ *decl.Type, n *node) {
	if model := t.optional(n, modelChildren); model != nil {
		typ.Particle = t.particle(model)
	}
	typ.Attributes = t.attributes(n)
}
