// Package negotiate decides which format an HTTP message is in and which one
// its answer should be in (RFC 9110, sections 8.3 and 12.5), and reads bodies
// under a size limit. It writes no responses: each caller has its own errors.
package negotiate

import (
	"iter"
	"slices"
	"strings"
)

// A MediaType is a parsed Content-Type, or a media range of an Accept header.
// Unlike mime.ParseMediaType, parsing one allocates nothing in the usual case.
type MediaType struct {
	Name   string // "type/subtype" in lower case
	params string // as written, from the first semicolon; known to be well formed
}

// ParseMediaType parses the value of a Content-Type header.
func ParseMediaType(s string) (MediaType, bool) {
	m, rest, ok := cutMediaType(s)
	if !ok || rest != "" {
		return MediaType{}, false
	}
	return m, true
}

// Params yields the parameters in order, names in lower case and values unquoted.
func (m MediaType) Params() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for rest := m.params; rest != ""; {
			var name, value string
			name, value, rest, _ = cutParam(rest)
			if name != "" && !yield(strings.ToLower(name), unquote(value)) {
				return
			}
		}
	}
}

// Param returns the value of the parameter with the given lower-case name, or "".
func (m MediaType) Param(name string) string {
	for n, value := range m.Params() {
		if n == name {
			return value
		}
	}
	return ""
}

// Retype returns a Content-Type value for a converted body: name, followed by
// the parameters of m except charset, since a converted body is UTF-8.
func (m MediaType) Retype(name string) string { return m.Rename(name, "charset") }

// Rename returns name, followed by the parameters of m that are not in drop.
func (m MediaType) Rename(name string, drop ...string) string {
	if m.params == "" {
		return name
	}
	var kept []byte
	for rest := m.params; rest != ""; {
		var param, value string
		param, value, rest, _ = cutParam(rest)
		if param != "" && !slices.Contains(drop, strings.ToLower(param)) {
			kept = append(kept, ";"+param+"="+value...)
		}
	}
	return name + string(kept)
}

// cutMediaType parses the media type at the start of s, and the space around it.
func cutMediaType(s string) (m MediaType, rest string, ok bool) {
	switch s {
	case "application/epp+xml", "application/epp+json", "application/rpp+json", "*/*":
		return MediaType{Name: s}, "", true // nearly every header is one of these
	}
	s = skipSpace(s)
	top, rest := cutToken(s)
	if top == "" || !strings.HasPrefix(rest, "/") {
		return m, rest, false
	}
	sub, rest := cutToken(rest[1:])
	if sub == "" {
		return m, rest, false
	}
	m.Name = strings.ToLower(s[:len(s)-len(rest)])
	m.params, rest, ok = cutParams(rest)
	return m, rest, ok
}

func cutParams(s string) (params, rest string, ok bool) {
	s = skipSpace(s)
	for rest = s; strings.HasPrefix(rest, ";"); {
		if _, _, rest, ok = cutParam(rest); !ok {
			return "", rest, false
		}
	}
	return s[:len(s)-len(rest)], rest, true
}

// cutParam parses ";name=value" and the space after it. The grammar allows an
// empty parameter, which has no name. The value keeps its quotes.
func cutParam(s string) (name, value, rest string, ok bool) {
	name, rest = cutToken(skipSpace(s[1:]))
	if name == "" {
		return "", "", rest, true
	}
	rest, ok = strings.CutPrefix(skipSpace(rest), "=")
	if !ok {
		return "", "", rest, false
	}
	rest = skipSpace(rest)
	if strings.HasPrefix(rest, `"`) {
		value, rest = cutQuoted(rest)
	} else {
		value, rest = cutBareValue(rest)
	}
	return name, value, skipSpace(rest), value != ""
}

// cutBareValue takes a token, and also the colons and slashes of a URI that its
// sender should have quoted, as in profile=urn:example.
func cutBareValue(s string) (value, rest string) {
	i := 0
	for i < len(s) && (isTokenByte(s[i]) || s[i] == ':' || s[i] == '/') {
		i++
	}
	return s[:i], s[i:]
}

// cutQuoted takes the quoted string at the start of s. One that is not closed,
// or holds a control character, yields nothing.
func cutQuoted(s string) (quoted, rest string) {
	escaped := false
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c < ' ' && c != '\t', c == 0x7f:
			return "", ""
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case c == '"':
			return s[:i+1], s[i+1:]
		}
	}
	return "", ""
}

func unquote(value string) string {
	if value[0] != '"' {
		return value
	}
	value = value[1 : len(value)-1]
	if !strings.Contains(value, `\`) {
		return value
	}
	out := make([]byte, 0, len(value))
	for i := 0; i < len(value); i++ {
		if value[i] == '\\' {
			i++
		}
		out = append(out, value[i])
	}
	return string(out)
}

func cutToken(s string) (token, rest string) {
	i := 0
	for i < len(s) && isTokenByte(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

func isTokenByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' ||
		strings.IndexByte("+-*.!#$%&'^_`|~", c) >= 0
}

func skipSpace(s string) string {
	for s != "" && (s[0] == ' ' || s[0] == '\t') {
		s = s[1:]
	}
	return s
}
