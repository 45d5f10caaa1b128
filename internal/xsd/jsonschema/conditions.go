package jsonschema

import (
	"reflect"
	"slices"
)

// conditions returns what t demands of an object's keys. Shared are the keys that
// other particles beside t can supply, so their presence says nothing about t.
// Repeated says that a group around t may occur more than once.
func (m *model) conditions(t *term, shared []string, repeated bool) *node {
	repeated = repeated || t.max > 1
	switch {
	case t.isDisjointChoice(shared) && !repeated:
		return m.disjointChoice(t, t.min == 0)
	case t.min == 0:
		return m.implies(without(t.keys(), shared), m.conditionsWhenUsed(t, shared, repeated))
	}
	return m.conditionsWhenUsed(t, shared, repeated)
}

func (t *term) isDisjointChoice(shared []string) bool {
	keys := t.keys()
	return t.choice && len(t.items) > 1 && len(without(keys, shared)) == len(keys)
}

func (m *model) conditionsWhenUsed(t *term, shared []string, repeated bool) *node {
	keys := t.keys()
	switch {
	case t.key != "":
		return m.present(keys)
	case t.choice && len(t.items) == 0:
		return nothing()
	case t.choice && repeated:
		return m.repeatedChoice(t, shared)
	case t.isDisjointChoice(shared):
		return m.disjointChoice(t, false)
	case t.choice:
		var branches []*node
		for _, branch := range t.items {
			strays := without(without(keys, shared), branch.keys())
			branches = append(branches, allOf(m.conditions(branch, shared, false), m.absent(strays)))
		}
		return anyOf(branches...)
	}
	var parts []*node
	for i, item := range t.items {
		parts = append(parts, m.conditions(item, t.besides(i, shared), repeated))
	}
	return allOf(parts...)
}

// besides returns shared and the keys of all items but one.
func (t *term) besides(index int, shared []string) []string {
	keys := slices.Clone(shared)
	for i, item := range t.items {
		if i != index {
			keys = append(keys, item.keys()...)
		}
	}
	return keys
}

// disjointChoice is for the usual choice, where each key belongs to one branch: exactly one has keys.
func (m *model) disjointChoice(t *term, optional bool) *node {
	n := new(node)
	for _, branch := range t.items {
		n.OneOf = append(n.OneOf, m.present(branch.keys()))
		n.and(m.implies(branch.keys(), m.conditionsWhenUsed(branch, nil, branch.max > 1)))
	}
	if optional || t.mayBeEmptyWhenUsed() {
		n.OneOf = append(n.OneOf, m.absent(t.keys()))
	}
	return n
}

// repeatedChoice wants one branch at least, and each that has begun to be whole.
func (m *model) repeatedChoice(t *term, shared []string) *node {
	var whole, branches []*node
	for i, branch := range t.items {
		others := t.besides(i, shared)
		whole = append(whole, m.implies(without(branch.keys(), others), m.conditionsWhenUsed(branch, others, true)))
		branches = append(branches, m.conditions(branch, others, true))
	}
	return allOf(append(whole, anyOf(branches...))...)
}

func (t *term) mayBeEmptyWhenUsed() bool {
	mayBeEmpty := func(item *term) bool { return item.min == 0 || item.mayBeEmptyWhenUsed() }
	if t.choice {
		return slices.ContainsFunc(t.items, mayBeEmpty)
	}
	return t.key == "" && !slices.ContainsFunc(t.items, func(item *term) bool { return !mayBeEmpty(item) })
}

// without returns each of keys once, unless it is among the others.
func without(keys, others []string) []string {
	return slices.DeleteFunc(distinct(keys), func(key string) bool { return slices.Contains(others, key) })
}

// present holds when the object has any of the keys.
func (m *model) present(keys []string) *node {
	var list []*node
	for _, key := range distinct(keys) {
		if key == otherKey {
			list = append(list, &node{Not: m.absent([]string{otherKey})})
		} else {
			list = append(list, &node{Required: []string{key}})
		}
	}
	return anyOf(list...)
}

// absent holds when the object has none of the keys.
func (m *model) absent(keys []string) *node {
	switch keys = distinct(keys); {
	case len(keys) == 0:
		return anything()
	case !slices.Contains(keys, otherKey):
		return &node{Not: m.present(keys)}
	}
	allowed := &node{Pattern: "^[@#]"}
	if rest := without(m.declared, keys); len(rest) > 0 {
		allowed = anyOf(allowed, &node{Enum: rest})
	}
	return &node{PropertyNames: allowed}
}

// implies demands then of an object that has any of the keys.
func (m *model) implies(keys []string, then *node) *node {
	given := m.present(keys)
	if given.isNothing() || then.isAnything() || reflect.DeepEqual(given, then) {
		return anything()
	}
	return &node{If: given, Then: then}
}

func allOf(list ...*node) *node {
	list = slices.DeleteFunc(list, (*node).isAnything)
	switch len(list) {
	case 0:
		return anything()
	case 1:
		return list[0]
	}
	n := new(node)
	for _, part := range list {
		n.and(part)
	}
	return n
}

// and adds a condition to n, under n's own keywords where they are free and else under allOf.
func (n *node) and(condition *node) {
	if condition.isAnything() {
		return
	}
	rest := *condition
	n.Required, rest.Required = distinct(slices.Concat(n.Required, rest.Required)), nil
	for _, part := range rest.AllOf {
		n.and(part)
	}
	rest.AllOf = nil
	if n.OneOf == nil {
		n.OneOf, rest.OneOf = rest.OneOf, nil
	}
	if !reflect.DeepEqual(rest, node{}) {
		n.AllOf = append(n.AllOf, &rest)
	}
}
