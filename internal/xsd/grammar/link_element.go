package grammar

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

func (l *linker) element(d *decl.Element, global bool) *Element {
	if e := l.elements[d]; e != nil {
		return e
	}
	e := &Element{
		Namespace: l.g.byURI[d.Name.Space], Name: d.Name.Local,
		Abstract: d.Abstract, Nillable: d.Nillable, Global: global,
		Value: d.Value, Block: d.Block,
	}
	if global {
		l.elements[d] = e
	}
	l.untyped = append(l.untyped, pendingType{e, d})
	if d.Head != (decl.Name{}) {
		l.joinHead(e, d)
	}
	for _, c := range d.Constraints {
		e.Constraints = append(e.Constraints, l.constraint(c))
	}
	if d.Value != nil {
		l.checks = append(l.checks, func() { l.checkElementValue(e, d.Pos) })
	}
	return e
}

// globalElement resolves a reference. The element's whole namespace is then
// wanted, because it may hold members of the element's substitution group.
func (l *linker) globalElement(pos decl.Pos, name decl.Name) (*Element, *decl.Element) {
	d := resolve(l, pos, "element", name, (*decl.Schema).Element)
	if d == nil {
		return nil, nil
	}
	e := l.element(d, true)
	l.wanted = append(l.wanted, e.Namespace)
	return e, d
}

func (l *linker) joinHead(e *Element, d *decl.Element) {
	head, headDecl := l.globalElement(d.Pos, d.Head)
	if head == nil {
		return
	}
	for h := head; h != nil; h = h.Head {
		if h == e {
			l.fail(d.Pos, "element %s is in its own substitution group", e.Name)
			return
		}
	}
	e.Head = head
	head.members = append(head.members, e)
	l.checks = append(l.checks, func() {
		if !e.Type.DerivesFrom(head.Type, 0) {
			l.fail(d.Pos, "the type of element %s does not derive from that of %s, the head of its substitution group", e.Name, head.Name)
		} else if !e.Type.DerivesFrom(head.Type, headDecl.Final) {
			l.fail(d.Pos, "element %s is final: %s may not join its substitution group", head.Name, e.Name)
		}
	})
}

// elementType returns the declared type, else that of the head, else anyType.
func (l *linker) elementType(d *decl.Element) *Type {
	if d.Type != (decl.TypeRef{}) {
		return l.typeRef(d.Pos, d.Type)
	}
	if e := l.elements[d]; e != nil && e.Head != nil {
		_, head := l.globalElement(d.Pos, d.Head)
		return l.elementType(head)
	}
	return l.g.anyType
}

func (e *Element) setType(t *Type) {
	e.Type = t
	e.Plain = !e.Abstract && !t.Abstract && e.Value == nil && e.Constraints == nil && (t.Simple == nil || standsAlone(t.Simple))
}

// standsAlone reports whether a value of type t can be judged without the rest of its message.
func standsAlone(t *datatype.Type) bool { return !t.IsID() && !t.IsIDREF() && !t.IsQName() }

func (l *linker) checkElementValue(e *Element, pos decl.Pos) {
	switch t := e.Type; {
	case t.Simple != nil:
		l.checkValue(pos, e.Name, t.Simple, e.Value)
	case !t.Mixed:
		l.fail(pos, "element %s has a default or fixed value, but its type allows no text", e.Name)
	}
}

func (l *linker) checkValue(pos decl.Pos, name string, t *datatype.Type, v *decl.Value) {
	if pos == (decl.Pos{}) {
		return // the built-in values equal the published ones, and checking would cost start-up time
	}
	var scratch []byte
	if t.IsQName() && v.Fixed {
		l.fail(pos, "a fixed value of type QName, as %s has, is not supported", name)
	} else if verdict := t.Check([]byte(v.Text), &scratch); verdict.Code != 0 {
		l.fail(pos, "the default or fixed value %q of %s is not valid: expected %s", v.Text, name, verdict.Expected())
	}
}

func (l *linker) constraint(d *decl.Constraint) *Constraint {
	c := &Constraint{Name: d.Name.Local, Category: d.Category, Selector: d.Selector, Fields: d.Fields}
	if l.constraints[d.Name] != nil {
		l.fail(d.Pos, "identity constraint %s is declared twice", c.Name)
	}
	l.constraints[d.Name] = c
	if d.Category == decl.KeyRef {
		l.checks = append(l.checks, func() {
			switch c.Refer = l.constraints[d.Refer]; {
			case c.Refer == nil || c.Refer.Category == decl.KeyRef:
				l.fail(d.Pos, "keyref %s refers to %s, which is no key or unique constraint", c.Name, d.Refer)
			case len(c.Refer.Fields) != len(c.Fields):
				l.fail(d.Pos, "keyref %s and %s differ in their number of fields", c.Name, c.Refer.Name)
			}
		})
	}
	return c
}

// particle returns nil for a particle that matches only the empty sequence.
func (l *linker) particle(d *decl.Particle) *Particle {
	if d == nil || d.Max == 0 {
		return nil
	}
	p := &Particle{Kind: d.Kind, Min: d.Min, Max: d.Max}
	switch d.Kind {
	case decl.OneElement:
		p.Element = l.element(d.Element, false)
	case decl.ElementRef:
		p.Kind = decl.OneElement
		if p.Element, _ = l.globalElement(d.Pos, d.Ref); p.Element == nil {
			return nil
		}
	case decl.AnyElement:
		p.Wildcard = l.wildcard(d.Wildcard)
	case decl.GroupRef:
		group := l.group(resolve(l, d.Pos, "group", d.Ref, (*decl.Schema).Group))
		if group == nil {
			return nil
		}
		p.Kind, p.Items = group.Kind, group.Items
		p.Min = min(p.Min, p.Min*group.Min) // an empty branch has made the group optional
	default:
		return l.modelGroup(p, d)
	}
	return p
}

func (l *linker) modelGroup(p *Particle, d *decl.Particle) *Particle {
	p.Items = make([]*Particle, 0, len(d.Items))
	for _, item := range d.Items {
		switch linked := l.particle(item); {
		case linked != nil:
			if linked.Kind == decl.All {
				l.fail(item.Pos, "an all group must be the whole content model")
			}
			p.Items = append(p.Items, linked)
		case d.Kind == decl.Choice && item.Max > 0:
			p.Min = 0 // one branch is empty
		}
	}
	// A required choice among nothing matches nothing, not even the empty sequence.
	if len(p.Items) == 0 && (p.Kind != decl.Choice || p.Min == 0) {
		return nil
	}
	return p
}

type linkedGroup struct{ particle *Particle }

func (l *linker) group(d *decl.Group) *Particle {
	if d == nil {
		return nil
	}
	g, seen := l.groups[d]
	if !seen {
		l.groups[d] = nil
		g = &linkedGroup{l.particle(d.Particle)}
		l.groups[d] = g
	}
	if g == nil {
		l.fail(d.Pos, "group %s contains itself", d.Name.Local)
		return nil
	}
	return g.particle
}

// maxParticles bounds a content model, which groups within groups can make exponential.
const maxParticles = 10000

// withinBudget takes p and all within it off the budget, and reports whether that sufficed.
func withinBudget(p *Particle, budget *int) bool {
	*budget--
	return *budget >= 0 && !slices.ContainsFunc(p.Items, func(item *Particle) bool { return !withinBudget(item, budget) })
}
