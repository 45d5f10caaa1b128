package jsonscan

import (
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/fault"
)

// The scanning functions start at an offset, and return the offset at which they stopped, or -1 after a fault.

func (x *Index) document() {
	i := x.skipSpace(0)
	switch {
	case i == len(x.src):
		x.fail(i, "the input is empty")
		x.fault.Truncated = true
	case x.src[i] == '<':
		x.fail(i, "the input looks like XML, not JSON; convert it without --to-xml")
	default:
		x.Nodes = append(x.Nodes, Node{Offset: int32(i)})
		if i = x.value(i); i >= 0 && x.skipSpace(i) < len(x.src) {
			x.fail(x.skipSpace(i), "content after the end of the JSON message")
		}
	}
}

// value scans the value of the last node.
func (x *Index) value(i int) int {
	index := len(x.Nodes) - 1
	n := &x.Nodes[index]
	switch x.peek(i) {
	case '"':
		n.Kind = String
		n.text, n.Plain, i = x.string(i + 1)
	case '{':
		n.Kind = Object
		i = x.container(i, '}')
	case '[':
		n.Kind = Array
		i = x.container(i, ']')
	case 'n':
		i = x.keyword(i, "null")
	default:
		end := x.literal(i)
		n.Kind, n.Plain, n.text = Literal, true, span{int32(i), int32(end)}
		i = end
	}
	if i >= 0 {
		x.Nodes[index].Next = int32(len(x.Nodes))
	}
	return i
}

// container scans the object or array that opens at i.
func (x *Index) container(i int, closer byte) int {
	if x.depth == MaxDepth {
		return x.fail(i, "elements are nested more than 256 deep")
	}
	index := int32(len(x.Nodes) - 1)
	x.depth++
	count := 0
	for i = x.skipSpace(i + 1); count > 0 || x.peek(i) != closer; i = x.skipSpace(i + 1) {
		count++
		if closer == ']' {
			x.Nodes = append(x.Nodes, Node{Offset: int32(i)})
		} else if i = x.key(i); i < 0 {
			return -1
		}
		if i = x.value(i); i < 0 {
			return -1
		}
		if i = x.skipSpace(i); x.peek(i) == closer {
			break
		}
		if x.peek(i) != ',' {
			return x.unexpected(i, `"," or "`+string(closer)+`"`)
		}
	}
	if closer == '}' && count > 1 && !x.checkUnique(index, count) {
		return -1
	}
	x.depth--
	return i + 1
}

// key scans a key and its colon, and adds the member's node.
func (x *Index) key(i int) int {
	if x.peek(i) != '"' {
		return x.unexpected(i, "a key in double quotes")
	}
	key, _, end := x.string(i + 1)
	if end < 0 {
		return -1
	}
	if end = x.skipSpace(end); x.peek(end) != ':' {
		return x.unexpected(end, `":" after a key`)
	}
	x.Nodes = append(x.Nodes, Node{key: key, Offset: int32(i)})
	return x.skipSpace(end + 1)
}

// fewKeys is the count up to which comparing all pairs beats a map.
const fewKeys = 32

func (x *Index) checkUnique(object int32, count int) bool {
	var seen map[string]bool
	if count > fewKeys {
		seen = make(map[string]bool, count)
	}
	for i := object + 1; int(i) < len(x.Nodes); i = x.Nodes[i].Next {
		key, duplicate := x.Key(&x.Nodes[i]), false
		if seen != nil {
			duplicate, seen[string(key)] = seen[string(key)], true
		} else {
			for j := object + 1; j < i && !duplicate; j = x.Nodes[j].Next {
				other := &x.Nodes[j]
				duplicate = int(other.key.end-other.key.start) == len(key) && string(x.Key(other)) == string(key)
			}
		}
		if duplicate {
			x.fail(int(x.Nodes[i].Offset), "key %s appears twice in one object; repeat an element with an array", x.ShowKey(i))
			return false
		}
	}
	return true
}

func (x *Index) literal(i int) int {
	switch x.peek(i) {
	case 't':
		return x.keyword(i, "true")
	case 'f':
		return x.keyword(i, "false")
	case '-':
		i++
	}
	if x.peek(i) != '0' {
		i = x.digits(i, "a JSON value")
	} else if i++; isDigit(x.peek(i)) {
		return x.fail(i-1, "a JSON number cannot start with 0; write the value as a string")
	}
	if i >= 0 && x.peek(i) == '.' {
		i = x.digits(i+1, "a digit after the decimal point")
	}
	if i >= 0 && x.peek(i)|0x20 == 'e' {
		if i++; x.peek(i) == '+' || x.peek(i) == '-' {
			i++
		}
		i = x.digits(i, "a digit in the exponent")
	}
	return i
}

func (x *Index) digits(i int, want string) int {
	if !isDigit(x.peek(i)) {
		return x.unexpected(i, want)
	}
	for isDigit(x.peek(i)) {
		i++
	}
	return i
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func (x *Index) keyword(i int, keyword string) int {
	for j := range len(keyword) {
		if x.peek(i+j) != keyword[j] {
			return x.unexpected(i+j, "a JSON value")
		}
	}
	return i + len(keyword)
}

// peek returns the byte at i, or past the end a zero, which JSON allows nowhere.
func (x *Index) peek(i int) byte {
	if uint(i) < uint(len(x.src)) {
		return x.src[i]
	}
	return 0
}

func (x *Index) skipSpace(i int) int {
	for src := x.src; uint(i) < uint(len(src)); i++ {
		if b := src[i]; b > ' ' || b != ' ' && b != '\n' && b != '\r' && b != '\t' {
			break
		}
	}
	return i
}

func (x *Index) fail(offset int, format string, args ...any) int {
	x.fault = fault.Syntax(offset, format, args...)
	return -1
}

// unexpected fails at a byte that cannot stand at i, and names the deepest cause.
func (x *Index) unexpected(i int, want string) int {
	if !utf8.FullRune(x.src[i:]) {
		x.fail(len(x.src), "the input ends before the JSON message is complete")
		x.fault.Truncated = true
		return -1
	}
	if r, size := utf8.DecodeRune(x.src[i:]); r == utf8.RuneError && size == 1 {
		return x.fail(i, "%s", fault.NotUTF8)
	}
	return x.fail(i, "expected %s", want)
}
