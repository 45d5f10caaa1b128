package xmlscan

import (
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/word"
)

// startTag scans the tag whose name begins at i, and is ASCII up to end.
func (s *Scanner) startTag(i, end int) Kind {
	src := s.src
	if end < len(src) && src[end] >= utf8.RuneSelf {
		end = skipUnicodeName(src, i)
	}
	if end == i {
		return s.unexpected(i, `a name after "<" (in text, write &lt;)`)
	}
	if len(s.open) == MaxDepth {
		return s.fail(i-1, "elements are nested more than %d deep", MaxDepth)
	}
	s.Name, s.Attrs = src[i:end], s.Attrs[:0]
	s.open = append(s.open, span{i, end})
	return s.attributes(end)
}

// attributes scans the rest of a start tag, from the end of its name.
func (s *Scanner) attributes(i int) Kind {
	src := s.src
	s.values = s.values[:0]
	for {
		next := skipSpace(src, i)
		switch {
		case next == len(src):
			return s.truncated()
		case src[next] == '>':
			s.pos = next + 1
			return s.checkUnique()
		case src[next] != '/' && next == i:
			return s.unexpected(i, `white space, ">" or "/>" in a start tag`)
		case src[next] != '/':
		case hasPrefix(src, next+1, ">"):
			s.pos, s.state = next+2, inEmptyTag
			return s.checkUnique()
		default:
			return s.unexpected(next+1, `">" after "/"`)
		}
		if i = s.attribute(next); i < 0 {
			return Failed
		}
	}
}

// attribute scans name="value" at start, and returns its end or -1.
// It takes a plain value in double quotes itself, and leaves any other to fullValue.
func (s *Scanner) attribute(start int) int {
	src := s.src
	i := skipName(src, start)
	if i == start {
		s.unexpected(i, `an attribute, ">" or "/>"`)
		return -1
	}
	s.Attrs = append(s.Attrs, Attr{})
	attr := &s.Attrs[len(s.Attrs)-1]
	attr.Name, attr.Offset = src[start:i], start
	if hasPrefix(src, i, `="`) {
		if end := word.SkipPlain(src, i+2); end < len(src) && src[end] == '"' {
			attr.Value, attr.Plain = src[i+2:end], true
			return end + 1
		}
	}
	if i = s.equalsAndQuote(i); i < 0 {
		return -1
	}
	return s.fullValue(attr, i)
}

// equalsAndQuote scans the "=" after a name, and returns the offset of the opening quote or -1.
func (s *Scanner) equalsAndQuote(i int) int {
	if i = skipSpace(s.src, i); !hasPrefix(s.src, i, "=") {
		s.unexpected(i, `"=" after an attribute's name`)
		return -1
	}
	if i = skipSpace(s.src, i+1); !hasPrefix(s.src, i, `"`) && !hasPrefix(s.src, i, "'") {
		s.unexpected(i, "an attribute's value in quotes")
		return -1
	}
	return i
}

// fewAttrs is the count up to which comparing all pairs beats a map.
const fewAttrs = 32

func (s *Scanner) checkUnique() Kind {
	if len(s.Attrs) > fewAttrs {
		seen := make(map[string]bool, len(s.Attrs))
		for i := range s.Attrs {
			if seen[string(s.Attrs[i].Name)] {
				return s.duplicate(&s.Attrs[i])
			}
			seen[string(s.Attrs[i].Name)] = true
		}
		return Start
	}
	for i := 1; i < len(s.Attrs); i++ {
		for j := range i {
			if string(s.Attrs[i].Name) == string(s.Attrs[j].Name) {
				return s.duplicate(&s.Attrs[i])
			}
		}
	}
	return Start
}

func (s *Scanner) duplicate(attr *Attr) Kind {
	return s.fail(attr.Offset, "attribute %s appears twice in one tag", s.show(attr.Name))
}

// fullEndTag scans the end tag whose name begins at i.
func (s *Scanner) fullEndTag(i int) Kind {
	end := skipName(s.src, i)
	if end == i {
		return s.unexpected(i, `a name after "</"`)
	}
	closing := skipSpace(s.src, end)
	if !hasPrefix(s.src, closing, ">") {
		return s.unexpected(closing, `">" in an end tag`)
	}
	if name, want := s.src[i:end], s.openName(len(s.open)-1); string(name) != string(want) {
		return s.fail(i-2, "end tag </%s> does not match the open element <%s>", s.show(name), s.show(want))
	}
	s.pos = closing + 1
	return s.closeElement()
}
