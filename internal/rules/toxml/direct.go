package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// direct writes an ordinary message straight from its text, without the index. It writes children in key order, and
// moves their bytes afterwards if the schema wants another.
//
// It takes ASCII names, attributes before children, and content models that sorting settles. It declines all else, and
// any fault or warning: text beside children, #order, xsi:type, several prefixed attributes, an empty array. The writer then
// starts over. Its methods return the offset at which they stopped, or -1 to decline.
type direct struct {
	*writer
	src  []byte
	keys []key // of each open object
}

// A key is the name of an attribute, with its "@", or of a child.
type key struct {
	start, local, end int            // in src
	written           int            // where a child's elements start in out
	place             *grammar.Child // of a child
}

// Past these limits, comparing all keys and moving bytes once for each level would be slower than the index.
const (
	fewKeys   = 48
	fewLevels = 32
)

// A tag is what an object has besides its children.
type tag struct {
	text    scalar
	hasText bool
	prefix  []byte // of its one attribute that has one
}

func (d *direct) document() bool {
	d.keys = d.keys[:0]
	i := d.expect(d.skipSpace(0), '{')
	if i = d.key(i, 0, 0); i < 0 {
		return false
	}
	i, _ = d.element(0, order.Parent{}, i, 0)
	return d.expect(i, '}') == len(d.src)
}

// element writes one value of the key at index k, and returns its place in the parent too.
func (d *direct) element(k int, parent order.Parent, i, depth int) (int, *grammar.Child) {
	at := &d.keys[k]
	name, prefix, local := d.src[at.start:at.end], d.src[at.start:max(at.start, at.local-1)], d.src[at.local:at.end]
	d.out = append(append(d.out, '<'), name...)

	var t tag
	mark, base, isObject := d.scope.Mark(), len(d.keys), d.peek(i) == '{'
	if isObject {
		i = d.attributes(d.skipSpace(i+1), &t)
	} else {
		i = d.scalar(i, &t.text)
	}
	if i < 0 {
		return -1, nil
	}

	b, ok := d.scope.Lookup(prefix)
	if !ok {
		if b.known = d.implied(name, prefix, depth == 0); b.known == nil {
			return -1, nil
		}
		if b.known != d.Grammar.None() {
			d.declare(prefix, b.known)
		}
	}
	if t.prefix != nil {
		if _, ok := d.resolve(t.prefix); !ok {
			return -1, nil
		}
	}
	var c order.Child
	c.Namespace, c.Local = b.known, local
	schema := parent.Find(&c)

	d.out = append(d.out, '>')
	start := len(d.out)
	if isObject && d.peek(i) != '}' {
		if t.hasText || depth == fewLevels {
			return -1, nil
		}
		if i = d.children(schema, i, base, depth+1); i >= 0 && d.trustsKeys(schema, b) && d.wouldWarn(b, d.keys[base:]) {
			return -1, nil
		}
	} else if !d.write(&t.text, false) {
		return -1, nil
	}
	if isObject {
		i = d.expect(i, '}')
		d.keys = d.keys[:base]
	}
	d.scope.Unwind(mark)
	d.endTag(name, start)
	return i, c.Place
}

// attributes writes an object's members up to its first child or its end.
func (d *direct) attributes(i int, t *tag) int {
	for base := len(d.keys); d.peek(i) == '"'; {
		const textKey = `"#text"`
		switch {
		case d.peek(i+1) == '@':
			i = d.attribute(d.key(i, 1, base), t)
		case d.peek(i+1) == '#' && !t.hasText && string(d.src[i:min(i+len(textKey), len(d.src))]) == textKey:
			t.hasText = true
			i = d.scalar(d.expect(d.skipSpace(i+len(textKey)), ':'), &t.text)
		default:
			return i
		}
		i = d.afterMember(i)
	}
	return i
}

