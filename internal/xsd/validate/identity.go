package validate

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// identity holds the state of ID, IDREF, unique, key and keyref (XSD 1.0,
// Part 1, section 3.11.4). All keys share one set: each starts with the number
// of the scope in which it must be unique.
type identity struct {
	keys       keySet
	key        []byte // the one being built
	lastScope  uint64
	references []reference
	referred   []byte // backs their keys

	scopes  []scope
	targets []target
	fields  []field // of the targets
}

// idScope is the scope of ID values: the whole document.
const idScope = 0

// A scope is a constraint of an open element.
type scope struct {
	*grammar.Constraint
	number uint64
	depth  int
}

// A target is an open element that a scope's selector has matched.
type target struct {
	scope  int
	depth  int
	fields int  // where its own start in identity.fields
	faulty bool // a fault has been reported, and its key is not whole
}

type field struct {
	key   []byte // empty until a value is found
	found bool
	depth int // of the open element whose text is its value, or 0
}

// A reference is a key that must exist when the document ends.
type reference struct {
	key    span
	offset int
	keyref *grammar.Constraint // nil for an IDREF
}

func (id *identity) reset() {
	id.keys.reset()
	id.lastScope, id.references, id.referred = idScope, id.references[:0], id.referred[:0]
	id.scopes, id.targets, id.fields = id.scopes[:0], id.targets[:0], id.fields[:0]
}

func (id *identity) newScope() uint64 {
	id.lastScope++
	return id.lastScope
}

func (id *identity) newKey(scope uint64) []byte { return binary.AppendUvarint(id.key[:0], scope) }

func (id *identity) refer(key []byte, offset int, keyref *grammar.Constraint) {
	start := len(id.referred)
	id.referred = append(id.referred, key...)
	id.references = append(id.references, reference{span{start, len(id.referred)}, offset, keyref})
}

func (v *validator) addID(offset int, attribute, value []byte) bool {
	id := &v.identity
	id.key = append(id.newKey(idScope), xmlscan.TrimSpace(value)...)
	if !id.keys.add(id.key) {
		v.badValue(offset, result.SyntaxError, attribute, "an ID that the message uses only once")
		return false
	}
	return true
}

func (v *validator) addIDRefs(offset int, value []byte) {
	id := &v.identity
	for name := range bytes.FieldsFuncSeq(value, func(r rune) bool { return r <= ' ' }) {
		id.key = append(id.newKey(idScope), name...)
		id.refer(id.key, offset, nil)
	}
}

func (v *validator) checkReferences() {
	id := &v.identity
	for _, r := range id.references {
		switch {
		case id.keys.has(id.referred[r.key.start:r.key.end]):
		case r.keyref == nil:
			v.report(r.offset, result.SyntaxError, "this IDREF refers to nothing; expected the value of an ID in the message")
		default:
			v.report(r.offset, result.SyntaxError, "keyref %s refers to nothing; expected %s to match a value of %s",
				r.keyref.Name, fieldNames(r.keyref), r.keyref.Refer.Name)
		}
	}
}

// startIdentity opens the scopes and targets of a new element, and finds the fields in its start tag.
func (v *validator) startIdentity(f *frame) {
	id, depth := &v.identity, len(v.stack)
	if f.element != nil {
		for _, c := range f.element.Constraints {
			id.scopes = append(id.scopes, scope{c, id.newScope(), depth})
		}
	}
	if f.typ == nil {
		return
	}
	for i, s := range id.scopes {
		if slices.ContainsFunc(s.Selector.Paths, func(p decl.Path) bool { return v.leadsHere(&p, s.depth) }) {
			id.addTarget(i, depth)
		}
	}
	for i := range id.targets {
		t := &id.targets[i]
		for n, xpath := range id.scopes[t.scope].Fields {
			for _, p := range xpath.Paths {
				switch field := &id.fields[t.fields+n]; {
				case !v.leadsHere(&p, t.depth):
				case p.Attribute != nil:
					v.attributeField(f, t, field, p.Attribute)
				case field.depth != depth && v.claim(t, field):
					field.depth = depth
				}
			}
		}
	}
}

func (id *identity) addTarget(scope, depth int) {
	first, n := len(id.fields), len(id.scopes[scope].Fields)
	id.targets = append(id.targets, target{scope: scope, depth: depth, fields: first})
	id.fields = slices.Grow(id.fields, n)[:first+n]
	for i := first; i < first+n; i++ {
		id.fields[i] = field{key: id.fields[i].key[:0]}
	}
}

// leadsHere reports whether a path's steps lead from the element at a depth to the innermost one.
func (v *validator) leadsHere(p *decl.Path, from int) bool {
	below := v.stack[from:]
	if len(below) < len(p.Steps) || len(below) > len(p.Steps) && !p.Descendant {
		return false
	}
	below = below[len(below)-len(p.Steps):]
	for i := range p.Steps {
		if !v.matches(&p.Steps[i], below[i].space, below[i].localName()) {
			return false
		}
	}
	return true
}

