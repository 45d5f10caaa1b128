package grammar

import (
	"encoding/binary"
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
	key    nameKey
	local  string
	ns     *Namespace // nil in a free slot
	number int
}

// A nameKey is the first and the last word of a name. With its length, they settle all but a long one.
type nameKey struct{ head, tail uint64 }

func keyOf(local []byte) nameKey {
	if n := len(local); n >= word.Size {
		return nameKey{binary.LittleEndian.Uint64(local), binary.LittleEndian.Uint64(local[n-word.Size:])}
	}
	return nameKey{head: word.Head(local)}
}

func (k nameKey) hash() uint { return uint((k.head + k.tail>>32) * 0x9E3779B97F4A7C15 >> 40) }

func newNameIndex(capacity int) nameIndex {
	if capacity == 0 {
		return nameIndex{}
	}
	return nameIndex{make([]nameSlot, 2<<bits.Len(uint(capacity-1)))}
}

// add stores number under a new name. It returns the number that the name has.
func (x *nameIndex) add(ns *Namespace, local string, number int) int {
	key := keyOf([]byte(local))
	for h := key.hash(); ; h++ {
		slot := &x.slots[h&uint(len(x.slots)-1)]
		if slot.ns == nil {
			*slot = nameSlot{key, local, ns, number}
		}
		if slot.ns == ns && slot.local == local {
			return slot.number
		}
	}
}

// find returns the number of a name, or -1. It calls nothing, which spares it a stack frame.
func (x *nameIndex) find(ns *Namespace, local []byte) int {
	slots := x.slots
	if len(slots) == 0 {
		return -1
	}
	key := keyOf(local)
	for h := key.hash(); ; h++ {
		slot := &slots[h&uint(len(slots)-1)]
		switch {
		case slot.ns == nil:
			return -1
		case slot.key == key && slot.ns == ns && len(slot.local) == len(local) && sameMiddle(slot.local, local):
			return slot.number
		}
	}
}

// sameMiddle compares what the keys of two names of one length leave out.
func sameMiddle(a string, b []byte) bool {
	for i := word.Size; i < len(b)-word.Size; i++ {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}
