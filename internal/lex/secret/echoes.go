package secret

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"
)

// Echoes holds the texts of a message's secrets, to replace them where the message repeats them, as in
// "Too weak: hunter22". The zero value and nil hold none. It is not safe for concurrent use.
type Echoes struct {
	texts   [][]byte
	memory  []byte // backs texts
	initial [256]bool
	sorted  bool
}

// Lengths of a secret, in bytes.
const (
	shortest   = 4  // a shorter one would match by chance
	anywhere   = 6  // EPP's shortest password; a shorter one counts only as a word of its own
	convincing = 32 // so many count even if the rest differs, which finds clipped echoes and keeps time linear
)

// Reset forgets the secrets, and keeps the memory.
func (e *Echoes) Reset() {
	if len(e.texts) > 0 {
		*e = Echoes{texts: e.texts[:0], memory: e.memory[:0]}
	}
}

// Add notes the text of a secret. It copies it.
func (e *Echoes) Add(text []byte) {
	text = bytes.TrimSpace(text)
	switch string(text) {
	case "true", "false", Redacted, "[LOGIN-SECURITY]": // the last is RFC 8807's stand-in
		return
	}
	if len(text) >= shortest {
		e.memory = append(e.memory, text...)
		e.texts = append(e.texts, e.memory[len(e.memory)-len(text):])
		e.initial[text[0]], e.sorted = true, false
	}
}

// None reports whether there is nothing to replace.
func (e *Echoes) None() bool { return e == nil || len(e.texts) == 0 }

// Append appends text to dst, with [Redacted] for each echo.
func (e *Echoes) Append(dst, text []byte) []byte {
	if e.None() {
		return append(dst, text...)
	}
	if !e.sorted {
		slices.SortFunc(e.texts, bytes.Compare)
		e.sorted = true
	}
	copied := 0
	for i := 0; i < len(text); i++ {
		if !e.initial[text[i]] {
			continue
		}
		end := i + e.longest(text[i:])
		if end-i >= anywhere || end > i && !isAlphanumeric(text, i-1) && !isAlphanumeric(text, end) {
			dst = append(append(dst, text[copied:i]...), Redacted...)
			copied, i = end, end-1
		}
	}
	return append(dst, text[copied:]...)
}

// Replace is [Echoes.Append] for a string.
func (e *Echoes) Replace(text string) string { return string(e.Append(nil, []byte(text))) }

// longest returns the length of the longest echo that text starts with, or 0.
func (e *Echoes) longest(text []byte) (length int) {
	// The candidates start with text[:n], so the shortest stands first.
	candidates := e.texts
	for n, b := range text {
		from := sort.Search(len(candidates), func(i int) bool { return len(candidates[i]) > n && candidates[i][n] >= b })
		candidates = candidates[from:]
		candidates = candidates[:sort.Search(len(candidates), func(i int) bool { return candidates[i][n] > b })]
		if len(candidates) == 0 {
			break
		}
		if end := n + 1; len(candidates[0]) == end || end >= convincing && (end == len(text) || utf8.RuneStart(text[end])) {
			length = end
		}
	}
	return length
}

func isAlphanumeric(text []byte, i int) bool {
	return i >= 0 && i < len(text) && (text[i]|0x20-'a' < 26 || text[i]-'0' < 10)
}
