package datatype

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	// maxPatternSize bounds a pattern with its counts written out, and with it the memory to match it.
	maxPatternSize = 200_000
	// maxPatternDepth bounds the nesting of groups and of subtractions.
	maxPatternDepth = 100
)

// An expression is a parsed pattern: alternatives, each a sequence of pieces.
type expression [][]piece

// A piece is a class or a group, repeated from least to most times.
type piece struct {
	class       *class
	group       expression
	least, most int // most may be Unlimited
}

// size estimates how many states e compiles to. It stops counting past maxPatternSize.
func (e expression) size() int {
	total := int64(len(e))
	for _, branch := range e {
		for _, p := range branch {
			copies := p.most
			if copies == Unlimited {
				copies = p.least + 1
			}
			total = min(total+int64(copies)*int64(p.group.size()+1), maxPatternSize+1)
		}
	}
	return int(total)
}

// parsePattern reads a regular expression of XSD (part 2, appendix F).
func parsePattern(source string) (expression, error) {
	p := patternParser{text: []rune(source)}
	e := p.expression(0)
	switch {
	case p.peek(0) != endOfPattern:
		p.fail("a ) closes no group")
	case p.err == nil && e.size() > maxPatternSize:
		p.err = fmt.Errorf("a pattern that repeats to more than %d characters is not supported", maxPatternSize)
	}
	return e, p.err
}

const endOfPattern = -1

// A patternParser keeps its first error, and from then on sees only the end of the pattern.
type patternParser struct {
	text []rune
	pos  int
	err  error
}

func (p *patternParser) fail(cause string) {
	if p.err == nil {
		p.err = fmt.Errorf("not a regular expression of XSD: %s, near character %d", cause, max(p.pos, 1))
	}
}

func (p *patternParser) peek(ahead int) rune {
	if p.err != nil || p.pos+ahead >= len(p.text) {
		return endOfPattern
	}
	return p.text[p.pos+ahead]
}

func (p *patternParser) next() rune {
	r := p.peek(0)
	if r != endOfPattern {
		p.pos++
	}
	return r
}

func (p *patternParser) accept(r rune) bool { return p.peek(0) == r && p.next() == r }

func (p *patternParser) expect(r rune) {
	if !p.accept(r) {
		p.fail("a " + string(r) + " is missing")
	}
}

func (p *patternParser) expression(depth int) expression {
	if depth > maxPatternDepth {
		p.fail("groups nest too deeply")
	}
	e := expression{nil}
	for p.peek(0) != endOfPattern && p.peek(0) != ')' {
		if p.accept('|') {
			e = append(e, nil)
			continue
		}
		next := p.atom(depth)
		next.least, next.most = p.quantifier()
		e[len(e)-1] = append(e[len(e)-1], next)
	}
	return e
}

func (p *patternParser) atom(depth int) piece {
	switch r := p.next(); r {
	case '(':
		group := p.expression(depth + 1)
		p.expect(')')
		return piece{group: group}
	case '[':
		return piece{class: p.bracket(depth)}
	case '.':
		return piece{class: &class{ranges: []runeRange{{'\n', '\n'}, {'\r', '\r'}}, negated: true}}
	case '\\':
		escaped, c := p.escape()
		if c == nil {
			c = singleton(escaped)
		}
		return piece{class: c}
	case '?', '*', '+':
		p.fail("a " + string(r) + " has nothing to repeat")
	case ']':
		p.fail("a ] closes no class")
	default:
		return piece{class: singleton(r)}
	}
	return piece{}
}

func (p *patternParser) quantifier() (least, most int) {
	switch {
	case p.accept('?'):
		return 0, 1
	case p.accept('*'):
		return 0, Unlimited
	case p.accept('+'):
		return 1, Unlimited
	case !p.accept('{'):
		return 1, 1
	}
	least = p.count()
	most = least
	if p.accept(',') {
		if most = Unlimited; p.peek(0) != '}' {
			most = p.count()
		}
	}
	p.expect('}')
	if least > most {
		p.fail("a count runs backwards")
	}
	return least, most
}

func (p *patternParser) count() int {
	start := p.pos
	for '0' <= p.peek(0) && p.peek(0) <= '9' {
		p.pos++
	}
	if p.pos == start {
		p.fail("a count is missing")
	}
	n, _ := strconv.Atoi(string(p.text[start:p.pos])) // on overflow, the largest int
	return min(n, maxPatternSize+1)
}

// escape reads what follows a backslash: one character, or else a class.
func (p *patternParser) escape() (rune, *class) {
	r := p.next()
	var c *class
	switch {
	case r == 'n':
		return '\n', nil
	case r == 'r':
		return '\r', nil
	case r == 't':
		return '\t', nil
	case strings.ContainsRune(`\|.?*+(){}-[]^`, r):
		return r, nil
	case strings.ContainsRune("!\"#$%&',/:;<=>@_`~ ", r): // XSD lacks these escapes, but schemas borrow them from other dialects
		return r, nil
	case r == 'p' || r == 'P':
		c = p.property()
	case r < unicode.MaxASCII:
		c = escapeClass(unicode.ToLower(r))
	}
	if c == nil {
		p.fail("unknown escape")
		return 0, nil
	}
	c.negated = unicode.IsUpper(r)
	return 0, c
}

func (p *patternParser) property() *class {
	p.expect('{')
	length := slices.Index(p.text[p.pos:], '}')
	if length < 0 {
		p.fail("a } is missing")
		return nil
	}
	name := string(p.text[p.pos : p.pos+length])
	p.pos += length + 1
	c := propertyClass(name)
	if c == nil {
		p.fail("unknown Unicode category or block " + strconv.Quote(name))
	}
	return c
}

// bracket reads what follows a [, up to and including its ].
func (p *patternParser) bracket(depth int) *class {
	if depth > maxPatternDepth {
		p.fail("classes nest too deeply")
	}
	c := &class{negated: p.accept('^')}
	for c.minus == nil {
		p.classMember(c)
		if p.peek(0) == ']' || p.peek(0) == endOfPattern {
			break
		}
		if p.peek(0) == '-' && p.peek(1) == '[' {
			p.pos += 2
			c.minus = p.bracket(depth + 1)
		}
	}
	p.expect(']')
	return c
}

// classMember adds a character, a range or an escape to c. A hyphen that cannot make a
// range stands for itself anywhere: XSD 1.0 is unclear on that, and schemas rely on it.
func (p *patternParser) classMember(c *class) {
	first, escaped := p.classCharacter()
	if escaped != nil {
		c.add(escaped)
		return
	}
	last := first
	if after := p.peek(1); p.peek(0) == '-' && after != ']' && after != '[' && (after != '-' || p.peek(2) != '[') {
		p.pos++
		if last, escaped = p.classCharacter(); escaped != nil || last < first {
			p.fail("a range must run upwards between two characters")
		}
	}
	c.ranges = append(c.ranges, runeRange{first, last})
}

func (p *patternParser) classCharacter() (rune, *class) {
	r := p.next()
	switch r {
	case '\\':
		return p.escape()
	case endOfPattern:
		p.fail("a ] is missing")
	case '[', ']':
		p.fail("a " + string(r) + " in a class needs a backslash")
	}
	return r, nil
}
