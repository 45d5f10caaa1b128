package stream

import (
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/search"
)

// object returns the extent of the JSON object that starts the text. It counts
// the braces outside strings and checks nothing else, except for two signs of
// a line that was cut short, so that the lines after it are not swallowed.
func (in *input) object() extent {
	var e extent
	s := objectScan{depth: 1}
	for i := 1; in.need(i + 1); {
		text := in.text()
		for i < len(text) {
			i = s.skipWords(text, i)
			for stop := min(i+8, len(text)); i < stop; i++ {
				switch c := text[i]; {
				case s.inString && c == '\n':
					e.end = i + 1
					return e
				case s.escaped:
					s.escaped = false
				case c == '"':
					s.inString = !s.inString
				case s.inString:
					s.escaped = c == '\\'
				case c == '{':
					if text[i-1] == '\n' {
						if e.resume == 0 {
							e.resume = i
						}
						if !awaitsValue(text[:i]) {
							e.end = i + 1
							return e
						}
					}
					s.depth++
				case c == '}':
					if s.depth--; s.depth == 0 {
						e.end, e.closed = i+1, true
						return e
					}
				}
			}
		}
	}
	return in.unclosed(e)
}

type objectScan struct {
	depth             int
	inString, escaped bool
}

// skipWords is the fast twin of the loop in object. It stops before a word
// with a backslash, a line break that matters, or enough braces to end the object.
func (s *objectScan) skipWords(text []byte, i int) int {
	if s.escaped {
		return i
	}
	depth := s.depth
	var carry uint64 // 1 inside a string
	if s.inString {
		carry = 1
	}
	afterBreak := search.Equal(uint64(text[i-1]), '\n') & 0x80
	for ; i+8 <= len(text); i += 8 {
		w := word.Load(text, i)
		// Multiplying sums the quotes up to each byte; an odd sum is inside a string.
		inside := (search.Equal(w, '"')>>7 + carry) * search.Ones << 7 & search.Highs
		opens, closes := search.Equal(w, '{')&^inside, search.Equal(w, '}')&^inside
		breaks, closed := search.Equal(w, '\n'), search.Count(closes)
		if search.Equal(w, '\\')|breaks&inside|(breaks<<8|afterBreak)&opens != 0 || closed >= depth {
			break
		}
		depth += search.Count(opens) - closed
		carry, afterBreak = inside>>63, breaks>>56
	}
	s.depth, s.inString = depth, carry == 1
	return i
}

// awaitsValue reports whether a value may follow text, which ends outside a string.
func awaitsValue(text []byte) bool {
	i := len(text) - 1
	for xmlscan.IsSpace(text[i]) {
		i--
	}
	return text[i] == ':' || text[i] == ',' || text[i] == '['
}
