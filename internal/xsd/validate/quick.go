package validate

import (
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// quick takes tokens for as long as they are valid and ordinary, and returns
// the first that is not, untouched, for start or end. Those two are its plain
// twin: they can take every token, and only they report faults.
//
// An ordinary element has its parent's prefix, a Plain declaration in its
// parent's type, only Plain unqualified attributes, and no text beside children.
func (v *validator) quick() xmlscan.Kind {
	s := &v.scan
	if v.NoQuickPath || len(v.identity.scopes) > 0 {
		return s.Next()
	}
	for {
		kind, parent := s.Next(), v.top()
		content := parent.content
		if content == nil || !s.Blank || parent.recovery != nil {
			return kind
		}
		if kind == xmlscan.End && content.Accepts(parent.state) {
			v.pop()
			continue
		}
		name, local := s.Name, parent.local
		if kind != xmlscan.Start || len(name) <= local || local > 0 && string(name[:local]) != string(parent.name[:local]) {
			return kind
		}
		// A declared name has no colon, so a match proves that the prefix ended here.
		state, term := content.Step(parent.state, parent.space.known, name[local:])
		if term == nil || term.Element == nil || !term.Element.Plain {
			return kind
		}
		t := term.Element.Type
		if (len(s.Attrs) > 0 || t.Required > 0) && !v.quickAttributes(t) {
			return kind
		}
		parent.state = state

		offset := s.TagOffset
		if t.Simple != nil {
			// Most elements are leaves, and a valid one needs no frame.
			if kind = s.Next(); kind == xmlscan.End && t.Simple.Check(s.Text, &v.scratch).Valid() {
				continue
			}
		}
		space := parent.space
		f := v.push(name, offset)
		f.local, f.space, f.element = local, space, term.Element
		if f.setType(t); t.Simple != nil {
			return kind
		}
	}
}

// quickAttributes reports whether the current tag's attributes are ordinary and valid.
func (v *validator) quickAttributes(t *grammar.Type) bool {
	required := 0
	for i := range v.scan.Attrs {
		attr := &v.scan.Attrs[i]
		a := t.Attribute(v.Grammar.None(), attr.Name)
		if a == nil || !a.Plain || !a.Type.Check(attr.Value, &v.scratch).Valid() {
			return false
		}
		if a.Required {
			required++
		}
	}
	return required == t.Required
}
