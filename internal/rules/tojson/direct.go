package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// direct writes JSON straight from the tokens, in one pass. It takes what nearly all messages are made of, and
// declines the rest by returning nil: interleaved names, text beside children, very many different names in one
// element, whatever needs #order or warns of a loss, and any fault. The tree then starts over.
type direct struct {
	scan   *xmlscan.Scanner
	shaper *shaper       // nil if the schema plays no part
	names  [][]byte      // the different names of the children so far, for each open element
	used   *usedPrefixes // if set, is told the names of children and attributes

	takesMarks bool // a signed mark needs neither a warning nor its white space
}

// fewNames is the count up to which comparing a name with all the others beats a map.
const fewNames = 48

// root writes the object around the root element.
func (d *direct) root(dst []byte) []byte {
	if d.names = d.names[:0]; d.scan.Next() != xmlscan.Start {
		return nil
	}
	if d.shaper != nil {
		d.shaper.start()
	}
	if d.used != nil {
		d.used.element(d.scan.Name)
	}
	if dst = d.element(appendKey(append(dst, '{'), d.scan.Name)); dst == nil {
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
		if !d.takesMarks && xmlns.IsSignedMark(name) {
			return nil
		}
		return d.children(dst)
	case xmlscan.Failed:
		return nil
	}

	var shape flags
	if sh := d.shaper; sh != nil {
		if sh.end(); len(sh.prefixes.attrs) > 0 { // the text needs a declaration, and that comes too late
			return nil
		}
		shape = sh.flags
	}
	text := s.Text
	if !s.Plain && shape&untrimmed == 0 {
		text = TrimLayout(text)
	}
	switch {
	case len(text) == 0 && isObject:
		return append(closeWith(dst, '}'), ',')
	case len(text) == 0:
		return append(dst, "null,"...)
	case isObject:
	case shape&asObject != 0:
		dst = append(dst, '{')
	case shape&asNumber != 0:
		return append(append(dst, text...), ',')
	case s.Plain:
		return append(word.Append(append(dst, '"'), text), '"', ',')
	default:
		return append(appendString(dst, text), ',')
	}
	switch dst = append(dst, `"#text":`...); {
	case shape&textArray != 0:
		dst = append(appendValue(append(dst, '['), text, s.Plain), ']')
	case shape&asNumber != 0:
		dst = append(dst, text...)
	default:
		dst = appendValue(dst, text, s.Plain)
	}
	return append(dst, '}', ',')
}

// children writes the rest of an object, from its first child's start tag on.
func (d *direct) children(dst []byte) []byte {
	s, sh, base := d.scan, d.shaper, len(d.names)
	var name []byte // of the last child
	var first int   // where its member's value starts
	var isArray bool
	var taken uint64 // the bits of the names so far
	kind := xmlscan.Start
	for ; kind == xmlscan.Start && s.Blank; kind = s.Next() {
		if sh != nil {
			sh.start()
		}
		switch {
		case !sameName(s.Name, name):
			if isArray {
				dst = append(closeWith(dst, ']'), ',')
			}
			name = s.Name
			bit := word.Bit(name)
			if taken&bit != 0 && !d.isNew(name, base) {
				return nil
			}
			d.names, taken = append(d.names, name), taken|bit
			if d.used != nil {
				d.used.element(name)
			}
			dst = append(word.Append(append(dst, '"'), name), '"', ':')
			if first, isArray = len(dst), sh != nil && sh.flags&inArray != 0; isArray {
				dst = append(dst, '[')
			}
		case !isArray: // the name repeats, so the value just written turns out to be an array's first
			dst, isArray = slices.Insert(dst, first, '['), true
		}
		if dst = d.element(dst); dst == nil {
			return nil
		}
	}
	if kind != xmlscan.End || !s.Blank {
		return nil
	}
	if sh != nil {
		if sh.end(); sh.flags&needsOrder != 0 || sh.flags&untyped != 0 && len(d.names) > base+1 {
			return nil
		}
	}
	if isArray {
		dst = append(closeWith(dst, ']'), ',')
	}
	d.names = d.names[:base]
	return append(closeWith(dst, '}'), ',')
}

// sameName compares the last bytes first, since siblings tend to share a prefix.
func sameName(a, b []byte) bool {
	return len(a) == len(b) && a[len(a)-1] == b[len(b)-1] && string(a) == string(b)
}

// isNew reports whether a name is none of those since d.names[base], which must be few.
func (d *direct) isNew(name []byte, base int) bool {
	for _, seen := range d.names[base:] {
		if sameName(seen, name) {
			return false
		}
	}
	return len(d.names)-base < fewNames
}
