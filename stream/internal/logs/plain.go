package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// This file has the fast twins of level.take, for a level in which nothing is open. They return how much they have
// taken, and decline with 0.

// skipNoise takes whole lines that have no "<" in any spelling, and are no records.
func (l *level) skipNoise(text []byte) (n int) {
	const reach = 2 << 10 // bounds the search that is lost when the first line declines
	text = text[:min(len(text), reach)]
	for _, c := range [...]byte{'<', '\\', '&', '%', escape} {
		if i := bytes.IndexByte(text, c); i >= 0 {
			text = text[:i]
		}
		if c == '<' && !has(text, '\n') {
			return 0
		}
	}
	var last []byte
	for {
		line := text[n : n+bytes.IndexByte(text[n:], '\n')+1]
		if header, _, _ := criHeader(line); len(line) == 0 || header > 0 || line[0] <= ' ' || line[0] > 'z' || starts(line, "COPY") {
			break
		}
		last, n = line, n+len(line)
	}
	l.note(last)
	return n
}

// takeClean takes a line up to the end of a message that is at hand whole, stands in no string, and needs no tidying.
func (l *level) takeClean(t Text) int {
	text := t.Data[:min(len(t.Data), maxPiece)]
	if header, _, _ := criHeader(text); header > 0 || text[0] == '{' || len(l.lead()) > 0 || l.Escapes != None {
		return 0
	}
	start := bytes.IndexByte(text[:min(len(text), maxLead)], '<')
	if start >= 0 && !starts(text[start:], "<?") && !starts(text[start:], "<epp") { // as in Net::DRI's "<notice>"
		if s := nextSign(text[:min(len(text), maxLead)], start); s.opens() {
			start = s.at
		}
	}
	if start < 0 || !isCleanLead(text[:start]) {
		return 0
	}
	lead, root := text[:start], start
	var declaration []byte
	if starts(text[start:], `<?xml version="1`) {
		declaration = text[start : start+declarationLength(text[start:])]
		if root += len(declaration); starts(text[root:], "\n") || starts(text[root:], "\r\n") {
			lead, root = nil, root+bytes.IndexByte(text[root:], '\n')+1
		}
		if lastByte(declaration) != '>' || has(declaration, escape) || len(lead) > 0 && len(trimLeft(lead)) == 0 {
			return 0
		}
	}
	const name = "<epp " // nearly every root
	if !starts(text[root:], name+`xmlns="u`) && (!starts(text[root:], name) || !isPlain(text[root:])) {
		return 0
	}
	n := l.measure(text[root:], len(name)-1, lead)
	message := t.to(root + n).from(root)
	if n == 0 || !isClean(message.Data) || len(lead) == 0 && has(l.last, '\'') && has(message.Data, '\'') {
		return 0
	}

	found := Message{Text: message, Start: t.Source(start), Declaration: declaration, Unescaped: l.isUnescaped()}
	if l.Context {
		l.note(text[:start])
		context := l.scratch()
		context.Data = l.appendContext(context.Data, true)
		if found.Context = bytes.TrimSpace(context.Data); lead == nil {
			l.own = l.own[:0]
		}
	}
	l.found = append(l.found, found)
	l.midLine, l.leadFrom, l.hasMessage, l.owed = true, len(l.own), true, false
	if n += root; byteAt(text, n) == '\n' {
		l.endLine()
		l.midLine, n = false, n+1
	}
	return n
}

var marksLead = [256]bool{'\n': true, '\r': true, escape: true, '%': true, '&': true, '\\': true, '`': true, '"': true, '\'': true}

// isCleanLead reports whether text is part of one line, and says nothing about the message that follows it.
func isCleanLead(text []byte) bool {
	quoted := false
	for _, c := range text {
		if !marksLead[c] {
			continue
		}
		if quoted = true; !isQuote(c) {
			return false
		}
	}
	return !isTranscript(text) && !ends(text, "#012") && (!quoted || findOpener(text, 0).quote == 0)
}

func isPlain(tag []byte) bool {
	_, escapes := firstQuote(tag)
	return escapes == None
}

// isClean reports whether level.finish would neither change a message nor warn of it.
func isClean(message []byte) bool {
	first, last := bytes.IndexByte(message, '>')+1, bytes.LastIndexByte(message, '<')
	for first < last && xmlscan.IsSpace(message[first]) {
		first++
	}
	inner := trimRight(message[:last])
	switch {
	case first >= last, message[first] != '<', starts(message[first:], "<epp"), !endsWithTag(inner):
		return false
	case has(message, '\\'), has(message, '#') && contains(message, "#0"):
		return false
	}
	// With the root's tags on lines of their own, the lines have neither prefix nor suffix.
	return lastByte(inner) == '\n' && lastByte(trimRight(message[:first])) == '\n' || !has(message, '\n') && !has(message, '\r')
}

// measure returns the length of the message that starts text, after lead, unless its second line may have a prefix.
func (l *level) measure(text []byte, nameEnd int, lead []byte) (n int) {
	text = text[:min(len(text), l.MaxSize)]
	// A look at the second line, if that is near, saves converting a message with prefixes in vain.
	second := bytes.IndexByte(text[:min(len(text), 2*maxLead)], '\n') + 1
	hasPrefix := func() bool {
		return !startsBare(text[second:]) || len(lead) > 0 && compare(text[second:], lead).agreed > 0
	}
	known := second > 0 && !hasPrefix()
	if second > 0 && !known && !ends(text[:second], "epp>\n") && !contains(text[:second], "epp>") {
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
	if !known {
		if second = bytes.IndexByte(text[:n], '\n') + 1; second > 0 && hasPrefix() {
			return 0
		}
	}
	return n
}
