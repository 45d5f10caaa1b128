// Package jsonscan indexes one UTF-8 JSON text. It accepts RFC 8259 and no more,
// and also refuses duplicate keys and lone surrogates, whose meaning that RFC leaves open.
package jsonscan

import "github.com/epp2json/epp2json/internal/fault"

// MaxDepth leaves room for 256 nested elements, each an object in an array, under the root object.
const MaxDepth = 2*256 + 2

// MaxSize is the longest text whose offsets, and those of its decoded strings, fit a Node.
const MaxSize = 1<<30 - 1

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
	Plain     bool // the text is printable ASCII that XML holds without escapes; false may also mean unchecked
}

// A span is a range in the source or, from the source's length on, in the decoded strings.
type span struct{ start, end int32 }

// An Index lists the values of a text in order. Its memory is reused by each Scan.
type Index struct {
	Nodes []Node

	src     []byte
	decoded []byte
	fault   *fault.Fault
	depth   int
}

// Scan indexes src. After a fault, Nodes holds what came before it.
func (x *Index) Scan(src []byte) *fault.Fault {
	x.src, x.fault = src, nil
	x.Nodes, x.decoded, x.depth = x.Nodes[:0], x.decoded[:0], 0
	if len(src) > MaxSize {
		return fault.Syntax(0, "a JSON message cannot be 1 GiB or larger")
	}
	x.document()
	return x.fault
}

// Key returns the decoded key of a member. It is valid until the next Scan.
func (x *Index) Key(n *Node) []byte { return x.bytes(n.key) }

// Text returns a decoded string, or a literal as typed. It is empty for other kinds, and valid until the next Scan.
func (x *Index) Text(n *Node) []byte { return x.bytes(n.text) }

func (x *Index) bytes(s span) []byte {
	if size := int32(len(x.src)); s.start >= size {
		return x.decoded[s.start-size : s.end-size]
	}
	return x.src[s.start:s.end]
}
