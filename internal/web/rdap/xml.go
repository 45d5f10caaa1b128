// Package rdap rewrites RDAP JSON: as the XML of draft-ietf-weirds-using-http-00,
// and with the members that a server adds to all its responses.
package rdap

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// The draft has no XML for an array inside an array, nor for a key outside its
// naming rule. That rule forbids a leading underscore, so these two names can
// never be taken for a key.
const (
	itemName   = "_item"
	memberName = "_member"
)

// AppendXML appends the XML form of a JSON text in UTF-8.
func AppendXML(dst, json []byte) ([]byte, error) {
	var w writer
	if err := scan(&w.Index, json); err != nil {
		return dst, err
	}
	w.out = append(dst, `<?xml version="1.0" encoding="UTF-8"?>`...)
	w.element([]byte("response"), 0)
	return w.out, nil
}

func scan(index *jsonscan.Index, json []byte) error {
	f := index.Scan(json)
	if f == nil {
		return nil
	}
	line, column := fault.Position(json, f.Offset)
	return fmt.Errorf("%d:%d: %s", line, column, f.Message)
}

type writer struct {
	jsonscan.Index
	out []byte
}

// element writes the value at a node as one element for key.
func (w *writer) element(key []byte, node int32) {
	name := key
	if !isName(key) {
		name = []byte(memberName)
	}
	w.out = append(append(w.out, '<'), name...)
	if !isName(key) {
		w.out = append(appendEscaped(append(w.out, ` name="`...), key, true), '"')
	}
	w.content(name, node)
}

// content ends an open start tag, and writes the value at a node and the end tag.
func (w *writer) content(name []byte, node int32) {
	w.out = append(w.out, '>')
	start := len(w.out)
	n := &w.Nodes[node]
	w.out = appendEscaped(w.out, w.Text(n), false)
	for child := node + 1; child < n.Next; child = w.Nodes[child].Next {
		if n.Kind == jsonscan.Object {
			w.member(child)
		} else {
			w.out = append(w.out, "<"+itemName...)
			w.content([]byte(itemName), child)
		}
	}
	if len(w.out) == start {
		w.out = append(w.out[:start-1], "/>"...)
	} else {
		w.out = append(append(append(w.out, "</"...), name...), '>')
	}
}

// member writes an object's member: one element, or one for each item of an array.
func (w *writer) member(node int32) {
	n := &w.Nodes[node]
	if n.Kind != jsonscan.Array {
		w.element(w.Key(n), node)
		return
	}
	for item := node + 1; item < n.Next; item = w.Nodes[item].Next {
		w.element(w.Key(n), item)
	}
}

// isName reports whether key follows the draft's rule: a letter, then letters,
// digits and underscores, and not "xml" at the start.
func isName(key []byte) bool {
	for i, c := range key {
		letter := 'a' <= c|0x20 && c|0x20 <= 'z'
		if !letter && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return len(key) > 0 && !bytes.EqualFold(key[:min(len(key), 3)], []byte("xml"))
}

// appendEscaped redacts what XML cannot hold with U+FFFD: simply leaving it out
// could turn one name or handle into another.
func appendEscaped(dst, text []byte, attribute bool) []byte {
	for _, r := range string(text) {
		switch {
		case r == '<':
			dst = append(dst, "&lt;"...)
		case r == '>':
			dst = append(dst, "&gt;"...)
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r == '\r', attribute && (r == '"' || r == '\t' || r == '\n'):
			dst = fmt.Appendf(dst, "&#%d;", r)
		case xmlscan.IsChar(r):
			dst = utf8.AppendRune(dst, r)
		default:
			dst = utf8.AppendRune(dst, utf8.RuneError)
		}
	}
	return dst
}
