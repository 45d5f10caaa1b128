package jsonedit

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// ParsePath reads a path in gjson's syntax, or one that starts like a JSONPath or a jq filter. It refuses a path that
// no message could match.
//
// Modifiers come only first, after '|' or after another, so that an attribute named like one, such as @group, is
// otherwise the attribute.
func ParsePath(path string) (Path, error) {
	p, err := parser{}.whole(path)
	if err == nil && len(p.steps) > 0 && p.steps[0].kind == keyStep && p.steps[0].text[0] == '@' {
		return Path{}, errors.New("the path must start with the root element")
	}
	p.fromError = strings.HasPrefix(path, "$")
	return p, err
}

// A parser is what holds at some place in a path.
type parser struct {
	anyKey bool // keys need not come from XML
	rooted bool // the path started with "$" or ".", so .[0] is a subscript and no multipath
}

func (r parser) whole(path string) (Path, error) {
	rest, dollar := strings.CutPrefix(path, "$")
	rest, dot := strings.CutPrefix(rest, ".")
	if !dot && !(dollar && (rest == "" || rest[0] == '[')) {
		return r.path(path, true)
	}
	if r.rooted = true; rest == "" {
		return Path{}, nil
	}
	rest, piped := strings.CutPrefix(rest, "|")
	return r.path(rest, piped)
}

func (r parser) path(path string, mayModify bool) (Path, error) {
	var p Path
	for {
		end, err := indexOutside(path, ".|")
		if err != nil {
			return Path{}, err
		}
		if end == 0 {
			return Path{}, errors.New("the path has an empty key; --xpath can search at any depth")
		}
		steps := []step{{kind: modifierStep, text: path[:end]}}
		if mayModify = mayModify && isModifier(path[:end]); !mayModify {
			if steps, err = r.segment(path[:end]); err != nil {
				return Path{}, err
			}
		}
		for _, s := range steps {
			if err := r.check(s, p.steps); err != nil {
				return Path{}, err
			}
			p.steps, r.anyKey = append(p.steps, s), r.anyKey || s.kind >= objectStep // these make keys of their own
		}
		if end == len(path) {
			return p, nil
		}
		if path[end] == '|' {
			piped, err := r.piped(path[end+1:])
			p.piped = &piped
			return p, err
		}
		path = path[end+1:]
	}
}

// piped reads what follows a '|'. In jq, a word there is a function and no key.
func (r parser) piped(path string) (Path, error) {
	switch {
	case r.rooted && strings.HasPrefix(path, "."):
		return r.whole(path)
	case r.rooted && xmlscan.IsName([]byte(path)):
		return Path{}, fmt.Errorf("there are no functions of jq; write |.%s for a key, |# for the length, or |@keys", path)
	}
	return r.path(path, true)
}

// check refuses a key that the JSON form of XML cannot have after some steps.
func (r parser) check(s step, before []step) error {
	if r.anyKey || s.kind != keyStep && s.kind != wildcardStep || s.text == textKey || s.text == orderKey {
		return nil
	}
	name := strings.TrimPrefix(s.text, "@")
	if s.kind == wildcardStep {
		name = strings.NewReplacer(`\`, "", "@", "", "#", "", "*", "a", "?", "a").Replace(s.text)
	}
	if n := len(before); n > 0 && before[n-1].kind <= indexStep {
		if last := before[n-1].text; last == textKey || last == orderKey {
			return fmt.Errorf("%s has no keys", last)
		}
		if name != "" {
			name = "a" + name // it may be what follows a dot in a name
		}
	}
	switch {
	case xmlscan.IsName([]byte(name)):
		return nil
	case strings.Contains(name, "/"):
		return errors.New("a path has dots between its keys; for XPath, use --xpath")
	}
	return fmt.Errorf("%+q is no XML name, so no message has that key", s.text)
}

// segment reads what stands between two dots: a step, subscripts, or both.
func (r parser) segment(text string) (steps []step, err error) {
	if r.rooted && text[0] == '[' {
		if steps, err := subscripts(text); err == nil {
			return steps, nil
		}
	}
	end, _ := indexOutside(text, "[")
	if end == 0 {
		end = len(text)
	}
	s, err := r.step(text[:end])
	if err != nil {
		return nil, err
	}
	steps, err = subscripts(text[end:])
	return append([]step{s}, steps...), err
}

// subscripts reads the likes of [0]['a:b'][].
func subscripts(text string) (steps []step, err error) {
	for text != "" {
		if text[0] != '[' {
			return nil, fmt.Errorf("%+q follows a subscript without a dot", text)
		}
		inside, rest, _ := strings.Cut(text[1:], "]")
		s := step{kind: whereStep}
		if key, after, ok := unquote(text[1:]); ok && key != "" && strings.HasPrefix(after, "]") {
			s, rest = step{text: key}, after[1:]
		} else if isInteger(inside) {
			s, err = index(inside)
		} else if inside != "" && inside != "*" {
			err = errors.New(`brackets take an index or a key in quotes; write a condition as in a.#(@s=="ok")`)
		}
		if err != nil {
			return nil, err
		}
		steps, text = append(steps, s), rest
	}
	return steps, nil
}

