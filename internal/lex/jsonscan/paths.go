package jsonscan

import (
	"sort"
	"strconv"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// Paths returns, for each offset, the JSONPath of the last value that starts at or before it; a member starts at its key.
// It scans the text again, so it is for failures only.
func Paths(src []byte, offsets []int) []string {
	var x Index
	x.Scan(src)
	paths := make([]string, len(offsets))
	for i, offset := range offsets {
		after := sort.Search(len(x.Nodes), func(n int) bool { return int(x.Nodes[n].Offset) > offset })
		paths[i] = x.Path(int32(after - 1)).String()
	}
	return paths
}

// Path returns the way from the top to a node.
func (x *Index) Path(target int32) fault.Path {
	var path fault.Path
	for parent := int32(0); parent < target; {
		child, item := parent+1, 0
		// A value that a fault left unfinished has no Next, and holds all the nodes after it.
		for next := x.Nodes[child].Next; next != 0 && next <= target; next = x.Nodes[child].Next {
			child, item = next, item+1
		}
		if x.Nodes[parent].Kind == Array {
			path = path.Item(item)
		} else {
			path = path.Member(x.Key(&x.Nodes[child]))
		}
		parent = child
	}
	return path
}

// ShowKey quotes a member's key for a message, unless it may be a piece of a secret.
func (x *Index) ShowKey(member int32) string {
	if x.Path(member).Cut() {
		return fault.Hidden
	}
	return strconv.Quote(fault.Clip(x.Key(&x.Nodes[member])))
}

// ShowRune names a character of a node's value for a message, unless that is a secret.
func (x *Index) ShowRune(node int32, r rune) string {
	if x.Path(node).InSecret() {
		return fault.Hidden
	}
	return fault.Character(r)
}
