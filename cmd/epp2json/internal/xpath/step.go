package xpath

// A step is one of a location path.
type step struct {
	axis axis
	test nodeTest
	// The predicates that read nothing but the node, up to the first that does; then that and the rest.
	leading, positional []expr
	slot                int // in evaluation.found
}

// A nodeTest is a name, or else a type of node.
type nodeTest struct {
	prefix, local string // local may be "*"
	nodeType      string
}

func (s *step) addPredicate(p expr) {
	if s.positional == nil && p.needs&^needsNode == 0 {
		s.leading = append(s.leading, p)
	} else {
		s.positional = append(s.positional, p)
	}
}

// accepts reports whether a node passes the step's test and its leading predicates.
func (e *evaluation) accepts(s *step, n Node) bool {
	if e.work++; !e.passes(s, &e.nodes[n]) {
		return false
	}
	for _, p := range s.leading {
		if !p.eval(context{evaluation: e, node: n}).isTrue() {
			return false
		}
	}
	return true
}

func (e *evaluation) passes(s *step, n *node) bool {
	switch t := &s.test; {
	case t.nodeType != "":
		return t.nodeType == "node" || t.nodeType == "text" && n.kind == Text
	case n.kind != s.axis.principal() || t.local != "*" && t.local != n.Local:
		return false
	case t.prefix == "":
		return t.local == "*" || n.Prefix == ""
	}
	f := &e.found[s.slot]
	if !f.resolved {
		f.uri, f.resolved = e.namespace(s.test.prefix), true
	}
	return n.URI == f.uri
}

// take returns the nodes that the step reaches from any of some others.
func (s *step) take(e *evaluation, from []Node) []Node {
	known := unrelated
	if s.positional == nil {
		if known = sameTail; s.axis.isReverse() {
			known = sameHead
		}
		if s.axis == preceding && len(from) > 1 {
			from = from[len(from)-1:] // what precedes the others precedes the last
		}
	}
	var lists [][]Node
	for _, n := range from {
		e.work++
		if nodes := e.filter(e.along(s, n), s.positional, s.axis.isReverse()); len(nodes) > 0 {
			lists = append(lists, nodes)
		}
	}
	if len(lists) == 0 {
		return nil
	}
	return e.merge(lists, known)
}

// filter returns the nodes for which each predicate in turn holds.
func (e *evaluation) filter(l list, predicates []expr, backwards bool) []Node {
	for _, p := range predicates {
		c := context{evaluation: e, size: l.len()}
		var kept []Node
		if p.span != nil {
			kept = l.span(p, c, backwards)
		} else {
			for i, n := range l.piece(0, c.size) {
				if c.node, c.position = n, i+1; backwards {
					c.position = c.size - i
				}
				if e.work++; p.eval(c).isTrue() {
					kept = append(kept, n)
				}
			}
		}
		l = list{nodes: kept}
	}
	return l.piece(0, l.len())
}

// span applies a predicate that has a span, without a look at any node.
func (l list) span(p expr, c context, backwards bool) []Node {
	first, last := p.span(c)
	first, last = max(first, 1), min(last, float64(c.size))
	switch {
	case !(first <= last): // or NaN
		return nil
	case backwards:
		return l.piece(c.size-int(last), c.size-int(first)+1)
	}
	return l.piece(int(first)-1, int(last))
}

// then returns the path that goes on from a node-set with a step.
func (from expr) then(s *step) expr {
	return expr{typ: NodeSet, needs: from.needs, eval: func(c context) Value {
		return nodeSet(s.take(c.evaluation, from.eval(c).inOrder()))
	}}
}

// thenEach returns the path that evaluates another at each node of a node-set.
func (from expr) thenEach(path expr) expr {
	return expr{typ: NodeSet, needs: from.needs, eval: func(c context) Value {
		nodes := from.eval(c).inOrder()
		lists := make([][]Node, len(nodes))
		for i, n := range nodes {
			lists[i] = path.eval(context{c.evaluation, n, i + 1, len(nodes)}).inOrder()
		}
		return nodeSet(c.merge(lists, unrelated))
	}}
}

// where returns a node-set filtered by predicates.
func (from expr) where(predicates []expr) expr {
	return expr{typ: NodeSet, needs: from.needs, eval: func(c context) Value {
		return nodeSet(c.filter(list{nodes: from.eval(c).Nodes}, predicates, false))
	}}
}

func rootNode() expr { return literal(nodeSet([]Node{root})) }

func contextNode() expr {
	return expr{typ: NodeSet, needs: needsNode, eval: func(c context) Value { return nodeSet([]Node{c.node}) }}
}

func contextPosition() expr {
	return expr{typ: Number, needs: needsPosition, isPosition: true, eval: func(c context) Value { return number(float64(c.position)) }}
}
