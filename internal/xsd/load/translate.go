package load

import (
	"slices"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A translator turns the nodes of one document into declarations. A construct
// that it does not know is an error. After one it carries on, and keeps the first.
type translator struct {
	root      *node
	target    string
	chameleon bool // the document has no target of its own, and takes its includer's
	err       error
}

func translate(uri string, documents []*document) (schema *decl.Schema, errs []error) {
	schema = &decl.Schema{}
	declared := map[string]decl.Pos{}
	for _, d := range documents {
		t := &translator{root: d.root, target: uri, chameleon: d.target != uri}
		t.checkRoot()
		for _, n := range d.root.children {
			if first, again := declared[n.symbol()]; again && n.has("name") {
				t.fail(n, "%s is declared twice, first at %s:%d", n.symbol(), first.File, first.Line)
			}
			declared[n.symbol()] = n.Pos
			t.global(schema, n)
		}
		if t.err != nil {
			errs = append(errs, t.err)
		}
	}
	return schema, errs
}

// checkRoot passes over stray attributes, as libxml2 does, but not over those that mean something in XSD 1.1.
func (t *translator) checkRoot() {
	for _, attribute := range []string{"defaultAttributes", "xpathDefaultNamespace"} {
		if t.root.has(attribute) {
			t.fail(t.root, "the attribute %s is not supported on this <schema>", attribute)
		}
	}
	t.allowChildren(t.root, "import include element attribute simpleType complexType group attributeGroup")
}

func (t *translator) global(s *decl.Schema, n *node) {
	switch n.name {
	case "import":
		t.allow(n, "namespace schemaLocation", "")
	case "include":
		t.allow(n, "schemaLocation", "")
	case "element":
		s.Elements = append(s.Elements, t.globalElement(n))
	case "attribute":
		t.allow(n, "name type default fixed", "simpleType")
		s.Attributes = append(s.Attributes, &decl.Attribute{Pos: n.Pos, Name: t.name(n), Type: t.typeRef(n, "type"), Value: t.value(n)})
	case "simpleType", "complexType":
		typ := t.anyType(n)
		typ.Name = t.name(n)
		s.Types = append(s.Types, typ)
	case "group":
		t.allow(n, "name", "sequence choice all")
		group := &decl.Group{Pos: n.Pos, Name: t.name(n)}
		if model := t.required(n, "sequence choice all"); model != nil {
			if model.has("minOccurs") || model.has("maxOccurs") {
				t.fail(model, "the counts of a named group belong on the references to it")
			}
			group.Particle = t.particle(model)
		}
		s.Groups = append(s.Groups, group)
	case "attributeGroup":
		t.allow(n, "name", attributeChildren)
		s.AttributeGroups = append(s.AttributeGroups, &decl.AttributeGroup{Pos: n.Pos, Name: t.name(n), Attributes: t.attributes(n)})
	}
}

func (t *translator) fail(n *node, format string, args ...any) {
	if t.err == nil {
		t.err = n.Errorf(format, args...)
	}
}

func listed(list, word string) bool { return slices.Contains(strings.Fields(list), word) }

// allow fails unless the attributes and children of n are all in the lists.
func (t *translator) allow(n *node, attributes, children string) {
	for _, a := range n.attrs {
		if a.name != "id" && !listed(attributes, a.name) {
			t.fail(n, "the attribute %s is not supported on this <%s>", a.name, n.name)
		}
	}
	t.allowChildren(n, children)
}

func (t *translator) allowChildren(n *node, children string) {
	for _, child := range n.children {
		if !listed(children, child.name) {
			t.fail(child, "<%s> is not supported in this <%s>", child.name, n.name)
		}
	}
}

// optional returns the one child of n that has a listed name, or nil.
func (t *translator) optional(n *node, names string) *node {
	var found *node
	for _, child := range n.children {
		if !listed(names, child.name) {
			continue
		}
		if found != nil {
			t.fail(child, "<%s> cannot follow <%s> in one <%s>", child.name, found.name, n.name)
		}
		found = child
	}
	return found
}

func (t *translator) required(n *node, names string) *node {
	child := t.optional(n, names)
	if child == nil {
		t.fail(n, "<%s> lacks a child; expected %s", n.name, strings.ReplaceAll(names, " ", " or "))
	}
	return child
}

// name returns the name that n declares in the target namespace.
func (t *translator) name(n *node) decl.Name {
	local := n.token("name")
	if !isNCName(local) {
		t.fail(n, "<%s> needs a name without a prefix, not %q", n.name, local)
	}
	return decl.Name{Space: t.target, Local: local}
}

// localName is name for a local element or attribute, which has a namespace only if its form says so.
func (t *translator) localName(n *node, formDefault string) decl.Name {
	const forms = "unqualified qualified"
	name, form := t.name(n), t.keyword(t.root, formDefault, forms)
	if n.has("form") {
		form = t.keyword(n, "form", forms)
	}
	if form != "qualified" {
		name.Space = ""
	}
	return name
}

// reference resolves a QName.
func (t *translator) reference(n *node, qname string) decl.Name {
	prefix, local, prefixed := strings.Cut(qname, ":")
	if !prefixed {
		prefix, local = "", qname
	}
	uri, ok := n.namespace(prefix)
	switch {
	case !isNCName(local):
		t.fail(n, "<%s> needs the name of what it refers to, not %q", n.name, qname)
	case !ok:
		t.fail(n, "the prefix of %s is not declared", qname)
	case uri == "" && t.chameleon:
		uri = t.target
	}
	return decl.Name{Space: uri, Local: local}
}

// keyword returns an attribute's value, which must be listed. The first is the default.
func (t *translator) keyword(n *node, attribute, keywords string) string {
	if !n.has(attribute) {
		return strings.Fields(keywords)[0]
	}
	value := n.token(attribute)
	if !listed(keywords, value) {
		t.fail(n, "%s=%q is not valid; expected %s", attribute, value, strings.ReplaceAll(keywords, " ", " or "))
	}
	return value
}

func (t *translator) flag(n *node, attribute string) bool {
	return listed("true 1", t.keyword(n, attribute, "false true 0 1"))
}

// count reads minOccurs or maxOccurs. No message can tell a huge count from none.
func (t *translator) count(n *node, attribute string) int {
	text := n.token(attribute)
	switch {
	case !n.has(attribute):
		return 1
	case text == "unbounded" && attribute == "maxOccurs":
		return decl.Unbounded
	}
	digits := strings.TrimPrefix(text, "+")
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		t.fail(n, "%s=%q is not a count", attribute, text)
	}
	count, _ := strconv.ParseInt(digits, 10, 32) // past the range it gives the largest, decl.Unbounded
	return int(count)
}

// derivations reads block or final, or else the schema's default for it.
func (t *translator) derivations(n *node, attribute string) decl.Derivation {
	if !n.has(attribute) {
		n, attribute = t.root, attribute+"Default"
	}
	var set decl.Derivation
	for word := range strings.FieldsSeq(n.token(attribute)) {
		switch word {
		case "#all":
			set = ^decl.Derivation(0)
		case "extension":
			set |= decl.ByExtension
		case "restriction":
			set |= decl.ByRestriction
		case "substitution":
			set |= decl.BySubstitution
		case "list":
			set |= decl.ByList
		case "union":
			set |= decl.ByUnion
		default:
			t.fail(n, "%q is not valid in %s", word, attribute)
		}
	}
	return set
}

func (t *translator) value(n *node) *decl.Value {
	text, isDefault := lookup(n.attrs, "default")
	fixed, isFixed := lookup(n.attrs, "fixed")
	switch {
	case isDefault && isFixed:
		t.fail(n, "<%s> cannot have both default and fixed", n.name)
	case isDefault:
		return &decl.Value{Text: text}
	case isFixed:
		return &decl.Value{Text: fixed, Fixed: true}
	}
	return nil
}
