package validate

import (
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// Whoever wrote a message in JSON has never seen its XML, so its faults speak of keys.

func (v *validator) either(forXML, forJSON string) string {
	if v.JSON {
		return forJSON
	}
	return forXML
}

func (v *validator) spellElement(name string) string   { return v.either("<"+name+">", `"`+name+`"`) }
func (v *validator) spellAttribute(name string) string { return v.either(name, `"@`+name+`"`) }

func (v *validator) emptyInJSON(f *frame) string {
	if f.typ.HasAttributes() {
		return "only " + v.attributeNames(f.typ)
	}
	return "null"
}

// attributeAsChild reports a child that is an attribute of its parent without the "@", and whether it is one.
func (v *validator) attributeAsChild(parent, f *frame) bool {
	name := strings.TrimPrefix(string(f.localName()), "_") // as some converters mark attributes
	if name == "xmlns" {
		v.report(f.offset, result.SyntaxError, `%s declares a namespace only as an attribute; write "@xmlns"`, v.tag(f))
		return true
	}
	i := slices.IndexFunc(parent.typ.Attributes, func(a *grammar.Attribute) bool { return a.Name == name })
	if i < 0 || v.hides(f) {
		return false
	}
	a, code := parent.typ.Attributes[i], result.SyntaxError
	lacks := fault.Fault{Offset: parent.offset, Code: result.MissingParameter, Message: v.lacksAttribute(parent, a)}
	if i := slices.Index(v.faults, lacks); i >= 0 {
		code, v.faults[i].Code = lacks.Code, withdrawn
	}
	v.report(f.offset, code, "%s is an attribute of %s; write %s", v.tag(f), v.tag(parent), v.attributeName(a))
	return true
}

// childAsAttribute reports an attribute that is a child of its element with an "@" too many, and whether it is one.
func (v *validator) childAsAttribute(f *frame, attr *xmlscan.Attr, local []byte) bool {
	if f.content == nil {
		return false
	}
	for _, child := range f.content.Children() {
		if child.Element.Name == string(local) && !child.Element.Abstract {
			r := f.recovering()
			r.miswritten = append(r.miswritten, child.Term)
			v.report(attr.Offset, result.SyntaxError, "%s is no attribute of %s; write %s", v.attribute(attr.Name), v.tag(f), v.terms(f, []grammar.Term{child.Term}))
			return true
		}
	}
	return false
}
