package fault

import (
	"fmt"
	"strconv"
)

// A Path is an RFC 9535 JSONPath under construction. The zero value is the root, and copies are independent.
type Path struct {
	steps    string
	inSecret bool
	cut      bool
}

// Member descends to an object's member. Inside a secret, it stops at a name that EPP does not put there.
func (p Path) Member(name []byte) Path {
	if p.cut || p.inSecret && !isStructure(name) {
		p.cut = true
		return p
	}
	p.inSecret = p.inSecret || IsSecret(name)
	if isShorthand(name) {
		p.steps += "." + Clip(name)
	} else {
		p.steps += "['" + escape(Clip(name)) + "']"
	}
	return p
}

// Item descends to an array's item.
func (p Path) Item(index int) Path {
	if !p.cut {
		p.steps += "[" + strconv.Itoa(index) + "]"
	}
	return p
}

// InSecret reports whether the path leads to or into a secret.
func (p Path) InSecret() bool { return p.inSecret }

// Cut reports whether the path stops short, so as not to show a piece of a secret.
func (p Path) Cut() bool { return p.cut }

func (p Path) String() string { return "$" + p.steps }

// isShorthand reports whether a name may follow a dot (RFC 9535, section 2.5.1.1).
func isShorthand(name []byte) bool {
	for i, b := range name {
		letter := b|0x20 >= 'a' && b|0x20 <= 'z' || b == '_'
		if !letter && (i == 0 || b < '0' || b > '9') {
			return false
		}
	}
	return len(name) > 0 && len(name) <= maxShown
}

func escape(name string) string {
	var out []byte
	for _, r := range name {
		switch {
		case r == '\'' || r == '\\':
			out = append(out, '\\', byte(r))
		case r <= 0xFFFF && !strconv.IsPrint(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return string(out)
}
