package xmlscan

import (
	"cmp"
	"slices"

	"github.com/epp2json/epp2json/internal/fault"
)

// A step is an element on the way to an offset.
type step struct {
	parent   *step
	name     []byte
	index    int            // among the siblings of its name
	children map[string]int // how many there are of each name
}

// Paths returns, for each offset, the JSONPath of the element or attribute that holds it, in the plain JSON form.
// An offset past a fault gets the element that was open there. It scans the document again, so it is for failures only.
func Paths(src []byte, offsets []int) []string {
	pending := make([]int, len(offsets))
	for i := range pending {
		pending[i] = i
	}
	slices.SortFunc(pending, func(a, b int) int { return cmp.Compare(offsets[a], offsets[b]) })
	holders := make([]*step, len(offsets))
	assign := func(before int, holder *step) {
		for ; len(pending) > 0 && offsets[pending[0]] < before; pending = pending[1:] {
			holders[pending[0]] = holder
		}
	}

	var s Scanner
	s.Reset(src)
	current := &step{}
	// The scan goes on to the end, because a later sibling makes an element an array's item.
	for kind := s.Next(); kind == Start || kind == End; kind = s.Next() {
		if kind == End {
			assign(s.Offset(), current)
			current = current.parent
			continue
		}
		assign(s.TagOffset, current)
		current = current.child(s.Name)
		holder := current
		for _, attr := range s.Attrs {
			assign(attr.Offset, holder)
			holder = &step{parent: current, name: append([]byte("@"), attr.Name...)}
		}
		assign(s.Offset(), holder)
	}
	for _, i := range pending {
		holders[i] = current
	}

	paths := make([]string, len(offsets))
	for i, holder := range holders {
		paths[i] = holder.path().String()
	}
	return paths
}

func (s *step) child(name []byte) *step {
	if s.children == nil {
		s.children = map[string]int{}
	}
	child := &step{parent: s, name: name, index: s.children[string(name)]}
	s.children[string(name)]++
	return child
}

func (s *step) path() fault.Path {
	if s.parent == nil {
		return fault.Path{}
	}
	path := s.parent.path().Member(s.name)
	if s.parent.children[string(s.name)] > 1 {
		path = path.Item(s.index)
	}
	return path
}
