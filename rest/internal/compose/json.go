// Package compose writes the EPP messages that package rest makes up itself.
// It writes them as JSON and leaves the XML to convert, so that no text from a
// URL, a header or a registry can ever become markup.
package compose

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/eppmsg"
)

// A writer builds a JSON document. Members keep their order, which counts for
// an object mapping without a schema.
type writer struct{ json []byte }

// document returns the object whose members are written by the function.
func document(members func(*writer)) []byte {
	w := writer{append(make([]byte, 0, 512), '{')}
	members(&w)
	return append(w.json, '}')
}

func (w *writer) quote(s string) {
	w.json = append(w.json, '"')
	for _, c := range []byte(s) {
		if c < ' ' || c == '"' || c == '\\' {
			w.json = fmt.Appendf(w.json, `\u%04x`, c)
		} else {
			w.json = append(w.json, c)
		}
	}
	w.json = append(w.json, '"')
}

func (w *writer) separate() {
	if last := w.json[len(w.json)-1]; last != '{' && last != '[' {
		w.json = append(w.json, ',')
	}
}

func (w *writer) key(key string) {
	w.separate()
	w.quote(key)
	w.json = append(w.json, ':')
}

// text writes a member for a string, unless that is empty.
func (w *writer) text(key, value string) {
	if value != "" {
		w.key(key)
		w.quote(value)
	}
}

// object writes a member for an object, whose own members are written by the function.
func (w *writer) object(key string, members func()) {
	w.key(key)
	w.braces(members)
}

// array writes a member for n objects.
func (w *writer) array(key string, n int, members func(i int)) {
	w.key(key)
	w.json = append(w.json, '[')
	for i := range n {
		w.separate()
		w.braces(func() { members(i) })
	}
	w.json = append(w.json, ']')
}

func (w *writer) braces(members func()) {
	w.json = append(w.json, '{')
	members()
	w.json = append(w.json, '}')
}

// leaf writes an element with text and at most one attribute.
func (w *writer) leaf(key, attribute, value, text string) {
	w.object(key, func() {
		w.text(attribute, value)
		w.text("#text", text)
	})
}

// element writes an element that declares its mapping's namespace.
func (w *writer) element(m Mapping, local string, members func()) {
	w.object(m.name(local), func() {
		w.text(strings.TrimSuffix("@xmlns:"+m.Prefix, ":"), m.Namespace)
		members()
	})
}

// envelope writes an epp element, with a child of that name.
func (w *writer) envelope(body string, members func()) {
	w.element(Mapping{Namespace: eppmsg.Namespace}, "epp", func() { w.object(body, members) })
}

// IsText reports whether s is UTF-8 that XML can hold.
func IsText(s string) bool { return utf8.ValidString(s) && !strings.ContainsFunc(s, forbidden) }

func forbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// prose replaces what XML cannot hold, in text that is only meant for people.
func prose(s string) string {
	return strings.Map(func(r rune) rune {
		if forbidden(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// A Mapping is an object mapping, such as that of RFC 5731.
type Mapping struct {
	Namespace, Prefix string
	Key               string // the element that identifies an object
	PlainAuthInfo     bool   // authInfo holds the password as text, without pw
}

func (m Mapping) name(local string) string {
	if m.Prefix == "" {
		return local
	}
	return m.Prefix + ":" + local
}
