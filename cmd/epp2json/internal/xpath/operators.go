package xpath

import (
	"math"
	"slices"
)

// binary applies one of the operators of [precedence].
func binary(op string, left, right expr) expr {
	e := expr{typ: Boolean, needs: left.needs | right.needs}
	switch op {
	case "or":
		e.eval = func(c context) Value { return boolean(left.eval(c).isTrue() || right.eval(c).isTrue()) }
	case "and":
		e.eval = func(c context) Value { return boolean(left.eval(c).isTrue() && right.eval(c).isTrue()) }
	case ">":
		return binary("<", right, left)
	case ">=":
		return binary("<=", right, left)
	case "=", "!=", "<", "<=":
		e.eval = func(c context) Value { return boolean(c.compare(op, left.eval(c), right.eval(c))) }
		e.span = span(op, left, right)
	default:
		e.typ = Number
		e.eval = func(c context) Value {
			return number(calculate(op, c.toNumber(left.eval(c)), c.toNumber(right.eval(c))))
		}
	}
	return e
}

func calculate(op string, a, b float64) float64 {
	switch op {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "div":
		return a / b
	}
	return math.Mod(a, b)
}

// span returns [expr.span] for a comparison of position() with a number that is the same at each position, or nil.
func span(op string, left, right expr) func(context) (first, last float64) {
	bound := right
	if !left.isPosition {
		bound = left
	}
	if op == "!=" || !left.isPosition && !right.isPosition || bound.typ != Number || bound.needs&^needsSize != 0 {
		return nil
	}
	return func(c context) (first, last float64) {
		switch n := bound.eval(c).Number; {
		case op == "=":
			return math.Ceil(n), math.Floor(n)
		case op == "<" && left.isPosition:
			return 1, math.Ceil(n) - 1
		case op == "<":
			return math.Floor(n) + 1, math.Inf(1)
		case left.isPosition:
			return 1, math.Floor(n)
		default:
			return math.Ceil(n), math.Inf(1)
		}
	}
}

// compare follows section 3.4 of XPath 1.0: a node-set compares true if any of its nodes does.
func (e *evaluation) compare(op string, a, b Value) bool {
	ordered := op[0] == '<'
	switch {
	case a.Type == NodeSet && b.Type == Boolean:
		return e.compare(op, e.as(Boolean, a), b)
	case a.Type == Boolean && b.Type == NodeSet:
		return e.compare(op, a, e.as(Boolean, b))
	case op == "=" && len(a.Nodes) > few && len(b.Nodes) > few:
		texts := map[string]bool{}
		for _, n := range b.Nodes {
			texts[e.Text(n)] = true
		}
		e.work += len(b.Nodes)
		return e.anyText(a, func(v Value) bool { return texts[v.String] })
	case a.Type == NodeSet:
		return e.anyText(a, func(v Value) bool { return e.compare(op, v, b) })
	case b.Type == NodeSet:
		return e.anyText(b, func(v Value) bool { return e.compare(op, a, v) })
	case ordered:
		x, y := e.toNumber(a), e.toNumber(b)
		return x < y || op == "<=" && x == y
	case a.Type == Boolean || b.Type == Boolean:
		return (a.isTrue() == b.isTrue()) == (op == "=")
	case a.Type == Number || b.Type == Number:
		return (e.toNumber(a) == e.toNumber(b)) == (op == "=")
	}
	return (a.String == b.String) == (op == "=")
}

func (e *evaluation) anyText(set Value, holds func(Value) bool) bool {
	return slices.ContainsFunc(set.Nodes, func(n Node) bool {
		e.work++
		return holds(text(e.Text(n)))
	})
}

func union(left, right expr) expr {
	return expr{typ: NodeSet, needs: left.needs | right.needs, eval: func(c context) Value {
		return nodeSet(c.merge([][]Node{left.eval(c).inOrder(), right.eval(c).inOrder()}, unrelated))
	}}
}

// An overlap is what is known of lists to be merged.
type overlap uint8

const (
	unrelated overlap = iota
	sameTail          // once a list repeats a node of those before it, so do the nodes that follow
	sameHead          // likewise, reading backwards
)

// merge returns the nodes of some lists once each. They and the result are in document order.
func (e *evaluation) merge(lists [][]Node, known overlap) (merged []Node) {
	if len(lists) == 1 {
		return lists[0]
	}
	if e.marks == nil {
		e.marks = make([]int, len(e.nodes))
	}
	e.merges++
	for _, list := range lists {
		for i := range list {
			if known == sameHead {
				i = len(list) - 1 - i
			}
			e.work++
			if n := list[i]; e.marks[n] != e.merges {
				e.marks[n], merged = e.merges, append(merged, n)
			} else if known != unrelated {
				break
			}
		}
	}
	slices.Sort(merged)
	return merged
}
