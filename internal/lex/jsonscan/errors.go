package jsonscan

import (
	"bytes"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

func (x *Index) fail(offset int, format string, args ...any) int {
	x.fault = fault.Syntax(offset, format, args...)
	return -1
}

const noComments = "JSON has no comments; remove this one"

// unexpected fails at a byte that cannot stand at i, outside a string, and names the deepest cause.
func (x *Index) unexpected(i int, want string) int {
	before := bytes.TrimRight(x.buf[:i], " \t\r\n")
	switch r, size := utf8.DecodeRune(x.buf[i:x.size]); {
	case r == utf8.RuneError && size <= 1:
		return x.unexpectedInString(i, want)
	case (r == '}' || r == ']') && bytes.HasSuffix(before, []byte(",")):
		return x.fail(i, "expected %s after the comma; JSON allows no trailing comma", want)
	case x.inSecret(i):
		return x.fail(i, "expected %s", want)
	case x.isComment(i):
		return x.fail(i, noComments)
	case r == '\'':
		return x.fail(i, `expected %s, not a single quote; write " in its place`, want)
	default:
		return x.fail(i, "%s", fault.Expected(want, r, false))
	}
}

// unexpectedInString is unexpected for a byte that says nothing about the JSON around it.
func (x *Index) unexpectedInString(i int, want string) int {
	if !utf8.FullRune(x.buf[i:x.size]) {
		x.fail(x.size, "the input ends before the JSON message is complete")
		x.fault.Truncated = true
		return -1
	}
	if r, size := utf8.DecodeRune(x.buf[i:x.size]); r == utf8.RuneError && size == 1 {
		return x.fail(i, "%s", fault.NotUTF8)
	}
	return x.fail(i, "expected %s", want)
}

func (x *Index) afterEnd(i int) {
	const cause = "content after the end of the JSON message"
	switch r, _ := utf8.DecodeRune(x.buf[i:x.size]); {
	case x.isComment(i):
		x.fail(i, noComments)
	case r == ',':
		x.fail(i, cause+": a trailing comma")
	case fault.IsInvisible(r):
		x.fail(i, cause+": %s", fault.Character(r))
	default:
		x.fail(i, cause)
	}
}

func (x *Index) isComment(i int) bool {
	return x.buf[i] == '#' || x.buf[i] == '/' && (x.buf[i+1] == '/' || x.buf[i+1] == '*')
}

// inSecret reports whether the byte at i may belong to a secret, whose string an unescaped quote has just ended.
func (x *Index) inSecret(i int) bool {
	last := len(x.Nodes) - 1
	return last >= 0 && x.Nodes[last].Kind == String && x.buf[i-1] > ' ' && x.Path(int32(last)).InSecret()
}
