package logs

import "bytes"

// takePlain is the fast twin of take. It takes a line of the log's own, or a line up to the end of a message that is
// at hand whole, stands in no string, and has no prefix on its second line. It declines all else with 0.
func (l *level) takePlain(t Text) int {
	text := t.Data[:min(len(t.Data), maxPiece)]
	if n, _, _ := criHeader(text); n > 0 || text[0] == '{' {
		return 0
	}
	first := nextSign(text, 0)
	root, gap := first, first.at // the text between a declaration and what follows it starts at gap
	if first.kind == xmlDeclaration {
		gap += declarationLength(text[first.at:])
		root = nextSign(text, gap)
	}
	lead := text[:first.at]
	switch {
	case root.kind != lineEnd && root.kind != startTag, has(text[:root.end], escape):
		return 0
	case first.kind == lineEnd:
		l.note(text[:first.end])
		l.midLine = false
		return first.end
	case len(l.lead()) > 0, len(lead) > maxOwn, has(lead, '\r'), findOpener(lead, 0).quote != 0,
		gap > first.at && (!isPlain(text[first.at:root.end]) || len(bytes.TrimSpace(text[gap:root.at])) > 0):
		return 0
	}
	end := root.end
	if root.kind == startTag {
		if !isPlain(text[root.at:]) || isMention(text[root.end:]) {
			return 0
		}
		if end = root.at + l.measure(text[root.at:], root.end-root.at, lead); end == root.at {
			return 0
		}
	}
	if l.note(lead); gap > first.at {
		l.noteDeclaration(t.to(gap).from(first.at), opener{})
		l.note(text[gap:root.at])
	}
	if l.midLine = root.kind == startTag; !l.midLine {
		l.endLine()
		return end
	}
	d := l.newDraft(t.from(root.at), root.end-root.at, opener{})
	d.bare = true
	l.finish(d, t.to(end).from(root.at), true)
	return end
}

func isPlain(tag []byte) bool {
	_, escapes := firstQuote(tag)
	return tag[0] == '<' && escapes == None
}

// measure returns the length of the message that starts text, after lead, if takePlain can take it, or else 0.
func (l *level) measure(text []byte, nameEnd int, lead []byte) (n int) {
	text = text[:min(len(text), l.MaxSize)]
	hasPrefix := func(text []byte) bool {
		second := bytes.IndexByte(text, '\n') + 1
		return second > 0 && (!startsBare(text[second:]) || compare(text[second:], lead).agreed > 0)
	}
	// A look at the second line, if that is near, saves converting a message with prefixes in vain.
	head := text[:min(len(text), maxLead)]
	if hasPrefix(head) && !contains(head[:bytes.IndexByte(head, '\n')], "epp>") {
		return 0
	}
	if l.Measure != nil && len(l.found) == 0 {
		n = l.Measure(text)
	}
	if n == 0 {
		e := newEnder(nameEnd)
		if e.find(text) != closed || has(text[:e.at], escape) {
			return 0
		}
		n = e.at
	}
	if hasPrefix(text[:n]) {
		return 0
	}
	return n
}
