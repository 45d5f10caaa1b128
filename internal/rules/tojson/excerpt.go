package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// AppendExcerpt is [Leading.Append] for an element inside a document. It gives the element the declarations from outer
// that it needs. It also declines the rare element for which names alone do not tell them: one that binds a prefix of
// outer again, or may have an xsi:type.
func (l *Leading) AppendExcerpt(dst, src []byte, outer *xmlns.Scope[string]) (out []byte, n int) {
	u := &l.used
	u.outer, u.prefixes, u.settled, u.hasDefault, u.unsure = outer, u.prefixes[:0], nil, false, false
	l.direct.used = u
	out, n = l.Append(dst, src)
	l.direct.used = nil
	if n == 0 || u.unsure {
		return nil, 0
	}
	added := l.added[:0]
	for _, prefix := range u.prefixes {
		if uri, _ := outer.Lookup(prefix); uri != "" {
			added = append(added, l.declaration(prefix, uri)...)
		}
	}
	l.added = added
	value := len(dst) + len(`{"":`) + len(l.Root())
	if len(added) > 0 && out[value] != '{' {
		return nil, 0
	}
	return slices.Insert(out, value+1, added...), n
}

// keptDeclarations is more than the namespaces of any deposit.
const keptDeclarations = 64

type declaration struct {
	prefix, uri string
	member      []byte
}

// declaration returns the JSON member that binds prefix, and a comma. It keeps them, since a document repeats a few.
func (l *Leading) declaration(prefix []byte, uri string) []byte {
	for i := range l.declarations {
		if d := &l.declarations[i]; d.prefix == string(prefix) && d.uri == uri {
			return d.member
		}
	}
	member := []byte(`"@xmlns`)
	if len(prefix) > 0 {
		member = append(append(member, ':'), prefix...)
	}
	member = append(appendString(append(member, '"', ':'), []byte(uri)), ',')
	if len(l.declarations) == keptDeclarations {
		l.declarations = l.declarations[:0]
	}
	l.declarations = append(l.declarations, declaration{string(prefix), uri, member})
	return member
}

// usedPrefixes collects the different prefixes of an element's names, in order.
type usedPrefixes struct {
	outer      *xmlns.Scope[string]
	prefixes   [][]byte
	settled    []byte // the last prefix of an element and its colon, which the next is likely to share
	hasDefault bool   // the empty prefix is among them
	unsure     bool
}

// fewPrefixes bounds the list that add searches.
const fewPrefixes = 16

func (u *usedPrefixes) element(name []byte) {
	if n := len(u.settled); n > 0 && n < len(name) && name[n-1] == ':' && string(name[:n]) == string(u.settled) {
		return
	}
	if prefix, _ := xmlns.Split(name); len(prefix) > 0 {
		u.settled = name[:len(prefix)+1]
		u.add(prefix)
	} else if !u.hasDefault {
		u.hasDefault = true
		u.add(nil)
	}
}

func (u *usedPrefixes) attribute(name []byte) {
	if declared, ok := xmlns.Declared(name); ok {
		_, bound := u.outer.Lookup(declared)
		u.unsure = u.unsure || bound
	} else if prefix, local := xmlns.Split(name); len(prefix) > 0 {
		u.unsure = u.unsure || string(local) == "type"
		u.add(prefix)
	}
}

func (u *usedPrefixes) add(prefix []byte) {
	for _, p := range u.prefixes {
		if string(p) == string(prefix) {
			return
		}
	}
	if len(u.prefixes) == fewPrefixes {
		u.unsure = true
		return
	}
	u.prefixes = append(u.prefixes, prefix)
}
