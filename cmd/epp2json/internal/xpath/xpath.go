// Package xpath evaluates XPath 1.0.
//
// It also has six functions of XPath 2.0 (ends-with, lower-case, matches, replace, reverse and string-join) and its
// steps in parentheses, as in a/(b, c). There are no variables. A name without a prefix matches the nodes that have
// none, so the maker of a [Document] decides what becomes of a default namespace.
package xpath

import "regexp"

// An Expr is a compiled expression. It is safe for concurrent use.
type Expr struct {
	root           expr
	steps, cached  int // how many slots an evaluation needs for each
	usesNamespaces bool
}

// UsesNamespaceAxis reports whether the expression needs a document with namespace nodes, which are many.
func (e *Expr) UsesNamespaceAxis() bool { return e.usesNamespaces }

// Evaluate returns the expression's value at the root of d. namespace gives the URI for each prefix that it uses.
// All faults are found by [Compile], except in a regular expression that is not a literal.
func (e *Expr) Evaluate(d *Document, namespace func(prefix string) string) (Value, error) {
	run := e.start(d, namespace)
	v := e.root.eval(context{run, root, 1, 1})
	v.Nodes = v.inOrder()
	return v, run.err
}

func (e *Expr) start(d *Document, namespace func(prefix string) string) *evaluation {
	return &evaluation{Document: d, namespace: namespace, found: make([]found, e.steps), cached: make([]*Value, e.cached)}
}

// An evaluation is all that changes while an expression runs.
type evaluation struct {
	*Document
	namespace func(prefix string) string

	found   []found  // by step
	cached  []*Value // of the parts of predicates that are the same for every node
	pattern *regexp.Regexp
	marks   []int // for each node, the last merge that took it
	merges  int

	work int // counts the nodes handled, by which tests tell linear from quadratic
	err  error
}

// A context is what an expression is evaluated against (XPath 1.0, section 1).
type context struct {
	*evaluation
	node           Node
	position, size int
}

// needs is the set of the parts of its context that an expression reads.
type needs uint8

const (
	needsNode needs = 1 << iota
	needsPosition
	needsSize
)

// An expr is a part of an expression. Without variables, its type is known beforehand.
type expr struct {
	typ   Type
	needs needs
	eval  func(context) Value

	isLiteral  bool
	isPosition bool // it is position()
	// span, if set, gives the first and last position at which the expression is true, from the size alone.
	span func(context) (first, last float64)
}

func literal(v Value) expr {
	return expr{typ: v.Type, isLiteral: true, eval: func(context) Value { return v }}
}
