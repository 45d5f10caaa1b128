package toxml

import (
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// settle puts several members of an object in order. It reports false if sorting may not be enough, if two have one
// key, or if they need a warning.
func (d *direct) settle(parent *follow.Element, members []member) bool {
	rank, inOrder := -1, true
	differ := true // keys with one prefix and rising ranks cannot be the same
	for i := range members {
		m := &members[i]
		differ = differ && m.inherits && m.place.Rank > rank
		if m.place != nil {
			inOrder, rank = inOrder && m.place.Rank >= rank, m.place.Rank
		}
	}
	switch {
	case !differ && (len(members) > fewKeys || d.hasDuplicate(members)):
		return false
	case parent.Type == nil:
		return !d.Warn || !d.wouldWarn(parent, members)
	case parent.Type.Content().Tangled:
		return false
	case !inOrder:
		d.reorder(parent.Parent, members)
	}
	return true
}

func (d *direct) hasDuplicate(members []member) bool {
	var taken uint64
	for i := range members {
		key := d.src[members[i].start:members[i].end]
		bit := word.Bit(key)
		for j := 0; taken&bit != 0 && j < i; j++ {
			if string(d.src[members[j].start:members[j].end]) == string(key) {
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
	d.given, d.scratch, d.out = given, append(d.scratch[:0], d.out[start:]...), d.out[:start]
	for to, from := range d.sorter.Sort(parent, d.names) {
		end := len(d.scratch)
		if int(from)+1 < len(given) {
			end = given[from+1].written - start
		}
		d.out, members[to] = append(d.out, d.scratch[given[from].written-start:end]...), given[from]
	}
}
