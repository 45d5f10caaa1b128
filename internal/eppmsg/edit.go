package eppmsg

import (
	"bytes"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Rename returns a document in UTF-8 with each declaration of one namespace
// changed to another. All other bytes stay. A malformed document is changed up to its fault.
func Rename(xml []byte, from, to string) []byte {
	if from == to {
		return xml
	}
	var s xmlscan.Scanner
	var out []byte
	done := 0
	s.Reset(xml)
	for kind := s.Next(); kind == xmlscan.Start || kind == xmlscan.End; kind = s.Next() {
		if kind == xmlscan.End {
			continue
		}
		for _, a := range s.Attrs {
			if _, ok := xmlns.Declared(a.Name); ok && string(a.Value) == from {
				open := a.Offset + bytes.IndexAny(xml[a.Offset:], `"'`)
				out = AppendText(append(out, xml[done:open+1]...), to)
				done = open + 1 + bytes.IndexByte(xml[open+1:], xml[open])
			}
		}
	}
	if out == nil {
		return xml
	}
	return append(out, xml[done:]...)
}

// AppendText appends s so that it stays the same text, in an element or in an attribute.
func AppendText(dst []byte, s string) []byte {
	const special = "&<>\"'\t\n\r"
	references := [...]string{"&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#9;", "&#10;", "&#13;"}
	for i := strings.IndexAny(s, special); i >= 0; i = strings.IndexAny(s, special) {
		dst = append(append(dst, s[:i]...), references[strings.IndexByte(special, s[i])]...)
		s = s[i+1:]
	}
	return append(dst, s...)
}
