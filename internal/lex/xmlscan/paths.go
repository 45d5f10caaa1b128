package xmlscan

import (
	"cmp"
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
)

// An outline lists a document's elements in order, so that an element's descendants follow it directly.
type outline struct {
	src      []byte
	elements []outlined
	scanner  Scanner
}

var outlines pool.Of[outline]

type outlined struct {
	name, nameEnd int32
	parent        int32 // -1 for the root
	next          int32 // the element after the last descendant, or 0 if a fault left this one open
}

// A holder is the element, and perhaps its attribute, in which an offset lies.
type holder struct {
	element   int32
	attribute []byte
}

// Paths returns, for each offset, the JSONPath of the element or attribute that holds it, in the plain JSON form.
// An offset past a fault gets the element that was open there. It scans the document again, and each path costs up
// to a step per element, so it is for the few faults of a failure.
func Paths(src []byte, offsets []int) []string {
	o := outlines.Get()
	defer outlines.Put(o, len(src))
	o.src, o.elements = src, o.elements[:0]
	paths := make([]string, len(offsets))
	for i, h := range o.read(offsets) {
		path := o.path(h.element)
		if h.attribute != nil {
			path = path.Member(append([]byte("@"), h.attribute...))
		}
		paths[i] = path.String()
	}
	return paths
}

func (o *outline) read(offsets []int) []holder {
	pending := make([]int, len(offsets))
	for i := range pending {
		pending[i] = i
	}
	slices.SortFunc(pending, func(a, b int) int { return cmp.Compare(offsets[a], offsets[b]) })
	holders, here := make([]holder, len(offsets)), holder{element: -1}
	reach := func(offset int) {
		for ; len(pending) > 0 && offsets[pending[0]] < offset; pending = pending[1:] {
			holders[pending[0]] = here
		}
	}

	s := &o.scanner
	s.Reset(o.src)
	// The scan goes on to the end, because a later sibling makes an element an array's item.
	for kind := s.Next(); kind == Start || kind == End; kind = s.Next() {
		if kind == End {
			reach(s.Offset())
			closed := &o.elements[here.element]
			closed.next, here.element = int32(len(o.elements)), closed.parent
			continue
		}
		reach(s.TagOffset)
		name := int32(s.TagOffset + 1)
		o.elements = append(o.elements, outlined{name: name, nameEnd: name + int32(len(s.Name)), parent: here.element})
		here.element = int32(len(o.elements) - 1)
		for i := range s.Attrs {
			reach(s.Attrs[i].Offset)
			here.attribute = s.Attrs[i].Name
		}
		reach(s.Offset())
		here.attribute = nil
	}
	for _, i := range pending {
		holders[i] = here
	}
	return holders
}

func (o *outline) name(element int32) []byte {
	return o.src[o.elements[element].name:o.elements[element].nameEnd]
}

func (o *outline) path(element int32) fault.Path {
	if element < 0 {
		return fault.Path{}
	}
	parent, name := o.elements[element].parent, o.name(element)
	index, count := 0, 0
	for sibling := parent + 1; int(sibling) < len(o.elements) && o.elements[sibling].parent == parent; {
		if sibling == element {
			index = count
		}
		if string(o.name(sibling)) == string(name) {
			count++
		}
		if sibling = o.elements[sibling].next; sibling == 0 {
			break
		}
	}
	path := o.path(parent).Member(name)
	if count > 1 {
		path = path.Item(index)
	}
	return path
}
