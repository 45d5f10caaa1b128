package validate

import (
	"bytes"
	"hash/maphash"
)

// A keySet is a set of byte strings that keeps its memory from one message to
// the next, which a Go map of strings would not.
type keySet struct {
	seed  maphash.Seed
	text  []byte
	slots []span // open-addressed; a power of two, at most half full
	count int
}

// A span is a part of a buffer. No key is empty, so the zero span marks a free slot.
type span struct{ start, end int }

func (s *keySet) reset() {
	if s.count > 0 {
		s.slots, s.text, s.count = s.slots[:0], s.text[:0], 0
	}
}

// add adds a key, and reports whether it was new.
func (s *keySet) add(key []byte) bool {
	before := s.count
	s.intern(key)
	return s.count > before
}

// intern adds a key unless it is there, and returns its place in text.
func (s *keySet) intern(key []byte) span {
	if 2*(s.count+1) > len(s.slots) {
		s.grow()
	}
	slot := s.find(key)
	if slot.end == 0 {
		*slot = span{len(s.text), len(s.text) + len(key)}
		s.text = append(s.text, key...)
		s.count++
	}
	return *slot
}

func (s *keySet) has(key []byte) bool { return s.count > 0 && s.find(key).end != 0 }

// find returns the slot that holds a key, or the free one where it belongs.
func (s *keySet) find(key []byte) *span {
	for h := maphash.Bytes(s.seed, key); ; h++ {
		slot := &s.slots[h&uint64(len(s.slots)-1)]
		if slot.end == 0 || bytes.Equal(s.text[slot.start:slot.end], key) {
			return slot
		}
	}
}

// grow doubles the table. The old slots wait behind the new ones, in the same array.
func (s *keySet) grow() {
	if s.slots == nil {
		s.seed = maphash.MakeSeed()
	}
	old, size := len(s.slots), max(2*len(s.slots), 16)
	all := append(s.slots, make([]span, size)...)
	copy(all[size:], all[:old])
	clear(all[:size])
	s.slots = all[:size]
	for _, slot := range all[size:] {
		if slot.end != 0 {
			*s.find(s.text[slot.start:slot.end]) = slot
		}
	}
}
