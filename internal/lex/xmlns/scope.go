package xmlns

import (
	"bytes"
	"maps"
	"slices"
)

// fewBindings is the count up to which searching the stack beats a map.
const fewBindings = 32

// A Scope holds the prefixes in force, each with a value of the caller's choice. The zero value is empty.
// It keeps the prefix slices that it is given, which must not change while they are bound.
type Scope[T any] struct {
	bindings []binding[T]
	latest   map[string]int // for the bindings past the first few: the innermost of each prefix
}

type binding[T any] struct {
	prefix   []byte
	value    T
	shadowed int // the entry in latest that this binding replaced, or 0
}

// Bind gives a prefix a value, until Unwind removes it. The empty prefix stands for the default namespace.
func (s *Scope[T]) Bind(prefix []byte, value T) {
	shadowed := 0
	if len(s.bindings) >= fewBindings {
		if s.latest == nil {
			s.latest = map[string]int{}
		}
		shadowed = s.latest[string(prefix)]
		s.latest[string(prefix)] = len(s.bindings)
	}
	s.bindings = append(s.bindings, binding[T]{})
	b := &s.bindings[len(s.bindings)-1]
	b.prefix, b.value, b.shadowed = prefix, value, shadowed
}

// Lookup returns the innermost value of a prefix.
func (s *Scope[T]) Lookup(prefix []byte) (value T, ok bool) {
	few := s.bindings
	if len(few) > fewBindings {
		if i := s.latest[string(prefix)]; i > 0 {
			return few[i].value, true
		}
		few = few[:fewBindings]
	}
	for i := len(few) - 1; i >= 0; i-- {
		if string(few[i].prefix) == string(prefix) {
			return few[i].value, true
		}
	}
	return value, false
}

// Prefixes yields the prefix of each binding, outermost first.
func (s *Scope[T]) Prefixes(yield func([]byte) bool) {
	for i := 0; i < len(s.bindings) && yield(s.bindings[i].prefix); i++ {
	}
}

// Clone returns a scope with the same bindings, which shares their prefixes.
func (s *Scope[T]) Clone() Scope[T] { return Scope[T]{slices.Clone(s.bindings), maps.Clone(s.latest)} }

// Equal reports whether two scopes have had the same bindings made, in the same order.
func Equal[T comparable](a, b *Scope[T]) bool {
	return slices.EqualFunc(a.bindings, b.bindings, func(a, b binding[T]) bool { return bytes.Equal(a.prefix, b.prefix) && a.value == b.value })
}

// Mark returns the present state, for Unwind. That of an empty scope is 0.
func (s *Scope[T]) Mark() int { return len(s.bindings) }

// Unwind removes the bindings made since a mark.
func (s *Scope[T]) Unwind(mark int) {
	if len(s.bindings) > fewBindings {
		s.unindex(mark)
	}
	s.bindings = s.bindings[:mark]
}

func (s *Scope[T]) unindex(mark int) {
	if mark <= fewBindings {
		s.latest = nil
		return
	}
	for i := len(s.bindings) - 1; i >= mark; i-- {
		s.latest[string(s.bindings[i].prefix)] = s.bindings[i].shadowed
	}
}
