package xpath

import "slices"

type axis uint8

const (
	self axis = iota
	child
	attribute
	namespace
	descendant
	descendantOrSelf
	following
	followingSibling

	// The rest count their positions backwards.
	parent
	ancestor
	ancestorOrSelf
	preceding
	precedingSibling
)

var axisNames = [...]string{
	"self", "child", "attribute", "namespace", "descendant", "descendant-or-self", "following", "following-sibling",
	"parent", "ancestor", "ancestor-or-self", "preceding", "preceding-sibling",
}

func (a axis) isReverse() bool { return a >= parent }

// principal is the kind of node that a name selects on the axis.
func (a axis) principal() Kind {
	switch a {
	case attribute:
		return Attribute
	case namespace:
		return Namespace
	}
	return Element
}

// few is the number of nodes that cost less to go through again than to remember.
const few = 16

// found remembers the nodes that a step accepts. The long axes are then pieces of these lists, which a binary search
// finds, so that a step from each of many siblings does not walk over all the others.
type found struct {
	uri       string // of the step's prefix
	resolved  bool
	all       []Node // of the whole document; nil until it is needed
	children  map[Node][]Node
	ancestors map[Node]bool
}

// along returns the nodes on the step's axis from n that it accepts.
func (e *evaluation) along(s *step, n Node) list {
	at := &e.nodes[n]
	var nodes []Node
	switch s.axis {
	case self:
		nodes = e.accepted(s, n, n+1)
	case child:
		nodes = e.children(s, n)
	case attribute, namespace:
		nodes = slices.DeleteFunc(e.accepted(s, n+1, at.content), func(a Node) bool { return e.Kind(a) != s.axis.principal() })
	case descendant:
		nodes = between(e.all(s), at.content, at.end)
	case descendantOrSelf:
		if nodes = between(e.all(s), n, at.end); !e.isChild(n) {
			nodes = append(e.accepted(s, n, n+1), nodes...)
		}
	case following:
		nodes = between(e.all(s), at.end, e.nodes[root].end)
	case preceding:
		return e.preceding(s, n)
	case followingSibling:
		if e.isChild(n) {
			nodes = between(e.children(s, at.parent), at.end, e.nodes[root].end)
		}
	case precedingSibling:
		if e.isChild(n) {
			nodes = between(e.children(s, at.parent), root, n)
		}
	default:
		nodes = e.ancestors(s, n)
	}
	return list{nodes: nodes}
}

// between returns the piece of a list from one node up to another.
func between(nodes []Node, from, to Node) []Node {
	i, _ := slices.BinarySearch(nodes, from)
	j, _ := slices.BinarySearch(nodes, to)
	return nodes[i:j]
}

// accepted goes through the siblings from one node up to another.
func (e *evaluation) accepted(s *step, from, to Node) (nodes []Node) {
	for n := from; n < to; n = e.nodes[n].end {
		if e.accepts(s, n) {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (e *evaluation) children(s *step, n Node) []Node {
	f, at := &e.found[s.slot], &e.nodes[n]
	if at.end-at.content <= few {
		return e.accepted(s, at.content, at.end)
	}
	return remember(&f.children, n, func() []Node { return e.accepted(s, at.content, at.end) })
}

func (e *evaluation) all(s *step) []Node {
	f := &e.found[s.slot]
	if f.all == nil {
		f.all = []Node{}
		for n := range e.nodes[root].end {
			if e.isChild(n) && e.accepts(s, n) {
				f.all = append(f.all, n)
			}
		}
	}
	return f.all
}

func (e *evaluation) ancestors(s *step, n Node) (nodes []Node) {
	if s.axis == ancestorOrSelf {
		nodes = e.accepted(s, n, n+1)
	}
	for n != root {
		e.work++
		n = e.nodes[n].parent
		if remember(&e.found[s.slot].ancestors, n, func() bool { return e.accepts(s, n) }) {
			nodes = append(nodes, n)
		}
		if s.axis == parent {
			break
		}
	}
	slices.Reverse(nodes)
	return nodes
}

func (e *evaluation) preceding(s *step, n Node) list {
	l := list{nodes: between(e.all(s), root, n)}
	for ; n != root; n = e.nodes[n].parent {
		if i, ok := slices.BinarySearch(l.nodes, e.nodes[n].parent); ok {
			l.holes = append(l.holes, i)
		}
	}
	slices.Reverse(l.holes)
	return l
}

func remember[T any](memory *map[Node]T, n Node, compute func() T) T {
	v, ok := (*memory)[n]
	if !ok {
		if *memory == nil {
			*memory = map[Node]T{}
		}
		v = compute()
		(*memory)[n] = v
	}
	return v
}

// A list is some nodes in document order, but for those at the ascending indexes in holes. These spare the preceding
// axis, which leaves out the ancestors, a copy.
type list struct {
	nodes []Node
	holes []int
}

func (l list) len() int { return len(l.nodes) - len(l.holes) }

// piece is like l[from:to] for a slice.
func (l list) piece(from, to int) []Node {
	var head []Node
	for _, hole := range l.holes {
		if hole <= from {
			from, to = from+1, to+1
		} else if hole < to {
			head = append(head, l.nodes[from:hole]...)
			from, to = hole+1, to+1
		}
	}
	if head == nil {
		return l.nodes[from:to]
	}
	return append(head, l.nodes[from:to]...)
}
