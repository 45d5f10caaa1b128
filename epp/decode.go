package epp

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
)

// maxFaults is as many as validation reports.
const maxFaults = 100

// A decoder fills a struct from an element of a document, and goes on after a fault.
type decoder struct {
	*document
	home   string // the namespace of names that are not foreign
	faults []fault.Fault
}

// decode fills the struct that v points to from the element at an offset.
func (s source) decode(start int, home string, v any) error {
	doc, err := s.reopen()
	if err != nil {
		return err
	}
	defer doc.release()
	d, target := decoder{document: doc, home: home}, reflect.ValueOf(v).Elem()
	d.content(planOf(target.Type()), doc.elementAt(start), target)
	return d.err()
}

func (d *decoder) err() error {
	if d.faults == nil {
		return nil
	}
	fault.Sort(d.faults)
	errs := schema.Errors(fault.Locate[schema.Error](d.faults, []byte(d.xml), xmlscan.Paths))
	if d.fromJSON {
		return withoutPositions(errs)
	}
	return faults{errs}
}

// fail notes a fault. Like those of validation, it must not show a value.
func (d *decoder) fail(e *eppmsg.Element, code int, message string) {
	if len(d.faults) < maxFaults {
		d.faults = append(d.faults, fault.Fault{Offset: e.Start, Code: code, Message: message})
	}
}

// content reads the parts of e into the fields of the struct v that n names.
func (d *decoder) content(n *node, e *eppmsg.Element, v reflect.Value) {
	d.attributes(n, e, v)
	if e.Attrs != nil && d.isNil(e) {
		return
	}
	rest := slices.IndexFunc(n.children, func(c *node) bool { return c.local == wildcard })
	if rest == 0 && len(n.children) == 1 {
		d.mixed(n, e, v)
	} else if n.text != nil {
		d.text(n.text, e, n.text.in(v))
	} else {
		d.children(n, rest, e, v)
	}
}

func (d *decoder) attributes(n *node, e *eppmsg.Element, v reflect.Value) {
	for _, a := range n.attrs {
		d.scalar(a.field, d.attribute(e, a.space, a.local, a.foreign), e, a.local, a.in(v))
	}
}

func (d *decoder) attribute(e *eppmsg.Element, space, local string, foreign bool) string {
	for _, a := range e.Attrs {
		if !foreign && a.Name == local {
			return a.Value
		}
		if prefix, name, _ := strings.Cut(a.Name, ":"); foreign && name == local && d.lookup(e, prefix) == space {
			return a.Value
		}
	}
	return ""
}

func (d *decoder) isNil(e *eppmsg.Element) bool {
	value := strings.Trim(d.attribute(e, xmlns.XSI, "nil", true), whiteSpace)
	return value == "true" || value == "1"
}

// mixed reads content that has no model: the text before the first child, and the rest as XML.
func (d *decoder) mixed(n *node, e *eppmsg.Element, v reflect.Value) {
	switch rest := n.children[0].whole.in(v); {
	case n.text == nil:
		rest.SetString(d.inner(e))
	case e.Children == nil:
		d.text(n.text, e, n.text.in(v))
	default:
		n.text.in(v).SetString(d.leadingText(e))
		rest.SetString(d.fragment(e.Children[0].Start, e))
	}
}

func (d *decoder) children(n *node, rest int, e *eppmsg.Element, v reflect.Value) {
	if e.Children == nil && n.children != nil && e.Token() != "" {
		d.fail(e, result.SyntaxError, "expected elements in "+e.Local+", and no text")
		return
	}
	var room [32]*eppmsg.Element
	seen := slices.Grow(room[:0], len(n.children))[:len(n.children)]
	var others []byte
	at := 0
	for _, child := range e.Children {
		i := d.find(n.children, at, child)
		switch {
		case i < 0 && rest >= 0:
			others = append(others, d.outer(child)...)
		case i < 0 && d.attribute(e, xmlns.XSI, "type", true) != "":
			d.fail(child, result.SyntaxError, "there is no field for "+child.Local+", which an xsi:type adds")
		case i < 0:
		case seen[i] == nil || n.children[i].whole != nil && n.children[i].whole.list:
			at, seen[i] = i, child
			d.element(n.children[i], child, v)
		case !seen[i].Equal(child):
			d.fail(child, result.SyntaxError, "expected only one "+child.Local+"; the first was read")
		}
	}
	if others != nil {
		n.children[rest].whole.in(v).SetString(string(others))
	}
	for i, c := range n.children {
		if seen[i] == nil && c.whole != nil && c.requiresCount() {
			d.fail(e, result.MissingParameter, "the element "+c.local+" is missing")
		}
	}
}

// find returns the index of e's node, or -1. It starts where the last child was found.
func (d *decoder) find(nodes []*node, start int, e *eppmsg.Element) int {
	near := -1
	for i := range nodes {
		if i += start; i >= len(nodes) {
			i -= len(nodes)
		}
		switch n := nodes[i]; {
		case n.local != e.Local:
		case n.foreign && e.Space == n.space, !n.foreign && e.Space == d.home:
			return i
		case e.Space == "" || e.Space == Namespace:
			near = i // its prefix, or the declaration of that, was forgotten
		}
	}
	return near
}

// element reads e, which n stands for, into the struct v.
func (d *decoder) element(n *node, e *eppmsg.Element, v reflect.Value) {
	f := n.whole
	if f == nil {
		d.content(n, e, v)
		return
	}
	d.attributes(n, e, v)
	target := f.in(v)
	if f.list {
		if target.Len() == target.Cap() {
			target.Grow(2)
		}
		target.SetLen(target.Len() + 1)
		target = target.Index(target.Len() - 1)
	}
	switch f.kind {
	case record:
		if target.Kind() == reflect.Pointer {
			target.Set(reflect.New(f.record))
		}
		d.content(planOf(f.record), e, reflect.Indirect(target))
	case flag:
		target.SetBool(true)
	case raw:
		target.SetString(d.outer(e))
	case inner:
		target.SetString(d.inner(e))
	default:
		d.text(f, e, target)
	}
	if n.empty != nil {
		n.empty.in(v).SetBool(!f.isSet(v) && e.Children == nil && (f.kind != record || e.Token() == ""))
	}
}

func (d *decoder) text(f *field, e *eppmsg.Element, target reflect.Value) {
	if e.Children != nil {
		d.fail(e, result.SyntaxError, "expected text in "+e.Local+", and no element")
	} else if f.kind == spaced {
		d.scalar(f, withoutLayout(e.Text), e, "", target)
	} else {
		d.scalar(f, e.Text, e, "", target)
	}
}

// scalar stores the text of e, or of its attribute if one is named.
func (d *decoder) scalar(f *field, text string, e *eppmsg.Element, attribute string, target reflect.Value) {
	if f.kind != spaced {
		text = collapse(text)
	}
	if text = cmp.Or(text, f.fallback); text == "" && !(f.kind.counts() && (f.required || f.list)) {
		return
	}
	value := target
	if target.Kind() == reflect.Pointer {
		value = reflect.New(target.Type().Elem()).Elem()
	}
	switch expected := parseScalar(f.kind, text, value); {
	case expected == "" && target.Kind() == reflect.Pointer:
		target.Set(value.Addr())
	case expected == "":
	case attribute == "":
		d.fail(e, result.ValueSyntax, "expected "+expected)
	case text == "":
		d.fail(e, result.MissingParameter, "the attribute "+attribute+" is missing")
	default:
		d.fail(e, result.ValueSyntax, "expected "+expected+" in the attribute "+attribute)
	}
}
