package datatype

import (
	"encoding/binary"
	"slices"
	"sync"
	"unicode/utf8"
)

// A pattern is a regular expression of known good syntax, compiled on first use.
// Matching takes time linear in the value.
type pattern struct {
	source string

	once  sync.Once
	nfa   nfa
	ascii *dfa // nil if it would be too large
}

func (p *pattern) equal(other *pattern) bool { return p.source == other.source }

func (p *pattern) expression() expression {
	e, _ := parsePattern(p.source) // Restrict has parsed each of its alternatives
	return e
}

func (p *pattern) compile() {
	p.nfa.states = []nfaState{acceptState: {}}
	p.nfa.start = p.nfa.addExpression(p.expression(), acceptState)
	p.ascii = newDFA(&p.nfa)
}

// match looks up ASCII values in a table, and leaves all others to nfa.match.
func (p *pattern) match(value []byte) bool {
	p.once.Do(p.compile)
	d := p.ascii
	if d == nil {
		return p.nfa.match(value)
	}
	row := d.start
	for _, c := range value {
		if c >= utf8.RuneSelf {
			return p.nfa.match(value)
		}
		row = d.table[row+uint32(d.column[c])]
	}
	return d.table[row] != 0
}

// An nfa is a Thompson automaton.
type nfa struct {
	states []nfaState
	start  int
	walks  sync.Pool
}

// An nfaState reads a character of its class and goes to next. Without a class it
// goes to both next and other, and reads nothing.
type nfaState struct {
	class       *class
	next, other int
}

const acceptState = 0

func (n *nfa) add(s nfaState) int {
	n.states = append(n.states, s)
	return len(n.states) - 1
}

// addExpression adds states that read e and then go to next, and returns the first of them.
func (n *nfa) addExpression(e expression, next int) (first int) {
	for i, branch := range e {
		start := next
		for _, p := range slices.Backward(branch) {
			start = n.addPiece(p, start)
		}
		if i > 0 {
			start = n.add(nfaState{next: first, other: start})
		}
		first = start
	}
	return first
}

func (n *nfa) addPiece(p piece, next int) int {
	addCopy := func(next int) int {
		if p.class != nil {
			return n.add(nfaState{class: p.class, next: next})
		}
		return n.addExpression(p.group, next)
	}
	start := next
	if p.most == Unlimited {
		start = n.add(nfaState{other: next})
		body := addCopy(start)
		n.states[start].next = body
	} else {
		for range p.most - p.least {
			start = n.add(nfaState{next: addCopy(start), other: next})
		}
	}
	for range p.least {
		start = addCopy(start)
	}
	return start
}

func (n *nfa) match(value []byte) bool {
	w, _ := n.walks.Get().(*walk)
	if w == nil {
		w = newWalk(n)
	}
	defer n.walks.Put(w)
	w.begin()
	for len(value) > 0 && len(w.reached) > 0 {
		r, size := utf8.DecodeRune(value)
		value = value[size:]
		w.spare, w.reached = w.reached, w.spare
		w.step(w.spare, r)
	}
	return slices.Contains(w.reached, acceptState)
}

// A walk is the set of states that an nfa is in, without those that read nothing.
type walk struct {
	*nfa
	reached, spare []int
	seen           []uint64 // for each state, the last round that entered it
	round          uint64
}

func newWalk(n *nfa) *walk { return &walk{nfa: n, seen: make([]uint64, len(n.states))} }

func (w *walk) begin() {
	w.step(nil, 0)
	w.enter(w.start)
}

// step sets reached to where r leads from the given states.
func (w *walk) step(from []int, r rune) {
	w.reached = w.reached[:0]
	w.round++
	for _, i := range from {
		if s := &w.states[i]; i != acceptState && s.class.contains(r) {
			w.enter(s.next)
		}
	}
}

func (w *walk) enter(i int) {
	for ; w.seen[i] != w.round; i = w.states[i].other {
		w.seen[i] = w.round
		if i == acceptState || w.states[i].class != nil {
			w.reached = append(w.reached, i)
			return
		}
		w.enter(w.states[i].next)
	}
}

// A dfa matches ASCII with one lookup per byte. Each state is a row of the table:
// 1 if it accepts, then for each group of bytes the offset of the next row.
type dfa struct {
	column [utf8.RuneSelf]uint8
	table  []uint32
	start  uint32
}

// maxDFAWork bounds the time and memory spent on a table, which can grow exponentially.
// It counts the NFA states visited; the largest pattern in the RFCs needs under 2,000.
const maxDFAWork = 1 << 17

func newDFA(n *nfa) *dfa {
	d := new(dfa)
	examples := d.groupBytes(n)
	width := len(examples) + 1

	w := newWalk(n)
	var sets [][]int
	var key []byte
	rows := map[string]uint32{}
	rowOfReached := func() uint32 {
		slices.Sort(w.reached)
		key = key[:0]
		for _, state := range w.reached {
			key = binary.AppendUvarint(key, uint64(state))
		}
		row, known := rows[string(key)]
		if !known {
			row = uint32(len(sets) * width)
			rows[string(key)] = row
			sets = append(sets, slices.Clone(w.reached))
		}
		return row
	}

	w.begin()
	d.start = rowOfReached()
	for i, work := 0, 0; i < len(sets); i++ {
		if work += len(sets[i]) * width; work > maxDFAWork {
			return nil
		}
		var accepts uint32
		if slices.Contains(sets[i], acceptState) {
			accepts = 1
		}
		d.table = append(d.table, accepts)
		for _, r := range examples {
			w.step(sets[i], r)
			d.table = append(d.table, rowOfReached())
		}
	}
	return d
}

// groupBytes gives one column to the bytes that no class tells apart, and returns a byte of each column.
func (d *dfa) groupBytes(n *nfa) (examples []rune) {
	var classes []*class
	seen := map[*class]bool{nil: true}
	for _, s := range n.states {
		if !seen[s.class] {
			seen[s.class] = true
			classes = append(classes, s.class)
		}
	}
	columns := map[string]uint8{}
	var membership []byte
	for r := range rune(utf8.RuneSelf) {
		membership = membership[:0]
		for _, c := range classes {
			membership = appendFlag(membership, c.contains(r))
		}
		if columns[string(membership)] == 0 {
			examples = append(examples, r)
			columns[string(membership)] = uint8(len(examples))
		}
		d.column[r] = columns[string(membership)]
	}
	return examples
}
