package tojson

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/datatype"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// longURI is the length past which a namespace name stays where it is declared, to spare comparing and repeating it
// for each element that uses it. Real ones stay below 100.
const longURI = 256

// stableTag gives an element its name and attributes in the stable form.
func (sh *shaper) stableTag(s *xmlscan.Scanner, e *element, t *grammar.Type, name *qualified) {
	// A signature covers the prefixes.
	asWritten := sh.Lossless && e.flags&signed != 0
	sh.prefixes.current = e
	switch {
	case !name.resolved:
		e.name = sh.put(s.Name)
	case !asWritten && string(name.uri) == xmlns.EPP:
		e.name = sh.prefixes.spell(nil, name)
	default:
		e.name = sh.rename(name, asWritten)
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
		ns, _ := sh.declared.Lookup(prefix)
		if asWritten || t == nil && (ns.known == nil || len(ns.uri) == 0) || ns.known == nil && len(ns.uri) > longURI {
			sh.prefixes.keep(prefix, ns)
		}
	}

	renamed := false
	for i := range s.Attrs {
		if _, ok := xmlns.Declared(s.Attrs[i].Name); !ok {
			renamed = sh.stableAttr(e, &s.Attrs[i], t, asWritten) || renamed
		}
	}
	if renamed {
		sh.checkUnique(e)
	}
}

// stableAttr adds an attribute, and reports whether its name has changed.
func (sh *shaper) stableAttr(e *element, a *xmlscan.Attr, t *grammar.Type, asWritten bool) (renamed bool) {
	var key span
	var name qualified
	var declared *grammar.Attribute
	if bytes.IndexByte(a.Name, ':') < 0 {
		key = sh.put(a.Name)
		if t != nil {
			declared = t.Attribute(sh.Grammar.None(), a.Name)
		}
	} else if sh.qualify(&name, a.Name); !name.resolved {
		key = sh.put(a.Name)
	} else {
		if !asWritten && name.known == sh.Grammar.XSI() && isLocationHint(name.local) {
			return false
		}
		key = sh.rename(&name, asWritten)
		if t != nil {
			declared = t.Attribute(name.known, name.local)
		}
		if declared == nil {
			declared = name.known.Attribute(name.local)
		}
	}

	value := a.Value
	switch {
	case declared == nil || asWritten:
	case !sh.Lossless || declared.Type.IsQName():
		value = sh.stableValue(declared.Type, value)
	}
	sh.addAttr(e, key, sh.put(value))
	return string(sh.get(key)) != string(a.Name)
}

func isLocationHint(local []byte) bool {
	return string(local) == "schemaLocation" || string(local) == "noNamespaceSchemaLocation"
}

// stableValue treats white space as the type does. A value that is itself a name gets the usual prefix too.
func (sh *shaper) stableValue(t *datatype.Type, value []byte) []byte {
	value = t.Normalize(value, &sh.scratch)
	if !t.IsQName() {
		return value
	}
	if _, _, ok := xmlns.SplitQName(value); ok {
		// The scope keeps the prefix, so it cannot lie in scratch memory.
		var name qualified
		if sh.qualify(&name, sh.get(sh.put(value))); name.resolved {
			return sh.get(sh.rename(&name, false))
		}
	}
	return value
}

func (sh *shaper) rename(name *qualified, asWritten bool) span {
	prefix := name.prefix
	if !asWritten && name.known != nil && string(prefix) != name.known.Prefix {
		prefix = sh.get(sh.putString(name.known.Prefix))
	}
	return sh.prefixes.spell(prefix, name)
}

// checkUnique catches two attributes that differed only in their prefix, and would now share a key.
func (sh *shaper) checkUnique(e *element) {
	seen := map[string]bool{}
	for _, a := range sh.attrs[e.attrs.start:e.attrs.end] {
		if seen[string(sh.get(a.name))] {
			sh.fail(int(e.offset), "two attributes of this element have the same namespace and name")
		}
		seen[string(sh.get(a.name))] = true
	}
}
