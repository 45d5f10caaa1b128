package xmlscan

import (
	"fmt"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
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
	}
	return s.fail(i, "expected %s", want)
}

func (s *Scanner) truncated() Kind {
	switch {
	case len(s.open) > 0:
		s.fail(len(s.src), "the input ends before <%s> is closed", s.show(s.open[len(s.open)-1]))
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
	if s.openSecret() != nil {
		return fault.Hidden
	}
	return fmt.Sprintf("U+%04X", r)
}
