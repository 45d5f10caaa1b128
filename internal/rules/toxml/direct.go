package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// direct writes an ordinary message straight from its text, without the index. It writes children in key order, and
// moves their bytes afterwards if the schema wants another. If asked, it has the cursor vouch for what it writes.
//
// It takes ASCII names, attributes before children, and content models that sorting settles. It declines all else, and
// any fault or warning: text beside children, #order, xsi:type, several prefixed attributes, an empty array. The
// writer then starts over. Its methods return the offset at which they stopped, or -1 to decline.
type direct struct {
	*writer
	src     []byte
	cursor  follow.Cursor
	members []member // the children of each open object

	// Of the open start tag.
	attrs    []xmlscan.Attr
	prefixed []byte // the prefix of its one attribute that has one
	values   []byte // backs the values that had to be decoded
}

// A member is the children of one key.
type member struct {
	start, end int // of the key in src
	written    int // where they start in out
	count      int
	place      *grammar.Child
}

// Past these limits, comparing all keys and moving bytes once for each level would be slower than the index.
const (
	fewKeys   = 48
	fewLevels = 32
)

func (d *direct) document() bool {
	d.members, d.values = d.members[:0], d.values[:0]
	d.cursor.Reset(follow.Options{Grammar: d.Grammar, Validate: d.Validate, Lax: d.Lax})
	name, i := d.key(d.expect(d.skipSpace(0), '{'))
	if i < 0 {
		return false
	}
	var document, root follow.Element
	return d.expect(d.element(&root, &document, name, i, 0), '}') == len(d.src)
}

// element writes the value at i, and leaves in e what the schema knows of it.
func (d *direct) element(e, parent *follow.Element, name []byte, i, depth int) int {
	c := &d.cursor
	d.out, d.attrs = append(append(d.out, '<'), name...), d.attrs[:0]
	var text scalar
	mark, isObject := c.Mark(), d.peek(i) == '{'
	if isObject {
		i = d.attributes(d.skipSpace(i+1), &text)
	} else {
		i = d.scalar(i, &text)
	}
	if i < 0 {
		return -1
	}
	c.Enter(e, parent, name, mark)
	if (!e.Inherits || e.Place == nil || e.Place.Element == nil || len(d.attrs) > 0) && !d.completeTag(e, parent, name, mark, depth) {
		return -1
	}
	if c.Valid {
		c.Valid = c.VouchForTag(e, parent, d.attrs)
	}

	d.out = append(d.out, '>')
	start := len(d.out)
	if isObject && d.peek(i) != '}' {
		if text.present || depth == fewLevels {
			return -1
		}
		i = d.children(e, i, depth+1)
	} else if !d.write(&text, false) {
		return -1
	}
	if isObject {
		i = d.expect(i, '}')
	}
	if c.Valid {
		c.Valid = c.VouchForEnd(e, text.text, false)
	}
	c.Leave(e)
	d.endTag(name, start)
	return i
}

// completeTag checks a name that the schema has not, and adds the declarations of known prefixes that the tag lacks.
func (d *direct) completeTag(e, parent *follow.Element, name []byte, mark, depth int) bool {
	if (e.Place == nil || e.Place.Element == nil) && !xmlscan.IsASCIIQName(name) {
		return false
	}
	if !e.Resolved || depth == 0 {
		prefix, _ := xmlns.Split(name)
		if _, isBound := d.cursor.Lookup(prefix); !isBound {
			if !d.imply(prefix, d.implied(name, prefix, depth == 0)) {
				return false
			}
			d.cursor.Enter(e, parent, name, mark)
		}
	}
	if len(d.attrs) > 0 && d.prefixed != nil {
		if _, isBound := d.cursor.Lookup(d.prefixed); !isBound && !d.imply(d.prefixed, d.Grammar.Prefixed(d.prefixed)) {
			return false
		}
	}
	return e.Resolved
}

func (d *direct) imply(prefix []byte, ns *grammar.Namespace) bool {
	if ns != nil && ns != d.Grammar.None() {
		d.cursor.Bind(prefix, follow.Namespace{Known: ns})
		d.writeDeclaration(prefix, ns)
	}
	return ns != nil
}

// attributes writes an object's members up to its first child or its end, and reads its text.
func (d *direct) attributes(i int, text *scalar) int {
	for d.prefixed = nil; d.peek(i) == '"'; i = d.afterMember(i) {
		var name []byte
		switch d.peek(i + 1) {
		case '@':
			if name, i = d.key(i); i >= 0 {
				i = d.attribute(name[1:], i)
			}
		case '#':
			if name, i = d.key(i); string(name) != "#text" || text.present {
				return -1
			}
			i = d.scalar(i, text)
		default:
			return i
		}
	}
	return i
}

