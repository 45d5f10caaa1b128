package logs

import (
	"bytes"
	"html"
)

// Escapes is a way in which a logger makes a message fit its own format.
type Escapes uint8

// The kinds of escapes.
const (
	None      Escapes = iota
	Backslash         // \n, \", \u00f6, \xc3\xb6: JSON, logfmt, Python, Ruby, MySQL, COPY
	Quotes            // a doubled quote: CSV, SQL
	HTML              // &lt;
	Syslog            // #012

	htmlPage // HTML in which "<" is escaped too, so that any tag is the page's
)

// A wrapping is the way in which some text is escaped, and what ends it.
type wrapping struct {
	escapes Escapes
	quote   byte // 0 if no quote ends it
	latin1  bool // \xe9 is a character and not a byte, as in Python's str
}

func (o opener) wrapping(escapes Escapes) wrapping {
	return wrapping{escapes, o.quote, o.quote == '\'' && !o.bytes}
}

// undo appends to dst what src stands for, up to the closing quote. It returns how much it has read, which is all
// unless that quote was found.
func (w wrapping) undo(dst *Text, src Text) (n int, closed bool) {
	switch w.escapes {
	case Backslash:
		return w.undoBackslashes(dst, src)
	case Quotes:
		return undoQuotes(dst, src, w.quote)
	case HTML:
		replaceEach(dst, src, "&", unescapeHTML)
	case htmlPage:
		replaceEach(dst, src, "&<", unescapeHTML)
	case Syslog:
		replaceEach(dst, src, "#", unescapeSyslog)
	default: // a bare value, which leaves its delimiter to the record
		if n = bytes.IndexByte(src.Data, w.quote); n < 0 {
			n = len(bytes.TrimRight(src.Data, "\r\n"))
		}
		dst.add(src.to(n))
		return n, n < len(src.Data)
	}
	return len(src.Data), false
}

// replaceEach copies src, and lets unescape replace some bytes, or none, at each of the marks.
func replaceEach(dst *Text, src Text, marks string, unescape func(before, text []byte) (with string, n int)) {
	text, copied := src.Data, 0
	for i := 0; ; {
		next := bytes.IndexAny(text[i:], marks)
		if next < 0 {
			dst.add(src.from(copied))
			return
		}
		i += next
		with, n := unescape(text[:i], text[i:])
		if n > 0 {
			dst.add(src.to(i).from(copied))
			dst.replace(src.from(i), with)
			copied = i + n
		}
		i += max(n, 1)
	}
}

func undoQuotes(dst *Text, src Text, quote byte) (n int, closed bool) {
	for {
		rest := src.from(n)
		i := bytes.IndexByte(rest.Data, quote)
		switch {
		case i < 0:
			dst.add(rest)
			return len(src.Data), false
		case byteAt(rest.Data, i+1) != quote:
			dst.add(rest.to(i))
			return n + i + 1, true
		}
		dst.add(rest.to(i + 1))
		n += i + 2
	}
}

// unescapeSyslog takes only the control characters that a logged message has. rsyslog does not escape "#" itself,
// so "Suite #004" must stay.
func unescapeSyslog(_, text []byte) (with string, n int) {
	switch n = len("#012"); string(text[:min(n, len(text))]) {
	case "#011":
		return "\t", n
	case "#012":
		return "\n", n
	case "#015":
		return "\r", n
	case "#033":
		if byteAt(text, n) == '[' {
			return "\x1b", n
		}
	}
	return "", 0
}

// unescapeHTML undoes an entity, and drops a tag of the page, such as one that colours the message.
func unescapeHTML(before, text []byte) (with string, n int) {
	const longestEntity = len("&CounterClockwiseContourIntegral;")
	if text[0] == '<' {
		n = bytes.IndexByte(text[:min(len(text), 2*maxName)], '>') + 1
		switch name, _, _ := bytes.Cut(bytes.Trim(text[:n], "</>"), []byte(" ")); string(name) {
		case "br":
			if c := byteAt(text, n); c != '\n' && c != '\r' {
				return "\n", n
			}
			return "", n
		case "span", "font", "b", "wbr":
			return "", n
		}
		return "", 0
	}
	n = bytes.IndexByte(text[:min(len(text), longestEntity)], ';') + 1
	switch string(text[:n]) {
	case "&lt;":
		return "<", n
	case "&gt;":
		return ">", n
	case "&quot;", "&#34;":
		return `"`, n
	case "&nbsp;":
		if c := byteAt(before, len(before)-1); c <= ' ' || c == '>' || ends(before, "&nbsp;") {
			return " ", n // indentation
		}
	}
	if n == 0 || has(text[1:n], '&') {
		return "", 0
	}
	return html.UnescapeString(string(text[:n])), n
}
