package logs

import (
	"bytes"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/search"
)

// A sign is something in a log's text that matters to the search for messages. Its "<" may be escaped.
type sign struct {
	kind    signKind
	at, end int // from the "<" to the end of the name
}

type signKind uint8

const (
	noSign signKind = iota
	lineEnd
	xmlDeclaration
	startTag // of an element named epp, under any prefix
	endTag
)

func (s sign) opens() bool { return s.kind == xmlDeclaration || s.kind == startTag }

// maxName bounds the name of a root.
const maxName = 256

// nextSign returns the first sign from index i on.
func nextSign(text []byte, i int) sign {
	for ; i < len(text); i++ {
		for ; i+1+word.Size <= len(text); i += word.Size {
			w, next := word.Load(text, i), word.Load(text, i+1)
			// Each of these has a zero byte where the text has "pp", "?x" or a line break.
			name, declaration, end := (w^'p'*search.Ones)|(w^next), (w^'?'*search.Ones)|(next^'x'*search.Ones), w^'\n'*search.Ones
			if found := ((name-search.Ones)&^name | (declaration-search.Ones)&^declaration | (end-search.Ones)&^end) & search.Highs; found != 0 {
				i += word.First(found)
				break
			}
		}
		switch text[i] {
		case '\n':
			return sign{lineEnd, i, i + 1}
		case '?':
			if starts(text[i:], "?xml") && xmlscan.IsSpace(byteAt(text, i+4)) {
				if at := angleBefore(text[:i]); at >= 0 {
					return sign{xmlDeclaration, at, i + 4}
				}
			}
		case 'p':
			if i > 1 && starts(text[i-1:], "epp") {
				if s := rootTag(text, i-1); s.kind != noSign {
					return s
				}
			}
		}
	}
	return sign{noSign, len(text), len(text)}
}

// rootTag returns the tag whose local name is the "epp" at index i, if that is what it is.
func rootTag(text []byte, i int) sign {
	end := i + len("epp")
	if c := byteAt(text, end); !search.EndsName(c) && !isQuote(c) && strings.IndexByte(`\&%+`, c) < 0 && !starts(text[end:], "#01") {
		return sign{}
	}
	if text[i-1] == ':' {
		for i--; i > 0 && end-i < maxName && (isAlphanumeric(text[i-1]) || strings.IndexByte("_-.", text[i-1]) >= 0); {
			i--
		}
		if byteAt(text, i-1) == '\\' { // the escape of "<" ends in characters of a name
			i += bytes.IndexAny(text[i:end], "cC") + 1
		}
		if !xmlscan.IsName(text[i:end]) || text[i] == ':' {
			return sign{}
		}
	} else if ends(text[:i], "%3A") {
		from := max(0, i-maxName)
		i = from + bytes.LastIndexByte(text[from:i-len("%3A")], '%') + len("%3C")
	}
	kind, before := startTag, text[:i]
	if ends(before, "/") {
		kind, before = endTag, bytes.TrimRight(before[:i-1], `\`)
	} else if ends(before, "&#x2F;") {
		kind, before = endTag, before[:i-len("&#x2F;")]
	} else if ends(before, "%2F") {
		kind, before = endTag, before[:i-len("%2F")]
	}
	if at := angleBefore(before); at >= 0 {
		return sign{kind, at, end}
	}
	return sign{}
}

// angleBefore returns the index of the "<" that text ends with, in any spelling, or -1.
func angleBefore(text []byte) int {
	if ends(text, "<") {
		return len(text) - 1
	}
	for _, spelling := range [...]string{
		`\u003c`, `\u003C`, `\x3c`, `\x3C`, `\u0026lt;`, "&lt;", "&amp;lt;", "&#60;", "&#x3c;", "&#x3C;", "%3C", "%3c",
	} {
		if ends(text, spelling) {
			at := len(text) - len(spelling)
			for text[at] == '\\' && byteAt(text, at-1) == '\\' {
				at--
			}
			return at
		}
	}
	return -1
}

// hasOpening reports whether a message may start in a line.
func hasOpening(line []byte) bool {
	s := nextSign(line, 0)
	for s.kind == endTag {
		s = nextSign(line, s.end)
	}
	return s.opens()
}

// hasClosing reports whether a message may end in a line.
func hasClosing(line []byte) bool {
	s := nextSign(line, 0)
	for s.opens() && !starts(line[s.end:], "/>") {
		s = nextSign(line, s.end)
	}
	return s.kind == endTag && s.end < len(line) || s.opens()
}

// isMention reports whether the tag whose name is followed by rest is part of a sentence, as in "the <epp> element".
// A message has a namespace, or at least goes on with a tag.
func isMention(rest []byte) bool {
	switch {
	case byteAt(rest, 0) != '>':
		return isQuote(byteAt(rest, 0))
	case byteAt(rest, 1) != ' ':
		return strings.IndexByte(",.:;)]\"'`", byteAt(rest, 1)) >= 0
	}
	return len(rest) > 2 && rest[2] != '<' && !xmlscan.IsSpace(rest[2])
}

// wasMention is like isMention for a tag at the end of a line, where only the lack of an end tag tells.
func wasMention(rest []byte) bool {
	rest, bare := bytes.CutPrefix(rest, []byte(">"))
	text := bytes.TrimLeft(rest, " \t\r\n")
	return bare && len(text) > 0 && len(text) < len(rest) && search.StartsName(text[0])
}
