package datatype

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const lowerCaseBit = 'a' - 'A'

func isLetter(c byte) bool   { return (c|lowerCaseBit)-'a' < 26 }
func isHexDigit(c byte) bool { return isDigit(c) || (c|lowerCaseBit)-'a' < 6 }

// nameStart is NameStartChar of XML 1.0, fifth edition: names in values are like names in tags.
var nameStart = [...]runeRange{
	{'a', 'z'}, {'A', 'Z'}, {'_', '_'}, {':', ':'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D},
	{0x37F, 0x1FFF}, {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
	{0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

func isNameStart(r rune) bool { return inRanges(nameStart[:], r) }

func isNameChar(r rune) bool {
	return r == '-' || r == '.' || '0' <= r && r <= '9' || isNameStart(r) ||
		r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

func hasSyntax(value []byte, s syntax) bool {
	switch s {
	case primitiveSyntax:
		return true
	case languageSyntax:
		return isLanguage(value)
	}
	for i := 0; i < len(value); {
		r, size := utf8.DecodeRune(value[i:])
		if !isNameChar(r) || i == 0 && s != nmtokenSyntax && !isNameStart(r) || r == ':' && s == ncnameSyntax {
			return false
		}
		i += size
	}
	return len(value) > 0
}

func isQName(value []byte) bool {
	prefix, local, prefixed := bytes.Cut(value, []byte(":"))
	return hasSyntax(prefix, ncnameSyntax) && (!prefixed || hasSyntax(local, ncnameSyntax))
}

// isLanguage matches [a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*.
func isLanguage(value []byte) bool {
	run, subtag := 0, false
	for _, c := range value {
		switch {
		case c == '-' && run > 0:
			run, subtag = 0, true
		case run < 8 && (isLetter(c) || subtag && isDigit(c)):
			run++
		default:
			return false
		}
	}
	return run > 0
}

func isHex(value []byte) bool {
	for _, c := range value {
		if !isHexDigit(c) {
			return false
		}
	}
	return len(value)%2 == 0
}

// base64Length returns how many bytes value stands for, passing over white space.
// It wants the padding in place and the unused bits before it zero.
func base64Length(value []byte) (length int, ok bool) {
	padding := 0
	for len(value) > 0 && asciiClass[value[len(value)-1]]&base64Digit == 0 {
		if last := value[len(value)-1]; last == '=' {
			padding++
		} else if !isSpace(last) {
			return 0, false
		}
		value = value[:len(value)-1]
	}
	digits := len(value)
	for _, c := range value {
		if asciiClass[c]&base64Digit == 0 {
			if !isSpace(c) {
				return 0, false
			}
			digits--
		}
	}
	return digits * 3 / 4, (digits+padding)%4 == 0 && (padding == 0 ||
		padding == 1 && strings.IndexByte("AEIMQUYcgkosw048", value[len(value)-1]) >= 0 ||
		padding == 2 && strings.IndexByte("AQgw", value[len(value)-1]) >= 0)
}

// isPlainURN accepts the usual name of a namespace, and leaves all else to isURI.
func isPlainURN(value []byte) bool {
	if len(value) < 5 || string(value[:4]) != "urn:" || value[4] == '/' {
		return false
	}
	var seen uint8
	for _, c := range value {
		seen |= asciiClass[c]
	}
	return seen&uriSpecial == 0
}

// isURI reports whether value is a URI reference (RFC 3986) once the characters that
// XSD escapes for the writer, such as spaces and non-ASCII letters, are escaped.
func isURI(value []byte) bool {
	value, fragment, _ := bytes.Cut(value, []byte("#"))
	value, query, _ := bytes.Cut(value, []byte("?"))
	if scheme, rest, found := bytes.Cut(value, []byte(":")); found && bytes.IndexByte(scheme, '/') < 0 {
		if !isScheme(scheme) {
			return false
		}
		value = rest
	}
	if rest, found := bytes.CutPrefix(value, []byte("//")); found {
		var authority []byte
		authority, value, _ = bytes.Cut(rest, []byte("/"))
		if !isAuthority(authority) {
			return false
		}
	}
	return isURIPart(value, "[]") && isURIPart(query, "") && isURIPart(fragment, "#")
}

func isScheme(scheme []byte) bool {
	for i, c := range scheme {
		if !isLetter(c) && (i == 0 || !isDigit(c) && c != '+' && c != '-' && c != '.') {
			return false
		}
	}
	return len(scheme) > 0
}

func isAuthority(host []byte) bool {
	if user, rest, found := bytes.Cut(host, []byte("@")); found {
		if !isURIPart(user, "[]") {
			return false
		}
		host = rest
	}
	if colon := bytes.LastIndexByte(host, ':'); colon >= 0 {
		if _, rest := cutDigits(host[colon+1:]); len(rest) == 0 {
			host = host[:colon]
		}
	}
	if address, found := cutByte(host, '['); found {
		address, found = bytes.CutSuffix(address, []byte("]"))
		return found && isURIPart(address, "[]@")
	}
	return isURIPart(host, "[]@:")
}

// isURIPart reports whether every % starts an escape and none of the forbidden delimiters occurs.
func isURIPart(part []byte, forbidden string) bool {
	for i, c := range part {
		if asciiClass[c]&(uriDelimiter|uriSpecial) == 0 {
			continue
		}
		if c == '%' && (i+2 >= len(part) || !isHexDigit(part[i+1]) || !isHexDigit(part[i+2])) {
			return false
		}
		for j := range len(forbidden) {
			if forbidden[j] == c {
				return false
			}
		}
	}
	return true
}

const (
	base64Digit = 1 << iota
	uriDelimiter
	uriSpecial // a delimiter that a URN cannot hold just anywhere
)

// asciiClass is a table because the branches it replaces mispredict on keys and signatures.
var asciiClass = [256]uint8{
	':': uriDelimiter, '@': uriDelimiter, '#': uriSpecial, '%': uriSpecial, '[': uriSpecial, ']': uriSpecial,
	'+': base64Digit, '/': base64Digit,
	'0': base64Digit, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	'A': base64Digit, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	'a': base64Digit, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
}
