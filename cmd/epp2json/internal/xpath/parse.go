package xpath

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// maxDepth bounds the nesting of brackets, and with it the parser's stack.
const maxDepth = 1000

// precedence lists the binary operators but "|", the loosest first.
var precedence = [...][]string{{"or"}, {"and"}, {"=", "!="}, {"<=", "<", ">=", ">"}, {"+", "-"}, {"*", "div", "mod"}}

type parser struct {
	scanner
	Expr
	depth int
}

// Compile parses an expression and checks its types. An error counts characters from 1.
func Compile(expression string) (*Expr, error) {
	p := parser{scanner: scanner{src: expression}}
	p.advance(0)
	if p.root = p.expression(); p.rest() != "" {
		p.expected("an operator or the end")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &p.Expr, nil
}

func (p *parser) expression() expr {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.at, "the brackets nest more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()
	return p.operation(0)
}

func (p *parser) operation(level int) expr {
	if level == len(precedence) {
		return p.negation()
	}
	e := p.operation(level + 1)
	for {
		i := slices.IndexFunc(precedence[level], p.accept)
		if i < 0 {
			return e
		}
		e = p.once(binary(precedence[level][i], e, p.operation(level+1)))
	}
}

// once spares a predicate working out for each node what is the same for all.
func (p *parser) once(e expr) expr {
	if e.needs != 0 || e.isLiteral {
		return e
	}
	slot, eval := p.cached, e.eval
	p.cached++
	e.eval = func(c context) Value {
		if c.cached[slot] == nil {
			c.cached[slot] = new(eval(c))
		}
		return *c.cached[slot]
	}
	return e
}

func (p *parser) negation() expr {
	signs, factor := 0, 1.0
	for p.accept("-") {
		signs, factor = signs+1, -factor
	}
	if signs == 0 {
		return p.union()
	}
	return binary("*", literal(number(factor)), p.union())
}

func (p *parser) union() expr {
	e := p.path()
	for at := p.at; p.accept("|"); at = p.at {
		e = p.once(union(p.wantNodes(e, at, `"|"`), p.wantNodes(p.path(), at, `"|"`)))
	}
	return e
}

func (p *parser) wantNodes(e expr, at int, user string) expr {
	if e.typ != NodeSet {
		p.fail(at, "%s needs a node-set, not %s", user, e.typ)
	}
	return e
}

func (p *parser) path() expr {
	if p.sees("/") {
		if after := p.scanner; !p.sees("//") && after.accept("/") && !after.seesStep() {
			p.scanner = after
			return rootNode()
		}
		return p.moreSteps(rootNode())
	}
	start := p.at
	e, ok := p.primary()
	if !ok {
		if !p.seesStep() {
			p.expected("a path or a value")
		}
		return p.moreSteps(p.step(contextNode(), false))
	}
	if p.sees("[") {
		e = p.once(p.wantNodes(e, start, "a predicate").where(p.predicates()))
	}
	if p.sees("/") {
		e = p.moreSteps(p.wantNodes(e, start, `"/"`))
	}
	return e
}

func (s *scanner) seesStep() bool {
	return nameLength(s.rest()) > 0 || slices.ContainsFunc([]string{".", "@", "*", "("}, s.sees)
}

func (p *parser) primary() (_ expr, ok bool) {
	switch digits, word := numberLength(p.rest()), p.wordBefore("("); {
	case digits > 0:
		e := literal(number(parseNumber(p.rest()[:digits])))
		p.advance(digits)
		return e, true
	case p.seesString():
		return literal(text(p.string())), true
	case p.accept("("):
		defer p.expect(")")
		return p.expression(), true
	case word != "" && !isNodeType(word):
		return p.once(p.call(word)), true
	case p.sees("$"):
		p.fail(p.at, "there are no variables")
	}
	return expr{}, false
}

func isNodeType(word string) bool {
	return word == "node" || word == "text" || word == "comment" || word == "processing-instruction"
}

func (p *parser) moreSteps(e expr) expr {
	for {
		deep := p.accept("//")
		if !deep && !p.accept("/") {
			return p.once(e)
		}
		e = p.step(e, deep)
	}
}

// step reads the step that follows a path, after "//" if deep.
func (p *parser) step(from expr, deep bool) expr {
	anyNode := nodeTest{nodeType: "node"}
	below := from
	if deep {
		below = from.then(p.newStep(descendantOrSelf, anyNode))
	}
	var s *step
	switch {
	case p.sees("("):
		return below.thenEach(p.alternatives())
	case p.accept(".."):
		s = p.newStep(parent, anyNode)
	case p.accept("."):
		s = p.newStep(self, anyNode)
	default:
		s = p.newStep(p.axis(), p.nodeTest())
	}
	for _, predicate := range p.predicates() {
		s.addPredicate(predicate)
	}
	if deep && s.axis == child && s.positional == nil {
		s.axis = descendant // the same nodes, without a step from each node of the document
		return from.then(s)
	}
	return below.then(s)
}

func (p *parser) newStep(a axis, test nodeTest) *step {
	p.steps++
	p.usesNamespaces = p.usesNamespaces || a == namespace
	return &step{axis: a, test: test, slot: p.steps - 1}
}

// alternatives reads a step such as (b, c)[1].
func (p *parser) alternatives() expr {
	start := p.at
	e := literal(nodeSet(nil))
	for _, path := range p.arguments() {
		e = union(e, p.wantNodes(path, start, "a step"))
	}
	return e.where(p.predicates())
}

func (p *parser) axis() axis {
	if p.accept("@") {
		return attribute
	}
	word := p.wordBefore("::")
	if word == "" {
		return child
	}
	a := slices.Index(axisNames[:], word)
	if a < 0 {
		p.fail(p.at, "there is no axis %s%s", word, suggest(word, axisNames[:]))
		return child
	}
	p.advance(len(word))
	p.expect("::")
	return axis(a)
}

func suggest(word string, known []string) string {
	if near := fault.Nearest(word, known); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}

func (p *parser) nodeTest() nodeTest {
	word := p.wordBefore("(")
	if word == "" {
		prefix, local := p.name()
		return nodeTest{prefix: prefix, local: local}
	}
	if !isNodeType(word) {
		p.fail(p.at, "a function cannot be a step; put the path inside it, as in %s(a/b)", word)
		return nodeTest{}
	}
	p.advance(len(word))
	if p.expect("("); word == "processing-instruction" && p.seesString() {
		p.string()
	}
	p.expect(")")
	return nodeTest{nodeType: word}
}

func (p *parser) predicates() (predicates []expr) {
	for p.accept("[") {
		e := p.expression()
		if e.typ == Number {
			e = binary("=", contextPosition(), e)
		}
		p.expect("]")
		predicates = append(predicates, e)
	}
	return predicates
}

func (p *parser) arguments() (arguments []expr) {
	if p.expect("("); p.accept(")") {
		return nil
	}
	for more := true; more; more = p.accept(",") {
		arguments = append(arguments, p.expression())
	}
	p.expect(")")
	return arguments
}
