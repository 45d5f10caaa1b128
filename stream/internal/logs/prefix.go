package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/stream/internal/search"
)

// maxLead bounds what may stand before a message on its line and still be taken for the prefix of every line.
const maxLead = 256

// isTranscript reports whether the text before a message ends in C: or S:, the
// marks that the RFCs put before each line of client and server.
func isTranscript(lead []byte) bool {
	lead = trimRight(lead)
	n := len(lead)
	return n >= 2 && lead[n-1] == ':' && (lead[n-2] == 'C' || lead[n-2] == 'S') && (n == 2 || !search.StartsName(lead[n-3]))
}

// linePrefix returns the text that the log puts before each line of a message that follows lead, or nil.
//
// A wrong guess would cut into a value, so a prefix is sure only if it is marked
// as in a transcript, or is also seen between two tags, where a message has no text.
func linePrefix(lead, message []byte) (prefix []byte, sure bool) {
	if len(lead) > maxLead {
		lead = nil
	}
	if isTranscript(lead) {
		return lead, true
	}
	last, whole := beforeEndTag(message)
	if len(trimLeft(last)) == 0 {
		return nil, false
	}
	if whole {
		if compare(lead, last).length > 0 {
			return last, true
		}
		if _, sure := startsEveryLine(message, last); sure {
			return last, true
		}
	}
	if all, sure := startsEveryLine(message, lead); all && len(trimLeft(lead)) > 0 {
		return lead, sure
	}
	return nil, false
}

// beforeEndTag returns the text before a message's last tag on its line, or the end of that.
func beforeEndTag(message []byte) (text []byte, whole bool) {
	inner := message[:max(0, bytes.LastIndexByte(message, '<'))]
	tail := inner[max(0, len(inner)-2*maxLead):]
	text = lastLine(tail)
	return text, len(text) < len(tail)
}

// startsEveryLine reports whether all lines of a message but the first start
// with prefix, and whether one of them then has it between a tag and a start tag.
func startsEveryLine(message, prefix []byte) (all, betweenTags bool) {
	for at := lineLength(message); at < len(message); {
		line := message[at : at+lineLength(message[at:])]
		n := compare(line, prefix).length
		if n == 0 {
			return false, false
		}
		rest := trimLeft(line[n:])
		betweenTags = betweenTags || len(rest) > 1 && rest[0] == '<' && search.StartsName(rest[1]) && followsTag(message[:at])
		at += len(line)
	}
	return true, betweenTags
}

// followsTag reports whether a line that follows text follows a tag. A suffix may stand between.
func followsTag(text []byte) bool {
	first := text[:lineLength(text)]
	return endsWithTag(text) || len(first) == len(text) && has(first, '>') && !has(first[1:], '<')
}

// A fit is how well the start of a line matches a prefix.
type fit struct {
	length      int // of the prefix in the line, or 0 if it is not there
	agreed      int // how much of the prefix is there
	differences int // numbers that differ and are no part of a time, such as those of processes
}

func (f fit) beats(g fit) bool {
	switch {
	case (f.length > 0) != (g.length > 0):
		return f.length > 0
	case f.differences != g.differences:
		return f.differences < g.differences
	}
	return f.agreed > g.agreed
}

// compare looks for prefix at the start of line. What differs between timestamps may differ: numbers, their padding,
// and the names of days and months.
func compare(line, prefix []byte) (f fit) {
	whole := trimLeft(trimRight(prefix))
	if len(whole) > 0 && !isDigit(prefix[len(prefix)-1]) && bytes.HasPrefix(line, prefix) {
		return fit{length: len(prefix), agreed: len(whole)}
	}
	core, rest := whole, trimLeft(line)
	for len(core) > 0 {
		f.agreed = len(whole) - len(core)
		switch c := core[0]; {
		case len(rest) == 0:
			return f
		case (isDigit(c) || c == ' ' || isDigit(rest[0])) && startsNumber(core) && startsNumber(rest):
			var want, got []byte
			want, core = cutNumber(core)
			got, rest = cutNumber(rest)
			if end := len(whole) - len(core); !bytes.Equal(want, got) && !isTime(whole, end-len(want), end) {
				f.differences++
			}
		case c-'A' < 26 && startsCalendarName(core) && startsCalendarName(rest):
			core, rest = core[calendarNameSize:], rest[calendarNameSize:]
		case c != rest[0]:
			return f
		case c == ' ':
			core, rest = trimLeft(core), trimLeft(rest)
		default:
			core, rest = core[1:], rest[1:]
		}
	}
	if len(whole) > 0 {
		padding := len(prefix) - len(trimRight(prefix))
		indent := len(rest) - len(trimLeft(rest))
		f.length, f.agreed = len(line)-len(rest)+min(padding, indent), len(whole)
	}
	return f
}

