package grammar

import (
	"errors"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
)

func (l *linker) typeRef(pos decl.Pos, ref decl.TypeRef) *Type {
	switch {
	case ref.Inline != nil:
		return l.typeOf(ref.Inline)
	case ref.Name == decl.Name{}:
		return l.g.anyType
	case ref.Name.Space == decl.XS:
		if t := l.xsType(ref.Name.Local); t != nil {
			return t
		}
		l.fail(pos, "type %s is not declared: XSD 1.0 has no type of that name", ref.Name.Local)
	default:
		if d := resolve(l, pos, "type", ref.Name, (*decl.Schema).Type); d != nil {
			return l.typeOf(d)
		}
	}
	return l.xsType("string")
}

// simpleRef is typeRef where only a simple type will do.
func (l *linker) simpleRef(pos decl.Pos, ref decl.TypeRef) *Type {
	if ref == (decl.TypeRef{}) {
		return l.xsType("anySimpleType")
	}
	t := l.typeRef(pos, ref)
	if t.Complex {
		l.fail(pos, "type %s is complex, where a simple type is needed", ref.Name)
		return l.xsType("string")
	}
	return t
}

func (l *linker) typeOf(d *decl.Type) *Type {
	if t, seen := l.types[d]; seen {
		if t == nil {
			l.fail(d.Pos, "type %s derives from itself", d.Name.Local)
			return l.xsType("string")
		}
		return t
	}
	l.types[d] = nil
	t := &Type{Name: d.Name.Local, Abstract: d.Abstract, Extends: d.Extends, Block: d.Block, final: d.Final}
	if t.Name != "" {
		t.Namespace = l.g.byURI[d.Name.Space]
	}
	if d.Variety == decl.SimpleContent || d.Variety == decl.ComplexContent {
		l.complexType(t, d)
	} else {
		l.simpleType(t, d)
	}
	l.types[d] = t
	return t
}

func (l *linker) simpleType(t *Type, d *decl.Type) {
	var err error
	t.Base = l.xsType("anySimpleType")
	switch d.Variety {
	case decl.Restricted:
		t.Base = l.checkFinal(d, l.simpleRef(d.Pos, d.Base), decl.ByRestriction)
		t.Simple, err = restrict(t.Base.Simple, d.Facets)
	case decl.List:
		t.Simple, err = datatype.List(l.checkFinal(d, l.simpleRef(d.Pos, d.Base), decl.ByList).Simple)
	case decl.Union:
		members := make([]*datatype.Type, len(d.Members))
		for i, ref := range d.Members {
			members[i] = l.checkFinal(d, l.simpleRef(d.Pos, ref), decl.ByUnion).Simple
		}
		t.Simple = datatype.Union(members...)
	}
	if err != nil {
		l.fail(d.Pos, "%w", err)
		t.Simple = t.Base.Simple
	}
}

func restrict(base *datatype.Type, facets []datatype.Facet) (*datatype.Type, error) {
	if base.IsQName() && slices.ContainsFunc(facets, func(f datatype.Facet) bool { return f.Name == "enumeration" }) {
		// Its values would have to be compared by namespace, not as they are written.
		return nil, errors.New("an enumeration of type QName is not supported")
	}
	return datatype.Restrict(base, facets...)
}

func (l *linker) checkFinal(d *decl.Type, base *Type, method decl.Derivation) *Type {
	if base.final&method != 0 {
		l.fail(d.Pos, "type %s is final: no type may derive from it in this way", base.Name)
	}
	return base
}

func (l *linker) complexType(t *Type, d *decl.Type) {
	t.Complex = true
	t.Base = l.checkFinal(d, l.typeRef(d.Pos, d.Base), t.method())
	if d.Variety == decl.SimpleContent {
		l.simpleContent(t, d)
	} else {
		l.complexContent(t, d)
	}
	l.typeAttributes(t, d)
}

func (l *linker) simpleContent(t *Type, d *decl.Type) {
	t.Simple = t.Base.Simple
	if d.Text != nil {
		t.Simple = l.typeOf(d.Text).Simple
	}
	switch {
	case t.Simple == nil || t.Base.Simple == nil && !t.Base.Mixed:
		l.fail(d.Pos, "simpleContent cannot derive from %s, whose content is not simple", t.Base.Name)
	case !d.Extends && !t.Base.Complex:
		l.fail(d.Pos, "simpleContent can extend the simple type %s, but not restrict it", t.Base.Name)
	case len(d.Facets) > 0:
		restricted, err := restrict(t.Simple, d.Facets)
		if err != nil {
			l.fail(d.Pos, "%w", err)
			return
		}
		t.Simple = restricted
	}
}

// complexContent follows XSD 1.0, Part 1, section 3.4.2. A restriction states
// its whole content model, and is trusted to allow no more than its base.
func (l *linker) complexContent(t *Type, d *decl.Type) {
	base := t.Base
	t.Particle, t.Mixed = l.particle(d.Particle), d.Mixed
	t.Spaced = d.Particle != nil && len(d.Particle.Items) > 0 || d.Extends && base.Spaced
	switch {
	case !base.Complex:
		l.fail(d.Pos, "complexContent cannot derive from the simple type %s", base.Name)
	case d.Extends && t.Particle == nil && !d.Mixed:
		t.Particle, t.Mixed, t.Simple = base.Particle, base.Mixed, base.Simple
	case base.Simple != nil:
		l.fail(d.Pos, "complexContent cannot change the simple content of %s", base.Name)
	case !d.Extends || base.Particle == nil && !base.Mixed:
	case base.Mixed != d.Mixed:
		l.fail(d.Pos, "an extension of %s and that type must both be mixed, or neither", base.Name)
	case t.Particle == nil:
		t.Particle = base.Particle
	case base.Particle == nil:
	case t.Particle.Kind == decl.All || base.Particle.Kind == decl.All:
		l.fail(d.Pos, "an all group must be the whole content model, and cannot be part of an extension")
	default:
		t.Particle = &Particle{Kind: decl.Sequence, Min: 1, Max: 1, Items: []*Particle{base.Particle, t.Particle}}
	}
	if t.Particle == nil || d.Pos == (decl.Pos{}) {
		return
	}
	if budget := maxParticles; !withinBudget(t.Particle, &budget) {
		l.fail(d.Pos, "%w", errTooLarge)
	}
	if t.Particle.Kind == decl.All && t.Particle.Max > 1 {
		l.fail(d.Pos, "an all group cannot repeat")
	}
	l.models = append(l.models, pendingModel{t, d.Pos})
}
