package epp

import (
	"fmt"
	"slices"
	"strings"
)

// An object is the JSON form of an element, while it is put together.
type object struct {
	attributes, content []member
	// ordered says that the content is to stay in this order. Otherwise package convert orders it by the schema,
	// and members of one key must be neighbours.
	ordered bool
}

type member struct{ key, json string }

func (o *object) attribute(name, value string) {
	m := member{"@" + name, quote(value)}
	if !slices.Contains(o.attributes, m) {
		o.attributes = append(o.attributes, m)
	}
}

func (o *object) text(s string) {
	if s != "" {
		o.content = append(o.content, member{"#text", quote(s)})
	}
}

func (o *object) child(name string, child *object) {
	o.content = append(o.content, member{name, child.json()})
}

func (o *object) json() string {
	members := slices.Concat(o.attributes, o.content)
	if o.ordered && len(o.content) > 1 {
		slices.SortStableFunc(members[len(o.attributes):], func(a, b member) int { return strings.Compare(a.key, b.key) })
		for _, m := range o.content {
			members = append(members, member{"#order", quote(m.key)})
		}
	}
	var b strings.Builder
	b.WriteByte('{')
	for i, m := range members {
		first, last := i == 0 || members[i-1].key != m.key, i == len(members)-1 || members[i+1].key != m.key
		if i > 0 {
			b.WriteByte(',')
		}
		if first {
			b.WriteString(quote(m.key))
			b.WriteByte(':')
		}
		if first && !last {
			b.WriteByte('[')
		}
		b.WriteString(m.json)
		if last && !first {
			b.WriteByte(']')
		}
	}
	b.WriteByte('}')
	return b.String()
}

// quote differs from encoding/json in that it keeps invalid UTF-8, for the conversion to refuse.
func quote(s string) string {
	out := append(make([]byte, 0, 64), '"')
	for _, c := range []byte(s) {
		if c < ' ' || c == '"' || c == '\\' {
			out = fmt.Appendf(out, `\u%04x`, c)
		} else {
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}
