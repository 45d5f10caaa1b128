package datatype

import "encoding/binary"

// WhiteSpace is the whiteSpace facet.
type WhiteSpace uint8

// Each treatment includes the one before it.
const (
	Preserve WhiteSpace = iota
	Replace             // tabs and line breaks become spaces
	Collapse            // runs of spaces become one, and none stays at either end
)

// Normalize treats the white space in value as t asks. It returns value itself when
// nothing changes, and otherwise bytes of *scratch, which last until its next use.
func (t *Type) Normalize(value []byte, scratch *[]byte) []byte {
	if t.kind != UnionOf && t.space == Preserve || isGraphicASCII(value) {
		return value
	}
	*scratch = (*scratch)[:0]
	return t.normalize(value, scratch)
}

// normalize, like every unexported function with a scratch, uses only the room past its length.
func (t *Type) normalize(value []byte, scratch *[]byte) []byte {
	if t.kind == UnionOf {
		if member, _ := t.memberFor(value, scratch); member != nil {
			return member.normalize(value, scratch)
		}
		return value
	}
	if isNormalized(value, t.space) {
		return value
	}
	mark := len(*scratch)
	*scratch = appendNormalized(*scratch, value, t.space)
	return (*scratch)[mark:]
}

// isGraphicASCII reports whether value has neither white space nor multi-byte
// characters. Most values are like that, and need no normalizing or counting.
func isGraphicASCII(value []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	if len(value) < 8 {
		for _, c := range value {
			if int8(c) <= ' ' {
				return false
			}
		}
		return true
	}
	last := binary.LittleEndian.Uint64(value[len(value)-8:])
	found := last | (last - '!'*ones)
	for ; len(value) > 8; value = value[8:] {
		word := binary.LittleEndian.Uint64(value)
		found |= word | (word - '!'*ones)
	}
	return found&highBits == 0
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }

func isNormalized(value []byte, space WhiteSpace) bool {
	if space == Preserve {
		return true
	}
	for i, c := range value {
		if isSpace(c) && (c != ' ' || space == Collapse && (i == 0 || i == len(value)-1 || value[i+1] == ' ')) {
			return false
		}
	}
	return true
}

func appendNormalized(dst, value []byte, space WhiteSpace) []byte {
	start, pending := len(dst), false
	for _, c := range value {
		switch {
		case space == Preserve || !isSpace(c):
			if pending {
				dst, pending = append(dst, ' '), false
			}
			dst = append(dst, c)
		case space == Replace:
			dst = append(dst, ' ')
		default:
			pending = len(dst) > start
		}
	}
	return dst
}
