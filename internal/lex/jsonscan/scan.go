package jsonscan

import "github.com/epp2json/epp2json/internal/lex/word"

// The scanning functions start at an offset, and return the offset at which they stopped, or -1 after a fault.

func (x *Index) document() {
	i := skipSpace(x.buf, 0)
	switch {
	case i == x.size:
		x.fail(i, "the input is empty")
		x.fault.Truncated = true
	case x.buf[i] == '<':
		x.fail(i, "the input looks like XML, not JSON; convert it without --to-xml")
	default:
		if i = x.value(x.add(i), i); i >= 0 && skipSpace(x.buf, i) < x.size {
			x.afterEnd(skipSpace(x.buf, i))
		}
	}
}

// value scans the value of the last node.
func (x *Index) value(n *Node, i int) int {
	switch x.buf[i] {
	case '{':
		n.Kind = Object
		return x.object(i)
	case '[':
		n.Kind = Array
		return x.array(i)
	case '"':
		n.Kind, n.text.start = String, int32(i+1)
		end := word.SkipPlain(x.buf, i+1)
		if i, n.Plain = end+1, x.buf[end] == '"'; !n.Plain {
			end, i = x.fullString(end, true)
		}
		n.text.end = int32(end)
	case 'n':
		i = x.keyword(i, "null")
	default:
		n.Kind, n.Plain, n.text.start = Literal, true, int32(i)
		i = x.literal(i)
		n.text.end = int32(i)
	}
	n.Next = int32(len(x.Nodes))
	return i
}

func (x *Index) object(i int) int {
	if x.depth++; x.depth > MaxDepth {
		return x.tooDeep(i)
	}
	buf, index := x.buf, len(x.Nodes)-1
	if i = skipSpace(buf, i+1); buf[i] == '}' {
		return x.close(index, i)
	}
	var seen, suspect uint64 // a bit for each key, by a cheap hash; the bits that came twice
	for {
		if buf[i] != '"' {
			return x.unexpected(i, "a key in double quotes")
		}
		start := i + 1
		end := word.SkipPlain(buf, start)
		if i = end + 1; buf[end] != '"' {
			if end, i = x.fullString(end, false); i < 0 {
				return -1
			}
		}
		if i = skipSpace(buf, i); buf[i] != ':' {
			return x.unexpected(i, `":" after a key`)
		}
		n := x.add(start - 1)
		n.key.start, n.key.end = int32(start), int32(end)
		if end > start {
			n.Initial = buf[start]
		}
		bit := uint64(1) << ((uint(end-start)*7 + uint(buf[end-1]) + 3*uint(buf[max(start-1, end-4)])) % 64)
		seen, suspect = seen|bit, suspect|seen&bit

		if i = x.value(n, skipSpace(buf, i+1)); i < 0 {
			return -1
		}
		switch i = skipSpace(buf, i); {
		case buf[i] == ',':
			i = skipSpace(buf, i+1)
		case buf[i] != '}':
			return x.unexpected(i, `"," or "}"`)
		case suspect != 0 && !x.checkUnique(int32(index)):
			return -1
		default:
			return x.close(index, i)
		}
	}
}

func (x *Index) array(i int) int {
	if x.depth++; x.depth > MaxDepth {
		return x.tooDeep(i)
	}
	buf, index := x.buf, len(x.Nodes)-1
	if i = skipSpace(buf, i+1); buf[i] == ']' {
		return x.close(index, i)
	}
	for {
		if i = x.value(x.add(i), i); i < 0 {
			return -1
		}
		switch i = skipSpace(buf, i); buf[i] {
		case ',':
			i = skipSpace(buf, i+1)
		case ']':
			return x.close(index, i)
		default:
			return x.unexpected(i, `"," or "]"`)
		}
	}
}

// close ends an object or array at its closing bracket.
func (x *Index) close(index, i int) int {
	x.Nodes[index].Next = int32(len(x.Nodes))
	x.depth--
	return i + 1
}

func (x *Index) tooDeep(i int) int { return x.fail(i, "elements are nested more than 256 deep") }

// fewKeys is the count up to which comparing all pairs beats a map.
const fewKeys = 32

func (x *Index) checkUnique(object int32) bool {
	var seen map[string]bool // the keys past the first few
	for i, count := object+1, 0; int(i) < len(x.Nodes); i, count = x.Nodes[i].Next, count+1 {
		key, duplicate := x.Key(&x.Nodes[i]), false
		for j, left := object+1, min(count, fewKeys); left > 0 && !duplicate; j, left = x.Nodes[j].Next, left-1 {
			duplicate = string(x.Key(&x.Nodes[j])) == string(key)
		}
		if count == fewKeys {
			seen = map[string]bool{}
		}
		if seen != nil && !duplicate {
			duplicate, seen[string(key)] = seen[string(key)], true
		}
		if duplicate {
			x.fail(int(x.Nodes[i].Offset), "key %s appears twice in one object; repeat an element with an array", x.ShowKey(i))
			return false
		}
	}
	return true
}

func (x *Index) literal(i int) int {
	switch x.buf[i] {
	case 't':
		return x.keyword(i, "true")
	case 'f':
		return x.keyword(i, "false")
	case '-':
		i++
	}
	if x.buf[i] != '0' {
		i = x.digits(i, "a JSON value")
	} else if i++; isDigit(x.buf[i]) {
		return x.fail(i-1, "a JSON number cannot start with 0; write the value as a string")
	}
	if i >= 0 && x.buf[i] == '.' {
		i = x.digits(i+1, "a digit after the decimal point")
	}
	if i >= 0 && x.buf[i]|0x20 == 'e' {
		if i++; x.buf[i] == '+' || x.buf[i] == '-' {
			i++
		}
		i = x.digits(i, "a digit in the exponent")
	}
	return i
}

func (x *Index) digits(i int, want string) int {
	if !isDigit(x.buf[i]) {
		return x.unexpected(i, want)
	}
	for isDigit(x.buf[i]) {
		i++
	}
	return i
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func (x *Index) keyword(i int, keyword string) int {
	for j := range len(keyword) {
		if x.buf[i+j] != keyword[j] {
			return x.unexpected(i+j, "a JSON value")
		}
	}
	return i + len(keyword)
}

func skipSpace(buf []byte, i int) int {
	for b := buf[i]; b <= ' ' && (b == ' ' || b == '\n' || b == '\r' || b == '\t'); b = buf[i] {
		i++
	}
	return i
}
