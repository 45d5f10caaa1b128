package jsonedit

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"
)

// An Edit sets or deletes what a path selects. Its errors never show the new
// value, which may be a password.
type Edit struct {
	name  string // for errors
	steps []step
	value string // as JSON; empty to delete
}

// ParseSet reads PATH=VALUE. The value is always a string.
func ParseSet(assignment string) (Edit, error) {
	at, err := indexOutside(assignment, "=")
	if err != nil || at == len(assignment) {
		return Edit{}, errors.New("--set needs PATH=VALUE")
	}
	value := assignment[at+1:]
	e, err := parser{anyKey: true}.edit("--set", assignment[:at])
	if err != nil {
		return Edit{}, err
	}
	if err := checkKeys(e.steps); err != nil {
		return Edit{}, fmt.Errorf("%s: %w", e.name, err)
	}
	if !utf8.ValidString(value) || strings.ContainsFunc(value, forbiddenInXML) {
		return Edit{}, fmt.Errorf("%s: the value is not UTF-8, or has a character that XML cannot hold", e.name)
	}
	e.value = Quote(value)
	return e, nil
}

// Quote returns text as a JSON string.
func Quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(quoted.String(), "\n")
}

// ParseDelete reads the path of a value to delete. With anyKey it may name a key that XML cannot have, to rid JSON of it.
func ParseDelete(path string, anyKey bool) (Edit, error) {
	return parser{anyKey: anyKey}.edit("--delete", path)
}

func (r parser) edit(flag, path string) (Edit, error) {
	name := flag + " " + path
	p, err := r.whole(path)
	if err != nil {
		return Edit{}, fmt.Errorf("%s: %w", name, err)
	}
	if p.piped != nil || slices.ContainsFunc(p.steps, func(s step) bool { return s.kind >= wildcardStep }) {
		return Edit{}, fmt.Errorf("%s: wildcards, multipaths, modifiers and '|' work only with --get", name)
	}
	if len(p.steps) == 0 || p.steps[0].kind != keyStep || strings.IndexAny(p.steps[0].text, "@#") == 0 {
		return Edit{}, fmt.Errorf("%s: the path must start with the root element", name)
	}
	return Edit{name: name, steps: p.steps}, nil
}

// checkKeys refuses a path that would make JSON with no XML form.
func checkKeys(steps []step) error {
	for i, s := range steps {
		last := i == len(steps)-1
		switch name, attribute := strings.CutPrefix(s.text, "@"); {
		case s.kind != keyStep:
			if steps[i-1].kind != keyStep {
				return errors.New("arrays do not nest")
			}
		case s.text == textKey || s.text == orderKey:
			if !last && (steps[i+1].kind == keyStep || i+2 < len(steps)) {
				return fmt.Errorf("%s has no keys", s.text)
			}
		case !xmlscan.IsName([]byte(name)):
			return fmt.Errorf(`%q is no XML name; a dot inside a name needs a backslash`, s.text)
		case attribute && !last:
			return fmt.Errorf(`the attribute %s holds nothing but text; a dot inside a name needs a backslash`, s.text)
		}
	}
	return nil
}

func forbiddenInXML(r rune) bool { return !xmlscan.IsChar(r) }

// Apply returns the edited message. What the path does not select stays as it is.
func (e Edit) Apply(message string) (string, error) {
	before := gjson.Parse(message)
	edited, err := e.apply(before, e.steps, "")
	if err == nil {
		switch had, has := countKeys(before), countKeys(gjson.Parse(edited)); {
		case had > 0 && has > had:
			err = fmt.Errorf("the message's root is not %s", e.steps[0].text)
		case had > 0 && has == 0:
			err = errors.New("the message would have no root")
		}
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", e.name, err)
	}
	return edited, nil
}

func countKeys(object gjson.Result) (n int) {
	object.ForEach(func(_, _ gjson.Result) bool { n++; return true })
	return n
}

func (e Edit) deletes() bool { return e.value == "" }

// apply returns the JSON that takes the place of v, the value of key, or ""
// for nothing.
func (e Edit) apply(v gjson.Result, steps []step, key string) (string, error) {
	switch {
	case e.deletes() && (len(steps) == 0 || !v.Exists()):
		return "", nil
	case len(steps) > 0 && steps[0].kind != keyStep:
		return e.applyToItems(v, steps[0], steps[1:], key)
	case v.IsArray() && key != textKey:
		if n := len(v.Array()); n > 1 {
			return "", fmt.Errorf("there are %d of %s: add an index, as in %[2]s.0, or %[2]s.# for all", n, key)
		}
		return e.applyToItems(v, step{kind: indexStep}, steps, key)
	case len(steps) > 0:
		return e.applyToMember(v, steps)
	case !v.IsObject():
		return e.value, nil
	}
	// The value becomes the element's text, and its attributes stay.
	for name := range v.Map() {
		if !strings.HasPrefix(name, "@") && name != textKey {
			return "", fmt.Errorf("%s has child elements: set %[1]s.#text, or --delete it first", key)
		}
	}
	return e.applyToMember(v, []step{{text: textKey}})
}

func (e Edit) applyToMember(v gjson.Result, steps []step) (string, error) {
	object := v
	if !v.IsObject() {
		object = gjson.Parse("{}")
		if v.Type != gjson.Null && v.Raw != `""` {
			object = gjson.Parse(`{"` + textKey + `":` + v.Raw + "}")
		}
	}
	m := findMember(object, steps)
	if m.repeated {
		return "", fmt.Errorf("the key %s occurs twice", m.key)
	}
	value, err := e.apply(m.value, m.rest, m.key)
	switch {
	case err != nil || value == m.value.Raw:
		return v.Raw, err
	case m.key == textKey && !v.IsObject() && value == "":
		return "null", nil
	case m.key == textKey && !v.IsObject() && value[0] == '"':
		return value, nil
	case value == "":
		return sjson.Delete(object.Raw, sjsonKey(m.key))
	}
	return sjson.SetRaw(object.Raw, sjsonKey(m.key), value)
}

// sjsonKey makes sjson take key for one key, whatever it holds.
func sjsonKey(key string) string { return ":" + gjson.Escape(key) }

func (e Edit) applyToItems(v gjson.Result, s step, rest []step, key string) (string, error) {
	list := items(v)
	if s.kind == indexStep {
		switch {
		case e.deletes() && s.index < 0:
			s.index += len(list)
		case e.deletes():
		case s.index < 0 || s.index == len(list):
			s.index, list = len(list), append(list, gjson.Result{})
		case s.index > len(list):
			return "", fmt.Errorf("there are %d of %s, so the next index is %[1]d, not %[3]d", len(list), key, s.index)
		}
	}
	var raws []string
	changed, done := false, false
	for i, item := range list {
		raw := item.Raw
		if s.kind == indexStep && i == s.index || s.kind != indexStep && !done && s.selects(item) {
			var err error
			if raw, err = e.apply(item, rest, key); err != nil {
				return "", err
			}
			changed, done = changed || raw != item.Raw, s.kind == firstStep
		}
		if raw != "" {
			raws = append(raws, raw)
		}
	}
	switch {
	case !changed:
		return v.Raw, nil
	case len(raws) == 0:
		return "", nil
	case len(raws) == 1 && v.Exists() && !v.IsArray():
		return raws[0], nil
	}
	return array(raws), nil
}
