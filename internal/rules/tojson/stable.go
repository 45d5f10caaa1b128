package tojson

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// longURI is the length past which a namespace name stays where it is declared, to spare comparing and repeating it
// for each element that uses it. Real ones stay below 100.
const longURI = 256

// stableTag gives an element its shape, name and attributes in the stable form.
func (sh *shaper) stableTag(f, parent *frame) {
	t := f.Type
	if f.Place != nil && f.Place.Element != nil && f.Place.Repeats {
		f.flags |= inArray
	}
	switch {
	case t == nil:
		if sh.Warn && !f.Skipped && (!f.Inherits || parent.Type != nil) {
			sh.warnOfShape()
		}
	case t.Mixed:
		f.flags |= asObject | textArray
	case t.HasAttributes() || t.HasChildren():
		f.flags |= asObject
	}

	// Most elements go on with their parent's prefix, and need no other.
	f.written = sh.prefixes.scope.Mark()
	f.keepsPrefix = f.Inherits && parent.keepsPrefix && (t == nil || t.Simple == nil || !t.Simple.IsQName()) &&
		(len(sh.scan.Attrs) == 0 || sh.unprefixedAttrs(f))
	if !f.keepsPrefix {
		sh.fullTag(f)
	}
}

// unprefixedAttrs rewrites attributes in place, and gives up at one that may need a prefix.
func (sh *shaper) unprefixedAttrs(f *frame) bool {
	for i := range sh.scan.Attrs {
		a := &sh.scan.Attrs[i]
		switch declared := sh.unprefixed(f.Type, a.Name); {
		case declared == nil && bytes.IndexByte(a.Name, ':') >= 0, declared != nil && declared.Type.IsQName():
			return false
		case declared != nil && !sh.Lossless:
			sh.setValue(a, declared.Type)
		}
	}
	return true
}

func (sh *shaper) unprefixed(t *grammar.Type, name []byte) *grammar.Attribute {
	if t == nil {
		return nil
	}
	return t.Attribute(sh.Grammar.None(), name)
}

// fullTag rewrites any start tag.
func (sh *shaper) fullTag(f *frame) {
	s, p := &sh.scan, &sh.prefixes
	asWritten := f.flags&signed != 0 // a signature covers the prefixes
	p.offset = s.TagOffset
	var name follow.Name
	if sh.cursor.Resolve(&name, s.Name); name.Resolved {
		prefix := sh.usualPrefix(&name, asWritten)
		if !asWritten && string(name.URI) == xmlns.EPP {
			prefix = nil
		}
		s.Name, f.keepsPrefix = p.spell(prefix, &name, s.Name)
	}

	for i := range s.Attrs {
		a := &s.Attrs[i]
		prefix, ok := xmlns.Declared(a.Name)
		if !ok {
			continue
		}
		if cause := xmlns.CheckDeclaration(prefix, a.Value); cause != "" {
			sh.fail(a.Offset, cause)
		}
		// Text that the schema does not know may use prefixes, so those that it cannot restore stay.
		if !asWritten && f.Type != nil && len(a.Value) <= longURI {
			continue
		}
		if ns, _ := sh.cursor.Lookup(prefix); asWritten || ns.Known == nil || len(ns.URI) == 0 {
			p.keep(prefix, &ns)
		}
	}

	renamed := false
	for i := range s.Attrs {
		if _, ok := xmlns.Declared(s.Attrs[i].Name); !ok {
			renamed = sh.stableAttr(&s.Attrs[i], f.Type, asWritten) || renamed
		}
	}
	s.Attrs, p.attrs = p.attrs, s.Attrs[:0]
	if renamed {
		sh.checkUnique()
	}
}

// stableAttr adds an attribute to the prefixer's, and reports whether its name has changed.
func (sh *shaper) stableAttr(a *xmlscan.Attr, t *grammar.Type, asWritten bool) (renamed bool) {
	var name follow.Name
	var declared *grammar.Attribute
	same := true
	if sh.cursor.Resolve(&name, a.Name); len(name.Local) == len(a.Name) {
		declared = sh.unprefixed(t, a.Name)
	} else if name.Resolved {
		if !asWritten && name.Known == sh.Grammar.XSI() && isLocationHint(name.Local) {
			return false
		}
		a.Name, same = sh.prefixes.spell(sh.usualPrefix(&name, asWritten), &name, a.Name)
		if t != nil {
			declared = t.Attribute(name.Known, name.Local)
		}
		if declared == nil {
			declared = name.Known.Attribute(name.Local)
		}
	}
	if declared != nil && !asWritten && (!sh.Lossless || declared.Type.IsQName()) {
		sh.setValue(a, declared.Type)
	}
	sh.prefixes.attrs = append(sh.prefixes.attrs, *a)
	return !same
}

func isLocationHint(local []byte) bool {
	return string(local) == "schemaLocation" || string(local) == "noNamespaceSchemaLocation"
}

func (sh *shaper) setValue(a *xmlscan.Attr, t *datatype.Type) {
	if value := sh.stableValue(t, a.Value); string(value) != string(a.Value) {
		a.Value, a.Plain = sh.prefixes.store(value), false
	}
}

// stableValue treats white space as the type does. A value that is itself a name gets the usual prefix too.
// The result is valid until the next call.
func (sh *shaper) stableValue(t *datatype.Type, value []byte) []byte {
	value = t.Normalize(value, &sh.scratch)
	if !t.IsQName() {
		return value
	}
	if _, _, ok := xmlns.SplitQName(value); ok {
		value = sh.prefixes.store(value) // the scope keeps the prefix
		var name follow.Name
		if sh.cursor.Resolve(&name, value); name.Resolved {
			value, _ = sh.prefixes.spell(sh.usualPrefix(&name, false), &name, value)
		}
	}
	return value
}

func (sh *shaper) usualPrefix(name *follow.Name, asWritten bool) []byte {
	if asWritten || name.Known == nil || string(name.Prefix) == name.Known.Prefix {
		return name.Prefix
	}
	p := &sh.prefixes
	p.bytes = append(p.bytes, name.Known.Prefix...)
	return p.bytes[len(p.bytes)-len(name.Known.Prefix):]
}

// checkUnique catches two attributes that differed only in their prefix, and would now share a key.
func (sh *shaper) checkUnique() {
	seen := map[string]bool{}
	for _, a := range sh.scan.Attrs {
		if seen[string(a.Name)] {
			sh.fail(sh.scan.TagOffset, "two attributes of this element have the same namespace and name")
		}
		seen[string(a.Name)] = true
	}
}
