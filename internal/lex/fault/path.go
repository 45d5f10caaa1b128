package fault

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/secret"
)

// A Path is an RFC 9535 JSONPath under construction. The zero value is the root, and each step uses up the path that it extends.
type Path struct {
	steps    []byte
	last     []byte // the name of the last member
	inSecret bool
	cut      bool
}

// Member descends to an object's member. Inside a secret, it stops at a name that EPP does not put there.
func (p Path) Member(name []byte) Path {
	if p.cut || p.inSecret && !IsStructure(name) {
		p.cut = true
		return p
	}
	p.inSecret, p.last = p.inSecret || secret.Names(nil).Has(p.last, name), name
	if p.steps == nil {
		p.steps = make([]byte, 0, 128) // enough for most
	}
	if isShorthand(name) {
		p.steps = append(append(p.steps, '.'), name...)
	} else {
		p.steps = append(appendEscaped(append(p.steps, "['"...), Clip(name)), "']"...)
	}
	return p
}

// Item descends to an array's item.
func (p Path) Item(index int) Path {
	if !p.cut {
		p.steps = append(strconv.AppendInt(append(p.steps, '['), int64(index), 10), ']')
	}
	return p
}

// InSecret reports whether the path leads to or into a secret.
func (p Path) InSecret() bool { return p.inSecret }

// Cut reports whether the path stops short, so as not to show a piece of a secret.
func (p Path) Cut() bool { return p.cut }

func (p Path) String() string { return "$" + string(p.steps) }

// CutAtSecret takes a path that was made without knowing the names that a user has added. If it leads to or into one
// of those, it returns the path up to there, and that name.
func CutAtSecret(path string, added secret.Names) (cut, name string) {
	if len(added) == 0 {
		return path, ""
	}
	for rest := strings.TrimPrefix(path, "$"); rest != ""; {
		end := strings.IndexAny(rest[1:]+".", ".[") + 1
		name = rest[1:end]
		if quoted, ok := strings.CutPrefix(rest, "['"); ok {
			name, _, _ = strings.Cut(quoted, "']")
			end = min(len(name)+len("['']"), len(rest))
		}
		if rest = rest[end:]; added.Has(nil, []byte(name)) && !secret.Names(nil).Has(nil, []byte(name)) {
			return path[:len(path)-len(rest)], name
		}
	}
	return path, ""
}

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

func appendEscaped(out []byte, name string) []byte {
	for _, r := range name {
		switch {
		case r == '\'' || r == '\\':
			out = append(out, '\\', byte(r))
		case r <= 0xFFFF && !strconv.IsPrint(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
