package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// The methods in this file write a start tag for direct.

// attributes writes an object's members up to its first child or its end. It returns the offset of its text too, or 0.
func (d *direct) attributes(i offset) (next, text offset) {
	const textKey = `"#text"`
	for d.attrNames = d.attrNames[:0]; d.src[i] == '"'; {
		switch {
		case d.src[i+1] == '@':
			i = d.attribute(i + 2)
		case text == 0 && string(d.src[i:][:len(textKey)]) == textKey:
			text = d.src.colon(i + offset(len(textKey)) - 1)
			i = d.src.skipScalar(text)
		default:
			return i, text
		}
		if d.src.hasPair(i, ',', '"') {
			i++
		} else {
			i = d.src.afterMember(i)
		}
	}
	return i, text
}

// attribute writes the one whose name starts at start.
func (d *direct) attribute(start offset) offset {
	local, end := xmlscan.SkipASCIIQName(d.src[:], int(start))
	key := span{start, offset(end)}
	name := d.src.text(key)
	if local == end || len(d.attrNames) == fewKeys {
		return declined
	}
	for _, other := range d.attrNames {
		if string(d.src.text(other)) == string(name) {
			return declined
		}
	}
	d.attrNames = append(d.attrNames, key)
	d.n = d.putPair(d.copy(d.put(d.n, ' '), key), '=', '"')
	i := key.end + 2
	if !d.src.isColon(key.end) {
		i = d.src.colon(key.end)
	}
	var value []byte
	if plain := (span{i + 1, d.src.skipPlain(i + 1)}); d.src[i] == '"' && d.src[plain.end] == '"' {
		d.n, value, i = d.copy(d.n, plain), d.src.text(plain), plain.end+1
	} else {
		value, i = d.fullScalar(i, true)
		d.values = append(d.values, value...)
		value = d.values[len(d.values)-len(value):]
	}
	d.n = d.put(d.n, '"')

	if prefix, ok := xmlns.Declared(name); ok {
		if xmlns.CheckDeclaration(prefix, value) != "" {
			return declined
		}
		d.cursor.Declare(prefix, value)
		return i
	}
	if local > int(start) {
		if d.prefixed.end > 0 || string(d.src[local:end]) == "type" {
			return declined
		}
		d.prefixed = span{start, offset(local - 1)}
	}
	if d.cursor.Valid {
		d.attrs = append(d.attrs, xmlscan.Attr{})
		a := &d.attrs[len(d.attrs)-1]
		a.Name, a.Value = name, value
	}
	return i
}

// enter finds the place of any element, and declares its prefix if that is a known one.
func (d *direct) enter(e, parent *follow.Element, name []byte, mark int) bool {
	c := &d.cursor
	if d.depth == 0 && string(name) == "epp" && !c.IsBound(nil) {
		d.bind(nil, d.Grammar.Namespace([]byte(xmlns.EPP)))
	}
	if c.Enter(e, parent, name, mark); !e.Resolved && d.imply(e.Prefix()) {
		c.Enter(e, parent, name, mark)
	}
	// A name that has a type is sound, and a prefix is checked where it is declared.
	return e.Resolved && (e.Type != nil || xmlscan.IsASCIIPart(e.Local(name)))
}

// imply reports whether a prefix is declared, or is a known one that it could declare.
func (d *direct) imply(prefix []byte) bool {
	return d.cursor.IsBound(prefix) || d.bind(prefix, d.Grammar.Prefixed(prefix))
}

func (d *direct) bind(prefix []byte, ns *grammar.Namespace) bool {
	if ns != nil {
		d.cursor.Bind(prefix, follow.Namespace{Known: ns})
		d.out = d.rest()
		d.writeDeclaration(prefix, ns)
		d.n += len(d.out)
	}
	return ns != nil
}
