package grammar

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
)

var (
	errAmbiguousCount = errors.New("one count cannot follow this content model")
	errTooLarge       = errors.New("a content model with so many particles, or such large nested counts, is not supported")
)

// A determinizer turns a positionGraph into nodes and moves by the subset
// construction. XSD asks for models in which a name matches one particle only,
// but published schemas break that rule, and copies of a particle do too.
type determinizer struct {
	*alphabet
	graph *positionGraph
	sets  [][]int32        // by node, the positions that it stands for
	known map[string]int32 // the first node of each set
	key   []byte
}

// A candidate is one way to match a symbol.
type candidate struct {
	match
	edge
}

func (a *alphabet) compileAutomaton(root *Particle, counting bool) error {
	// Most models have a position and a node for each term. Sizing for that
	// spares a short run the page faults of growing slices.
	size := min(len(a.terms)+1, 64)
	d := determinizer{alphabet: a, graph: newPositionGraph(root, counting, size), sets: make([][]int32, 0, size), known: map[string]int32{}}
	a.nodes, a.moves = make([]node, 0, size), make([]move, 0, size*len(a.children))
	d.nodeFor([]int32{0}, nil)
	candidates := make([]candidate, 0, size)
	for first := 0; first < len(d.nodes); {
		set := d.sets[first]
		count := 1
		if d.nodes[first].min > 0 {
			count = phases
		}
		for phase := range count {
			candidates = d.candidates(candidates[:0], first, set, phase)
			d.graph.budget -= len(candidates) + len(d.children)
			if d.graph.budget >= 0 {
				if err := d.addMoves(candidates); err != nil {
					return err
				}
			}
			if d.graph.budget < 0 {
				return errTooLarge
			}
		}
		first += count
	}
	return nil
}

// candidates lists what may follow a set of positions in one phase, by symbol
// and then by position, and notes whether the children may end there.
func (d *determinizer) candidates(list []candidate, first int, set []int32, phase int) []candidate {
	for _, p := range set {
		from := &d.graph.positions[p]
		mayLeave := from.counter == nil || phase != tooFew
		if from.final && mayLeave {
			d.nodes[first+phase].accepts = true
		}
		for _, e := range from.follow {
			if e.op == restart && !mayLeave || e.op == increment && phase == full {
				continue
			}
			for _, m := range d.matches[d.graph.positions[e.to].leaf] {
				list = append(list, candidate{m, e})
			}
		}
		if len(list) > d.graph.budget {
			return list
		}
	}
	slices.SortFunc(list, func(a, b candidate) int {
		return cmp.Or(a.symbol-b.symbol, int(a.to-b.to), int(a.op)-int(b.op))
	})
	return list
}

// addMoves appends the moves of the next node.
func (d *determinizer) addMoves(candidates []candidate) error {
	row := len(d.moves)
	d.moves = append(d.moves, make([]move, len(d.children))...)
	for len(candidates) > 0 {
		n := 1
		for n < len(candidates) && candidates[n].symbol == candidates[0].symbol {
			n++
		}
		m, err := d.merge(candidates[:n])
		if err != nil {
			return err
		}
		d.moves[row+candidates[0].symbol] = m
		candidates = candidates[n:]
	}
	return nil
}

// merge makes one move of all the ways to match a symbol.
func (d *determinizer) merge(candidates []candidate) (move, error) {
	m := move{op: uncounted, term: candidates[0].term}
	var shared *counter
	set := make([]int32, 0, 4)
	for _, c := range candidates {
		m.term = min(m.term, c.term) // declarations come before wildcards
		again := len(set) > 0 && set[len(set)-1] == c.to
		if !again && !d.covered(set, c.to) {
			set = append(set, c.to)
		}
		switch counter := d.graph.positions[c.to].counter; {
		case counter == nil:
		case again && counter.min == 1:
			// With no minimum to reach, the lower count allows all that the higher does.
		case shared == nil:
			shared, m.op = counter, c.op
		case shared != counter || m.op != c.op:
			return m, errAmbiguousCount
		}
	}
	m.node = d.nodeFor(set, shared)
	return m, nil
}

// covered reports whether a position adds nothing to a set. Leaving such
// positions out keeps the sets of nested counts few and small.
func (d *determinizer) covered(set []int32, q int32) bool {
	d.graph.budget -= len(set)
	return d.graph.budget < 0 || slices.ContainsFunc(set, func(p int32) bool { return d.graph.positions[p].covers(&d.graph.positions[q]) })
}

// nodeFor returns the first node of a set of positions, and adds it if it is new.
func (d *determinizer) nodeFor(set []int32, c *counter) int32 {
	d.key = d.key[:0]
	for _, p := range set {
		d.key = binary.AppendUvarint(d.key, uint64(p))
	}
	first, ok := d.known[string(d.key)]
	if ok {
		return first
	}
	first = int32(len(d.nodes))
	d.known[string(d.key)] = first
	d.nodes, d.sets = append(d.nodes, node{}), append(d.sets, slices.Clone(set))
	if c != nil {
		d.nodes[first] = node{min: c.min, max: c.max}
		d.nodes, d.sets = append(d.nodes, node{}, node{}), append(d.sets, nil, nil)
	}
	return first
}