// attribute writes one whose value is at i.
func (d *direct) attribute(name []byte, i int) int {
	local, end := xmlscan.SkipASCIIQName(name, 0)
	if local == end || end < len(name) || len(d.attrs) == fewKeys || d.peek(i) == 'n' {
		return -1
	}
	for j := range d.attrs {
		if string(d.attrs[j].Name) == string(name) {
			return -1
		}
	}
	var value scalar
	d.out = append(append(append(d.out, ' '), name...), '=', '"')
	if i = d.scalar(i, &value); i < 0 || !d.write(&value, true) {
		return -1
	}
	d.out, d.attrs = append(d.out, '"'), append(d.attrs, xmlscan.Attr{})
	a := &d.attrs[len(d.attrs)-1]
	if a.Name, a.Value, a.Plain = name, value.text, value.plain; !a.Plain {
		d.values = append(d.values, a.Value...)
		a.Value = d.values[len(d.values)-len(a.Value):]
	}

	if prefix, ok := xmlns.Declared(name); ok {
		if xmlns.CheckDeclaration(prefix, a.Value) != "" {
			return -1
		}
		d.cursor.Declare(prefix, a)
	} else if local > 0 {
		if d.prefixed != nil || string(name[local:]) == "type" {
			return -1
		}
		d.prefixed = name[:local-1]
	}
	return i
}

// children writes the remaining members of an object.
func (d *direct) children(parent *follow.Element, i, depth int) int {
	if parent.Type != nil && parent.Type.Content().Tangled {
		return -1
	}
	var e follow.Element
	base, rank, inOrder, allDiffer := len(d.members), -1, true, true
	for d.peek(i) != '}' {
		name, value := d.key(i)
		if value < 0 || len(d.members)-base == fewKeys {
			return -1
		}
		m := member{start: i + 1, end: i + 1 + len(name), written: len(d.out), count: 1}
		if d.peek(value) == '[' {
			i, m.count = d.array(&e, parent, name, value, depth)
		} else {
			i = d.element(&e, parent, name, value, depth)
		}
		if i = d.afterMember(i); i < 0 {
			return -1
		}
		// Keys with rising ranks cannot be the same, unless each declares its prefix anew.
		if m.place = e.Place; m.place != nil {
			inOrder, allDiffer, rank = inOrder && m.place.Rank >= rank, allDiffer && m.place.Rank > rank, m.place.Rank
		}
		allDiffer = allDiffer && m.place != nil && e.Inherits
		d.members = append(d.members, m)
	}

	members := d.members[base:]
	d.members = d.members[:base]
	if !allDiffer && d.hasDuplicate(members) || parent.Type == nil && d.Warn && d.wouldWarn(parent, members) {
		return -1
	}
	if !inOrder {
		d.reorder(parent.Parent, members)
	}
	for c, j := &d.cursor, 0; c.Valid && j < len(members); j++ {
		for range members[j].count {
			c.Valid = c.Valid && parent.Step(members[j].place)
		}
	}
	return i
}

// array writes items that all have one place, so that they can move as one.
func (d *direct) array(e, parent *follow.Element, name []byte, i, depth int) (end, count int) {
	if len(name) > shortName {
		return -1, 0
	}
	i = d.element(e, parent, name, d.skipSpace(i+1), depth)
	place := e.Place
	for count = 1; d.peek(i) == ','; count++ {
		if i = d.element(e, parent, name, d.skipSpace(i+1), depth); e.Place != place {
			return -1, 0
		}
	}
	return d.expect(i, ']'), count
}

func (d *direct) hasDuplicate(members []member) bool {
	for i := 1; i < len(members); i++ {
		key := d.src[members[i].start:members[i].end]
		for _, m := range members[:i] {
			if m.end-m.start == len(key) && d.src[m.end-1] == key[len(key)-1] && string(d.src[m.start:m.end]) == string(key) {
				return true
			}
		}
	}
	return false
}

// reorder moves the members, and what has been written for them, into the schema's order.
func (d *direct) reorder(parent order.Parent, members []member) {
	d.names = d.names[:0]
	for i := range members {
		d.names = append(d.names, order.Child{Place: members[i].place})
	}
	var memory [fewKeys]member
	given, start := append(memory[:0], members...), members[0].written
	d.scratch, d.out = append(d.scratch[:0], d.out[start:]...), d.out[:start]
	for to, from := range d.sorter.Sort(parent, d.names) {
		end := len(d.scratch)
		if int(from)+1 < len(given) {
			end = given[from+1].written - start
		}
		d.out, members[to] = append(d.out, d.scratch[given[from].written-start:end]...), given[from]
	}
}
