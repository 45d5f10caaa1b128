package load

import (
	"bytes"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// maxExpansion is how many bytes the entities of one file may add to it.
const maxExpansion = 1 << 20

// withoutDoctype blanks out a DOCTYPE, which W3C's schemas have and the
// scanner refuses. Entities that it defines as plain text are replaced. Nothing
// is fetched, so the use of any other entity remains an error.
func withoutDoctype(src []byte) ([]byte, *fault.Fault) {
	start := doctypeStart(src)
	if start < 0 {
		return src, nil
	}
	end, entities := readDoctype(src, start)
	if end < 0 {
		return src, fault.Syntax(start, "the DOCTYPE is not closed")
	}
	out := slices.Clone(src[:end])
	for i := start; i < end; i++ {
		if out[i] != '\n' && out[i] != '\r' {
			out[i] = ' '
		}
	}
	for i := end; i < len(src); i++ {
		name, text, ok := entityAt(src[i:], entities)
		if !ok {
			out = append(out, src[i])
			continue
		}
		if out = append(out, text...); len(out) > len(src)+maxExpansion {
			return src, fault.Syntax(i, "entities expand to more than %s", fault.Size(maxExpansion))
		}
		i += len(name) + 1
	}
	return out, nil
}

// entityAt recognises a reference to a known entity at the start of src.
func entityAt(src []byte, entities map[string]string) (name []byte, text string, ok bool) {
	const longestName = 64
	if src[0] != '&' {
		return nil, "", false
	}
	name, _, closed := bytes.Cut(src[1:min(len(src), longestName)], []byte(";"))
	text, ok = entities[string(name)]
	return name, text, ok && closed
}

// doctypeStart returns the offset of the DOCTYPE in the prolog, or -1.
func doctypeStart(src []byte) int {
	for i := 0; i >= 0 && i < len(src); {
		switch next := skipAside(src, i); {
		case next != i:
			i = next
		case bytes.HasPrefix(src[i:], []byte("<!DOCTYPE")):
			return i
		case src[i] == '<':
			return -1
		default:
			i++
		}
	}
	return -1
}

// readDoctype returns the end of the DOCTYPE at start, or -1, and its entities of plain text.
func readDoctype(src []byte, start int) (end int, entities map[string]string) {
	entities = map[string]string{}
	depth, markup := 0, start
	for i := start; i >= 0 && i < len(src); {
		if next := skipAside(src, i); next != i {
			i = next
			continue
		}
		switch c := src[i]; c {
		case '"', '\'':
			next := skipPast(src, i+1, string(c))
			if markup >= 0 && next >= 0 {
				defineEntity(entities, string(src[markup:i]), string(src[i+1:next-1]))
			}
			i, markup = next, -1
			continue
		case '<':
			depth, markup = depth+1, i
		case '>':
			if depth--; depth == 0 {
				return i + 1, entities
			}
		}
		i++
	}
	return -1, nil
}

// defineEntity records text if what precedes it is "<!ENTITY name". The first definition binds.
func defineEntity(entities map[string]string, head, text string) {
	words := strings.Fields(head)
	if len(words) != 2 || words[0] != "<!ENTITY" || strings.ContainsAny(text, "<&%\"'\r\n") {
		return
	}
	if _, defined := entities[words[1]]; !defined {
		entities[words[1]] = text
	}
}

// skipAside returns the end of the comment or processing instruction at i:
// i if there is none, and -1 if it is not closed.
func skipAside(src []byte, i int) int {
	switch {
	case bytes.HasPrefix(src[i:], []byte("<!--")):
		return skipPast(src, i+len("<!--"), "-->")
	case bytes.HasPrefix(src[i:], []byte("<?")):
		return skipPast(src, i+len("<?"), "?>")
	}
	return i
}

func skipPast(src []byte, i int, terminator string) int {
	n := bytes.Index(src[i:], []byte(terminator))
	if n < 0 {
		return -1
	}
	return i + n + len(terminator)
}
