package jsonedit

import (
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// Get returns the value at the path, which may not exist.
func (p Path) Get(json string) gjson.Result {
	v := p.from(gjson.Parse(json))
	if p.fromError && v.IsObject() {
		return bareText(v)
	}
	return v
}

// bareText returns the text of an element that holds nothing else but namespace declarations, or else the element.
func bareText(element gjson.Result) gjson.Result {
	found := element
	for key, value := range element.ForEach {
		if key.Str == textKey {
			found = value
		} else if key.Str != "@xmlns" && !strings.HasPrefix(key.Str, "@xmlns:") {
			return element
		}
	}
	return found
}

func (p Path) from(v gjson.Result) gjson.Result {
	if v = get(v, p.steps); p.piped != nil {
		return p.piped.from(v)
	}
	return v
}

func get(v gjson.Result, steps []step) gjson.Result {
	if len(steps) == 0 || !v.Exists() {
		return v
	}
	s, rest := steps[0], steps[1:]
	switch s.kind {
	case keyStep:
		return getKey(v, steps)
	case indexStep:
		list, i := items(v), s.index
		if i < 0 {
			i += len(list)
		}
		if i >= 0 && i < len(list) {
			return get(list[i], rest)
		}
	case firstStep:
		for _, item := range items(v) {
			if s.selects(item) {
				return get(item, rest)
			}
		}
	case everyStep, whereStep:
		if s.kind == everyStep && len(rest) == 0 {
			return gjson.Parse(strconv.Itoa(len(items(v))))
		}
		return gjson.Parse(array(getEach(v, s, rest)))
	case objectStep, arrayStep:
		return get(s.gather(v), rest)
	case modifierStep:
		// From an array, so that gjson does not look for JSON inside a string.
		return get(gjson.Get("["+v.Raw+"]", "0|"+s.text), rest)
	case wildcardStep:
		if v.Type == gjson.JSON {
			return get(v.Get(s.text), rest)
		}
	}
	return gjson.Result{}
}

func getKey(v gjson.Result, steps []step) gjson.Result {
	switch {
	case v.IsObject():
		m := findMember(v, steps)
		return get(m.value, m.rest)
	case v.IsArray():
		// An element that turns out to repeat must not make its values vanish.
		if found := getEach(v, step{kind: everyStep}, steps); len(found) > 0 {
			return gjson.Parse(array(found))
		}
	case steps[0].text == textKey && v.Type != gjson.Null:
		return get(v, steps[1:])
	}
	return gjson.Result{}
}

func getEach(v gjson.Result, s step, rest []step) (raws []string) {
	for _, item := range items(v) {
		if !s.selects(item) {
			continue
		}
		if found := get(item, rest); found.Exists() {
			raws = append(raws, found.Raw)
		}
	}
	return raws
}
