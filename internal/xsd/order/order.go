// Package order puts an element's children in an order that its type allows.
package order

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A Parent is what the schema knows of the element whose children are at hand. The zero value knows nothing.
type Parent struct {
	Type    *grammar.Type
	Skipped bool // it lies under a wildcard that exempts it from the schema
}

// A Child is an element's name, and its place in the parent's content model.
type Child struct {
	Namespace *grammar.Namespace // nil if unknown
	Local     []byte
	Place     *grammar.Child // nil if the model has none for it
}

// Find sets a child's place, and returns what is known of the child, whatever its siblings are.
// A name that the parent does not declare may still be a global element.
func (p Parent) Find(c *Child) Parent {
	c.Place = nil
	if p.Skipped {
		return p
	}
	if p.Type != nil {
		c.Place = p.Type.Content().Child(c.Namespace, c.Local)
	}
	switch {
	case c.Place == nil:
	case c.Place.Element != nil:
		return Parent{Type: c.Place.Element.Type}
	case c.Place.Wildcard.Process == decl.Skip:
		return Parent{Skipped: true}
	}
	if global := c.Namespace.Element(c.Local); global != nil {
		return Parent{Type: global.Type}
	}
	return Parent{}
}

// A Sorter finds orders, and reuses its memory. Reset it before each message.
type Sorter struct {
	ranked []uint64
	search search
}

// Reset starts a new message.
func (s *Sorter) Reset() { s.search.reset() }

// Sort returns the indexes of the children in their new order, valid until the next call, or nil if they stay as they are.
// The given order is kept wherever the model leaves a choice, and a child without a place stays behind the one it
// followed. Children that no order makes valid are only sorted by rank.
func (s *Sorter) Sort(p Parent, children []Child) []uint64 {
	if p.Type == nil || len(children) < 2 {
		return nil
	}
	content := p.Type.Content()
	if content.Tangled && accepts(content, children) {
		return nil
	}
	s.ranked = s.ranked[:0]
	var ranks []int32
	if content.Tangled {
		ranks = s.search.run(content, children)
	}
	if ranks == nil && inRankOrder(children) {
		return nil
	}

	// With the index in the lower half, a plain sort is stable.
	var rank uint64
	for i := range children {
		switch place := children[i].Place; {
		case place == nil:
		case ranks != nil:
			rank = uint64(ranks[i]) + 1
		default:
			rank = uint64(place.Rank) + 1
		}
		s.ranked = append(s.ranked, rank<<32|uint64(i))
	}
	slices.Sort(s.ranked)
	for i := range s.ranked {
		s.ranked[i] &= 1<<32 - 1
	}
	return s.ranked
}

func inRankOrder(children []Child) bool {
	rank := 0
	for i := range children {
		if place := children[i].Place; place != nil {
			if place.Rank < rank {
				return false
			}
			rank = place.Rank
		}
	}
	return true
}

// accepts reports whether the children that have a place are valid as they stand.
func accepts(content *grammar.Content, children []Child) bool {
	state := content.Start()
	for _, c := range children {
		if c.Place == nil {
			continue
		}
		var matched *grammar.Term
		if state, matched = content.Step(state, c.Namespace, c.Local); matched == nil {
			return false
		}
	}
	return content.Accepts(state)
}
