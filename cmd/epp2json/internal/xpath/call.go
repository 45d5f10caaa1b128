package xpath

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A function gets its arguments converted to the types of its parameters.
type function struct {
	name string
	// parameters has a letter for each: Nodes, string, number, boolean, regular expression or any. After the last may
	// stand "?" if it is optional, "." if it then is the context node, or "+" if it repeats.
	parameters string
	result     Type
	needs      needs
	call       func(c context, arguments []Value) Value
}

func (p *parser) call(name string) expr {
	start := p.at
	p.advance(len(name))
	arguments := p.arguments()
	var names []string
	for _, f := range functions() {
		if f.name == name {
			e, err := f.bind(arguments)
			if err != nil {
				p.fail(start, "%s() %v", name, err)
			}
			return e
		}
		names = append(names, f.name)
	}
	p.fail(start, "there is no function %s%s", name, suggest(name, names))
	return expr{}
}

// bind checks the arguments and returns the call.
func (f function) bind(arguments []expr) (expr, error) {
	letters := strings.TrimRight(f.parameters, "?.+")
	switch mark, missing := f.parameters[len(letters):], len(letters)-len(arguments); {
	case missing == 1 && mark == ".":
		arguments = append(arguments, contextNode())
	case missing == 0, missing == 1 && mark == "?", missing < 0 && mark == "+":
	case mark == "+":
		return expr{}, fmt.Errorf("takes at least %d arguments", len(letters))
	case mark != "":
		return expr{}, fmt.Errorf("takes %d or %d arguments", len(letters)-1, len(letters))
	case len(letters) == 1:
		return expr{}, errors.New("takes 1 argument")
	default:
		return expr{}, fmt.Errorf("takes %d arguments", len(letters))
	}
	e := expr{typ: f.result, needs: f.needs, isPosition: f.needs == needsPosition}
	types := make([]Type, len(arguments)) // "as" leaves alone what is to be a node-set
	var pattern *regexp.Regexp
	for i, argument := range arguments {
		e.needs |= argument.needs
		switch letter := letters[min(i, len(letters)-1)]; {
		case letter == 'N' && argument.typ != NodeSet:
			return expr{}, fmt.Errorf("needs a node-set, not %s", argument.typ)
		case letter == 'r' && argument.isLiteral && argument.typ == String:
			var err error
			if pattern, err = regexp.Compile(argument.eval(context{}).String); err != nil {
				return expr{}, fmt.Errorf("has a bad pattern: %w", err)
			}
			fallthrough
		case letter == 's' || letter == 'r':
			types[i] = String
		case letter == 'n':
			types[i] = Number
		case letter == 'b':
			types[i] = Boolean
		}
	}
	patternAt := strings.IndexByte(letters, 'r')
	e.eval = func(c context) Value {
		values := make([]Value, len(arguments))
		for i, argument := range arguments {
			values[i] = c.as(types[i], argument.eval(c))
		}
		if pattern != nil {
			c.pattern = pattern
		} else if patternAt >= 0 && !c.compile(values[patternAt].String) {
			c.err = fmt.Errorf("%s() has a bad pattern", f.name) // which may be text of the message
			return Value{Type: f.result}
		}
		return f.call(c, values)
	}
	return e, nil
}

// compile sets the pattern for the function that is about to be called.
func (e *evaluation) compile(pattern string) bool {
	if e.pattern == nil || e.pattern.String() != pattern {
		e.pattern, _ = regexp.Compile(pattern)
	}
	return e.pattern != nil
}
