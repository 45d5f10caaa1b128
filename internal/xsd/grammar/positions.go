package grammar

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// A positionGraph is the Glushkov automaton of a content model: a position for
// each occurrence of a leaf particle, and edges to the positions that may follow.
//
// A particle with counts such as 0 to 9999 gets a counter and appears once. A
// State has room for one count, so where such particles nest, the one with the
// largest count gets the counter and the others are written out in copies.
type positionGraph struct {
	positions []position // the first is the start, and matches nothing
	counting  bool       // counters may be used
	budget    int        // work left; negative when the model is too large

	site   int   // of the next leaf
	copies []int // of the next leaf
}

type position struct {
	leaf    *Particle
	counter *counter // nil outside counted particles
	follow  []edge
	final   bool

	site int // the leaf's number in the model; copies share it
	// For each written-out particle around it, the number of its copy. That is
	// negative while more copies must follow.
	copies []int
}

// covers reports whether all that may follow q may follow p, because p is the
// same leaf in an earlier optional copy.
func (p *position) covers(q *position) bool {
	return p.site == q.site && p.counter == nil &&
		slices.EqualFunc(p.copies, q.copies, func(i, j int) bool { return i == j || 0 < i && i < j })
}

// A counter holds the counts of a particle. A max of zero means no limit.
type counter struct{ min, max uint64 }

// An edge's op is keep within a round of a counted particle, increment
// between two rounds, and restart everywhere else.
type edge struct {
	to int32
	op countOp
}

// A fragment is the part of the graph that one particle makes.
type fragment struct {
	first, last []int32
	optional    bool
}

// compileBudget bounds the time and memory that one content model may take.
const compileBudget = 4 << 20

func newPositionGraph(root *Particle, counting bool, capacity int) *positionGraph {
	g := &positionGraph{positions: make([]position, 1, capacity), counting: counting, budget: compileBudget}
	whole := g.concat(fragment{last: []int32{0}}, g.particle(root, nil), nil)
	for _, p := range whole.last {
		g.positions[p].final = true
	}
	return g
}

// particle adds p with its counts, inside the counted particle in, if any.
func (g *positionGraph) particle(p *Particle, in *counter) fragment {
	if g.counting && in == nil && rounds(p) > 1 && rounds(p) >= mostRounds(p.Items) {
		return g.counted(p)
	}
	whole := fragment{optional: true}
	var exits []int32 // the ends of the copies after which p may stop
	site, outer := g.site, slices.Clip(g.copies)
	for i := 1; i <= rounds(p) && g.budget >= 0; i++ {
		if g.site = site; i < p.Min {
			g.copies = append(outer, -i)
		} else if rounds(p) > 1 {
			g.copies = append(outer, i)
		}
		round := g.term(p, in)
		if i == rounds(p) && p.Max == decl.Unbounded {
			g.connect(round.last, round.first, plainOp(in))
		}
		// An empty round is the same as none, so no copy needs to be skipped.
		g.connect(whole.last, round.first, plainOp(in))
		if i == 1 {
			whole.first, whole.optional = round.first, round.optional || p.Min == 0
		}
		whole.last = round.last
		if whole.optional || i >= p.Min {
			exits = append(exits, round.last...)
		}
	}
	whole.last, g.copies = exits, outer
	return whole
}

func (g *positionGraph) counted(p *Particle) fragment {
	c := &counter{min: uint64(max(p.Min, 1))}
	if p.Max != decl.Unbounded {
		c.max = uint64(p.Max)
	}
	f := g.term(p, c)
	g.connect(f.last, f.first, increment)
	if f.optional {
		c.min = 1 // empty rounds make up the number
	}
	f.optional = f.optional || p.Min == 0
	return f
}

// term adds one round of p.
func (g *positionGraph) term(p *Particle, in *counter) fragment {
	const positionCost = 32
	g.budget -= positionCost
	var f fragment
	switch p.Kind {
	case decl.Sequence:
		f.optional = true
		for _, item := range p.Items {
			f = g.concat(f, g.particle(item, in), in)
		}
	case decl.Choice:
		for _, item := range p.Items {
			branch := g.particle(item, in)
			f.first = append(f.first, branch.first...)
			f.last = append(f.last, branch.last...)
			f.optional = f.optional || branch.optional
		}
	default:
		g.positions = append(g.positions, position{leaf: p, counter: in, site: g.site, copies: g.copies})
		g.site++
		f.first = []int32{int32(len(g.positions) - 1)}
		f.last = f.first
	}
	return f
}

func (g *positionGraph) concat(a, b fragment, in *counter) fragment {
	g.connect(a.last, b.first, plainOp(in))
	f := fragment{first: a.first, last: b.last, optional: a.optional && b.optional}
	if a.optional {
		f.first = slices.Concat(a.first, b.first)
	}
	if b.optional {
		f.last = slices.Concat(a.last, b.last)
	}
	return f
}

func (g *positionGraph) connect(from, to []int32, op countOp) {
	if g.budget -= len(from) * len(to); g.budget < 0 {
		return
	}
	for _, p := range from {
		follow := slices.Grow(g.positions[p].follow, len(to))
		for _, q := range to {
			follow = append(follow, edge{q, op})
		}
		g.positions[p].follow = follow
	}
}

func plainOp(in *counter) countOp {
	if in != nil {
		return keep
	}
	return restart
}

// rounds returns how many copies of p it takes to write its counts out.
func rounds(p *Particle) int {
	if p.Max == decl.Unbounded {
		return max(p.Min, 1)
	}
	return p.Max
}

func mostRounds(particles []*Particle) int {
	most := 0
	for _, p := range particles {
		most = max(most, rounds(p), mostRounds(p.Items))
	}
	return most
}
