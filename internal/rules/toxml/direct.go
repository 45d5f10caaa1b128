package toxml

import (
	"math"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// direct writes an ordinary message straight from its text, without the index. It writes children in key order, and
// moves their bytes afterwards if the schema wants another. If asked, it has the cursor vouch for what it writes.
//
// It takes what fits a page, ASCII names, attributes before children, and content models that sorting settles. It
// declines all else, and any fault or warning: text beside children, #order, xsi:type, several prefixed attributes, an
// empty array. The writer then starts over. Its methods return the offset at which they stopped.
type direct struct {
	writer
	depth   int
	cursor  follow.Cursor
	members [mostMembers + 1]member // the children of each open object
	top     uint8                   // their count
	given   []member                // those of one object, while they are sorted

	// Of the open start tag.
	attrNames []span
	attrs     []xmlscan.Attr // for the cursor to vouch for; no declarations
	prefixed  span           // the prefix of its one attribute that has one
	values    []byte         // backs the values that had to be decoded

	n        int // bytes written to xml
	src, xml page
}

// A member is the children of one key.
type member struct {
	key      span
	count    int32
	written  int32 // where they start in xml
	inherits bool  // they have their parent's prefix, declare none, and have a place
	place    *grammar.Child
}

const mostMembers = math.MaxUint8

// Past these limits, comparing all keys and moving bytes once for each level would be slower than the index.
const (
	fewKeys   = 48
	fewLevels = 32
)

// document returns the root element, which is valid until the next call, or nil.
func (d *direct) document(src []byte) []byte {
	if !d.src.fill(src) {
		return nil
	}
	d.values, d.top, d.depth, d.n = d.values[:0], 0, 0, 0
	d.cursor.Reset(follow.Options{Grammar: d.Grammar, Validate: d.Validate, Lax: d.Lax})
	var document follow.Element
	i := d.src.expect(d.src.skipSpace(0), '{')
	if d.src[i] != '"' || int(d.src.expect(d.src.skipSpace(d.member(&document, i)), '}')) != len(src) || d.members[0].count != 1 || d.n > pageSize {
		return nil
	}
	return d.xml[:d.n]
}

// children writes the remaining members of an object, from the key at i on.
func (d *direct) children(parent *follow.Element, i offset) offset {
	if d.depth++; d.depth > fewLevels {
		return declined
	}
	base := d.top
	for {
		if i = d.member(parent, i); d.src.hasPair(i, ',', '"') {
			i++
		} else if d.src[i] == '}' {
			break
		} else if i = d.src.afterMember(i); d.src[i] != '"' {
			break
		}
	}
	members := d.members[base:d.top]
	d.top, d.depth = base, d.depth-1
	if len(members) > 1 && !isTidy(parent, members) && !d.settle(parent, members) {
		return declined
	}
	if c := &d.cursor; c.Valid {
		for j := range members {
			c.Valid = c.Valid && parent.Step(members[j].place, int(members[j].count))
		}
	}
	return i
}

// member writes the children of the key at i. It takes what most are itself: a plain string, under a name that has
// the parent's prefix, and that the parent's type declares if there is one.
func (d *direct) member(parent *follow.Element, i offset) offset {
	if d.top == mostMembers {
		return declined
	}
	name := span{i + 1, d.src.skipKey(i + 1)}
	value := name.end + 2
	if !d.src.isColon(name.end) {
		value = d.src.colon(name.end)
	}
	place := parent.Child(d.src.text(name))
	m := &d.members[d.top] // filling it in place is much faster than copying one in
	m.key, m.count, m.written, m.inherits, m.place = name, 1, int32(d.n), place != nil, place
	if d.top++; d.src[value] == '[' {
		return d.array(parent, m, value)
	}
	if d.src[value] != '"' || place == nil && !parent.TakesUntyped(d.src.text(name)) {
		return d.element(parent, m, value)
	}
	text := span{value + 1, d.src.skipPlain(value + 1)}
	if text.end == text.start || d.src[text.end] != '"' {
		return d.element(parent, m, value)
	}

	n := d.put(d.copy(d.put(d.n, '<'), name), '>')
	n = d.putPair(d.copy(n, text), '<', '/')
	d.n = d.put(d.copy(n, name), '>')
	if c := &d.cursor; c.Valid && place != nil {
		c.Valid = c.VouchForLeaf(place, d.src.text(text))
	}
	return text.end + 1
}

// array writes the items of a member. They must all have one place, so that they can move as one.
func (d *direct) array(parent *follow.Element, m *member, i offset) offset {
	i = d.element(parent, m, d.src.skipSpace(i+1))
	for place := m.place; d.src[i] == ',' && m.key.end-m.key.start <= shortName; m.count++ {
		if i = d.element(parent, m, d.src.skipSpace(i+1)); place != m.place {
			return declined
		}
	}
	return d.src.expect(i, ']')
}

// element writes one value of a member, and corrects that member's place if need be.
func (d *direct) element(parent *follow.Element, m *member, i offset) offset {
	var e follow.Element
	c, name := &d.cursor, m.key
	d.n, d.attrs, d.prefixed = d.copy(d.put(d.n, '<'), name), d.attrs[:0], span{}
	mark, isObject, text := c.Mark(), d.src[i] == '{', i
	if isObject {
		if i, text = d.src.skipSpace(i+1), 0; d.src[i+1] <= '@' {
			i, text = d.attributes(i)
		}
	}
	if m.inherits && mark == c.Mark() {
		e.EnterAt(parent, m.place, mark)
	} else if d.enter(&e, parent, d.src.text(name), mark) {
		m.place, m.inherits = e.Place, false
	} else {
		return declined
	}
	if d.prefixed.end > 0 && !d.imply(d.src.text(d.prefixed)) {
		return declined
	}
	if c.Valid {
		c.Valid = c.VouchForTag(&e, parent, d.src.text(name), d.attrs)
	}

	start := d.put(d.n, '>')
	d.n = start
	var content []byte
	if text > 0 {
		var end offset
		if content, end = d.scalar(text); !isObject || end == declined {
			i = end
		}
	} else if d.src[i] == '"' {
		i = d.children(&e, i)
	}
	if c.Valid {
		c.Valid = c.VouchForEnd(&e, content, false)
	}
	c.Leave(&e)
	if d.n == start {
		d.n = d.putPair(start-1, '/', '>')
	} else {
		d.n = d.put(d.copy(d.putPair(d.n, '<', '/'), name), '>')
	}
	if isObject {
		i = d.src.expect(i, '}')
	}
	return i
}

// scalar writes the value at i as text, and returns that, which is valid until the next call. Null has none.
func (d *direct) scalar(i offset) (text []byte, next offset) {
	if d.src[i] == '"' {
		if plain := (span{i + 1, d.src.skipPlain(i + 1)}); d.src[plain.end] == '"' {
			d.n = d.copy(d.n, plain)
			return d.src.text(plain), d.src.skipSpace(plain.end + 1)
		}
	}
	return d.fullScalar(i, false)
}

// fullScalar has any value checked and decoded as a JSON text of its own.
func (d *direct) fullScalar(i offset, inAttribute bool) (text []byte, next offset) {
	end := d.src.skipScalar(i)
	if string(d.src[i:end]) == "null" && !inAttribute {
		return nil, d.src.skipSpace(end)
	}
	if d.out = d.rest(); end == i || d.Scan(d.src[i:end]) != nil || d.Nodes[0].Kind == jsonscan.Null || !d.escaped(0, inAttribute) {
		return nil, declined
	}
	d.n += len(d.out)
	return d.Text(&d.Nodes[0]), d.src.skipSpace(end)
}

// The methods below write at the nth byte of the XML, and return where the next goes. Past the end of the page they
// start over at its top, and the document is declined once it is done.

func (d *direct) put(n int, b byte) int {
	d.xml[offset(n)] = b
	return n + 1
}

func (d *direct) putPair(n int, a, b byte) int {
	*(*[2]byte)(d.xml[offset(n):]) = [2]byte{a, b}
	return n + 2
}

func (d *direct) copy(n int, s span) int {
	for to, from := offset(n), s.start; ; to += block {
		*(*[block]byte)(d.xml[to:]) = [block]byte(d.src[from:])
		if from += block; from >= s.end {
			return n + int(s.end-s.start)
		}
	}
}

// rest returns the room behind the XML, for the writer to append to.
func (d *direct) rest() []byte { return d.xml[offset(d.n):offset(d.n)] }
