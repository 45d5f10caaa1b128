package xmlscan

import (
	"bytes"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
)

// The functions in this file scan from an offset, and return the offset at which they stopped, or -1 after a fault.

// fullText decodes any text into s.Text. It stops at a tag, with a byte to follow the "<".
func (s *Scanner) fullText(i int) int {
	src := s.src
	s.text = s.text[:0]
	for i >= 0 {
		end := word.SkipPlain(src, i)
		s.text = append(s.text, src[i:end]...)
		switch i = end; {
		case endsInside(src, i, "<!--"), endsInside(src, i, "<![CDATA["):
			s.truncated()
			return -1
		case src[i] == '&':
			i = s.reference(&s.text, i)
		case hasPrefix(src, i-2, "]]>"):
			s.fail(i-2, `"]]>" is not allowed in text; write ]]&gt;`)
			return -1
		case src[i] != '<':
			i = s.character(&s.text, i)
		case hasPrefix(src, i, "<![CDATA["):
			i = s.cdata(i + len("<![CDATA["))
		case src[i+1] == '!', src[i+1] == '?':
			i = s.ignored(i)
		default:
			s.Text, s.Blank, s.Plain = s.text, skipSpace(s.text, 0) == len(s.text), false
			return i
		}
	}
	return -1
}

func (s *Scanner) cdata(i int) int {
	for i >= 0 {
		end := word.SkipPlain(s.src, i)
		s.text = append(s.text, s.src[i:end]...)
		if hasPrefix(s.src, end-2, "]]>") {
			s.text = s.text[:len(s.text)-2]
			return end + 1
		}
		i = s.character(&s.text, end)
	}
	return -1
}

// fullValue decodes the attribute value whose opening quote is at i.
func (s *Scanner) fullValue(attr *Attr, i int) int {
	src, quote, first := s.src, s.src[i], len(s.values)
	for i++; i >= 0; {
		end := i
		if quote == '"' {
			end = word.SkipPlain(src, i)
		}
		for end < len(src) && word.IsPlain(src[end]) && src[end] != quote {
			end++
		}
		s.values = append(s.values, src[i:end]...)
		switch i = end; {
		case i == len(src):
			s.truncated()
			return -1
		case src[i] == quote:
			attr.Value = s.values[first:]
			return i + 1
		case src[i] == '&':
			i = s.reference(&s.values, i)
		case src[i] == '<':
			s.fail(i, `"<" is not allowed in an attribute's value; write &lt; or add the closing quote`)
			return -1
		case IsSpace(src[i]):
			i = s.character(&s.values, i)
			s.values[len(s.values)-1] = ' '
		default:
			i = s.character(&s.values, i)
		}
	}
	return -1
}

// character checks one character and appends it to out, a line end as LF (XML 1.0, section 2.11).
func (s *Scanner) character(out *[]byte, i int) int {
	end := s.skipChar(i)
	switch {
	case end < 0:
	case s.src[i] != '\r':
		*out = append(*out, s.src[i:end]...)
	case hasPrefix(s.src, end, "\n"):
		end++
		fallthrough
	default:
		*out = append(*out, '\n')
	}
	return end
}

func (s *Scanner) skipChar(i int) int {
	r, size := utf8.DecodeRune(s.src[i:])
	if r == utf8.RuneError && size <= 1 {
		s.unexpected(i, "a character")
		return -1
	}
	if !IsChar(r) {
		return s.forbidden(i, i+size, r, "character %s is not allowed in XML")
	}
	return i + size
}

// reference appends the character for which the reference at i stands.
func (s *Scanner) reference(out *[]byte, i int) int {
	if hasPrefix(s.src, i, "&#") {
		return s.characterReference(out, i)
	}
	end := skipName(s.src, i+1)
	if end == i+1 || !hasPrefix(s.src, end, ";") {
		return s.badReference(i, end, `"&" must start a reference; write &amp; for the character itself`)
	}
	var char byte
	switch name := s.src[i+1 : end]; string(name) {
	case "amp":
		char = '&'
	case "lt":
		char = '<'
	case "gt":
		char = '>'
	case "quot":
		char = '"'
	case "apos":
		char = '\''
	default:
		s.fail(i, "unknown entity &%s; XML has only amp, lt, gt, quot and apos, so write the character or its number", s.show(name))
		return -1
	}
	*out = append(*out, char)
	return end + 1
}

func (s *Scanner) characterReference(out *[]byte, start int) int {
	first, digits := start+len("&#"), "0123456789"
	if hasPrefix(s.src, first, "x") {
		first, digits = first+1, "0123456789abcdef"
	}
	var r rune
	i := first
	for ; i < len(s.src) && s.src[i] >= '0'; i++ {
		digit := bytes.IndexByte([]byte(digits), s.src[i]|0x20)
		if digit < 0 {
			break
		}
		r = min(r*rune(len(digits))+rune(digit), utf8.MaxRune+1)
	}
	if i == first || !hasPrefix(s.src, i, ";") {
		return s.badReference(start, i, "malformed character reference; write it like &#233; or &#xE9;")
	}
	if !IsChar(r) {
		return s.forbidden(start, i+1, r, "reference to character %s, which XML cannot hold")
	}
	*out = utf8.AppendRune(*out, r)
	return i + 1
}

func (s *Scanner) badReference(start, end int, message string) int {
	if utf8.FullRune(s.src[end:]) {
		s.fail(start, "%s", message)
	} else {
		s.truncated()
	}
	return -1
}
