package validate

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// start handles a start tag, and the text before it.
func (v *validator) start() {
	s := &v.scan
	if outer := v.top(); outer.text == onlySpace && !s.Blank {
		v.strayText(outer)
	}
	f := v.push(s.Name, s.TagOffset)

	var attrs tagAttributes
	if len(s.Attrs) > 0 {
		attrs = v.declare()
	}
	if v.resolveElement(f) {
		v.assess(f, attrs)
	} else {
		v.parent().recovering().unplaced = true
	}
	if attrs.ordinary > 0 || f.typ != nil && f.typ.Required > 0 {
		v.checkAttributes(f)
	}
	if len(v.identity.scopes) > 0 || f.element != nil && f.element.Constraints != nil {
		v.startIdentity(f)
	}
}

// assess finds the declaration and type of a new element.
func (v *validator) assess(f *frame, attrs tagAttributes) {
	var term *grammar.Term
	switch parent := v.parent(); {
	case parent.content != nil:
		parent.state, term = parent.content.Step(parent.state, f.space.known, f.localName())
		if term == nil || parent.recovery != nil {
			term = v.recover(parent, f, term)
		}
	case len(v.stack) == 2:
		term = &grammar.Term{}
	case parent.typ != nil:
		v.strayChild(parent, f)
	}
	if term == nil {
		return
	}

	if f.element = term.Element; f.element == nil {
		process := decl.Strict // as the root is
		if term.Wildcard != nil {
			process = term.Wildcard.Process
		}
		if process == decl.Skip {
			return
		}
		f.element = f.space.known.Element(f.localName())
		if f.element == nil && process == decl.Strict && (term.Wildcard == nil || !v.namesType(attrs.xsiType)) {
			v.undeclared(f)
			return
		}
	}
	typ := v.Grammar.AnyType()
	if f.element != nil {
		if f.element.Abstract {
			v.report(f.offset, result.SyntaxError, "%s is abstract; expected %s in its place", v.tag(f), v.substitutes(f.element))
			return
		}
		typ = f.element.Type
	}
	if attrs.xsiType != nil || typ.Abstract {
		if typ = v.actualType(f, typ, attrs.xsiType); typ == nil {
			return
		}
	}
	f.setType(typ)
	if attrs.xsiNil != nil && f.element != nil && v.isNil(f, attrs.xsiNil) {
		f.content, f.text = nil, noText
	}
}

func (f *frame) setType(t *grammar.Type) {
	f.typ = t
	switch {
	case t.Simple != nil:
		f.text = simpleText
	case t.Mixed && f.element != nil && f.element.Value != nil && f.element.Value.Fixed:
		f.text = fixedText
	case t.Mixed:
		f.text, f.content = anyText, t.Content()
	case t.Particle != nil || t.Spaced:
		f.text, f.content = onlySpace, t.Content()
	default:
		f.text = noText
	}
}

// end handles an end tag, and the text before it.
func (v *validator) end() {
	s, f := &v.scan, v.top()
	text := s.Text
	switch f.text {
	case simpleText:
		text = v.checkText(f, text)
	case onlySpace:
		if !s.Blank {
			v.strayText(f)
		}
	case noText:
		if len(text) > 0 {
			v.strayText(f)
		}
	case fixedText:
		if fixed := f.element.Value.Text; len(text) > 0 && string(text) != fixed {
			v.badValue(f.offset, result.ValueSyntax, nil, fixedValue(fixed))
		}
	}
	if f.content != nil && !f.content.Accepts(f.state) {
		v.missingAtEnd(f)
	}
	if len(v.identity.scopes) > 0 {
		v.endIdentity(f, text)
	}
	v.pop()
}

// checkText checks simple content, and returns the text or else the default that stands for it.
func (v *validator) checkText(f *frame, text []byte) []byte {
	var constraint *decl.Value
	if f.element != nil && f.element.Value != nil {
		if constraint = f.element.Value; len(text) == 0 {
			v.value = append(v.value[:0], constraint.Text...)
			text, constraint = v.value, nil
		}
	}
	if !v.checkValue(f.offset, nil, text, f.typ.Simple, constraint) {
		f.text = anyText
	}
	return text
}

// checkValue checks the value of the named attribute, or else the text, of the innermost element.
func (v *validator) checkValue(offset int, attribute, value []byte, t *datatype.Type, constraint *decl.Value) bool {
	if verdict := t.Check(value, &v.scratch); !verdict.Valid() {
		v.badValue(offset, verdict.Code, attribute, verdict.Expected())
		return false
	}
	if constraint != nil && constraint.Fixed && !v.equalsFixed(t, value, constraint.Text) {
		v.badValue(offset, result.ValueSyntax, attribute, fixedValue(constraint.Text))
		return false
	}
	switch {
	case t.IsID():
		return v.addID(offset, attribute, value)
	case t.IsIDREF():
		v.addIDRefs(offset, value)
	case t.IsQName():
		if _, _, ok := v.resolveQName(value); !ok {
			v.badValue(offset, result.ValueSyntax, attribute, "a name whose prefix is declared")
			return false
		}
	}
	return true
}

func (v *validator) equalsFixed(t *datatype.Type, value []byte, fixed string) bool {
	if string(value) == fixed {
		return true
	}
	v.value = append(v.value[:0], fixed...)
	v.keys = t.AppendKey(v.keys[:0], v.value)
	n := len(v.keys)
	v.keys = t.AppendKey(v.keys, value)
	return bytes.Equal(v.keys[:n], v.keys[n:])
}
