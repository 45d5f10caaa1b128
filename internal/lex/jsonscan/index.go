// Package jsonscan indexes one UTF-8 JSON text. It accepts RFC 8259 and no more,
// and also refuses duplicate keys and lone surrogates, whose meaning that RFC leaves open.
package jsonscan

import (
	"bytes"
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/word"
)

// MaxDepth leaves room for 256 nested elements, each an object in an array, under the root object.
const MaxDepth = 2*256 + 2

// MaxSize is the longest text, so that offsets fit a Node.
const MaxSize = 1<<30 - 1

// largeText is the size from which it pays to count the values before indexing them.
const largeText = 32 << 10

// Kind is the type of a value.
type Kind uint8

const (
	Null    Kind = iota
	Literal      // a number, true or false
	String
	Array
	Object
)

// A Node is one value, with its key if it is an object's member. A node's descendants follow it directly.
type Node struct {
	key, text span
	Offset    int32 // of the key, or of the value when there is none
	Next      int32 // index of the node after the last descendant
	Kind      Kind
	Initial   byte // the first byte of the key, or 0
	Plain     bool // the text is printable ASCII that XML holds without escapes; false may also mean unchecked
}

// A span is a range in Index.buf.
type span struct{ start, end int32 }

// An Index lists the values of a text in order. Its memory is reused by each Scan.
type Index struct {
	Nodes []Node

	// buf is a copy of the text, in which strings are decoded in place. A word of zeros follows it, so that
	// every loop ends there without a test of its own: JSON allows a zero nowhere.
	buf   []byte
	size  int // of the text
	fault *fault.Fault
	depth int

	repairs *fault.Repairs // if set, takes the characters that XML forbids
}

// Scan indexes src. After a fault, Nodes holds what came before it.
func (x *Index) Scan(src []byte) *fault.Fault {
	x.Nodes, x.size, x.depth, x.fault = x.Nodes[:0], len(src), 0, nil
	if len(src) > MaxSize {
		return fault.Syntax(0, "a JSON message cannot be 1 GiB or larger")
	}
	x.buf = append(append(slices.Grow(x.buf[:0], len(src)+word.Size), src...), make([]byte, word.Size)...)
	if len(src) > largeText { // growing step by step would allocate five times as much
		values := 1 + bytes.Count(src, []byte(",")) + bytes.Count(src, []byte("{")) + bytes.Count(src, []byte("["))
		x.Nodes = slices.Grow(x.Nodes, min(values, len(src)/8))
	}
	if x.document(); x.fault != nil && fault.Packed(src) != "" {
		x.fail(0, "%s", fault.Packed(src))
	}
	return x.fault
}

// Key returns the decoded key of a member. It is valid until the next Scan.
func (x *Index) Key(n *Node) []byte { return x.buf[n.key.start:n.key.end] }

// Text returns a decoded string, or a literal as typed. It is empty for other kinds, and valid until the next Scan.
func (x *Index) Text(n *Node) []byte { return x.buf[n.text.start:n.text.end] }

// add appends a node. Filling it in place is much faster than copying one in.
func (x *Index) add(offset int) *Node {
	x.Nodes = append(x.Nodes, Node{})
	n := &x.Nodes[len(x.Nodes)-1]
	n.Offset = int32(offset)
	return n
}
