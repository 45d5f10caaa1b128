package xmlscan

import (
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

func (s *Scanner) fail(offset int, format string, args ...any) Kind {
	s.state, s.fault = failed, fault.Syntax(offset, format, args...)
	return Failed
}

// unexpected fails at a byte that cannot stand at i, and names the deepest cause.
func (s *Scanner) unexpected(i int, want string) Kind {
	switch r, size := utf8.DecodeRune(s.src[i:]); {
	case !utf8.FullRune(s.src[i:]):
		return s.truncated()
	case r == utf8.RuneError && size == 1:
		return s.fail(i, "%s", fault.NotUTF8)
	case !IsChar(r):
		return s.fail(i, "character %s is not allowed in XML; remove it", s.showRune(r))
	default:
		return s.fail(i, "%s", fault.Expected(want, r, s.InSecret()))
	}
}

func (s *Scanner) truncated() Kind {
	switch {
	case len(s.open) > 0:
		s.fail(len(s.src), "the input ends before <%s> is closed", s.show(s.openName(len(s.open)-1)))
	case skipSpace(s.src, 0) == len(s.src):
		s.fail(len(s.src), "the input is empty")
	case s.state == beforeRoot:
		s.fail(len(s.src), "the input ends with no root element")
	default:
		s.fail(len(s.src), "the input ends inside markup after the root element")
	}
	s.fault.Truncated = true
	return Failed
}

// show returns a name for a message. Inside a secret, what looks like a name
// may be the rest of a password that holds an unescaped "<" or "&".
func (s *Scanner) show(name []byte) string {
	if outermost := s.openSecret(); outermost != nil && string(name) != string(outermost) && !fault.IsStructure(name) {
		return fault.Hidden
	}
	return fault.Clip(name)
}

func (s *Scanner) showRune(r rune) string {
	if s.InSecret() {
		return fault.Hidden
	}
	return fault.Character(r)
}

// afterRoot fails at what follows the root element, and names it unless it may be the rest of a secret.
func (s *Scanner) afterRoot(i int) Kind {
	var what string
	switch r, _ := utf8.DecodeRune(s.src[i:]); {
	case secret.Names(nil).Has(nil, s.Name):
	case fault.IsInvisible(r):
		what = ": " + fault.Character(r)
	case r == '<' && skipName(s.src, i+1) > i+1:
		what = ": a second root, <" + fault.Clip(s.src[i+1:skipName(s.src, i+1)]) + ">"
	}
	return s.fail(i, "content after the root element%s; a message has one root", what)
}
