package tojson

import (
	"strconv"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// A prefixer declares each prefix of the stable form on the outermost element that uses it.
type prefixer struct {
	*tree
	scope    xmlns.Scope[prefixUse]
	current  *element
	invented int
}

type prefixUse struct {
	uri      []byte
	user     int32 // offset of the last element that relies on this binding, so cannot have another
	declared bool  // by that element
}

func (p *prefixer) reset(t *tree) {
	p.tree, p.invented = t, 0
	p.scope.Unwind(0)
}

// spell returns a name with the wanted prefix, and declares that if need be.
// Should the element already use the prefix for another namespace, it invents one.
func (p *prefixer) spell(prefix []byte, name *qualified) span {
	for {
		use, bound := p.scope.Lookup(prefix)
		usedHere := bound && use.user == p.current.offset
		if string(use.uri) == string(name.uri) {
			if !usedHere {
				p.scope.Bind(prefix, prefixUse{name.uri, p.current.offset, false})
			}
			break
		}
		if !usedHere {
			p.declare(prefix, name.uri)
			break
		}
		if len(name.uri) == 0 {
			break // no prefix can stand for no namespace
		}
		p.invented++
		prefix = strconv.AppendInt([]byte("ns"), int64(p.invented), 10)
	}
	return p.putName(prefix, name.local)
}

// keep repeats a declaration of the input, unless the element has a use for its prefix already.
func (p *prefixer) keep(prefix []byte, ns namespace) {
	use, bound := p.scope.Lookup(prefix)
	if !bound || use.user != p.current.offset || !use.declared && string(use.uri) == string(ns.uri) {
		p.declare(prefix, ns.uri)
	}
}

func (p *prefixer) declare(prefix, uri []byte) {
	if p.repeatable -= int64(len(uri)); p.repeatable < 0 {
		p.fail(int(p.current.offset), "declaring this namespace on each element that uses it would make the JSON far larger than the XML; convert without --stable (Options.Stable)")
		return
	}
	p.scope.Bind(prefix, prefixUse{uri, p.current.offset, true})
	name := p.putString("xmlns")
	if len(prefix) > 0 {
		p.putString(":")
		name.end = p.put(prefix).end
	}
	p.addAttr(p.current, name, p.put(uri))
}

func (p *prefixer) putName(prefix, local []byte) span {
	start := int32(len(p.bytes))
	if len(prefix) > 0 {
		p.bytes = append(append(p.bytes, prefix...), ':')
	}
	return span{start, p.put(local).end}
}