// attribute writes the last key, and the value at i.
func (d *direct) attribute(i int, t *tag) int {
	var value scalar
	start := i
	if d.peek(i) == 'n' {
		return -1
	}
	if i = d.scalar(i, &value); i < 0 {
		return -1
	}
	k := &d.keys[len(d.keys)-1]
	name := d.src[k.start+1 : k.end]
	if prefix, ok := xmlns.Declared(name); ok {
		if !value.plain || xmlns.CheckDeclaration(prefix, value.text) != "" {
			return -1
		}
		d.scope.Bind(prefix, binding{d.Grammar.Namespace(value.text), int32(start + 1)})
	} else if k.local > k.start+1 {
		if t.prefix != nil || string(d.src[k.local:k.end]) == "type" {
			return -1
		}
		t.prefix = d.src[k.start+1 : k.local-1]
	}

	d.out = append(append(append(d.out, ' '), name...), '=', '"')
	if !d.write(&value, true) {
		return -1
	}
	d.out = append(d.out, '"')
	return i
}

// children writes the remaining members of the object whose keys start at base.
func (d *direct) children(parent order.Parent, i, base, depth int) int {
	if parent.Type != nil && parent.Type.Content().Tangled {
		return -1
	}
	first, rank, inOrder := len(d.keys), 0, true
	for d.peek(i) != '}' {
		if i = d.key(i, 0, base); i < 0 {
			return -1
		}
		k := len(d.keys) - 1
		var place *grammar.Child
		if d.keys[k].written = len(d.out); d.peek(i) == '[' {
			i, place = d.array(k, parent, i, depth)
		} else {
			i, place = d.element(k, parent, i, depth)
		}
		if d.keys[k].place = place; place != nil {
			inOrder, rank = inOrder && place.Rank >= rank, place.Rank
		}
		i = d.afterMember(i)
	}
	if !inOrder {
		d.reorder(parent, d.keys[first:])
	}
	return i
}

// array writes items that all have one place, so that they can move as one.
func (d *direct) array(k int, parent order.Parent, i, depth int) (int, *grammar.Child) {
	if d.keys[k].end-d.keys[k].start > shortName {
		return -1, nil
	}
	i, first := d.element(k, parent, d.skipSpace(i+1), depth)
	for d.peek(i) == ',' {
		var place *grammar.Child
		if i, place = d.element(k, parent, d.skipSpace(i+1), depth); place != first {
			return -1, nil
		}
	}
	return d.expect(i, ']'), first
}

func (d *direct) reorder(parent order.Parent, children []key) {
	d.names = d.names[:0]
	for i := range children {
		d.names = append(d.names, order.Child{Place: children[i].place})
	}
	start := children[0].written
	d.scratch, d.out = append(d.scratch[:0], d.out[start:]...), d.out[:start]
	for _, i := range d.sorter.Sort(parent, d.names) {
		end := len(d.scratch)
		if int(i)+1 < len(children) {
			end = children[i+1].written - start
		}
		d.out = append(d.out, d.scratch[children[i].written-start:end]...)
	}
}

// key reads a key whose name starts after a sigil of the given length, and its colon.
// It must differ from the keys since base.
func (d *direct) key(i, sigil, base int) int {
	if d.peek(i) != '"' || len(d.keys)-base == fewKeys {
		return -1
	}
	src, start := d.src, i+1
	local, end := xmlscan.SkipASCIIQName(src, start+sigil)
	if local == end || d.peek(end) != '"' {
		return -1
	}
	for j := base; j < len(d.keys); j++ {
		if k := &d.keys[j]; k.end-k.start == end-start && src[k.end-1] == src[end-1] && string(src[k.start:k.end]) == string(src[start:end]) {
			return -1
		}
	}
	d.keys = append(d.keys, key{})
	k := &d.keys[len(d.keys)-1]
	k.start, k.local, k.end = start, local, end
	return d.expect(d.skipSpace(end+1), ':')
}
