// Package jsonedit reads and edits the JSON form of a message by gjson paths.
//
// It takes a path apart and hands gjson and sjson one step at a time, because
// the JSON form means more than they know: '@' and '#' start keys, a name may
// hold dots, one value may stand where an array could, and a string is an
// element that can be given attributes. All input must be valid JSON.
package jsonedit

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

const (
	textKey  = "#text"
	orderKey = "#order"
)

type stepKind int

const (
	keyStep   stepKind = iota
	indexStep          // 0, 1, ... or -1
	everyStep          // #
	firstStep          // #(condition)
	whereStep          // #(condition)#

	// The rest are for reading only.
	wildcardStep // * and ?
	objectStep   // {a,b}
	arrayStep    // [a,b]
	modifierStep // @keys
)

type step struct {
	kind   stepKind
	text   string // a key without its escapes, or an expression for gjson
	index  int
	fields []field
}

// A Path selects a value.
type Path struct {
	steps []step
	piped *Path // what follows the first '|'
}

// ParsePath reads a path in gjson's syntax. Modifiers come only first, after '|'
// or after another, so that an attribute named like one, such as @group, is
// otherwise the attribute.
func ParsePath(path string) (Path, error) { return parsePath(path, true) }

func parsePath(path string, mayModify bool) (Path, error) {
	var p Path
	for {
		end, err := indexOutside(path, ".|")
		if err != nil {
			return Path{}, err
		}
		if end == 0 {
			return Path{}, errors.New("the path has an empty key")
		}
		s := step{kind: modifierStep, text: path[:end]}
		if mayModify = mayModify && isModifier(s.text); !mayModify {
			if s, err = parseStep(s.text); err != nil {
				return Path{}, err
			}
		}
		p.steps = append(p.steps, s)
		if end == len(path) {
			return p, nil
		}
		if path[end] == '|' {
			piped, err := parsePath(path[end+1:], true)
			p.piped = &piped
			return p, err
		}
		path = path[end+1:]
	}
}

// indexOutside returns the index of the first of chars that is neither escaped
// nor in brackets or quotes, or else len(s).
func indexOutside(s, chars string) (int, error) {
	depth, quoted := 0, false
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i++
		case c == '"' && (depth > 0 || chars == ","):
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			if depth--; depth < 0 {
				return 0, fmt.Errorf("the path has a %q that closes nothing", c)
			}
		case depth == 0 && strings.IndexByte(chars, c) >= 0:
			return i, nil
		}
	}
	if depth > 0 {
		return 0, errors.New("the path has a bracket or quote that is not closed")
	}
	return len(s), nil
}

func parseStep(text string) (step, error) {
	if n, err := strconv.Atoi(text); err == nil && (text == "-1" || text[0] != '-' && text[0] != '+') {
		return step{kind: indexStep, text: text, index: n}, nil
	}
	switch first, last := text[0], text[len(text)-1]; {
	case text == "#":
		return step{kind: everyStep}, nil
	case strings.HasPrefix(text, "#(") && strings.HasSuffix(text, ")#"):
		return step{kind: whereStep, text: escapeKeys(text)}, nil
	case strings.HasPrefix(text, "#("):
		return step{kind: firstStep, text: escapeKeys(text)}, nil
	case first == '{' && last == '}':
		fields, err := parseFields(text[1 : len(text)-1])
		return step{kind: objectStep, fields: fields}, err
	case first == '[' && last == ']':
		fields, err := parseFields(text[1 : len(text)-1])
		return step{kind: arrayStep, fields: fields}, err
	case strings.ContainsAny(text, "*?"):
		return step{kind: wildcardStep, text: escapeKeys(text)}, nil
	}
	return step{kind: keyStep, text: strings.ReplaceAll(text, `\`, "")}, nil // no name holds a backslash
}

// escapeKeys escapes the '@' and '#' that start keys in an expression for gjson.
func escapeKeys(expr string) string {
	var b strings.Builder
	quoted := false
	for i := 0; i < len(expr); i++ {
		switch c := expr[i]; {
		case c == '\\' && i+1 < len(expr):
			b.WriteByte(c)
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '@' && !(i > 0 && expr[i-1] == '|' && isModifier(expr[i:])),
			strings.HasPrefix(expr[i:], textKey), strings.HasPrefix(expr[i:], orderKey):
			b.WriteByte('\\')
		}
		b.WriteByte(expr[i])
	}
	return b.String()
}

func isModifier(s string) bool {
	if end := strings.IndexAny(s, ".|:,)]}"); end >= 0 {
		s = s[:end]
	}
	name, ok := strings.CutPrefix(s, "@")
	return ok && gjson.ModifierExists(name, nil)
}

// A member is what a path names in an object. Its value may not exist.
type member struct {
	key      string
	value    gjson.Result
	repeated bool   // the object has the key twice
	rest     []step // the steps that remain
}

// findMember looks up the first step in object. If there is no such key, it
// tries the steps after it as further parts of a name with dots.
func findMember(object gjson.Result, steps []step) member {
	key := steps[0].text
	for n := 1; ; n++ {
		m := member{key: key, rest: steps[n:]}
		object.ForEach(func(k, v gjson.Result) bool {
			if k.Str == key {
				m.value, m.repeated = v, m.value.Exists()
			}
			return !m.repeated
		})
		if m.value.Exists() {
			return m
		}
		if n == len(steps) || steps[n].kind > indexStep {
			return member{key: steps[0].text, rest: steps[1:]}
		}
		key += "." + steps[n].text
	}
}

// items returns the elements that a value stands for: none, itself, or those of an array.
func items(v gjson.Result) []gjson.Result {
	switch {
	case !v.Exists():
		return nil
	case v.IsArray():
		return v.Array()
	}
	return []gjson.Result{v}
}

// selects reports whether a step with '#' takes item.
func (s step) selects(item gjson.Result) bool {
	return s.kind == everyStep || gjson.Get("["+item.Raw+"]", strings.TrimSuffix(s.text, "#")).Exists()
}

func array(raws []string) string { return "[" + strings.Join(raws, ",") + "]" }
