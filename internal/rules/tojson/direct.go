package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// direct writes the plain form straight from the tokens, in one pass. It takes what nearly all messages are made of,
// and declines the rest by returning nil: interleaved names, text beside children, very many different names in one
// element, a signed mark, and any fault. The tree then starts over.
type direct struct {
	scan  *xmlscan.Scanner
	names [][]byte      // the different names of the children so far, for each open element
	used  *usedPrefixes // if set, is told the names of children and attributes
}

// fewNames is the count up to which comparing a name with all the others beats a map.
const fewNames = 48

func (d *direct) document(dst []byte) []byte {
	d.names = d.names[:0]
	if d.scan.Next() != xmlscan.Start {
		return nil
	}
	dst = d.element(appendKey(append(dst, '{'), d.scan.Name))
	if dst == nil || d.scan.Next() != xmlscan.Done {
		return nil
	}
	return closeWith(dst, '}')
}

// element writes the value of the element that has just started, and a comma.
func (d *direct) element(dst []byte) []byte {
	s := d.scan
	name, isObject := s.Name, len(s.Attrs) > 0
	if isObject {
		dst = append(dst, '{')
		for i := range s.Attrs {
			attr := &s.Attrs[i]
			if d.used != nil {
				d.used.attribute(attr.Name)
			}
			dst = append(appendValue(appendAttrKey(dst, attr.Name), attr.Value, attr.Plain), ',')
		}
	}

	switch s.Next() {
	case xmlscan.Start:
		if !isObject {
			dst = append(dst, '{')
		}
		if xmlns.IsSignedMark(name) {
			return nil
		}
		return d.children(dst)
	case xmlscan.Failed:
		return nil
	}

	text := s.Text
	if !s.Plain {
		text = TrimLayout(text)
	}
	switch {
	case len(text) == 0 && isObject:
		return append(closeWith(dst, '}'), ',')
	case len(text) == 0:
		return append(dst, "null,"...)
	case isObject:
		return append(appendValue(append(dst, `"#text":`...), text, s.Plain), '}', ',')
	}
	return append(appendValue(dst, text, s.Plain), ',')
}

// children writes the rest of an object, from its first child's start tag on.
func (d *direct) children(dst []byte) []byte {
	s, base := d.scan, len(d.names)
	kind := xmlscan.Start
	for kind == xmlscan.Start {
		name := s.Name
		if !s.Blank || !d.isNew(name, base) {
			return nil
		}
		if d.used != nil {
			d.used.element(name)
		}
		dst = appendKey(dst, name)
		first := len(dst)
		if dst = d.element(dst); dst == nil {
			return nil
		}
		if kind = s.Next(); kind != xmlscan.Start || string(s.Name) != string(name) {
			continue
		}

		// The name repeats, so the value just written turns out to be an array's first.
		dst = slices.Insert(dst, first, '[')
		for ; kind == xmlscan.Start && string(s.Name) == string(name); kind = s.Next() {
			if !s.Blank {
				return nil
			}
			if dst = d.element(dst); dst == nil {
				return nil
			}
		}
		dst = append(closeWith(dst, ']'), ',')
	}
	if kind != xmlscan.End || !s.Blank {
		return nil
	}
	d.names = d.names[:base]
	return append(closeWith(dst, '}'), ',')
}

// sameName compares the last bytes first, since siblings tend to share a prefix.
func sameName(a, b []byte) bool {
	return len(a) == len(b) && a[len(a)-1] == b[len(b)-1] && string(a) == string(b)
}

// isNew notes a child's name, and reports whether it is the first of that name since d.names[base].
func (d *direct) isNew(name []byte, base int) bool {
	for _, seen := range d.names[base:] {
		if sameName(seen, name) {
			return false
		}
	}
	d.names = append(d.names, name)
	return len(d.names)-base <= fewNames
}
