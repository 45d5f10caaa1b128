// Package toxml writes the XML for the JSON form of one message: it indexes the JSON once, and then walks the index.
package toxml

import (
	"sync"

	"github.com/epp2json/epp2json/internal/fault"
	"github.com/epp2json/epp2json/internal/grammar"
	"github.com/epp2json/epp2json/internal/jsonscan"
	"github.com/epp2json/epp2json/internal/order"
	"github.com/epp2json/epp2json/internal/xmlns"
	"github.com/epp2json/epp2json/internal/xmlscan"
)

// Options say how to write.
type Options struct {
	Grammar        *grammar.Grammar
	Pretty, Redact bool
	Origins        *Origins // if not nil, records where the XML came from
}

// A writer holds the state of one conversion. Its methods return false after a fault.
type writer struct {
	jsonscan.Index
	Options

	bare     bool // no option asks for more than the XML itself
	out      []byte
	base     int // where this message starts in out
	scope    xmlns.Scope[binding]
	children []child       // of each open element
	names    []order.Child // of each child
	sorter   order.Sorter
	sorted   []child
	scratch  []byte
	fault    *fault.Fault

	repeatable int64            // bytes that long keys of arrays may still take
	byURI      map[string]int32 // see firstDeclaration
	firsts     map[int32]int32
}

var writers = sync.Pool{New: func() any { return new(writer) }}

// maxPooled is the message size past which a writer's memory is not worth keeping.
const maxPooled = 1 << 20

// Append appends the XML for a UTF-8 JSON text to dst. With a fault, it returns dst as it was.
func Append(dst, src []byte, o Options) ([]byte, *fault.Fault) {
	w := writers.Get().(*writer)
	w.Options, w.out, w.base = o, dst, len(dst)
	w.repeatable = fault.MaxRepeated(len(src))
	w.bare = !o.Pretty && !o.Redact && o.Origins == nil
	if w.fault = w.Scan(src); w.fault == nil && w.document() {
		dst = w.out
	}
	f := w.fault
	w.Options, w.out, w.byURI, w.firsts = Options{}, nil, nil, nil
	if len(src) <= maxPooled {
		writers.Put(w)
	}
	return dst, f
}

func (w *writer) document() bool {
	const oneRoot = `a message is a JSON object with one key, the root element, such as {"epp": {...}}`
	top := &w.Nodes[0]
	switch {
	case top.Kind != jsonscan.Object || top.Next == 1:
		return w.fail(0, "no root element: "+oneRoot)
	case w.Nodes[1].Next != top.Next:
		return w.fail(w.Nodes[1].Next, "several root elements: "+oneRoot)
	}

	w.scope.Unwind(0)
	w.sorter.Reset()
	w.children, w.names = w.children[:0], w.names[:0]
	if !w.addChildren(1, order.Parent{}, true) {
		return false
	}
	switch len(w.children) {
	case 0:
		return w.fail(1, "no root element: "+oneRoot)
	case 1:
	default:
		return w.fail(w.children[1].value, "several root elements: "+oneRoot)
	}

	w.out = append(w.out, xmlscan.UsualDeclaration+"?>"...)
	return w.element(&w.children[0], context{indent: w.Pretty})
}

func (w *writer) fail(node int32, format string, args ...any) bool {
	w.fault = fault.Syntax(int(w.Nodes[node].Offset), format, args...)
	return false
}
