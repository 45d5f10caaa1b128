package tojson

import (
	"github.com/epp2json/epp2json/internal/datatype"
	"github.com/epp2json/epp2json/internal/grammar"
	"github.com/epp2json/epp2json/internal/order"
	"github.com/epp2json/epp2json/internal/xmlns"
	"github.com/epp2json/epp2json/internal/xmlscan"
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

// resolve returns the namespace of a prefix, and whether the input has declared it.
func (sh *shaper) resolve(prefix []byte) (ns namespace, ok bool) {
	if ns, ok = sh.declared.Lookup(prefix); ok {
		return ns, true
	}
	if len(prefix) == 0 {
		return namespace{known: sh.Grammar.None}, true
	}
	if !sh.Stable {
		ns.known = sh.Grammar.Prefixed(prefix) // as the way back will take it
	}
	return ns, false
}

// start finds the type of the element that has just started.
func (sh *shaper) start(s *xmlscan.Scanner, e *element) {
	f := frame{declared: sh.declared.Mark(), written: sh.prefixes.scope.Mark()}
	for i := range s.Attrs {
		if prefix, ok := xmlns.Declared(s.Attrs[i].Name); ok {
			uri := s.Attrs[i].Value
			if !s.Attrs[i].Plain {
				uri = sh.get(sh.put(uri)) // it must outlive the token
			}
			sh.declared.Bind(prefix, namespace{sh.Grammar.Namespace(uri), uri})
		}
	}

	name := sh.qualify(s.Name)
	child := order.Child{Namespace: name.known, Local: name.local}
	f.Parent = sh.frames[len(sh.frames)-1].Find(&child)
	if len(s.Attrs) > 0 && !f.Skipped {
		f.Type = sh.statedType(s.Attrs, f.Type)
	}
	if sh.Lossless {
		sh.children = append(sh.children, child)
	}
	f.children = len(sh.children)
	sh.frames = append(sh.frames, f)

	if !sh.Stable {
		sh.copyTag(s, e)
		return
	}
	if child.Place != nil && child.Place.Element != nil && child.Place.Repeats {
		e.flags |= inArray
	}
	if t := f.Type; t != nil && t.Mixed {
		e.flags |= asObject | textArray
	} else if t != nil && (t.HasAttributes() || t.HasChildren()) {
		e.flags |= asObject
	}
	sh.stableTag(s, e, f.Type, name)
}

// statedType returns the type that an xsi:type attribute names, or else the declared one.
func (sh *shaper) statedType(attrs []xmlscan.Attr, declared *grammar.Type) *grammar.Type {
	for i := range attrs {
		if !xmlns.HasLocal(attrs[i].Name, "type") {
			continue
		}
		if name := sh.qualify(attrs[i].Name); len(name.prefix) > 0 && name.known == sh.Grammar.XSI {
			stated := sh.qualify(xmlscan.TrimSpace(attrs[i].Value))
			if t := stated.known.Type(stated.local); t != nil {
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
	if sh.Numbers && e.flags&secret == 0 && isPlainInteger(text) && (t == nil || t.Any || isNumeric(t.Simple)) {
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
