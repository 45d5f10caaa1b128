package stream

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// This file finds the next document after a fault.

// skipTo consumes the text before the next of chars, and reports whether there is one.
func (in *input) skipTo(chars string) bool {
	for in.need(1) {
		text := in.text()
		if i := bytes.IndexAny(text, chars); i >= 0 {
			in.skip(i)
			return true
		}
		in.skip(len(text))
	}
	return false
}

// seekJSON goes to the next line that starts with '{'.
func (d *documents) seekJSON() {
	for d.in.skipTo("\n") {
		if d.in.skip(1); d.in.has(0, "{") {
			return
		}
	}
}

// maxRootName bounds the names that are compared while looking for a message.
const maxRootName = 256

// seekXML goes to the next declaration, the next start tag named epp or like the
// last root, or past the last root's end tag. After stray text any start tag
// will do, until an end tag shows that this is the middle of a message.
func (d *documents) seekXML(afterText bool) {
	in := &d.in
	stops := "<"
	if afterText && d.started == 0 {
		stops = "<\n" // the input may yet be JSON Lines
	}
	for ; in.skipTo(stops); in.skip(1) {
		if in.has(0, "\n{") || in.isDeclaration(0) {
			return
		}
		if in.has(0, "\n") {
			continue
		}
		from := 1
		if in.has(0, "</") {
			from, afterText = 2, false
		}
		to := in.nameEnd(from, maxRootName)
		switch name := in.text()[from:to]; {
		case !xmlscan.IsName(name):
		case from == 1 && (afterText || isEPP(name) || bytes.Equal(name, d.root)):
			return
		case from == 2 && bytes.Equal(name, d.root):
			end, _ := in.tagEnd(to)
			in.skip(max(end, to))
			return
		}
	}
}

func isEPP(name []byte) bool {
	_, local := xmlns.Split(name)
	return string(local) == "epp" && xmlscan.IsName(name)
}
