package load

import (
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

func (t *translator) constraint(n *node) *decl.Constraint {
	c := &decl.Constraint{Pos: n.Pos, Name: t.name(n)}
	attributes := "name"
	switch n.name {
	case "key":
		c.Category = decl.Key
	case "keyref":
		c.Category, c.Refer, attributes = decl.KeyRef, t.reference(n, n.token("refer")), "name refer"
	}
	t.allow(n, attributes, "selector field")
	if selector := t.required(n, "selector"); selector != nil {
		c.Selector = t.xpath(selector)
	}
	for _, child := range n.children {
		if child.name == "field" {
			c.Fields = append(c.Fields, t.xpath(child))
		}
	}
	if c.Fields == nil {
		t.fail(n, "<%s> lacks a field", n.name)
	}
	return c
}

// xpath reads a selector or a field, in the subset of XSD 1.0, Part 1, section 3.11.6.
func (t *translator) xpath(n *node) decl.XPath {
	t.allow(n, "xpath", "")
	x := decl.XPath{Source: n.token("xpath")}
	for text := range strings.SplitSeq(strings.Join(strings.Fields(x.Source), ""), "|") {
		var p decl.Path
		text, p.Descendant = strings.CutPrefix(text, ".//")
		for step := range strings.SplitSeq(text, "/") {
			name, isAttribute := strings.CutPrefix(strings.Replace(step, "attribute::", "@", 1), "@")
			test, ok := nameTest(n, strings.TrimPrefix(name, "child::"))
			switch {
			case step == "." && p.Attribute == nil:
			case !ok || p.Attribute != nil || isAttribute && n.name == "selector":
				t.fail(n, "the xpath %q is not supported in a <%s>", x.Source, n.name)
			case isAttribute:
				p.Attribute = &test
			default:
				p.Steps = append(p.Steps, test)
			}
		}
		x.Paths = append(x.Paths, p)
	}
	return x
}

// nameTest reads "*", "prefix:*" or a name. In XPath 1.0, a name without a prefix has no namespace.
func nameTest(n *node, text string) (test decl.NameTest, ok bool) {
	prefix, local, prefixed := strings.Cut(text, ":")
	if !prefixed {
		local, ok, test.AnySpace = text, true, text == "*"
	} else if prefix != "" {
		test.Space, ok = n.namespace(prefix)
	}
	if local == "*" {
		return test, ok
	}
	test.Local = local
	return test, ok && isNCName(local)
}
