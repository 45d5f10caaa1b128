package grammar

import (
	"errors"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/decl"
)

// An alphabet is a content model's symbols, with what each leaf particle matches.
type alphabet struct {
	*Content
	matches map[*Particle][]match
	rank    int
}

type match struct {
	symbol int
	term   int32 // in Content.terms
}

// maxAllMembers is the number of bits in a State's count.
const maxAllMembers = 64

func compileContent(root *Particle) (*Content, error) {
	a := newAlphabet(root)
	a.rankParticle(root, false)
	for symbol, n := range a.occurrences(root) {
		a.children[symbol].Repeats, a.children[symbol].symbol = n > 1, symbol
	}
	if root.Kind == decl.All {
		return a.Content, a.compileAll(root)
	}
	err := a.compileAutomaton(root, true)
	if errors.Is(err, errAmbiguousCount) {
		err = a.compileAutomaton(root, false)
	}
	return a.Content, err
}

func newAlphabet(root *Particle) *alphabet {
	a := &alphabet{Content: &Content{}, matches: map[*Particle][]match{}}
	var wildcards []*Particle
	var owners []*Particle // of each term
	var collect func(*Particle)
	collect = func(p *Particle) {
		if _, seen := a.matches[p]; seen { // a named group used twice
			return
		}
		switch p.Kind {
		case decl.OneElement:
			a.matches[p] = nil
			for _, e := range p.Element.Substitutes() {
				a.terms, owners = append(a.terms, Term{Element: e}), append(owners, p)
			}
		case decl.AnyElement:
			a.matches[p] = nil
			wildcards = append(wildcards, p)
		}
		for _, item := range p.Items {
			collect(item)
		}
	}
	collect(root)

	a.names = newNameIndex(len(a.terms))
	a.children = make([]Child, 0, len(a.terms))
	for i, term := range a.terms {
		symbol := a.names.add(term.Element.Namespace, term.Element.Name, len(a.children))
		if symbol == len(a.children) {
			a.children = append(a.children, Child{Term: term, Rank: -1})
		}
		a.matches[owners[i]] = append(a.matches[owners[i]], match{symbol, int32(i)})
	}
	a.declared = len(a.children)
	if wildcards != nil {
		a.addWildcards(wildcards)
	}
	return a
}

func (a *alphabet) addWildcards(wildcards []*Particle) {
	for _, p := range wildcards {
		for _, ns := range p.Wildcard.Namespaces {
			if !slices.Contains(a.listed, ns) {
				a.listed = append(a.listed, ns)
			}
		}
	}
	var spaces []*Namespace // by symbol
	for _, child := range a.children {
		spaces = append(spaces, child.Element.Namespace)
	}
	spaces = append(append(spaces, a.listed...), nil)
	for len(a.children) < len(spaces) {
		a.children = append(a.children, Child{Rank: -1})
	}
	for _, p := range wildcards {
		term := Term{Wildcard: p.Wildcard}
		a.terms = append(a.terms, term)
		for symbol, ns := range spaces {
			if !p.Wildcard.Admits(ns) {
				continue
			}
			a.matches[p] = append(a.matches[p], match{symbol, int32(len(a.terms) - 1)})
			if child := &a.children[symbol]; child.Term == (Term{}) {
				child.Term = term
			}
		}
	}
}

// rankParticle gives each symbol the rank of the first particle that declares it.
func (a *alphabet) rankParticle(p *Particle, shared bool) {
	if shared && (p.Max > 1 || p.Kind == decl.Sequence && len(p.Items) > 1) {
		a.Tangled = true
	}
	for _, m := range a.matches[p] {
		if child := &a.children[m.symbol]; child.Rank < 0 && child.Term == a.terms[m.term] {
			child.Rank = a.rank
		} else {
			a.Tangled = true
		}
	}
	if p.Max > 1 && p.Kind == decl.Sequence && len(p.Items) > 1 {
		a.Tangled = true
	}
	shares := p.Items == nil || p.Max > 1 || p.Kind == decl.All
	for _, item := range p.Items {
		a.rankParticle(item, shared || shares)
	}
	if shares && !shared {
		a.rank++
	}
}

// occurrences returns how often each symbol may occur in p: 0, 1, or 2 for more.
func (a *alphabet) occurrences(p *Particle) []uint8 {
	counts := make([]uint8, len(a.children))
	for _, m := range a.matches[p] {
		// A declared name is not counted again for a wildcard that also admits it.
		if p.Kind == decl.OneElement || m.symbol >= a.declared {
			counts[m.symbol] = 1
		}
	}
	for _, item := range p.Items {
		for symbol, n := range a.occurrences(item) {
			if p.Kind == decl.Choice {
				counts[symbol] = max(counts[symbol], n)
			} else {
				counts[symbol] = min(counts[symbol]+n, 2)
			}
		}
	}
	if p.Max > 1 {
		for symbol, n := range counts {
			counts[symbol] = min(2*n, 2)
		}
	}
	return counts
}

func (a *alphabet) compileAll(all *Particle) error {
	if len(all.Items) > maxAllMembers {
		return errors.New("an all group of more than 64 elements is not supported")
	}
	if a.Tangled {
		return errors.New("an all group declares one name twice")
	}
	a.members = make([]uint8, len(a.children))
	a.terms = make([]Term, len(all.Items))
	for i, item := range all.Items {
		a.terms[i].Element = item.Element
		for _, m := range a.matches[item] {
			a.members[m.symbol] = uint8(i)
		}
		if item.Min > 0 {
			a.required |= 1 << i
		}
	}
	a.nodes = []node{{accepts: all.Min == 0}}
	return nil
}
