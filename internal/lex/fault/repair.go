package fault

import (
	"fmt"
	"unicode/utf8"
)

// Repairs rewrites a text while a scanner finds the characters in it that XML forbids.
type Repairs struct {
	src, out []byte
	copied   int // the end of the last repair in src
	count    int
	first    int
	shown    string
}

// NewRepairs returns an empty list of repairs to src.
func NewRepairs(src []byte) *Repairs { return &Repairs{src: src} }

// Add puts U+FFFD in the place of a character, or of its escape. Only the first character has to be shown.
func (r *Repairs) Add(start, end int, show func() string) {
	if r.count++; r.count == 1 {
		r.first, r.shown = start, show()
	}
	r.out, r.copied = utf8.AppendRune(append(r.out, r.src[r.copied:start]...), utf8.RuneError), end
}

// Result returns the repaired text and a warning at the first repair, or else the text itself and nil.
func (r *Repairs) Result() ([]byte, *Fault) {
	if r.count == 0 {
		return r.src, nil
	}
	message := fmt.Sprintf("character %s, which XML forbids, is replaced with U+FFFD", r.shown)
	if r.count > 1 {
		message += fmt.Sprintf(" (the first of %d)", r.count)
	}
	return append(r.out, r.src[r.copied:]...), &Fault{Offset: r.first, Message: message}
}

// RemoveOrRepair is the advice for a character that [Repairs] would replace.
const RemoveOrRepair = "remove it, or have it replaced with --repair (Options.Repair)"
