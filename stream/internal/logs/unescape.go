package logs

import (
	"bytes"
	"encoding/hex"
	"html"
	"strconv"

	"github.com/epp2json/epp2json/stream/internal/search"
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

	htmlPage  // HTML in which "<" is escaped too, so that any tag is the page's
	percent   // %3C, in a URL or a form
	byteArray // [60,101], as journald writes text with control characters
	wire      // [0xc3], in the wire log of Apache's HttpClient
)

// A wrapping is the way in which some text is escaped, and what ends it.
type wrapping struct {
	escapes Escapes
	quote   byte // 0 if no quote ends it
	latin1  bool // \xe9 is a character and not a byte, as in Python's str
}

func (o opener) wrapping(escapes Escapes) wrapping {
	return wrapping{escapes, o.quote, o.latin1}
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
	case wire:
		replaceEach(dst, src, "[", unescapeWire)
	case percent:
		if n = bytes.IndexAny(src.Data, "& \"'\r\n"); n < 0 {
			n = len(src.Data)
		}
		replaceEach(dst, src.to(n), "%+", unescapePercent)
		return n, n < len(src.Data)
	case byteArray:
		return undoByteArray(dst, src)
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

func undoByteArray(dst *Text, src Text) (n int, closed bool) {
	for rest := src.Data; len(rest) > 0; rest = bytes.TrimLeft(rest, ", ") {
		n = len(src.Data) - len(rest)
		var number []byte
		number, rest = cutNumber(rest)
		c, err := strconv.ParseUint(string(number), 10, 8)
		if err != nil {
			return n, true
		}
		dst.replace(src.from(n), string([]byte{byte(c)}))
	}
	return len(src.Data), false
}

func unescapePercent(_, text []byte) (with string, n int) {
	if text[0] == '+' {
		return " ", 1
	}
	if c, err := hex.DecodeString(string(text[1:min(len(text), 3)])); err == nil && len(c) == 1 {
		return string(c), 3
	}
	return "", 0
}

func unescapeWire(_, text []byte) (with string, n int) {
	if n = len("[0xc3]"); starts(text, "[0x") && byteAt(text, n-1) == ']' {
		if c, err := hex.DecodeString(string(text[3 : n-1])); err == nil {
			return string(c), n
		}
	}
	return "", 0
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
	if text[0] == '<' && (byteAt(text, 1) == '/' || search.StartsName(byteAt(text, 1))) {
		n = bytes.IndexByte(text[:min(len(text), 2*maxName)], '>') + 1
		if c := byteAt(text, n); n > 0 && starts(text, "<br") && c != '\n' && c != '\r' {
			return "\n", n
		}
		return "", n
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
		if c := lastByte(before); c <= ' ' || c == '>' || ends(before, "&nbsp;") {
			return " ", n // indentation
		}
	}
	if n == 0 || text[0] != '&' || has(text[1:n], '&') {
		return "", 0
	}
	return html.UnescapeString(string(text[:n])), n
}
