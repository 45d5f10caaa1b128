package tojson

import "github.com/epp2json/epp2json/internal/lex/word"

// appendString appends text that came from XML, whose only control characters are tab, LF and CR.
func appendString(dst, text []byte) []byte {
	dst = append(dst, '"')
	for {
		n := word.SkipPlain(text, 0)
		dst = append(dst, text[:n]...)
		if n == len(text) {
			return append(dst, '"')
		}
		switch b := text[n]; b {
		case '"', '\\':
			dst = append(dst, '\\', b)
		case '\n':
			dst = append(dst, `\n`...)
		case '\r':
			dst = append(dst, `\r`...)
		case '\t':
			dst = append(dst, `\t`...)
		default:
			dst = append(dst, b)
		}
		text = text[n+1:]
	}
}

// appendValue is appendString with a shortcut for what the scanner found plain.
func appendValue(dst, text []byte, plain bool) []byte {
	if !plain {
		return appendString(dst, text)
	}
	return append(append(append(dst, '"'), text...), '"')
}

// appendKey appends a name, which never needs an escape.
func appendKey(dst, name []byte) []byte {
	return append(append(append(dst, '"'), name...), '"', ':')
}

func appendAttrKey(dst, name []byte) []byte {
	return append(append(append(dst, '"', '@'), name...), '"', ':')
}

// closeWith ends an object or array. Every value in one is written with a comma after it, and this replaces the last.
func closeWith(dst []byte, closer byte) []byte {
	dst[len(dst)-1] = closer
	return dst
}
