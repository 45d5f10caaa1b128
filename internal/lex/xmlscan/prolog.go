package xmlscan

import (
	"bytes"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/word"
)

// prolog scans up to and including the root's start tag.
func (s *Scanner) prolog() Kind {
	src := s.src
	i := skipSpace(src, 0) // XML forbids blank lines before the declaration, but templates and logs add them
	if hasPrefix(src, i, "<?xml") && i+5 < len(src) && IsSpace(src[i+5]) {
		i = s.declaration(i)
	}
	switch i = s.skipMisc(i); {
	case i < 0:
		return Failed
	case i == len(src):
		return s.truncated()
	case src[i] == '{' || src[i] == '[':
		return s.fail(i, "the input looks like JSON, not XML; convert it with --to-xml")
	case src[i] != '<' && fault.Packed(src) != "":
		return s.fail(0, "%s", fault.Packed(src))
	case src[i] != '<':
		return s.unexpected(i, "the root element")
	}
	s.state, s.TextOffset, s.TagOffset = inContent, i, i
	return s.startTag(i+1, skipASCIIName(src, i+1))
}

// epilog scans what follows the root. It passes over NULs, with which some servers pad a frame.
func (s *Scanner) epilog() Kind {
	i := s.skipMisc(s.pos)
	for i >= 0 && hasPrefix(s.src, i, "\x00") {
		i = s.skipMisc(i + 1)
	}
	switch {
	case i < 0:
		return Failed
	case i < len(s.src):
		return s.afterRoot(i)
	}
	s.pos = i
	return Done
}

// skipMisc skips white space, comments and processing instructions outside the root.
func (s *Scanner) skipMisc(i int) int {
	for i >= 0 {
		i = skipSpace(s.src, i)
		if !hasPrefix(s.src, i, "<!") && !hasPrefix(s.src, i, "<?") {
			break
		}
		i = s.ignored(i)
	}
	return i
}

// ignored skips the comment or processing instruction at i.
func (s *Scanner) ignored(i int) int {
	switch {
	case s.src[i+1] == '?':
		return s.instruction(i)
	case hasPrefix(s.src, i, "<!--"):
		end := s.skipUntil(i+len("<!--"), "--")
		if end < 0 {
			return -1
		}
		if hasPrefix(s.src, end, ">") {
			return end + 1
		}
		s.unexpected(end, `">": a comment cannot hold "--"`)
	case hasPrefix(s.src, i, "<!DOCTYPE"):
		s.fail(i, "a DOCTYPE is not accepted, as EPP has none; remove it")
	case endsInside(s.src, i, "<!--"), endsInside(s.src, i, "<!DOCTYPE"):
		s.truncated()
	default:
		s.fail(i, `"<!" must start a comment or, inside an element, a CDATA section`)
	}
	return -1
}

func (s *Scanner) instruction(start int) int {
	i := skipName(s.src, start+2)
	switch {
	case i == start+2:
		s.unexpected(i, `a name after "<?"`)
	case endsInside(s.src, i, "?>"), !utf8.FullRune(s.src[i:]):
		s.truncated()
	case bytes.EqualFold(s.src[start+2:i], []byte("xml")):
		s.fail(start, `an XML declaration must come first, once, and start with "<?xml version"`)
	case IsSpace(s.src[i]), hasPrefix(s.src, i, "?>"):
		return s.skipUntil(i, "?>")
	default:
		s.unexpected(i, `white space or "?>" in a processing instruction`)
	}
	return -1
}

// skipUntil checks each character up to the terminator, and returns the offset after it.
func (s *Scanner) skipUntil(i int, terminator string) int {
	end := len(s.src)
	if length := bytes.Index(s.src[i:], []byte(terminator)); length >= 0 {
		end = i + length
	}
	for i >= 0 {
		if i = word.SkipPlain(s.src[:end], i); i == end && end < len(s.src) {
			return end + len(terminator)
		}
		i = s.skipChar(i)
	}
	return -1
}

// UsualDeclaration is how nearly every EPP message starts.
const UsualDeclaration = `<?xml version="1.0" encoding="UTF-8"`

// HasDeclaration reports whether a document starts with a well-formed XML declaration.
func HasDeclaration(src []byte) bool {
	s, i := Scanner{src: src}, skipSpace(src, 0)
	return hasPrefix(src, i, "<?xml") && s.declaration(i) >= 0
}

// declaration skips the XML declaration at i (production 23).
func (s *Scanner) declaration(i int) int {
	if hasPrefix(s.src, i, UsualDeclaration) {
		i += len(UsualDeclaration)
	} else {
		i += len("<?xml")
		if next := skipSpace(s.src, i); !hasPrefix(s.src, next, "version") && !endsInside(s.src, next, "version") {
			s.unexpected(next, `version="1.0" in the XML declaration`)
			return -1
		}
		i = s.pseudoAttribute(i, "version", isVersion, `"1.0"`)
		i = s.pseudoAttribute(i, "encoding", IsEncodingName, `a name such as "UTF-8"`)
	}
	if i = s.pseudoAttribute(i, "standalone", isYesOrNo, `"yes" or "no"`); i < 0 {
		return -1
	}
	switch i = skipSpace(s.src, i); {
	case hasPrefix(s.src, i, "?>"):
		return i + len("?>")
	case endsInside(s.src, i, "?>"):
		s.truncated()
	default:
		s.unexpected(i, `"?>" to end the XML declaration`)
	}
	return -1
}

// pseudoAttribute skips one optional part of the declaration. It hands on a fault's -1.
func (s *Scanner) pseudoAttribute(i int, name string, valid func([]byte) bool, want string) int {
	if i < 0 {
		return -1
	}
	start := skipSpace(s.src, i)
	if endsInside(s.src, start, name) {
		s.truncated()
		return -1
	}
	if start == i || !hasPrefix(s.src, start, name) {
		return i
	}
	if i = s.equalsAndQuote(start + len(name)); i < 0 {
		return -1
	}
	end := i + 1
	for end < len(s.src) && asciiName[s.src[end]] != ' ' {
		end++
	}
	if end == len(s.src) {
		s.truncated()
		return -1
	}
	if s.src[end] != s.src[i] || !valid(s.src[i+1:end]) {
		s.fail(i, "the XML declaration's %s must be %s", name, want)
		return -1
	}
	return end + 1
}

// isVersion accepts any 1.x, which XML 1.0 reads as 1.0 (section 2.8).
func isVersion(b []byte) bool {
	return len(b) > 2 && hasPrefix(b, 0, "1.") && len(bytes.Trim(b[2:], "0123456789")) == 0
}

// IsEncodingName reports whether a declaration may give b as its encoding (production 81).
func IsEncodingName(b []byte) bool {
	for _, c := range b {
		if asciiName[c] == ' ' || c == ':' {
			return false
		}
	}
	return len(b) > 0 && asciiName[b[0]] == 's' && b[0] != '_'
}

func isYesOrNo(b []byte) bool { return string(b) == "yes" || string(b) == "no" }
