package grammar

import "slices"

// This file serves error messages, and may allocate.

// maxSearch bounds the states that one search for missing children visits.
const maxSearch = 256

// Expected returns what may follow in state s.
func (c *Content) Expected(s State) []Term {
	var terms []Term
	for symbol := range c.children {
		if _, term := c.step(s, symbol); term != nil && !slices.Contains(terms, *term) {
			terms = append(terms, *term)
		}
	}
	return terms
}

// MissingBefore returns the fewest children whose addition in state s lets
// the named child follow, each as a list of alternatives, and the state after
// them. It returns nil if it finds none.
func (c *Content) MissingBefore(s State, ns *Namespace, local []byte) ([][]Term, State) {
	symbol := c.symbol(ns, local)
	if symbol < 0 || c.members != nil {
		return nil, s
	}
	return c.shortestWay(s, func(s State) bool {
		_, term := c.step(s, symbol)
		return term != nil
	})
}

// MissingAtEnd is like MissingBefore for the end of the children.
func (c *Content) MissingAtEnd(s State) [][]Term {
	if c.members != nil {
		return c.missingMembers(s)
	}
	missing, _ := c.shortestWay(s, c.Accepts)
	return missing
}

func (c *Content) shortestWay(from State, goal func(State) bool) ([][]Term, State) {
	// Breadth first, up to the end of the first layer that holds a goal.
	queue, depth, length := []State{from}, map[State]int{from: 0}, -1
	for i := 0; i < len(queue) && len(queue) < maxSearch && length < 0; i++ {
		if goal(queue[i]) {
			length = depth[queue[i]]
			break
		}
		for symbol := range c.children {
			next, _ := c.step(queue[i], symbol)
			if _, seen := depth[next]; !seen {
				depth[next] = depth[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	if length <= 0 {
		return nil, from
	}

	// Backwards, to keep the states that lie on a shortest way.
	useful := map[State]bool{}
	onward := func(s State) (terms []Term, first State) {
		for symbol := range c.children {
			next, term := c.step(s, symbol)
			if useful[next] && depth[next] == depth[s]+1 && !slices.Contains(terms, *term) {
				if terms = append(terms, *term); len(terms) == 1 {
					first = next
				}
			}
		}
		return terms, first
	}
	for _, s := range slices.Backward(queue) {
		if depth[s] == length {
			useful[s] = goal(s)
		} else if terms, _ := onward(s); terms != nil {
			useful[s] = true
		}
	}

	way := make([][]Term, length)
	for i := range way {
		way[i], from = onward(from)
	}
	return way, from
}
