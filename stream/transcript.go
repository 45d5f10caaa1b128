package stream

import (
	"bytes"
)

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

// isTranscript reports whether the text before a message ends in C: or S:, the
// marks that the RFCs put before each line of client and server.
func isTranscript(lead []byte) bool {
	lead = trimRight(lead)
	n := len(lead)
	return n >= 2 && lead[n-1] == ':' && (lead[n-2] == 'C' || lead[n-2] == 'S') && (n == 2 || !startsName(lead[n-3]))
}

// linePrefix returns the text that the log puts before each line of a message
// that follows lead, or nil.
//
// A wrong guess would cut into a value, so a prefix is either marked as in a
// transcript, or stands alone before the root's end tag, where no message has text.
func linePrefix(lead, message []byte) []byte {
	if len(lead) == 0 || len(lead) > maxLead {
		return nil
	}
	if isTranscript(lead) {
		return lead
	}
	inner := message[:bytes.LastIndexByte(message, '<')]
	tail := inner[max(0, len(inner)-2*maxLead):]
	last := lastLine(tail)
	if len(last) == len(tail) || len(trimLeft(last)) == 0 || matchPrefix(lead, last) == 0 {
		return nil
	}
	return last
}

// matchPrefix returns the length of prefix at the start of line, or 0. Numbers
// and padding may differ, as they do between timestamps.
func matchPrefix(line, prefix []byte) int {
	core := trimLeft(trimRight(prefix))
	rest := trimLeft(line)
	for len(core) > 0 {
		switch c := core[0]; {
		case len(rest) == 0:
			return 0
		case isDigit(c) && isDigit(rest[0]):
			core, rest = bytes.TrimLeft(core, "0123456789"), bytes.TrimLeft(rest, "0123456789")
		case c != rest[0]:
			return 0
		case c == ' ':
			core, rest = bytes.TrimLeft(core, " "), bytes.TrimLeft(rest, " ")
		default:
			core, rest = core[1:], rest[1:]
		}
	}
	padding := len(prefix) - len(trimRight(prefix))
	indent := len(rest) - len(trimLeft(rest))
	return len(line) - len(rest) + min(padding, indent)
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// stripPrefixes appends the message without the prefix of its lines, and notes
// the shifts. Lines without the prefix stay, unless they are a page break of an
// RFC: a form feed, which no message can hold, with the footer and header around it.
func stripPrefixes(dst []byte, m *Message, prefix []byte) []byte {
	text := m.Data
	at := lineLength(text)
	dst = append(dst, text[:at]...)
	for bare := len(dst); at < len(text); {
		line := text[at : at+lineLength(text[at:])]
		n := matchPrefix(line, prefix)
		if n > 0 {
			if run := dst[bare:]; bytes.IndexByte(run, '\f') >= 0 && bytes.IndexByte(run, '<') < 0 {
				dst = dst[:bare]
			}
			m.shifts = append(m.shifts, shift{len(dst), at + n})
		}
		dst = append(dst, line[n:]...)
		if at += len(line); n > 0 {
			bare = len(dst)
		}
	}
	return dst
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
