package logs

import (
	"bytes"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// This file deals with escapes that the start of a message does not prove, and the whole of it may.

const (
	likelyBackslashes = "the backslash here may be an escape of the log's, and was kept; " +
		"undo it with --unescape backslash (Options.Unescape), or keep it without a word with --unescape none"
	likelySyslog = "the #012 here may be a line break that syslog has escaped, and was kept; " +
		"undo it with --unescape syslog (Options.Unescape), or keep it without a word with --unescape none"
)

// undoEscapes returns a message without the escapes that it proves or that the user has named.
func (l *level) undoEscapes(d *draft, t Text) (_ Text, undone bool) {
	if l.Literal {
		return t, false
	}
	told := l.Escapes
	if l.undone&(1<<told) != 0 || told == HTML && l.undone&(1<<htmlPage) != 0 {
		told = None
	}
	undo := func(w wrapping) {
		out := l.scratch()
		w.undo(out, t)
		t, undone = *out, true
	}
	if has(t.Data, '#') {
		if told == Syslog || ends(d.lead, "#012") || hasEscapedLayout(t.Data, Syslog) {
			undo(wrapping{escapes: Syslog})
			if has(t.Data, escape) {
				out := l.scratch()
				out.addWithoutColour(t)
				t = *out
			}
		} else if contains(d.lead, "]: ") { // as in "host epp[1]: "
			d.warn(bytes.Index(t.Data, []byte("#012")), likelySyslog)
		} else {
			d.warn(bytes.Index(t.Data, []byte("#015#012")), likelySyslog)
		}
	}
	quote := d.quote
	if quote == 0 && told == Quotes {
		quote = '\''
	}
	doubled := quote != 0 && allDoubled(t.Data, quote)
	if doubled {
		undo(wrapping{escapes: Quotes, quote: quote})
	}
	if told == HTML {
		undo(wrapping{escapes: HTML})
	}
	if contains(d.lead, ` >> "`) || contains(d.lead, ` << "`) {
		undo(wrapping{escapes: wire})
	}
	if told != Backslash && d.quote == '\'' {
		if out, ok := l.undoSingleEscapes(d.lead, t); ok {
			return out, true
		}
	}
	if !has(t.Data, '\\') {
		return t, undone
	}

	c := countBackslashes(t.Data)
	inString := d.quote != 0 && !d.isCell && !doubled && !hasUnescaped(t.Data, d.quote)
	// A literal would have escaped its line breaks too, unless it is the value of an assignment in Perl or PHP.
	literal := inString && (!d.bare || d.lines == 0 || d.assigned)
	layout := c.layout > 0 || len(d.declaration) > 0 && ends(trimRight(d.lead), `\n`)
	likely := c.odd == 0 && (c.numeric > 0 || inString || d.tabbed) || layout && c.marks+c.numeric+c.breaks > 0
	switch {
	case told == Backslash, l.Escapes == Backslash && likely, d.tabbed && l.inCopy,
		c.odd == 0 && literal && c.marks+c.numeric > 0,
		c.odd == 0 && d.quote != 0 && !doubled && contains(t.Data, `\`+string(d.quote)),
		c.odd == 0 && layout && (d.quote != 0 || d.tabbed || c.marks+c.numeric > 0 || c.breaks == 0):
		undo(wrapping{escapes: Backslash, latin1: d.wrapping(Backslash).latin1})
		return t, true
	case layout: // some loggers escape line breaks and nothing else
		out := l.scratch()
		eachPart(t.Data, Backslash, func(from, to int, isLayout bool) {
			if part := t.to(to).from(from); isLayout {
				wrapping{escapes: Backslash}.undo(out, part)
			} else {
				out.add(part)
			}
		})
		t = *out
	}
	if likely {
		d.warn(bytes.IndexByte(t.Data, '\\'), likelyBackslashes)
	}
	return t, undone
}

// undoSingleEscapes deals with the single-quoted strings that have an escape or two, and in which any other backslash
// is just that. It reports whether t is in one.
func (l *level) undoSingleEscapes(lead []byte, t Text) (_ Text, ok bool) {
	switch {
	case contains(t.Data, `'\''`): // the shell's
		return l.replaceAll(t, `'\''`, "'"), true
	case !contains(lead, "replace('"):
		return t, false
	}
	// SQLite dumps replace('a\nb','\n',char(10)), and takes \012 instead for a text that has a \n of its own.
	undo := func(usual, octal, with string) {
		if contains(t.Data, octal) || contains(lead, octal) {
			usual = octal
		}
		t = l.replaceAll(t, usual, with)
	}
	if undo(`\n`, `\012`, "\n"); contains(lead, "replace(replace('") {
		undo(`\r`, `\015`, "\r")
	}
	return t, true
}

func (l *level) replaceAll(t Text, escape, with string) Text {
	out := l.scratch()
	replaceEach(out, t, escape[:1], func(_, text []byte) (string, int) {
		if starts(text, escape) {
			return with, len(escape)
		}
		return "", 0
	})
	return *out
}

// allDoubled reports whether text has the quote, and only in pairs.
func allDoubled(text []byte, quote byte) (found bool) {
	for {
		i := bytes.IndexByte(text, quote)
		if i < 0 {
			return found
		}
		if byteAt(text, i+1) != quote {
			return false
		}
		text, found = text[i+2:], true
	}
}

// hasUnescaped reports whether text has the quote without a backslash before it.
func hasUnescaped(text []byte, quote byte) bool {
	return bytes.Count(text, []byte{quote}) > bytes.Count(text, []byte{'\\', quote})
}

// backslashes counts what the backslashes of a message would be as escapes.
type backslashes struct {
	layout  int // runs of line breaks where a message has only white space
	breaks  int // \n, \r and \t in values
	marks   int // \\, \' and \"
	numeric int // \xc3, \u00f6
	odd     int // what no logger writes
}

func countBackslashes(message []byte) (c backslashes) {
	eachPart(message, Backslash, func(from, to int, isLayout bool) {
		if isLayout {
			c.layout++
			return
		}
		for text := message[from:to]; has(text, '\\'); {
			text = text[bytes.IndexByte(text, '\\'):]
			switch r, size, _ := numericEscape(text); {
			case escapedSpace(text, Backslash) > 0:
				c.breaks++
			case size > 0 && (r >= utf8.RuneSelf || !isAlphanumeric(byte(r))):
				c.numeric++
			case byteAt(text, 1) == '\\' || isQuote(byteAt(text, 1)):
				c.marks++
			default:
				c.odd++
			}
			text = text[min(2, len(text)):]
		}
	})
	return c
}

func hasEscapedLayout(message []byte, escapes Escapes) (found bool) {
	eachPart(message, escapes, func(_, _ int, isLayout bool) { found = found || isLayout })
	return found
}

// escapedSpace returns the length of the escaped line break or tab that text starts with, or 0.
func escapedSpace(text []byte, escapes Escapes) int {
	if escapes == Syslog {
		_, n := unescapeSyslog(nil, text)
		return n
	}
	if starts(text, `\n`) || starts(text, `\r`) || starts(text, `\t`) {
		return 2
	}
	if r, size, _ := numericEscape(text); r == '\n' || r == '\r' || r == '\t' {
		return size
	}
	return 0
}

// eachPart yields all of a message, in parts. A part is layout if it is white space, some of it escaped, in a place
// where that is no value: between attributes, or between tags that do not enclose it.
func eachPart(message []byte, escapes Escapes, yield func(from, to int, isLayout bool)) {
	var quote byte
	from, tag, inTag := 0, 0, false
	for i := 0; i < len(message); {
		end, escaped := i, false
		for quote == 0 && (inTag || byteAt(message, i-1) == '>') && end < len(message) {
			n := escapedSpace(message[end:], escapes)
			if n == 0 && !xmlscan.IsSpace(message[end]) {
				break
			}
			end, escaped = end+max(n, 1), escaped || n > 0
		}
		enclosed := starts(message[end:], "</") && byteAt(message, tag+1) != '/' && byteAt(message, i-2) != '/'
		if escaped && (inTag || starts(message[end:], "<") && !enclosed) {
			yield(from, i, false)
			yield(i, end, true)
			from = end
		}
		if i = end; i == len(message) {
			break
		}
		switch c := message[i]; {
		case starts(message[i:], "<![CDATA["):
			if n := bytes.Index(message[i:], []byte("]]>")); n >= 0 {
				i += n + len("]]")
			} else {
				i = len(message) - 1
			}
		case c == '<':
			tag, inTag, quote = i, byteAt(message, i+1) != '!', 0
		case c == quote:
			quote = 0
		case inTag && quote == 0 && isQuote(c):
			quote = c
		case c == '>' && quote == 0:
			inTag = false
		}
		i++
	}
	yield(from, len(message), false)
}
