package grammar

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// An attributeSet is decl.Attributes with its groups resolved.
type attributeSet struct {
	allowed, prohibited []*Attribute
	wildcard            *Wildcard
}

func (l *linker) attribute(d *decl.Attribute) *Attribute {
	a := &Attribute{Namespace: l.g.byURI[d.Name.Space], Name: d.Name.Local, Required: d.Required, Value: d.Value}
	typed := d
	if d.Ref {
		if global := resolve(l, d.Pos, "attribute", d.Name, (*decl.Schema).Attribute); global != nil {
			typed = global
		}
		if a.Value == nil || typed.Value != nil && typed.Value.Fixed {
			a.Value = typed.Value
		}
	}
	a.Type = l.simpleRef(typed.Pos, typed.Type).Simple
	a.Plain = (a.Value == nil || !a.Value.Fixed) && standsAlone(a.Type)
	if d.Value != nil {
		l.checkValue(d.Pos, a.Name, a.Type, d.Value)
	}
	return a
}

func (l *linker) attributeSet(pos decl.Pos, d decl.Attributes) *attributeSet {
	set := &attributeSet{wildcard: l.wildcard(d.Wildcard)}
	for _, a := range d.List {
		if a.Prohibited {
			set.prohibited = append(set.prohibited, l.attribute(a))
		} else {
			set.allowed = l.addAttribute(a.Pos, set.allowed, l.attribute(a))
		}
	}
	for _, name := range d.Groups {
		group := l.attributeGroup(resolve(l, pos, "attributeGroup", name, (*decl.Schema).AttributeGroup))
		for _, a := range group.allowed {
			set.allowed = l.addAttribute(pos, set.allowed, a)
		}
		set.wildcard = combine(set.wildcard, group.wildcard, func(a, b bool) bool { return a && b })
	}
	return set
}

func (l *linker) addAttribute(pos decl.Pos, list []*Attribute, a *Attribute) []*Attribute {
	i := slices.IndexFunc(list, a.sameName)
	if i < 0 {
		return append(list, a)
	}
	if list[i] != a { // one group may be reached twice
		l.fail(pos, "attribute %s is declared twice", a.Name)
	}
	return list
}

func (a *Attribute) sameName(b *Attribute) bool {
	return a.Name == b.Name && a.Namespace == b.Namespace
}

func (l *linker) attributeGroup(d *decl.AttributeGroup) *attributeSet {
	if d == nil {
		return &attributeSet{}
	}
	set, seen := l.attrGroups[d]
	if !seen {
		l.attrGroups[d] = nil
		set = l.attributeSet(d.Pos, d.Attributes)
		l.attrGroups[d] = set
	}
	if set == nil {
		l.fail(d.Pos, "attributeGroup %s contains itself", d.Name.Local)
		return &attributeSet{}
	}
	return set
}

// typeAttributes gives t its own attributes, after those that it inherits.
func (l *linker) typeAttributes(t *Type, d *decl.Type) {
	own := l.attributeSet(d.Pos, d.Attributes)
	for _, a := range t.Base.Attributes {
		if d.Extends || !slices.ContainsFunc(own.allowed, a.sameName) && !slices.ContainsFunc(own.prohibited, a.sameName) {
			t.Attributes = append(t.Attributes, a)
		}
	}
	for _, a := range own.allowed {
		t.Attributes = l.addAttribute(d.Pos, t.Attributes, a)
	}
	for _, a := range t.Attributes {
		if a.Required {
			t.Required++
		}
	}
	t.AnyAttribute = own.wildcard
	if d.Extends {
		t.AnyAttribute = combine(own.wildcard, t.Base.AnyAttribute, func(a, b bool) bool { return a || b })
	}
}

func (l *linker) wildcard(d *decl.Wildcard) *Wildcard {
	if d == nil {
		return nil
	}
	w := &Wildcard{Not: d.Not, Process: d.Process}
	for _, uri := range d.URIs {
		w.Namespaces = append(w.Namespaces, l.g.mention(uri))
	}
	return w
}

// combine returns the union or intersection of two wildcards, as admits
// decides, with the Process of the first. A nil wildcard takes no part.
func combine(a, b *Wildcard, admits func(a, b bool) bool) *Wildcard {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	w := &Wildcard{Not: admits(a.Not, b.Not), Process: a.Process}
	for _, ns := range slices.Concat(a.Namespaces, b.Namespaces) {
		if admits(a.Admits(ns), b.Admits(ns)) != w.Admits(ns) {
			w.Namespaces = append(w.Namespaces, ns)
		}
	}
	return w
}
