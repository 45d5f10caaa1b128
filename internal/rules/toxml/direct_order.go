package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// isTidy reports whether members have one prefix and rising ranks, in a model that ranks settle. They are then in
// order, and their keys differ.
func isTidy(parent *follow.Element, members []member) bool {
	rank := -1
	for i := range members {
		m := &members[i]
		if !m.inherits || m.place.Rank <= rank {
			return false
		}
		rank = m.place.Rank
	}
	return !parent.Type.Content().Tangled
}

// settle puts several members of an object in order. It reports false if sorting may not be enough, if two have one
// key, or if they need a warning.
func (d *direct) settle(parent *follow.Element, members []member) bool {
	switch {
	case len(members) > fewKeys || d.hasDuplicate(members):
		return false
	case parent.Type == nil:
		return !d.Warn || !d.wouldWarn(parent, members)
	case parent.Type.Content().Tangled, d.n > pageSize:
		return false
	case !inOrder(members):
		d.reorder(parent.Parent, members)
	}
	return true
}

func inOrder(members []member) bool {
	rank := 0
	for i := range members {
		if place := members[i].place; place != nil {
			if place.Rank < rank {
				return false
			}
			rank = place.Rank
		}
	}
	return true
}

func (d *direct) hasDuplicate(members []member) bool {
	var taken uint64
	for i := range members {
		key := d.src.text(members[i].key)
		bit := word.Bit(key)
		for j := 0; taken&bit != 0 && j < i; j++ {
			if string(d.src.text(members[j].key)) == string(key) {
				return true
			}
		}
		taken |= bit
	}
	return false
}

// reorder moves the members, and what has been written for them, into the schema's order.
func (d *direct) reorder(parent order.Parent, members []member) {
	d.names = d.names[:0]
	for i := range members {
		d.names = append(d.names, order.Child{Place: members[i].place})
	}
	given, start := append(d.given[:0], members...), members[0].written
	d.given, d.scratch = given, append(d.scratch[:0], d.xml[start:d.n]...)
	xml := d.xml[start:start]
	for to, from := range d.sorter.Sort(parent, d.names) {
		end := int32(len(d.scratch))
		if int(from)+1 < len(given) {
			end = given[from+1].written - start
		}
		xml, members[to] = append(xml, d.scratch[given[from].written-start:end]...), given[from]
	}
}
