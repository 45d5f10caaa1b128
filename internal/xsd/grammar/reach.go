package grammar

// A NameSet is a set of children's names. Past 64 names in a model it may hold some that were not added.
type NameSet uint64

// NameSet returns the set of one name, for which the model must have a place.
func (c *Content) NameSet(ns *Namespace, local []byte) NameSet {
	return 1 << (c.symbol(ns, local) % 64)
}

// StillAllowed returns every name that may come at some point after state s, and perhaps more.
// It lets a search for an order drop a dead end early. The model must be Tangled.
func (c *Content) StillAllowed(s State) NameSet {
	c.reachOnce.Do(c.computeReach)
	return c.reach[s.node]
}

func (c *Content) computeReach() {
	c.reach = make([]NameSet, len(c.nodes))
	for changed := true; changed; {
		changed = false
		// Most moves lead forward, so going backward settles in few rounds.
		for from := len(c.nodes) - 1; from >= 0; from-- {
			names := c.reach[from]
			for symbol, m := range c.moves[from*len(c.children):][:len(c.children)] {
				if m.op == blocked {
					continue
				}
				names |= 1<<(symbol%64) | c.reach[m.node]
				if m.op != uncounted {
					names |= c.reach[m.node+enough] | c.reach[m.node+full]
				}
			}
			changed = changed || names != c.reach[from]
			c.reach[from] = names
		}
	}
}