func startsNumber(text []byte) bool { return isDigit(byteAt(trimLeft(text), 0)) }

func cutNumber(text []byte) (number, rest []byte) {
	text = trimLeft(text)
	n := 0
	for isDigit(byteAt(text, n)) {
		n++
	}
	return text[:n], text[n:]
}

// isTime reports whether the number text[from:to] is part of a date or time.
func isTime(text []byte, from, to int) bool {
	const secondsSince1970 = 10 // digits
	joins := func(separator, neighbour int) bool {
		c := byteAt(text, separator)
		return isDigit(byteAt(text, neighbour)) && (c == '.' || c == ',' || c == '-' || c == '/' || c == ':' && to-from <= 3)
	}
	before := trimRight(text[:from])
	return to-from >= secondsSince1970 && to-from <= secondsSince1970+3 || joins(from-1, from-2) || joins(to, to+1) ||
		startsCalendarName(before[max(0, len(before)-calendarNameSize):]) || startsCalendarName(bytes.TrimLeft(text[to:], " -/"))
}

const calendarNameSize = 3

func startsCalendarName(text []byte) bool {
	switch string(text[:min(len(text), calendarNameSize)]) {
	case "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun",
		"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec":
		return true
	}
	return false
}

// hasTime reports whether text has the likes of "10:00".
func hasTime(text []byte) bool {
	for i, c := range text {
		if c == ':' && isDigit(byteAt(text, i-1)) && isDigit(byteAt(text, i+1)) {
			return true
		}
	}
	return false
}

// stripPrefixes returns a message without the prefix of its lines. It also drops the log's other records between
// them, and the page breaks of an RFC. Any other line stays.
func (l *level) stripPrefixes(d *draft, t Text) Text {
	prefix, sure := linePrefix(d.lead, t.Data)
	if !sure {
		if prefix != nil {
			d.warn(lineLength(t.Data), strayText)
		}
		return t
	}
	// Numbers that the first and the last line share name the writer.
	last, _ := beforeEndTag(t.Data)
	ends := compare(last, d.lead)
	oneWriter := ends.length > 0 && ends.differences == 0

	out, n := l.scratch(), lineLength(t.Data)
	out.add(t.to(n))
	for bare := n; n < len(t.Data); { // the lines from bare on had no prefix
		t = t.from(n)
		n = lineLength(t.Data)
		line := t.Data[:n]
		f := compare(line, prefix)
		isRecord := f.length == 0 && hasTime(trimLeft(prefix)[:f.agreed])
		switch {
		case f.length > 0 && f.differences > 0 && oneWriter && n < len(t.Data):
			if has(line[f.length:], '<') {
				d.warn(len(out.Data), foreignLine)
			}
		case f.length > 0:
			if run := out.Data[bare:]; isPageBreak(run) {
				out.cut(bare)
			} else if startsWithText(run) && followsTag(out.Data[:bare]) {
				d.warn(len(out.Data)-len(bytes.TrimLeft(run, " \t\r\n")), strayText)
			}
			out.add(t.to(n).from(f.length))
			bare = len(out.Data)
		case isRecord && !has(line, '<') && !has(line, '>'):
		case isRecord:
			d.warn(len(out.Data), strayText)
			fallthrough
		default:
			out.add(t.to(n))
		}
	}
	return *out
}

// stripIndent returns a message without the indentation that all its lines have, if that reaches into a value.
func (l *level) stripIndent(t Text, indent []byte) Text {
	out, inValue := l.scratch(), false
	for rest := t; ; rest = rest.from(len(indent)) {
		n := lineLength(rest.Data)
		out.add(rest.to(n))
		inValue = inValue || !endsWithTag(rest.Data[:n]) && bytes.LastIndexByte(rest.Data[:n], '>') > bytes.LastIndexByte(rest.Data[:n], '<')
		if rest = rest.from(n); len(rest.Data) == 0 && inValue {
			return *out
		} else if !bytes.HasPrefix(rest.Data, indent) {
			return t
		}
	}
}

// isPageBreak reports whether lines are the footer and header between two pages
// of an RFC. A copy from a web page has lost the form feed.
func isPageBreak(lines []byte) bool {
	return len(lines) > 0 && !has(lines, '<') && (has(lines, '\f') || contains(lines, "  [Page "))
}
