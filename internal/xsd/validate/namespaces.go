package validate

import (
	"bytes"
	"encoding/binary"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A namespace is what a prefix stands for.
type namespace struct {
	known *grammar.Namespace // nil when the grammar does not know it
	uri   span               // set only then: its one copy, in validator.uris
}

func (v *validator) unknownURI(n namespace) []byte { return v.uris.text[n.uri.start:n.uri.end] }

func (v *validator) hasURI(n namespace, uri string) bool {
	if n.known != nil {
		return n.known.URI == uri
	}
	return string(v.unknownURI(n)) == uri
}

// lacksSchema reports whether n is a namespace that Lax passes over.
func (n namespace) lacksSchema() bool { return n.known.LacksSchema() }

// tagAttributes sums up the attributes of a start tag.
type tagAttributes struct {
	ordinary        int // those that declare no namespace
	xsiType, xsiNil *xmlscan.Attr
}

// declare binds the prefixes that the current tag declares, and checks the
// names of its other attributes (Namespaces in XML 1.0, sections 3 to 6).
func (v *validator) declare() tagAttributes {
	var tag tagAttributes
	prefixed := 0
	for i := range v.scan.Attrs {
		a := &v.scan.Attrs[i]
		if prefix, ok := xmlns.Declared(a.Name); ok {
			v.bind(prefix, a)
			continue
		}
		tag.ordinary++
		if bytes.IndexByte(a.Name, ':') >= 0 {
			prefixed++
		}
	}
	if prefixed > 0 {
		v.checkPrefixed(&tag, prefixed)
	}
	return tag
}

func (v *validator) bind(prefix []byte, a *xmlscan.Attr) {
	if why := xmlns.CheckDeclaration(prefix, a.Value); why != "" {
		v.report(a.Offset, result.SyntaxError, "%s", why)
		return
	}
	if len(prefix) > 0 && !isNCName(prefix) {
		v.notQName(a.Offset, a.Name)
		return
	}
	space := namespace{known: v.Grammar.Namespace(a.Value)}
	if space.known == nil {
		space.uri = v.uris.intern(a.Value)
	}
	v.prefixes.Bind(prefix, space)
}

// checkPrefixed checks the attributes that have a prefix, and finds xsi:type and xsi:nil among them.
func (v *validator) checkPrefixed(tag *tagAttributes, count int) {
	var scope uint64
	if count > 1 {
		scope = v.identity.newScope()
	}
	for i := range v.scan.Attrs {
		a := &v.scan.Attrs[i]
		if _, declares := xmlns.Declared(a.Name); declares || bytes.IndexByte(a.Name, ':') < 0 {
			continue
		}
		space, local, ok := v.resolveName(a.Name)
		if !ok {
			v.unresolved(a.Offset, a.Name)
			continue
		}
		if count > 1 && !v.identity.keys.add(v.attributeKey(scope, space, local)) {
			v.report(a.Offset, result.SyntaxError, "attribute %s appears twice in one tag, under two prefixes", v.attribute(a.Name))
		}
		if space.known == v.Grammar.XSI() {
			switch string(local) {
			case "type":
				tag.xsiType = a
			case "nil":
				tag.xsiNil = a
			}
		}
	}
}

func (v *validator) attributeKey(scope uint64, space namespace, local []byte) []byte {
	v.identity.key = appendName(v.identity.newKey(scope), space, local)
	return v.identity.key
}

// AppendExpanded implements [datatype.Prefixes].
func (v *validator) AppendExpanded(dst, qname []byte) []byte {
	if space, local, ok := v.resolveQName(qname); ok {
		return appendName(dst, space, local)
	}
	return append(dst, qname...)
}

// appendName appends only the place of an unknown URI, which may be long and serve many names.
func appendName(key []byte, space namespace, local []byte) []byte {
	key = binary.AppendUvarint(key, uint64(space.uri.end))
	key = append(append(key, local...), ' ')
	if space.known != nil {
		key = append(key, space.known.URI...)
	}
	return key
}

// resolveElement finds the namespace of a new element, or reports why it has none.
func (v *validator) resolveElement(f *frame) bool {
	space, local, ok := v.resolveName(f.name)
	if !ok {
		v.unresolved(f.offset, f.name)
		return false
	}
	f.space, f.local = space, len(f.name)-len(local)
	return !space.undeclaredPrefix()
}

// resolveName resolves an XML name as that of an element.
func (v *validator) resolveName(name []byte) (space namespace, local []byte, ok bool) {
	prefix, local := xmlns.Split(name)
	if len(local) < len(name) && (len(prefix) == 0 || !isNCName(local)) {
		return namespace{}, nil, false
	}
	switch space, ok = v.prefixes.Lookup(prefix); {
	case ok:
	case len(prefix) == 0:
		space, ok = namespace{known: v.Grammar.None()}, true
	case string(prefix) == "xml":
		space, ok = namespace{known: v.Grammar.XML()}, true
	}
	return space, local, ok
}

// resolveAttribute is resolveName for an attribute, to which the default
// namespace does not apply. It declines a namespace declaration.
func (v *validator) resolveAttribute(name []byte) (space namespace, local []byte, ok bool) {
	if _, declares := xmlns.Declared(name); declares {
		return namespace{}, nil, false
	}
	if bytes.IndexByte(name, ':') < 0 {
		return namespace{known: v.Grammar.None()}, name, true
	}
	return v.resolveName(name)
}

// resolveQName resolves a value of type QName.
func (v *validator) resolveQName(value []byte) (space namespace, local []byte, ok bool) {
	if value = xmlscan.TrimSpace(value); !xmlscan.IsName(value) {
		return namespace{}, nil, false
	}
	return v.resolveName(value)
}

// isNCName reports whether the tail of an XML name is a name without a colon.
func isNCName(tail []byte) bool {
	if len(tail) == 0 || bytes.IndexByte(tail, ':') >= 0 {
		return false
	}
	return tail[0]|0x20-'a' < 26 || xmlscan.IsName(tail)
}

func (v *validator) unresolved(offset int, name []byte) {
	prefix, _, ok := xmlns.SplitQName(name)
	if !ok {
		v.notQName(offset, name)
		return
	}
	v.report(offset, result.SyntaxError, "the prefix of %s is not declared; add xmlns:%s%s", v.name(name), v.name(prefix), v.nearPrefix(prefix))
	// One missing declaration is one fault, however many names below lack it.
	v.prefixes.Bind(prefix, namespace{})
}

// nearPrefix suggests the declared prefix that an undeclared one may be a slip for.
func (v *validator) nearPrefix(prefix []byte) string {
	const most = 100 // a message may declare thousands
	var declared []string
	for p := range v.prefixes.Prefixes {
		if len(declared) == most {
			break
		}
		if space, _ := v.prefixes.Lookup(p); !space.undeclaredPrefix() {
			declared = append(declared, fault.Clip(p))
		}
	}
	if near := fault.Nearest(string(prefix), declared); near != "" && !v.inSecret() {
		return ", or write the declared prefix " + near
	}
	return ""
}

func (v *validator) notQName(offset int, name []byte) {
	v.report(offset, result.SyntaxError, "%s is not a qualified name: a colon may only stand between a prefix and a local name", v.name(name))
}

// undeclaredPrefix reports whether n stands for a prefix that unresolved has reported.
func (n namespace) undeclaredPrefix() bool { return n.known == nil && n.uri == span{} }
