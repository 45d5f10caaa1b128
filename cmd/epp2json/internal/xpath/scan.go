package xpath

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scanner reads an expression. It makes no tokens, since only the parser knows whether "div" and "*" are names.
// After a fault it stands at the end, so that the parser needs no checks on its way out.
type scanner struct {
	src string
	at  int // never at white space
	err error
}

func (s *scanner) rest() string { return s.src[s.at:] }

func (s *scanner) advance(n int) { s.at = len(s.src) - len(strings.TrimLeft(s.src[s.at+n:], spaces)) }

func (s *scanner) sees(symbol string) bool { return strings.HasPrefix(s.rest(), symbol) }

// accept passes over a symbol, or an operator such as "div", if that comes next.
func (s *scanner) accept(symbol string) bool {
	if !s.sees(symbol) {
		return false
	}
	if nameLength(symbol) > 0 && nameLength(s.rest()[len(symbol):]) > 0 { // "order", but not "div 2" or "div2"
		return false
	}
	s.advance(len(symbol))
	return true
}

func (s *scanner) expect(symbol string) {
	if !s.accept(symbol) {
		s.expected(`"` + symbol + `"`)
	}
}

func (s *scanner) expected(what string) {
	if s.rest() == "" {
		s.fail(s.at, "expected %s, but the expression ends", what)
		return
	}
	_, size := utf8.DecodeRuneInString(s.rest())
	s.fail(s.at, "expected %s, not %+q", what, s.rest()[:max(size, nameLength(s.rest()))])
}

func (s *scanner) fail(at int, format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("character %d: %s", utf8.RuneCountInString(s.src[:at])+1, fmt.Sprintf(format, args...))
	}
	s.at = len(s.src)
}

// wordBefore returns the name that comes next if symbol follows it, or "".
func (s *scanner) wordBefore(symbol string) string {
	n := nameLength(s.rest())
	if !strings.HasPrefix(strings.TrimLeft(s.rest()[n:], spaces), symbol) {
		return ""
	}
	return s.rest()[:n]
}

// name reads the likes of a, p:a, p:* and *.
func (s *scanner) name() (prefix, local string) {
	part := func(text string) string {
		if strings.HasPrefix(text, "*") {
			return "*"
		}
		return text[:nameLength(text)]
	}
	local = part(s.rest())
	if after, ok := strings.CutPrefix(s.rest()[len(local):], ":"); ok && local != "" && local != "*" {
		s.at += len(local) + 1
		prefix, local = local, part(after)
	}
	if local == "" {
		s.expected("a name")
		return "", ""
	}
	s.advance(len(local))
	return prefix, local
}

func (s *scanner) seesString() bool { return s.sees(`"`) || s.sees("'") }

func (s *scanner) string() string {
	content, _, closed := strings.Cut(s.rest()[1:], s.rest()[:1])
	if !closed {
		s.fail(s.at, "this quote is not closed")
		return ""
	}
	s.advance(len(content) + 2)
	return content
}

// nameLength measures the name without a colon at the start of text.
func nameLength(text string) int {
	for i, r := range text {
		starts := r == '_' || unicode.In(r, unicode.L, unicode.Nl)
		if !starts && (i == 0 || !strings.ContainsRune("-.·", r) && !unicode.In(r, unicode.Nd, unicode.M)) {
			return i
		}
	}
	return len(text)
}
