package tojson

import (
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// A shaper follows the schema while the tree is read, and marks each element with what the options make of its type.
type shaper struct {
	*tree
	declared xmlns.Scope[namespace] // as in the input
	frames   []frame                // of the open elements
	children []order.Child          // of the open elements, for Lossless
	sorter   order.Sorter
	prefixes prefixer
	scratch  []byte
}

type namespace struct {
	known *grammar.Namespace // nil if the grammar does not know it
	uri   []byte
}

type frame struct {
	order.Parent
	declared, written int // marks of the scopes
	children          int // where its own start in shaper.children
}

func (sh *shaper) reset(t *tree) {
	sh.tree, sh.frames, sh.children = t, append(sh.frames[:0], frame{}), sh.children[:0]
	for _, ancestor := range t.Ancestors {
		sh.frames[0].Parent = sh.frames[0].Find(&ancestor)
	}
	sh.declared.Unwind(0)
	sh.sorter.Reset()
	sh.prefixes.reset(t)
}

// A qualified name is one from the input, with its namespace. It is too large to copy for each element.
type qualified struct {
	prefix, local []byte
	namespace
	resolved bool // otherwise its prefix is undeclared or malformed, and it stays as written
}

func (sh *shaper) qualify(q *qualified, name []byte) {
	q.prefix, q.local = xmlns.Split(name)
	switch q.namespace, q.resolved = sh.declared.Lookup(q.prefix); {
	case len(q.prefix) == 0:
		if !q.resolved {
			q.known = sh.Grammar.None()
		}
		q.resolved = len(q.local) == len(name)
	case !q.resolved && !sh.Stable:
		q.known = sh.Grammar.Prefixed(q.prefix) // as the way back will take it
	}
}

// start finds the type of the element that has just started.
func (sh *shaper) start(s *xmlscan.Scanner, e *element) {
	sh.frames = append(sh.frames, frame{})
	parent, f := &sh.frames[len(sh.frames)-2], &sh.frames[len(sh.frames)-1]
	f.declared, f.written = sh.declared.Mark(), sh.prefixes.scope.Mark()
	for i := range s.Attrs {
		if prefix, ok := xmlns.Declared(s.Attrs[i].Name); ok {
			uri := s.Attrs[i].Value
			if !s.Attrs[i].Plain {
				uri = sh.get(sh.put(uri)) // it must outlive the token
			}
			sh.declared.Bind(prefix, namespace{sh.Grammar.Namespace(uri), uri})
		}
	}

	var name qualified
	sh.qualify(&name, s.Name)
	var child order.Child
	child.Namespace, child.Local = name.known, name.local
	f.Parent = parent.Find(&child)
	if len(s.Attrs) > 0 && !f.Skipped {
		f.Type = sh.statedType(s.Attrs, f.Type)
	}
	if sh.Lossless {
		sh.children = append(sh.children, child)
	}
	f.children = len(sh.children)
	if f.Type == nil {
		e.flags |= untyped
	}

	if !sh.Stable {
		sh.copyTag(s, e)
		return
	}
	if f.Type == nil && sh.Warn && !f.Skipped {
		sh.warnOfShape(s, name.namespace)
	}
	if child.Place != nil && child.Place.Element != nil && child.Place.Repeats {
		e.flags |= inArray
	}
	if t := f.Type; t != nil && t.Mixed {
		e.flags |= asObject | textArray
	} else if t != nil && (t.HasAttributes() || t.HasChildren()) {
		e.flags |= asObject
	}
	sh.stableTag(s, e, f.Type, &name)
}

// statedType returns the type that an xsi:type attribute names, or else the declared one.
func (sh *shaper) statedType(attrs []xmlscan.Attr, declared *grammar.Type) *grammar.Type {
	for i := range attrs {
		if !xmlns.HasLocal(attrs[i].Name, "type") {
			continue
		}
		var name qualified
		if sh.qualify(&name, attrs[i].Name); len(name.prefix) > 0 && name.known == sh.Grammar.XSI() {
			sh.qualify(&name, xmlscan.TrimSpace(attrs[i].Value))
			if t := name.known.Type(name.local); t != nil {
				return t
			}
		}
	}
	return declared
}

// text returns an element's only text as its type wants it.
func (sh *shaper) text(e *element, text []byte, blank bool) []byte {
	t := sh.frames[len(sh.frames)-1].Type
	if sh.Stable && !sh.Lossless && t != nil {
		if t.Simple != nil {
			text = sh.stableValue(t.Simple, text)
		} else if blank && !t.Mixed {
			return nil
		}
	}
	if sh.Numbers && e.flags&inSecret == 0 && isPlainInteger(text) && (t == nil || t.Any || isNumeric(t.Simple)) {
		e.flags |= asNumber
	}
	return text
}

func isNumeric(t *datatype.Type) bool { return t != nil && t.Numeric() }

// maxDigits keeps a number exact in a float64, which is what most JSON readers make of it.
const maxDigits = 15

func isPlainInteger(text []byte) bool {
	digits := text
	if len(text) > 0 && text[0] == '-' {
		digits = text[1:]
	}
	if len(digits) == 0 || len(digits) > maxDigits || digits[0] == '0' && len(text) > 1 {
		return false
	}
	for _, b := range digits {
		if b < '0' || b > '9' {
			return false
		}
	}
	return true
}

func (sh *shaper) end(e *element) {
	f := &sh.frames[len(sh.frames)-1]
	if sh.Lossless && sh.sorter.Sort(f.Parent, sh.children[f.children:]) != nil {
		e.flags |= needsOrder
	}
	sh.children = sh.children[:f.children]
	sh.declared.Unwind(f.declared)
	sh.prefixes.scope.Unwind(f.written)
	sh.frames = sh.frames[:len(sh.frames)-1]
}
