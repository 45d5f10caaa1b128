package grammar

import (
	"math/bits"
	"sync"
)

// Content is a compiled content model: a deterministic automaton over the
// names of an element's children.
//
// Its alphabet has one symbol for each declared name and, if the model has
// wildcards, one for each namespace that they list and one for all the rest.
type Content struct {
	// Tangled says that a stable sort of the children by Rank may miss a valid
	// order: the model has a repeatable sequence, or a name can match at two places.
	Tangled bool

	names    nameIndex
	declared int          // the symbols below it are declared names
	listed   []*Namespace // the symbols from declared on; the last symbol is any other namespace
	children []Child      // by symbol

	nodes []node
	moves []move // len(children) for each node; empty for an all group
	terms []Term // what the moves match; for an all group, by member

	members  []uint8 // for an all group: by symbol, the member's number
	required uint64  // for an all group: the members that must occur

	reachOnce sync.Once
	reach     []NameSet // by node; see StillAllowed
}

// emptyContent allows no children.
var emptyContent = &Content{nodes: []node{{accepts: true}}}

// A Term is what a child matched: an element declaration or else a wildcard.
type Term struct {
	Element  *Element
	Wildcard *Wildcard
}

// A Child tells where a name belongs in a content model, whatever stands before it.
type Child struct {
	Term
	// Repeats says that the name may occur more than once.
	Repeats bool
	// Rank is its position in the model. The members of an all group, of a
	// repeatable group and of a substitution group share one rank.
	Rank int

	symbol int
}

// A State is a position in a content model. It is comparable.
type State struct {
	node  int32
	count uint64 // rounds of the counted particle; for an all group, a bit for each member seen
}

// A node is a state of the automaton, apart from the count. Inside a counted
// particle nodes come in threes, one for each phase.
type node struct {
	accepts  bool
	min, max uint64 // of the counted particle
}

// The phases of a counted particle.
const (
	tooFew = iota
	enough
	full
	phases
)

type move struct {
	node int32 // the first of three when count is not uncounted
	term int32
	op   countOp
}

// A countOp says what a move does to the count. They are in rising order of the result.
type countOp uint8

const (
	blocked countOp = iota // there is no such move
	uncounted
	restart
	keep
	increment
)

// Child returns the declared child of that name, else the wildcard that admits it, else nil.
func (c *Content) Child(ns *Namespace, local []byte) *Child {
	symbol := c.symbol(ns, local)
	if symbol < 0 || c.children[symbol].Term == (Term{}) {
		return nil
	}
	return &c.children[symbol]
}

// Declared returns the declared child of that name, or nil.
func (c *Content) Declared(ns *Namespace, local []byte) *Child {
	if symbol := c.names.find(ns, local); symbol >= 0 {
		return &c.children[symbol]
	}
	return nil
}

// Children returns one entry for each declared name, in the order of the
// model. Members of substitution groups are among them, abstract ones too.
func (c *Content) Children() []Child { return c.children[:c.declared] }

// symbol returns the symbol of a name, or -1.
func (c *Content) symbol(ns *Namespace, local []byte) int {
	if symbol := c.names.find(ns, local); symbol >= 0 {
		return symbol
	}
	return c.wildcardSymbol(ns)
}

func (c *Content) wildcardSymbol(ns *Namespace) int {
	if len(c.children) == c.declared {
		return -1
	}
	for i, listed := range c.listed {
		if listed == ns {
			return c.declared + i
		}
	}
	return len(c.children) - 1
}

// Start returns the state before the first child. It is the zero State.
func (c *Content) Start() State { return State{} }

// Step returns the state after a child, and what the child matched. If the
// child may not stand here, it returns s and nil.
func (c *Content) Step(s State, ns *Namespace, local []byte) (State, *Term) {
	if symbol := c.symbol(ns, local); symbol >= 0 {
		return c.step(s, symbol)
	}
	return s, nil
}

// StepTo is [Content.Step] for a child that has been looked up. It reports whether that matched its own term.
func (c *Content) StepTo(s State, child *Child) (State, bool) {
	// This runs for every element, so it takes the usual move without further calls.
	if c.members == nil && !c.Tangled {
		if m := &c.moves[int(s.node)*len(c.children)+child.symbol]; m.op == uncounted {
			return State{node: m.node}, true
		}
	}
	s, term := c.step(s, child.symbol)
	return s, term != nil && *term == child.Term
}

func (c *Content) step(s State, symbol int) (State, *Term) {
	if c.members != nil {
		bit := uint64(1) << c.members[symbol]
		if s.count&bit != 0 {
			return s, nil
		}
		return State{count: s.count | bit}, &c.children[symbol].Term
	}
	m := c.moves[int(s.node)*len(c.children)+symbol]
	switch m.op {
	case blocked:
		return s, nil
	case uncounted:
		return State{node: m.node}, &c.terms[m.term]
	case restart:
		s.count = 1
	case increment:
		s.count++
	}
	s.node = m.node
	switch n := &c.nodes[m.node]; {
	case s.count == n.max:
		s.node += full
	case s.count >= n.min:
		s.node += enough
		if n.max == 0 { // no limit: further rounds are all alike
			s.count = n.min
		}
	}
	return s, &c.terms[m.term]
}

// Accepts reports whether the children may end in state s.
func (c *Content) Accepts(s State) bool {
	if c.members != nil {
		return s.count&c.required == c.required || s.count == 0 && c.nodes[0].accepts
	}
	return c.nodes[s.node].accepts
}

// missingMembers returns the members that an all group still needs in state s.
func (c *Content) missingMembers(s State) [][]Term {
	var missing [][]Term
	for rest := c.required &^ s.count; rest != 0; rest &= rest - 1 {
		missing = append(missing, []Term{c.terms[bits.TrailingZeros64(rest)]})
	}
	return missing
}
