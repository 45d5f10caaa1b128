package tojson

import "github.com/epp2json/epp2json/internal/lex/xmlscan"

// TrimLayout drops the white space at either end of an element's only text, where that run holds a line break.
func TrimLayout(text []byte) []byte {
	start, end := 0, len(text)
	for i := 0; i < end && xmlscan.IsSpace(text[i]); i++ {
		if start > 0 || isLineBreak(text[i]) {
			start = i + 1
		}
	}
	for i := end - 1; i >= start && xmlscan.IsSpace(text[i]); i-- {
		if end < len(text) || isLineBreak(text[i]) {
			end = i
		}
	}
	return text[start:end]
}

func isLineBreak(b byte) bool { return b == '\n' || b == '\r' }
