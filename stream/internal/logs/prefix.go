// Package logs removes what a logger has added to a message.
package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// MaxLead bounds what may stand before a message on its line and still be
// taken for the prefix of every line.
const MaxLead = 256

// A Shift says that a text goes on at index Data with its source at index Source.
type Shift struct{ Data, Source int }

// Strip returns a message that follows lead without the prefix of its lines, in scratch if it has one.
// stray is the offset of text that seems to be the log's, or 0.
func Strip(scratch *[]byte, shifts []Shift, lead, message []byte) (_ []byte, _ []Shift, stray int) {
	if prefix, sure := linePrefix(lead, message); sure {
		*scratch, shifts, stray = stripPrefixes((*scratch)[:0], shifts, message, prefix)
		message = *scratch
	} else if prefix != nil {
		stray = lineLength(message)
	}
	if stray == 0 {
		stray = findStray(message)
	}
	return message, shifts, stray
}

func startsName(c byte) bool { return c|0x20-'a' < 26 || c == '_' || c == ':' || c >= 0x80 }

func lastLine(text []byte) []byte { return text[bytes.LastIndexAny(text, "\r\n")+1:] }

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

// IsTranscript reports whether the text before a message ends in C: or S:, the
// marks that the RFCs put before each line of client and server.
func IsTranscript(lead []byte) bool {
	lead = trimRight(lead)
	n := len(lead)
	return n >= 2 && lead[n-1] == ':' && (lead[n-2] == 'C' || lead[n-2] == 'S') && (n == 2 || !startsName(lead[n-3]))
}

// linePrefix returns the text that the log puts before each line of a message
// that follows lead, or nil.
//
// A wrong guess would cut into a value, so a prefix is sure only if it is marked
// as in a transcript, or is also seen between two tags, where a message has no text.
func linePrefix(lead, message []byte) (prefix []byte, sure bool) {
	if bytes.IndexByte(message, '\n') < 0 && bytes.IndexByte(message, '\r') < 0 {
		return nil, false
	}
	if len(lead) > MaxLead {
		lead = nil
	}
	if IsTranscript(lead) {
		return lead, true
	}
	inner := message[:max(0, bytes.LastIndexByte(message, '<'))] // the wrong charset may have left no tag
	tail := inner[max(0, len(inner)-2*MaxLead):]
	last := lastLine(tail)
	if len(trimLeft(last)) == 0 {
		return nil, false
	}
	if len(last) < len(tail) {
		if _, sure := startsEveryLine(message, last); sure || matchPrefix(lead, last) > 0 {
			return last, true
		}
	}
	if all, sure := startsEveryLine(message, lead); all && len(trimLeft(lead)) > 0 {
		return lead, sure
	}
	return nil, false
}

// startsEveryLine reports whether all lines of a message but the first start
// with prefix, and whether one of them then has it between a tag and a start tag.
func startsEveryLine(message, prefix []byte) (all, betweenTags bool) {
	for at := lineLength(message); at < len(message); {
		line := message[at : at+lineLength(message[at:])]
		n := matchPrefix(line, prefix)
		if n == 0 {
			return false, false
		}
		rest := trimLeft(line[n:])
		betweenTags = betweenTags || len(rest) > 1 && rest[0] == '<' && startsName(rest[1]) && endsWithTag(message[:at])
		at += len(line)
	}
	return true, betweenTags
}

func endsWithTag(text []byte) bool {
	i := len(text) - 1
	for i >= 0 && xmlscan.IsSpace(text[i]) {
		i--
	}
	return i >= 0 && text[i] == '>'
}

// matchPrefix returns the length of prefix at the start of line, or 0. What
// differs between timestamps may differ: numbers, their padding, and the names
// of days and months.
func matchPrefix(line, prefix []byte) int {
	core := trimLeft(trimRight(prefix))
	rest := trimLeft(line)
	for len(core) > 0 {
		switch c := core[0]; {
		case len(rest) == 0:
			return 0
		case startsNumber(core) && startsNumber(rest):
			core, rest = afterNumber(core), afterNumber(rest)
		case startsCalendarName(core) && startsCalendarName(rest):
			core, rest = core[calendarNameSize:], rest[calendarNameSize:]
		case c != rest[0]:
			return 0
		case c == ' ':
			core, rest = trimLeft(core), trimLeft(rest)
		default:
			core, rest = core[1:], rest[1:]
		}
	}
	padding := len(prefix) - len(trimRight(prefix))
	indent := len(rest) - len(trimLeft(rest))
	return len(line) - len(rest) + min(padding, indent)
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func startsNumber(text []byte) bool {
	text = trimLeft(text)
	return len(text) > 0 && isDigit(text[0])
}

func afterNumber(text []byte) []byte {
	for text = trimLeft(text); len(text) > 0 && isDigit(text[0]); {
		text = text[1:]
	}
	return text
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

// stripPrefixes appends the message without the prefix of its lines, and notes
// the shifts. Lines without the prefix stay, unless they are a page break.
func stripPrefixes(dst []byte, shifts []Shift, text, prefix []byte) (_ []byte, _ []Shift, stray int) {
	at := lineLength(text)
	dst = append(dst, text[:at]...)
	for bare := len(dst); at < len(text); {
		line := text[at : at+lineLength(text[at:])]
		n := matchPrefix(line, prefix)
		if n > 0 {
			if run := dst[bare:]; isPageBreak(run) {
				dst = dst[:bare]
			} else if stray == 0 && startsWithText(run) && endsWithTag(dst[:bare]) {
				stray = len(dst) - len(bytes.TrimLeft(run, " \t\r\n"))
			}
			shifts = append(shifts, Shift{len(dst), at + n})
		}
		dst = append(dst, line[n:]...)
		if at += len(line); n > 0 {
			bare = len(dst)
		}
	}
	return dst, shifts, stray
}

// isPageBreak reports whether lines are the footer and header between two pages
// of an RFC. A copy from a web page has lost the form feed.
func isPageBreak(lines []byte) bool {
	return len(lines) > 0 && bytes.IndexByte(lines, '<') < 0 &&
		(bytes.IndexByte(lines, '\f') >= 0 || bytes.Contains(lines, []byte("  [Page ")))
}

func startsWithText(text []byte) bool {
	for _, c := range text {
		if !xmlscan.IsSpace(c) {
			return c != '<'
		}
	}
	return false
}

// findStray returns the offset of text right inside the root, before or after
// its children, or 0. EPP has none there, so it is the log's: an unrecognized
// prefix, say, or an escaped line break.
func findStray(message []byte) int {
	first, last := bytes.IndexByte(message, '>')+1, bytes.LastIndexByte(message, '<')
	switch {
	case last < first:
		return 0
	case startsWithText(message[first:]):
		if bytes.IndexByte(message[first:last], '<') < 0 {
			return 0
		}
		return first
	case !endsWithTag(message[:last]):
		return bytes.LastIndexByte(message[:last], '>') + 1
	}
	return 0
}

// lineLength returns the length of the first line, with its line break.
func lineLength(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' && !bytes.HasPrefix(text[i+1:], []byte("\n")) {
			return i + 1
		}
	}
	return len(text)
}
