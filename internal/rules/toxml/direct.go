package toxml

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// direct writes an ordinary message straight from its text, without the index. It writes children in key order, and
// moves their bytes afterwards if the schema wants another. If asked, it has the cursor vouch for what it writes.
//
// It takes ASCII names, attributes before children, and content models that sorting settles. It declines all else, and
// any fault or warning: text beside children, #order, xsi:type, several prefixed attributes, an empty array. The
// writer then starts over. Its methods return the offset at which they stopped.
type direct struct {
	writer
	src     []byte // a copy, with padding
	depth   int
	cursor  follow.Cursor
	members []member // the children of each open object
	given   []member // those of one object, while they are sorted

	// Of the open start tag.
	attrs    []xmlscan.Attr
	prefixed []byte // the prefix of its one attribute that has one
	values   []byte // backs the values that had to be decoded
}

// A member is the children of one key.
type member struct {
	start, end int32 // of the key in src
	count      int32
	inherits   bool // they have their parent's prefix, declare none, and have a place
	written    int  // where they start in out
	place      *grammar.Child
}

// Past these limits, comparing all keys and moving bytes once for each level would be slower than the index.
const (
	fewKeys   = 48
	fewLevels = 32
)

func (d *direct) document(src []byte) bool {
	d.src = append(append(slices.Grow(d.src[:0], len(src)+padding), src...), make([]byte, padding)...)
	d.members, d.values, d.depth = d.members[:0], d.values[:0], 0
	d.cursor.Reset(follow.Options{Grammar: d.Grammar, Validate: d.Validate, Lax: d.Lax})
	var document follow.Element
	i := d.expect(d.skipSpace(0), '{')
	return d.src[i] == '"' && d.expect(d.skipSpace(d.member(&document, i)), '}') == len(src) && d.members[0].count == 1
}

// children writes the remaining members of an object, from the key at i on.
func (d *direct) children(parent *follow.Element, i int) int {
	if d.depth++; d.depth > fewLevels {
		return d.decline()
	}
	base := len(d.members)
	for {
		if i = d.member(parent, i); string(d.src[i:i+2]) == `,"` {
			i++
		} else if i = d.afterMember(i); d.src[i] != '"' {
			break
		}
	}
	members := d.members[base:]
	d.members, d.depth = d.members[:base], d.depth-1
	if len(members) > 1 && !d.settle(parent, members) {
		return d.decline()
	}
	if c := &d.cursor; c.Valid {
		for j := range members {
			c.Valid = c.Valid && parent.Step(members[j].place, int(members[j].count))
		}
	}
	return i
}

// member writes the children of the key at i. It takes what most are itself: a plain string, under a name that the
// parent's type declares.
func (d *direct) member(parent *follow.Element, i int) int {
	end := skipKey(d.src, i+1)
	value := end + len(`":`)
	if !isColon(d.src, end) {
		value = d.colon(end)
	}
	name := d.src[i+1 : end]
	place := parent.Child(name)
	d.members = append(d.members, member{})
	m := &d.members[len(d.members)-1] // filling it in place is much faster than copying one in
	m.start, m.end, m.count, m.inherits, m.written, m.place = int32(i+1), int32(end), 1, place != nil, len(d.out), place
	if d.src[value] == '[' {
		return d.array(parent, name, value)
	}
	if place == nil || d.src[value] != '"' {
		return d.element(parent, name, value)
	}
	end = word.SkipPlain(d.src, value+1)
	if end == value+1 || d.src[end] != '"' {
		return d.element(parent, name, value)
	}

	text := d.src[value+1 : end]
	out := append(word.Append(append(d.out, '<'), name), '>')
	out = append(word.Append(out, text), '<', '/')
	d.out = append(word.Append(out, name), '>')
	if c := &d.cursor; c.Valid {
		c.Valid = c.VouchForLeaf(place, text)
	}
	return end + 1
}

// array writes the items of the last member. They must all have one place, so that they can move as one.
func (d *direct) array(parent *follow.Element, name []byte, i int) int {
	last := len(d.members) - 1
	i = d.element(parent, name, d.skipSpace(i+1))
	for place := d.members[last].place; d.src[i] == ',' && len(name) <= shortName; d.members[last].count++ {
		if i = d.element(parent, name, d.skipSpace(i+1)); place != d.members[last].place {
			return d.decline()
		}
	}
	return d.expect(i, ']')
}

// element writes one value of the last member, and corrects that member's place if need be.
func (d *direct) element(parent *follow.Element, name []byte, i int) int {
	var e follow.Element
	c := &d.cursor
	d.out, d.attrs = word.Append(append(d.out, '<'), name), d.attrs[:0]
	mark, isObject, text := c.Mark(), d.src[i] == '{', i
	if isObject {
		if i, text = d.skipSpace(i+1), 0; d.src[i+1] <= '@' {
			i, text = d.attributes(i)
		}
	}
	if m := &d.members[len(d.members)-1]; m.inherits && mark == c.Mark() {
		e.EnterAt(parent, m.place, mark)
	} else if d.enter(&e, parent, name, mark) {
		m.place, m.inherits = e.Place, false
	} else {
		return d.decline()
	}
	if len(d.attrs) > 0 && d.prefixed != nil && !d.imply(d.prefixed) {
		return d.decline()
	}
	if c.Valid {
		c.Valid = c.VouchForTag(&e, parent, name, d.attrs)
	}

	d.out = append(d.out, '>')
	start := len(d.out)
	var content []byte
	if text > 0 {
		var end int
		if content, end = d.scalar(text); !isObject || end == d.decline() {
			i = end
		}
	} else if d.src[i] == '"' {
		i = d.children(&e, i)
	}
	if c.Valid {
		c.Valid = c.VouchForEnd(&e, content, false)
	}
	c.Leave(&e)
	if len(d.out) == start { // as in endTag, without the call
		d.out = append(d.out[:start-1], '/', '>')
	} else {
		d.out = append(word.Append(append(d.out, '<', '/'), name), '>')
	}
	if isObject {
		i = d.expect(i, '}')
	}
	return i
}