func (v *validator) matches(test *decl.NameTest, space namespace, local []byte) bool {
	return (test.Local == "" || test.Local == string(local)) && (test.AnySpace || v.hasURI(space, test.Space))
}

// attributeField takes a field's value from the current start tag, or else from a default.
func (v *validator) attributeField(f *frame, t *target, field *field, test *decl.NameTest) {
	for i := range v.scan.Attrs {
		attr := &v.scan.Attrs[i]
		space, local, ok := v.resolveAttribute(attr.Name)
		if !ok || !v.matches(test, space, local) {
			continue
		}
		a := f.typ.Attribute(space.known, local)
		if w := f.typ.AnyAttribute; a == nil && w != nil && w.Process != decl.Skip {
			a = space.known.Attribute(local)
		}
		if a != nil && v.claim(t, field) {
			v.setField(t, field, a.Type, attr.Value)
		}
	}
	for _, a := range f.typ.Attributes {
		if a.Value == nil {
			continue
		}
		v.value = append(v.value[:0], a.Name...)
		if v.matches(test, namespace{known: a.Namespace}, v.value) && !v.hasAttribute(a) && v.claim(t, field) {
			v.value = append(v.value[:0], a.Value.Text...)
			v.setField(t, field, a.Type, v.value)
		}
	}
}

// claim reports whether a field is being matched for the first time, as it must be.
func (v *validator) claim(t *target, field *field) bool {
	if field.found {
		v.targetFault(t, result.SyntaxError, "at most one value for each of")
		return false
	}
	field.found = true
	return true
}

func (v *validator) setField(t *target, field *field, typ *datatype.Type, value []byte) {
	if typ.Check(value, &v.scratch).Valid() {
		field.key = typ.AppendKeyIn(field.key[:0], value, v)
	} else {
		t.faulty = true // reported as a bad value
	}
}

// endIdentity gives an element's text to the fields that wait for it, and closes its targets and scopes.
func (v *validator) endIdentity(f *frame, text []byte) {
	id, depth := &v.identity, len(v.stack)
	for i := range id.targets {
		t := &id.targets[i]
		for n := range id.scopes[t.scope].Fields {
			field := &id.fields[t.fields+n]
			if field.depth != depth {
				continue
			}
			switch field.depth = 0; {
			case f.typ.Simple == nil:
				v.targetFault(t, result.SyntaxError, "simple content in")
			case f.text != noText: // a nil element has no value
				v.setField(t, field, f.typ.Simple, text)
			}
		}
	}
	for n := len(id.targets); n > 0 && id.targets[n-1].depth == depth; n-- {
		t := &id.targets[n-1]
		v.closeTarget(t, f)
		id.targets, id.fields = id.targets[:n-1], id.fields[:t.fields]
	}
	for n := len(id.scopes); n > 0 && id.scopes[n-1].depth == depth; n-- {
		id.scopes = id.scopes[:n-1]
	}
}

func (v *validator) closeTarget(t *target, f *frame) {
	id := &v.identity
	s, fields := id.scopes[t.scope], id.fields[t.fields:]
	keyIn := func(scope uint64) []byte {
		id.key = id.newKey(scope)
		for _, field := range fields {
			id.key = append(id.key, field.key...)
		}
		return id.key
	}
	switch {
	case t.faulty:
	case slices.ContainsFunc(fields, func(f field) bool { return len(f.key) == 0 }):
		if s.Category == decl.Key {
			v.targetFault(t, result.MissingParameter, "a value for")
		}
	case s.Category == decl.KeyRef:
		id.refer(keyIn(s.number), f.offset, s.Constraint)
	case !id.keys.add(keyIn(s.number)):
		v.targetFault(t, result.SyntaxError, "it to differ from each earlier one in")
	default:
		// A keyref sees the keys of its own element and of those below.
		for _, outer := range id.scopes {
			if outer.Refer == s.Constraint && outer.depth <= s.depth {
				id.keys.add(keyIn(outer.number))
			}
		}
	}
}

func (v *validator) targetFault(t *target, code int, expected string) {
	if !t.faulty {
		t.faulty = true
		f, c := &v.stack[t.depth-1], v.identity.scopes[t.scope].Constraint
		v.report(f.offset, code, "%s breaks the constraint %s; expected %s %s", v.tag(f), c.Name, expected, fieldNames(c))
	}
}

func fieldNames(c *grammar.Constraint) string {
	names := make([]string, len(c.Fields))
	for i, field := range c.Fields {
		names[i] = field.Source
	}
	return strings.Join(names, ", ")
}
