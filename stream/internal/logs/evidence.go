package logs

import "bytes"

// An opener is the quote of the string that a message stands in.
type opener struct {
	quote    byte // 0 if there is none
	end      int  // the index after it
	proves   bool // what stands before it shows that the string has backslash escapes
	isCell   bool // it seems to be SQL or CSV, where a backslash is just that
	assigned bool // it follows "=" or "=>"
	latin1   bool // it seems to be a str of Python's, which writes \xa0 for a character
}

// findOpener returns the outermost quote that is open at the end of lead, from index i on.
func findOpener(lead []byte, i int) opener {
	if len(lead) > i && lastByte(lead) == '`' && !has(lead[:len(lead)-1], '`') { // Node's, for a text with both quotes
		return opener{quote: '`', end: len(lead)}
	}
	if !has(lead[i:], '"') && !has(lead[i:], '\'') {
		return opener{}
	}
	first := i
	for ; i < len(lead); i++ {
		if !isQuote(lead[i]) || !mayOpen(lead[:i]) {
			continue
		}
		n := stringLength(lead[i:])
		if n < 0 {
			return openerAt(lead, i)
		}
		i += n - 1
	}
	// The lead may have started inside a string, which turns all quotes round.
	if i = len(lead) - 1; i >= first && isQuote(lead[i]) && mayOpen(lead[:i]) && !isQuote(byteAt(lead, i-1)) {
		return openerAt(lead, i)
	}
	return opener{}
}

// mayOpen tells an opening quote from an apostrophe, by the text before it.
func mayOpen(before []byte) bool {
	switch c := lastByte(before); c {
	case 'b', 'u', 'E', 'N':
		return !isAlphanumeric(byteAt(before, len(before)-2))
	default:
		return !isAlphanumeric(c) && c != '\\'
	}
}

// stringLength returns the length of the string that text starts with, or -1 if that has no end.
func stringLength(text []byte) int {
	for i := 1; ; {
		n := bytes.IndexByte(text[i:], text[0])
		if n < 0 {
			return -1
		}
		backslashes := 0
		for i += n; text[i-1-backslashes] == '\\'; {
			backslashes++
		}
		switch i++; {
		case backslashes%2 == 1:
		case byteAt(text, i) == text[0]:
			i++
		default:
			return i
		}
	}
}

func openerAt(lead []byte, i int) opener {
	o := opener{quote: lead[i], end: i + 1, latin1: lead[i] == '\'' && !ends(lead[:i], "b")}
	before := trimRight(lead[:i])
	o.assigned = ends(before, "=") || ends(before, "=>")
	isKey := ends(before, ":") && isQuote(lastByte(trimRight(before[:len(before)-1]))) // of JSON, or of Python
	switch c := byteAt(lead, i-1); {
	case isKey, c == 'b', c == 'u', c == 'E', ends(before, "unistr("):
		o.proves = true
	case o.quote == '"':
		o.proves = c == '=' || ends(before, "=>") // logfmt, Ruby
		o.isCell = c == 0 || c == ',' || c == ';' || c == '\t'
	default:
		o.isCell = c == ',' || c == 'N' || isSQL(before)
	}
	return o
}

func isSQL(lead []byte) bool {
	for _, word := range [...]string{"INSERT ", "VALUES", "UPDATE ", "insert into ", " values", " set ", "parameters: $"} {
		if contains(lead, word) {
			return true
		}
	}
	return false
}

// firstQuote returns how the first tag of text spells the quote of its first attribute: as it is, or with escapes.
func firstQuote(text []byte) (quote byte, escapes Escapes) {
	tag := text[:min(len(text), 2*maxName)]
	i := bytes.IndexByte(tag, '=')
	if i < 0 || has(tag[:i], '>') {
		return 0, None
	}
	value := tag[i+1:]
	for len(value) > 0 && value[0] == '\\' {
		value, escapes = value[1:], Backslash
	}
	switch c := byteAt(value, 0); {
	case c == '&', starts(value, "u0026"):
		return 0, HTML
	case isQuote(c) && byteAt(value, 1) == c && (isAlphanumeric(byteAt(value, 2)) || byteAt(value, 2) == c):
		return c, Quotes
	case escapes == Backslash:
		return 0, Backslash
	case isQuote(c):
		return c, None
	}
	return 0, None
}

// isPartOfString reports whether a line ends as Node and Python's pprint end a part of a long string: they cut it after
// a line break or a space.
func isPartOfString(line []byte, quote byte) bool {
	if quote == 0 || !ends(line, "\n") {
		return false
	}
	text, ok := bytes.CutSuffix(bytes.TrimRight(line, " +\r\n"), []byte{quote})
	return ok && (ends(text, `\n`) || ends(text, " "))
}

// judge returns the string that a message stands in, and the outermost escapes that its start proves, or None.
// text is the rest of the piece, from the message's declaration or root.
func judge(lead, text []byte) (opener, Escapes) {
	quote, escapes := firstQuote(text)
	o := findOpener(lead, 0)
	for escapes == None && quote != 0 && o.quote == quote { // whoever wrote this string did not escape it
		o = findOpener(lead, o.end)
	}
	if quote == '\'' && o.quote == '"' && !ends(lead[:o.end-1], "b") { // Python picks the quote that the text lacks
		o.latin1 = true
	}
	switch {
	case text[0] == '%':
		return opener{end: len(lead)}, percent
	case escapes == Quotes && o.quote != quote && !o.proves:
		return opener{quote: quote, end: len(lead)}, Quotes
	case escapes == Quotes && o.quote == quote:
		return o, Quotes
	case text[0] == '&' && (!o.proves || has(lead, '<')): // in HTML, name="..." is an attribute
		return opener{end: len(lead)}, htmlPage
	case o.proves, escapes == Backslash, text[0] == '\\', o.quote == '"' && contains(text, `<\/`), isPartOfString(text, o.quote):
		if o.quote == 0 {
			o.end = len(lead)
		}
		return o, Backslash
	case escapes == HTML:
		return opener{end: len(lead)}, HTML
	}
	return o, None
}
