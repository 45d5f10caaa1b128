package caret

import (
	"bytes"
	"encoding/json"

	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A class says how much of a byte may be shown.
type class uint8

const (
	inValue class = iota // only that it is a control character, or the punctuation at fault
	inSecret
	shown
)

// A marker finds the names and punctuation in text that may be malformed, which the scanners would refuse. All that
// it does not know stays a value. Since a password may have been pasted in unescaped, a secret that has no clear end
// takes the rest of the text.
type marker struct {
	text    []byte
	classes []class // and one for the end
	secrets secret.Names
}

func (m *marker) mark(from, to int, c class) int {
	for i := from; i < to; i++ {
		m.classes[i] = c
	}
	return to
}

// hide marks a secret up to end, or for a negative one all that is left.
func (m *marker) hide(from, end int) int {
	if end < 0 {
		return m.mark(from, len(m.classes), inSecret) - 1
	}
	return m.mark(from, end, inSecret)
}

func (m *marker) is(i int, chars string) bool {
	return i < len(m.text) && bytes.IndexByte([]byte(chars), m.text[i]) >= 0
}

// index returns the offset of the next s, or -1.
func (m *marker) index(from int, s string) int {
	if n := bytes.Index(m.text[from:], []byte(s)); n >= 0 {
		return from + n
	}
	return -1
}

// name returns the XML name that reaches from i to one of the given bytes or a space, or nil.
func (m *marker) name(i int, ends string) []byte {
	end := i
	for end < len(m.text) && !m.is(end, ends) && !xmlscan.IsSpace(m.text[end]) {
		end++
	}
	if !xmlscan.IsName(m.text[i:end]) {
		return nil
	}
	return m.text[i:end]
}

func (m *marker) xml() {
	var parent []byte // the last start tag will do
	for i := m.index(0, "<"); i >= 0; i = m.index(i, "<") {
		start := i
		if i++; m.is(i, "/?") {
			i++
		}
		name := m.name(i, "<>/")
		if name == nil {
			continue
		}
		i = m.attributes(m.mark(start, i+len(name), shown))
		if m.text[start+1] == '/' {
			continue
		}
		if m.secrets.Has(parent, name) && !bytes.HasSuffix(m.text[:i], []byte("/>")) {
			i = m.hide(i, m.index(i, "</"+string(name)))
		}
		parent = name
	}
}

// attributes marks the rest of a tag, as far as it is well-formed.
func (m *marker) attributes(i int) int {
	for {
		for m.is(i, " \t\r\n/?") {
			i = m.mark(i, i+1, shown)
		}
		name := m.name(i, "<>=")
		if m.is(i, ">") {
			return m.mark(i, i+1, shown)
		} else if name == nil || !m.is(i+len(name), "=") {
			return i
		}
		i = m.mark(i, i+len(name)+1, shown)
		end := -1
		if m.is(i, `"'`) {
			i = m.mark(i, i+1, shown)
			end = m.index(i, string(m.text[i-1:i]))
		}
		if m.secrets.Has(nil, name) {
			if end >= 0 && !m.is(end+1, " \t\r\n/>") {
				end = -1
			}
			i = m.hide(i, end)
		}
		if end < 0 {
			return i
		}
		i = m.mark(end, end+1, shown)
	}
}

func (m *marker) json(i int) {
	var parent []byte // the last key will do
	for i < len(m.text) {
		if !m.is(i, `"`) {
			if m.is(i, "{}[],: \t") {
				m.mark(i, i+1, shown)
			}
			i++
			continue
		}
		start, end := m.mark(i, i+1, shown), i+1
		for ; end < len(m.text) && m.text[end] != '"'; end++ {
			if m.text[end] == '\\' {
				end++
			}
		}
		if end >= len(m.text) {
			return
		}
		key := m.text[start:end]
		i = m.skipSpace(m.mark(end, end+1, shown))
		if !m.is(i, ":") || !xmlscan.IsName(bytes.TrimLeft(key, "@#$")) {
			continue
		}
		if i = m.mark(start, m.skipSpace(i+1), shown); m.secrets.Has(parent, key) {
			i = m.hide(i, m.valueEnd(i))
		}
		parent = key
	}
}

func (m *marker) skipSpace(i int) int {
	for m.is(i, " \t") {
		i++
	}
	return i
}

// valueEnd returns where the JSON value at i ends, if what follows may follow a value, or else -1.
func (m *marker) valueEnd(i int) int {
	decoder := json.NewDecoder(bytes.NewReader(m.text[i:]))
	if decoder.Decode(new(json.RawMessage)) != nil {
		return -1
	}
	end := i + int(decoder.InputOffset())
	if next := m.skipSpace(end); next < len(m.text) && !m.is(next, ",}") {
		return -1
	}
	return end
}
