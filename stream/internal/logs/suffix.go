package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/stream/internal/search"
)

// stripSuffixes returns a message without the text that the log puts after each of its lines, such as Monolog's
// "[] []". That is known by standing between two tags, where a message has no text, and ending every line.
func (l *level) stripSuffixes(t Text) Text {
	after := bytes.IndexByte(t.Data, '>') + 1
	next := after + lineLength(t.Data[after:])
	rest := bytes.TrimRight(t.Data[after:next], "\r\n")
	if second := trimLeft(t.Data[next:]); has(rest, '<') && (!starts(second, "<") || !search.StartsName(byteAt(second, 1))) {
		return t // a value may start on the first line
	}
	rest = rest[bytes.LastIndexByte(rest, '>')+1:]
	suffix := trimLeft(rest)
	if len(suffix) == 0 || has(suffix, '<') {
		return t
	}
	padding, aligned, lines := len(rest)-len(suffix), false, 0
	for text := t.Data; lineLength(text) < len(text); text, lines = text[lineLength(text):], lines+1 {
		kept, spaces, _ := cutSuffix(text, suffix)
		if kept < 0 {
			return t
		}
		aligned = aligned || spaces != padding && byteAt(text, kept-1) == '>' // the suffixes stand in a column
	}
	if lines < 2 {
		return t
	}
	out := l.scratch()
	for range lines {
		kept, spaces, end := cutSuffix(t.Data, suffix)
		if !aligned {
			kept += max(spaces-padding, 0)
		}
		n := lineLength(t.Data)
		out.add(t.to(kept))
		out.add(t.to(n).from(end))
		t = t.from(n)
	}
	out.add(t)
	return *out
}

// cutSuffix takes the first line of text apart: its length before the suffix or -1, the spaces between the two, and
// the index of its line break. The suffix's numbers may differ.
func cutSuffix(text, suffix []byte) (kept, spaces, end int) {
	const digits = "0123456789"
	line := bytes.TrimRight(text[:lineLength(text)], "\r\n")
	for end = len(line); len(suffix) > 0; {
		switch want, got := lastByte(suffix), lastByte(line); {
		case isDigit(want) && isDigit(got):
			line, suffix = bytes.TrimRight(line, digits), bytes.TrimRight(suffix, digits)
		case want == got && len(line) > 0:
			line, suffix = line[:len(line)-1], suffix[:len(suffix)-1]
		default:
			return -1, 0, 0
		}
	}
	kept = len(trimRight(line))
	return kept, len(line) - kept, end
}
