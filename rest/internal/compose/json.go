// Package compose writes the EPP messages that package rest makes up itself.
// It writes them as JSON and leaves the XML to convert, so that no text from a
// URL, a header or a registry can ever become markup.
package compose

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/eppmsg"
)

// A member is a key and its value, in JSON. The empty member is left out. They
// keep their order, which counts for an object mapping without a schema.
type member string

func quote(s string) string {
	quoted, _ := json.Marshal(s) // a string cannot fail
	return string(quoted)
}

// text returns a member for a string, unless that is empty.
func text(key, value string) member {
	if value == "" {
		return ""
	}
	return member(quote(key) + ":" + quote(value))
}

func object(key string, members ...member) member {
	return member(quote(key) + ":" + braces(members...))
}

func array(key string, items []string) member {
	return member(quote(key) + ":[" + strings.Join(items, ",") + "]")
}

func braces(members ...member) string {
	out := []byte{'{'}
	for _, m := range members {
		if m != "" && len(out) > 1 {
			out = append(out, ',')
		}
		out = append(out, m...)
	}
	return string(append(out, '}'))
}

func when(condition bool, m member) member {
	if !condition {
		return ""
	}
	return m
}

func message(body member) []byte {
	return []byte(braces(object("epp", text("@xmlns", eppmsg.Namespace), body)))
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
}

func (m Mapping) name(local string) string {
	if m.Prefix == "" {
		return local
	}
	return m.Prefix + ":" + local
}

// element returns an element that declares the mapping's namespace.
func (m Mapping) element(local string, members ...member) member {
	declaration := text(strings.TrimSuffix("@xmlns:"+m.Prefix, ":"), m.Namespace)
	return object(m.name(local), append([]member{declaration}, members...)...)
}
