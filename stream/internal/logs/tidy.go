package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// The causes of warnings.
const (
	strayText   = "the text here seems to be the log's own, yet it was converted as part of the message"
	mixedLines  = "the lines of two messages seem to be mixed here, and nothing in the log tells their writers apart"
	foreignLine = "a line with tags was left out here, because its prefix names another writer"
)

// finish reports t, the text of a draft, as a message, without what the logger has added.
func (l *level) finish(d *draft, t Text, closed bool) {
	size, multiline := len(t.Data), has(t.Data, '\n') || has(t.Data, '\r')
	var doubt int64
	if d.doubt > 0 && d.doubt < size {
		doubt = t.Source(d.doubt)
	}
	if multiline && d.indented {
		t = l.stripIndent(t, d.lead)
	}
	if multiline {
		t = l.stripSuffixes(l.stripPrefixes(d, t))
	}
	t, unescaped := l.undoEscapes(d, t)
	if doubt > 0 {
		d.warn(t.index(doubt), mixedLines)
	} else if multiline && (d.end.nested && (l.depth > 0 || !d.bare) || startsWithRoot(t.Data)) {
		d.warn(findMixed(t.Data), mixedLines)
	}
	if len(d.warnings) == 0 {
		d.warn(findStray(t.Data), strayText)
	}
	l.found = append(l.found, Message{
		Text: t, Start: d.start, Declaration: d.declaration, Context: bytes.TrimSpace(d.context),
		Unescaped: unescaped || l.isUnescaped(), Warnings: d.warnings, Unclosed: !closed, Size: size,
	})
	l.draftPool.put(d)
	l.leadFrom, l.hasMessage = len(l.own), true
}

// warn notes a warning, unless offset is 0 or there is one with that cause.
func (d *draft) warn(offset int, cause string) {
	for _, w := range d.warnings {
		if w.Cause == cause {
			return
		}
	}
	if offset > 0 {
		d.warnings = append(d.warnings, Warning{offset, cause})
	}
}

// startsWithRoot reports whether the root's first child is another root.
func startsWithRoot(message []byte) bool {
	rest := message[skipSpace(message, bytes.IndexByte(message, '>')+1):]
	return starts(rest, "<epp") && nextSign(rest, 0).at == 0
}

// findMixed returns the offset of a second root that starts a line, or 0. A nested message would be indented.
func findMixed(message []byte) int {
	for s := nextSign(message, 0); s.kind != noSign; s = nextSign(message, s.end) {
		if s.kind == startTag && byteAt(message, s.at-1) == '\n' {
			return s.at
		}
	}
	return 0
}

func startsWithText(text []byte) bool {
	i := skipSpace(text, 0)
	return i < len(text) && text[i] != '<'
}

// skipSpace returns the first index from i on that has no white space.
func skipSpace(text []byte, i int) int {
	for i < len(text) && xmlscan.IsSpace(text[i]) {
		i++
	}
	return i
}

func endsWithTag(text []byte) bool {
	i := len(text) - 1
	for i >= 0 && xmlscan.IsSpace(text[i]) {
		i--
	}
	return i >= 0 && text[i] == '>'
}

// findStray returns the offset of text right inside the root, before or after its children, or 0. EPP has none there,
// so it is the log's: an unrecognized prefix, say.
func findStray(message []byte) int {
	first, last := bytes.IndexByte(message, '>')+1, bytes.LastIndexByte(message, '<')
	switch {
	case last < first:
		return 0
	case startsWithText(message[first:]):
		if !has(message[first:last], '<') {
			return 0
		}
		return skipSpace(message, first)
	case !endsWithTag(message[:last]):
		return skipSpace(message, bytes.LastIndexByte(message[:last], '>')+1)
	}
	return 0
}
