package toxml

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// The methods in this file write a start tag for direct.

// attributes writes an object's members up to its first child or its end. It returns the offset of its text too, or 0.
func (d *direct) attributes(i int) (next, text int) {
	const textKey = `"#text"`
	for d.prefixed = nil; d.src[i] == '"'; {
		switch {
		case d.src[i+1] == '@':
			i = d.attribute(i + len(`"@`))
		case text == 0 && string(d.src[i:i+len(textKey)]) == textKey:
			text = d.colon(i + len(textKey) - 1)
			i = d.skipScalar(text)
		default:
			return i, text
		}
		if string(d.src[i:i+2]) == `,"` {
			i++
		} else {
			i = d.afterMember(i)
		}
	}
	return i, text
}

// attribute writes the one whose name starts at start.
func (d *direct) attribute(start int) int {
	local, end := xmlscan.SkipASCIIQName(d.src, start)
	name := d.src[start:end]
	if local == end || len(d.attrs) == fewKeys {
		return d.decline()
	}
	for j := range d.attrs {
		if string(d.attrs[j].Name) == string(name) {
			return d.decline()
		}
	}
	d.out, d.attrs = append(word.Append(append(d.out, ' '), name), '=', '"'), slices.Grow(d.attrs, 1)[:len(d.attrs)+1]
	a, value := &d.attrs[len(d.attrs)-1], end+len(`":`)
	if !isColon(d.src, end) {
		value = d.colon(end)
	}
	i := value
	if d.src[value] == '"' {
		i = word.SkipPlain(d.src, value+1)
	}
	if a.Name, a.Plain = name, d.src[i] == '"'; a.Plain {
		a.Value, i = d.src[value+1:i], i+1
		d.out = append(word.Append(d.out, a.Value), '"')
	} else {
		a.Value, i = d.fullScalar(value, true)
		d.out, d.values = append(d.out, '"'), append(d.values, a.Value...)
		a.Value = d.values[len(d.values)-len(a.Value):]
	}

	if prefix, ok := xmlns.Declared(name); ok {
		if xmlns.CheckDeclaration(prefix, a.Value) != "" {
			return d.decline()
		}
		d.cursor.Declare(prefix, a)
	} else if local > start {
		if d.prefixed != nil || string(d.src[local:end]) == "type" {
			return d.decline()
		}
		d.prefixed = d.src[start : local-1]
	}
	return i
}

// enter finds the place of any element, and declares its prefix if that is a known one.
func (d *direct) enter(e, parent *follow.Element, name []byte, mark int) bool {
	c := &d.cursor
	if d.depth == 0 && string(name) == "epp" {
		if _, isBound := c.Lookup(nil); !isBound {
			d.bind(nil, d.Grammar.Namespace([]byte(xmlns.EPP)))
		}
	}
	if c.Enter(e, parent, name, mark); !e.Resolved && d.imply(e.Prefix()) {
		c.Enter(e, parent, name, mark)
	}
	// A name that has a type is sound, and a prefix is checked where it is declared.
	return e.Resolved && (e.Type != nil || xmlscan.IsASCIIQName(name))
}

// imply reports whether a prefix is declared, or is a known one that it could declare.
func (d *direct) imply(prefix []byte) bool {
	_, isBound := d.cursor.Lookup(prefix)
	return isBound || d.bind(prefix, d.Grammar.Prefixed(prefix))
}

func (d *direct) bind(prefix []byte, ns *grammar.Namespace) bool {
	if ns != nil {
		d.cursor.Bind(prefix, follow.Namespace{Known: ns})
		d.writeDeclaration(prefix, ns)
	}
	return ns != nil
}
