package validate

import (
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

func (v *validator) checkAttributes(f *frame) {
	if f.typ == nil {
		return
	}
	required := 0
	for i := range v.scan.Attrs {
		attr := &v.scan.Attrs[i]
		// Most attributes are unqualified and declared, and then need no resolving.
		a := f.typ.Attribute(v.Grammar.None(), attr.Name)
		if a == nil {
			if a = v.otherAttribute(f, attr); a == nil {
				continue
			}
		}
		if a.Required {
			required++
		}
		v.checkValue(attr.Offset, attr.Name, attr.Value, a.Type, a.Value)
	}
	if required < f.typ.Required {
		v.missingAttributes(f)
	}
}

// otherAttribute returns the declaration against which an attribute is to be
// checked, if there is one, and reports an attribute that is not allowed.
func (v *validator) otherAttribute(f *frame, attr *xmlscan.Attr) *grammar.Attribute {
	space, local, ok := v.resolveAttribute(attr.Name)
	if !ok || space.undeclaredPrefix() || space.known == v.Grammar.XSI() && v.Grammar.XSI().Attribute(local) != nil {
		return nil
	}
	if a := f.typ.Attribute(space.known, local); a != nil {
		return a
	}
	wildcard := f.typ.AnyAttribute
	if wildcard == nil || !wildcard.Admits(space.known) {
		if v.JSON && v.childAsAttribute(f, attr, local) {
			return nil
		}
		v.report(attr.Offset, result.SyntaxError, "attribute %s is not allowed on %s; expected %s",
			v.attribute(attr.Name), v.tag(f), v.attributeNames(f.typ))
		return nil
	}
	if wildcard.Process == decl.Skip {
		return nil
	}
	a := space.known.Attribute(local)
	switch {
	case a != nil || wildcard.Process == decl.Lax:
	case !space.lacksSchema():
		v.report(attr.Offset, result.SyntaxError, "attribute %s of %s is not declared in any schema", v.attribute(attr.Name), v.tag(f))
	case !v.Lax:
		v.noSchema(attr.Offset, result.UnimplementedExtension, "attribute "+v.attribute(attr.Name), space)
	}
	return a
}

func (v *validator) missingAttributes(f *frame) {
	for _, a := range f.typ.Attributes {
		if a.Required && !v.hasAttribute(a) {
			v.report(f.offset, result.MissingParameter, "%s", v.lacksAttribute(f, a))
		}
	}
}

func (v *validator) lacksAttribute(f *frame, a *grammar.Attribute) string {
	return v.tag(f) + " lacks the required attribute " + v.attributeName(a)
}

func (v *validator) hasAttribute(a *grammar.Attribute) bool {
	for i := range v.scan.Attrs {
		if space, local, _ := v.resolveAttribute(v.scan.Attrs[i].Name); space.known == a.Namespace && string(local) == a.Name {
			return true
		}
	}
	return false
}

// namesType reports whether xsi:type is there and names a known type, which
// satisfies a strict wildcard as a declaration would (XSD 1.0, Part 1, section 3.10.1).
func (v *validator) namesType(xsiType *xmlscan.Attr) bool {
	if xsiType == nil {
		return false
	}
	space, local, _ := v.resolveQName(xsiType.Value)
	return space.known.Type(local) != nil
}

// actualType returns the type that xsi:type puts in place of the declared one, or nil after a fault.
func (v *validator) actualType(f *frame, declared *grammar.Type, xsiType *xmlscan.Attr) *grammar.Type {
	if xsiType == nil {
		v.report(f.offset, result.MissingParameter, "%s has the abstract type %s; expected xsi:type to name one derived from it", v.tag(f), declared.Name)
		return nil
	}
	blocked := declared.Block
	if f.element != nil {
		blocked |= f.element.Block
	}
	space, local, ok := v.resolveQName(xsiType.Value)
	var expected string
	switch t := space.known.Type(local); {
	case !ok:
		expected = "a name whose prefix is declared"
	case t == nil && v.Lax && space.lacksSchema() && space.known != v.Grammar.XS():
		return nil
	case t == nil:
		expected = "the name of a type in a loaded schema"
	case !t.DerivesFrom(declared, blocked):
		expected = "a type that derives from the element's own, in a way that its schema does not block"
	case t.Abstract:
		expected = "a type that is not abstract"
	default:
		return t
	}
	v.badValue(xsiType.Offset, result.ValueSyntax, xsiType.Name, expected)
	return nil
}

// isNil checks xsi:nil, and reports whether it leaves the element without content.
func (v *validator) isNil(f *frame, xsiNil *xmlscan.Attr) bool {
	if !v.checkValue(xsiNil.Offset, xsiNil.Name, xsiNil.Value, datatype.Builtin("boolean"), nil) {
		return false
	}
	value := xmlscan.TrimSpace(xsiNil.Value)
	isNil := string(value) == "true" || string(value) == "1"
	switch e := f.element; {
	case !e.Nillable:
		v.report(xsiNil.Offset, result.SyntaxError, "attribute %s is not allowed: %s is not nillable", v.attribute(xsiNil.Name), v.tag(f))
	case isNil && e.Value != nil && e.Value.Fixed:
		v.report(xsiNil.Offset, result.SyntaxError, "%s has a fixed value, and cannot be nil", v.tag(f))
	default:
		return isNil
	}
	if isNil {
		f.content, f.text = nil, anyText // that it is empty is the same fault
	}
	return false
}
