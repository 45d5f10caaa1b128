package tojson

import (
	"strconv"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
)

// A prefixer declares each prefix of the stable form on the outermost element that uses it.
type prefixer struct {
	*job
	scope  xmlns.Scope[prefixUse]
	offset int            // of the current element
	attrs  []xmlscan.Attr // of that element, not yet handed to the scanner
	bytes  []byte         // backs the names and values that the input lacks

	invented   int
	repeatable int64 // bytes that namespace names may still take
}

type prefixUse struct {
	uri      []byte
	user     int32 // offset of the last element that relies on this binding, so cannot have another
	declared bool  // by that element
}

func (p *prefixer) reset(j *job) {
	p.job, p.attrs, p.bytes, p.invented, p.repeatable = j, p.attrs[:0], p.bytes[:0], 0, fault.MaxRepeated(len(j.src))
	p.scope.Unwind(0)
}

// spell returns a name with the wanted prefix, declares that if need be, and reports whether it is as written.
// Should the element already use the prefix for another namespace, it invents one.
func (p *prefixer) spell(prefix []byte, name *follow.Name, written []byte) (spelled []byte, same bool) {
	for {
		use, bound := p.scope.Lookup(prefix)
		usedHere := bound && use.user == int32(p.offset)
		if string(use.uri) == string(name.URI) {
			if !usedHere {
				p.scope.Bind(prefix, prefixUse{name.URI, int32(p.offset), false})
			}
			break
		}
		if !usedHere {
			p.declare(prefix, &name.Namespace)
			break
		}
		if len(name.URI) == 0 {
			break // no prefix can stand for no namespace
		}
		p.invented++
		prefix = strconv.AppendInt([]byte("ns"), int64(p.invented), 10)
	}
	if string(prefix) == string(name.Prefix) {
		return written, true
	}
	return p.join(prefix, name.Local), false
}

// keep repeats a declaration of the input, unless the element has a use for its prefix already.
func (p *prefixer) keep(prefix []byte, ns *follow.Namespace) {
	use, bound := p.scope.Lookup(prefix)
	if !bound || use.user != int32(p.offset) || !use.declared && string(use.uri) == string(ns.URI) {
		p.declare(prefix, ns)
	}
}

func (p *prefixer) declare(prefix []byte, ns *follow.Namespace) {
	if p.repeatable -= int64(len(ns.URI)); p.repeatable < 0 {
		p.fail(p.offset, "declaring this namespace on each element that uses it would make the JSON far larger than the XML; convert without --stable (Options.Stable)")
		return
	}
	p.scope.Bind(prefix, prefixUse{ns.URI, int32(p.offset), true})
	p.attrs = append(p.attrs, xmlscan.Attr{})
	a := &p.attrs[len(p.attrs)-1]
	a.Name, a.Value = p.join([]byte("xmlns"), prefix), ns.URI
}

// join puts a colon between two names, unless one is empty.
func (p *prefixer) join(first, second []byte) []byte {
	start := len(p.bytes)
	if p.bytes = append(p.bytes, first...); len(first) > 0 && len(second) > 0 {
		p.bytes = append(p.bytes, ':')
	}
	p.bytes = append(p.bytes, second...)
	return p.bytes[start:]
}

// store returns a copy that lasts as long as the message.
func (p *prefixer) store(b []byte) []byte { return p.join(b, nil) }
