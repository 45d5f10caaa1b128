package logs

import (
	"bytes"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/secret"
)

// Redact returns a log's own text without the values that a secret's name stands before, as in password=x,
// "pw": "x", :pw => 'x' and <pw>x, and without the password of a URL. Where the end of a value is unclear, it
// takes too much.
func Redact(text []byte, names secret.Names) (out []byte) {
	for i := 0; i < len(text); {
		end := i
		for isAlphanumeric(byteAt(text, end)) || end > i && strings.IndexByte("_-", byteAt(text, end)) >= 0 {
			end++
		}
		name := text[i:end]
		switch isSecret := end > i && (names.Has(nil, name) || bytes.EqualFold(name, []byte("authorization"))); {
		case !isSecret && starts(text[end:], "://"):
			from, to := urlPassword(text, end+len("://"))
			if i = end + 1; to > from {
				out, text, i = append(append(out, text[:from]...), secret.Redacted...), text[to:], 0
			}
		case !isSecret:
			i = max(end, i+1)
		case isEndTag(text[:i]): // the line started inside the secret
			tag := bytes.LastIndexByte(text[:i], '<')
			out, text, i = append(out[:0], secret.Redacted...), text[tag:], end-tag
		default:
			from, to := valueAfter(text, i, end)
			if i = end; to > from {
				out, text, i = append(append(out, text[:from]...), secret.Redacted...), text[to:], 0
			}
		}
	}
	return append(out, text...)
}

// urlPassword returns the place of the password in the authority that starts at text[start]. It is empty if there is none.
func urlPassword(text []byte, start int) (from, to int) {
	authority := text[start:]
	if end := bytes.IndexAny(authority, "/ \t"); end >= 0 {
		authority = authority[:end]
	}
	colon := bytes.IndexByte(authority, ':')
	if colon < 0 {
		return 0, 0
	}
	return start + colon + 1, start + bytes.LastIndexByte(authority, '@')
}

// tagStart returns the "<" or "</" before the local name that follows text, with any prefix, or nil.
func tagStart(text []byte) []byte {
	at := bytes.LastIndexByte(text, '<')
	if at < 0 || bytes.ContainsAny(text[at:], " >") {
		return nil
	}
	return text[at:]
}

func isEndTag(before []byte) bool { return starts(tagStart(before), "</") }

// valueAfter returns the place of the value for the name text[start:end]. It is empty if there is none.
func valueAfter(text []byte, start, end int) (from, to int) {
	if tagStart(text[:start]) != nil {
		return end + bytes.IndexByte(text[end:], '>') + 1, len(text)
	}
	rest := trimLeft(bytes.TrimLeft(text[end:], `\"']`))
	if !starts(rest, "=") && !starts(rest, ":") && (!starts(rest, ",") || !isQuote(byteAt(text, end))) {
		return 0, 0
	}
	rest = bytes.TrimLeft(rest, "=:>, \t")
	from = len(text) - len(rest)
	if starts(rest, "b'") {
		from, rest = from+1, rest[1:]
	}
	switch c := byteAt(rest, 0); {
	case isQuote(c):
		if n := stringLength(rest); n > 0 {
			return from + 1, from + n - 1
		}
		return from + 1, len(text)
	case c == '\\', c == '{', c == '[', starts(rest, "Basic "), starts(rest, "Bearer "):
	case byteAt(text, end) == ']', starts(rest, "string("): // PHP's print_r and var_dump
	case has(rest, ' '):
		return from, from + bytes.IndexByte(rest, ' ')
	}
	return from, len(text)
}
