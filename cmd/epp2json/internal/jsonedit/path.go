// Package jsonedit reads and edits the JSON form of a message by gjson paths.
//
// It takes a path apart and hands gjson and sjson one step at a time, because
// the JSON form means more than they know: '@' and '#' start keys, a name may
// hold dots, one value may stand where an array could, and a string is an
// element that can be given attributes. All input must be valid JSON.
package jsonedit

import (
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
	whereStep          // #(condition)# or []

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
	test   *condition // nil takes every item
}

// A Path selects a value.
type Path struct {
	steps []step
	piped *Path // what follows the first '|'

	fromError bool // it starts with "$" as in errors, which speak of an element's value wherever its prefix is declared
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
func (s step) selects(item gjson.Result) bool { return s.test == nil || s.test.holds(item) }

func array(raws []string) string { return "[" + strings.Join(raws, ",") + "]" }
