package logs

import (
	"bytes"
	"slices"
	"sort"
)

// A Text is bytes that know where in the log they came from. The zero value is empty, and can be added to.
type Text struct {
	Data   []byte
	shifts []shift
	base   int // the index of Data[0], as shifts count
}

// A shift says that from index at, a text is a copy of the log from offset source.
type shift struct {
	at     int
	source int64
}

// Source returns the offset in the log of Data[i].
func (t *Text) Source(i int) int64 {
	k := t.shiftAt(i)
	source := t.shifts[k].source + int64(t.base+i-t.shifts[k].at)
	if k+1 < len(t.shifts) {
		return min(source, t.shifts[k+1].source)
	}
	return source
}

// Verbatim reports whether Data stands in the log just so.
func (t *Text) Verbatim() bool { return t.shiftAt(0) == t.shiftAt(max(len(t.Data)-1, 0)) }

// shiftAt returns the index of the shift that holds for Data[i].
func (t *Text) shiftAt(i int) int {
	low, high := 0, len(t.shifts)
	for i += t.base; high-low > 1; {
		if middle := (low + high) / 2; t.shifts[middle].at <= i {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (t Text) from(i int) Text { return Text{t.Data[i:], t.shifts, t.base + i} }
func (t Text) to(i int) Text   { return Text{t.Data[:i], t.shifts, t.base} }

func (t *Text) reset() { t.Data, t.shifts = t.Data[:0], t.shifts[:0] }

// add appends a copy of src.
func (t *Text) add(src Text) {
	if len(src.Data) > 0 {
		t.follow(len(t.Data), src)
		t.Data = append(t.Data, src.Data...)
	}
}

// follow notes that t is a copy of src from index at.
func (t *Text) follow(at int, src Text) {
	k := src.shiftAt(0)
	source := src.Source(0)
	if n := len(t.shifts); n == 0 || t.shifts[n-1].source+int64(at-t.shifts[n-1].at) != source {
		t.shifts = append(t.shifts, shift{at, source})
	}
	for _, s := range src.shifts[k+1:] {
		if s.at >= src.base+len(src.Data) {
			break
		}
		t.shifts = append(t.shifts, shift{at + s.at - src.base, s.source})
	}
}

// replace appends with, which stands for the start of src.
func (t *Text) replace(src Text, with string) {
	if with != "" {
		t.addAt(src.Source(0), with)
	}
}

// addAt appends text, which stands for what the log has at an offset.
func (t *Text) addAt(source int64, text string) {
	t.shifts = append(t.shifts, shift{len(t.Data), source})
	t.Data = append(t.Data, text...)
}

// trace turns the shifts from index first on, whose sources are indexes into src, into true ones.
func (t *Text) trace(first int, src Text) {
	if src.Verbatim() {
		origin := src.Source(0)
		for i := range t.shifts[first:] {
			t.shifts[first+i].source += origin
		}
		return
	}
	local := len(t.shifts)
	for i := first; i < local; i++ {
		s, end := t.shifts[i], len(t.Data)
		if i+1 < local {
			end = t.shifts[i+1].at
		}
		run := src.from(int(s.source))
		t.shifts = append(t.shifts, shift{s.at, run.Source(0)})
		t.follow(s.at, run.to(min(end-s.at, len(run.Data))))
	}
	t.shifts = slices.Delete(t.shifts, first, local)
}

// drop removes the first n bytes.
func (t *Text) drop(n int) {
	if rest := t.from(n); n > 0 {
		t.reset()
		t.add(rest) // in place: it never writes ahead of where it reads
	}
}

// cut removes all but the first n bytes.
func (t *Text) cut(n int) { t.Data, t.shifts = t.Data[:n], t.shifts[:t.shiftAt(max(n-1, 0))+1] }

const escape = 0x1b

// addWithoutColour appends src without the codes by which a terminal is told to colour or erase.
func (t *Text) addWithoutColour(src Text) {
	for i := 0; ; {
		n := bytes.Index(src.Data[i:], []byte{escape, '['})
		if n < 0 {
			t.add(src)
			return
		}
		start := i + n
		for i = start + 2; i < len(src.Data) && src.Data[i] >= '0' && src.Data[i] <= ';'; {
			i++
		}
		if i < len(src.Data) && (src.Data[i] == 'm' || src.Data[i] == 'K') {
			t.add(src.to(start))
			src, i = src.from(i+1), 0
		}
	}
}

func has(text []byte, c byte) bool { return bytes.IndexByte(text, c) >= 0 }

func starts(text []byte, s string) bool { return len(text) >= len(s) && string(text[:len(s)]) == s }

func ends(text []byte, s string) bool {
	return len(text) >= len(s) && string(text[len(text)-len(s):]) == s
}

func contains(text []byte, s string) bool { return bytes.Contains(text, []byte(s)) }

// byteAt returns text[i], or 0 outside the text.
func byteAt(text []byte, i int) byte {
	if i < 0 || i >= len(text) {
		return 0
	}
	return text[i]
}

func lastByte(text []byte) byte { return byteAt(text, len(text)-1) }

func isDigit(c byte) bool { return c-'0' < 10 }

func isAlphanumeric(c byte) bool { return c|0x20-'a' < 26 || isDigit(c) || c >= 0x80 }

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// isAnyQuote also knows the quote that Node takes for a text with both others.
func isAnyQuote(c byte) bool { return isQuote(c) || c == '`' }

func trimLeft(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

func trimRight(text []byte) []byte {
	for n := len(text); n > 0 && (text[n-1] == ' ' || text[n-1] == '\t'); n-- {
		text = text[:n-1]
	}
	return text
}

// lineLength returns the length of the first line, with its line break.
func lineLength(text []byte) int {
	n := bytes.IndexByte(text[:min(len(text), 256)], '\n') + 1
	if n > 0 && !has(text[:max(n-2, 0)], '\r') {
		return n
	}
	for i, c := range text {
		if c == '\n' || c == '\r' && byteAt(text, i+1) != '\n' {
			return i + 1
		}
	}
	return len(text)
}

// lastLine returns what follows the last line break of text, or all of it.
func lastLine(text []byte) []byte {
	i := len(text)
	for i > 0 && text[i-1] != '\n' && text[i-1] != '\r' {
		i--
	}
	return text[i:]
}

// index returns the first index in Data whose source is at or after an offset in the log.
func (t *Text) index(offset int64) int {
	return sort.Search(len(t.Data), func(i int) bool { return t.Source(i) >= offset })
}