func isInteger(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil && text[0] != '+'
}

func index(text string) (step, error) {
	n, _ := strconv.Atoi(text)
	if n < -1 {
		return step{}, errors.New("the only index that counts from the end is -1")
	}
	return step{kind: indexStep, text: text, index: n}, nil
}

func (r parser) step(text string) (s step, err error) {
	if key, rest, ok := unquote(text); ok && key != "" && rest == "" {
		return step{text: key}, nil
	}
	switch first, last := text[0], text[len(text)-1]; {
	case isInteger(text):
		return index(text)
	case text == "#":
		s.kind = everyStep
	case strings.HasPrefix(text, "#("):
		end := strings.LastIndexByte(text, ')')
		if s.kind = firstStep; text[end+1:] == "#" {
			s.kind = whereStep
		} else if last != ')' {
			return s, fmt.Errorf("%+q follows the condition without a dot", text[end+1:])
		}
		s.test, err = r.condition(text[2:max(2, end)])
	case first == '{' && last == '}', first == '[' && last == ']':
		if s.kind = objectStep; first == '[' {
			s.kind = arrayStep
		}
		s.fields, err = r.fields(text[1 : len(text)-1])
	case strings.ContainsAny(text, "*?"):
		s.kind, s.text = wildcardStep, text
		if first == '@' || first == '#' { // which gjson would take for more than the start of a key
			s.text = `\` + text
		}
	default:
		if s.text = strings.ReplaceAll(text, `\`, ""); s.text == "" { // no name holds a backslash
			err = errors.New("the path has an empty key")
		}
	}
	return s, err
}

// unquote reads a string in single or double quotes, with JSON's escapes, at the start of text.
func unquote(text string) (content, rest string, ok bool) {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return "", text, false
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == text[0] {
			asJSON := strings.NewReplacer(`\\`, `\\`, `\"`, `\"`, `\'`, `'`, `"`, `\"`).Replace(text[1:i])
			return gjson.Parse(`"` + asJSON + `"`).Str, text[i+1:], gjson.Valid(`"` + asJSON + `"`)
		}
	}
	return "", text, false
}

// indexOutside returns the index of the first of chars that is neither escaped
// nor in brackets or quotes, or else len(s).
func indexOutside(s, chars string) (int, error) {
	depth := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i++
		case depth == 0 && strings.IndexByte(chars, c) >= 0:
			return i, nil
		case c == '"', c == '\'' && strings.ContainsAny(lastByte(strings.TrimRight(s[:i], " ")), "[=<>%"): // not O'Brien
			_, rest, ok := unquote(s[i:])
			if !ok {
				return 0, errors.New("the path has a quote that is not closed, or a bad escape in one")
			}
			i = len(s) - len(rest) - 1
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			if depth--; depth < 0 {
				return 0, fmt.Errorf("the path has a %q that closes nothing", c)
			}
		}
	}
	if depth > 0 {
		return 0, errors.New("the path has a bracket that is not closed")
	}
	return len(s), nil
}

func lastByte(s string) string { return s[max(0, len(s)-1):] }

func isModifier(s string) bool {
	name, _, _ := strings.Cut(s, ":")
	name, ok := strings.CutPrefix(name, "@")
	return ok && gjson.ModifierExists(name, nil)
}
