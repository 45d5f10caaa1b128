package grammar

import (
	"math/bits"

	"github.com/epp2json/epp2json/internal/lex/word"
)

// A nameIndex finds the number of a name. It is an open-addressed table whose
// hash reads only a few bytes: a schema fixes the keys, so no message can
// lengthen a probe, and a Go map would cost several times as much per element.
type nameIndex struct {
	slots []nameSlot // a power of two, at most half full
}

type nameSlot struct {
	head   uint64 // the first word of local, which settles most names
	local  string
	ns     *Namespace // nil in a free slot
	number int
}

func newNameIndex(capacity int) nameIndex {
	if capacity == 0 {
		return nameIndex{}
	}
	return nameIndex{make([]nameSlot, 2<<bits.Len(uint(capacity-1)))}
}

func hashName(head uint64, local []byte) uint {
	return uint((head + uint64(local[len(local)-1])) * 0x9E3779B97F4A7C15 >> 40)
}

// add stores number under a new name. It returns the number that the name has.
func (x *nameIndex) add(ns *Namespace, local string, number int) int {
	name := []byte(local)
	for h := hashName(word.Head(name), name); ; h++ {
		slot := &x.slots[h&uint(len(x.slots)-1)]
		if slot.ns == nil {
			*slot = nameSlot{word.Head(name), local, ns, number}
		}
		if slot.ns == ns && slot.local == local {
			return slot.number
		}
	}
}

// find returns the number of a name, or -1.
func (x *nameIndex) find(ns *Namespace, local []byte) int {
	slots := x.slots
	if len(slots) == 0 || len(local) == 0 {
		return -1
	}
	head := word.Head(local)
	for h := hashName(head, local); ; h++ {
		slot := &slots[h&uint(len(slots)-1)]
		switch {
		case slot.ns == nil:
			return -1
		case slot.head != head || slot.ns != ns || len(slot.local) != len(local):
		case len(local) <= word.Size || slot.local == string(local):
			return slot.number
		}
	}
}
