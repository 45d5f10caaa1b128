// Package toxml writes the XML for the JSON form of one message.
//
// An ordinary message is written in one pass over its text (direct.go). Any other is indexed once, and the writer
// then walks the index.
package toxml

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/rules"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// Options say how to write.
type Options struct {
	Grammar *grammar.Grammar
	Pretty  bool
	Origins *Origins // if not nil, records where the XML came from

	Validate, Lax bool // for [rules.Outcome.Valid]; no fault is reported

	Redact  bool
	Secrets secret.Names

	Warn bool        // return warnings
	Said *fault.Once // if set, the namespaces that need none
}

// A writer holds the state of one conversion. Its methods return false after a fault.
type writer struct {
	jsonscan.Index
	Options

	out      []byte
	base     int // where this message starts in out
	scope    xmlns.Scope[binding]
	children []child       // of each open element
	names    []order.Child // of each child
	sorter   order.Sorter
	sorted   []child
	scratch  []byte
	echoes   secret.Echoes
	fault    *fault.Fault
	warnings fault.Warnings

	repeatable int64            // bytes that long keys of arrays may still take
	byURI      map[string]int32 // see firstDeclaration
	firsts     map[int32]int32
}

var writers pool.Of[direct]

// Append appends the XML for a UTF-8 JSON text to dst, and warns where its order may be wrong.
// With a fault, it returns dst as it was.
func Append(dst, src []byte, o *Options) ([]byte, rules.Outcome) {
	d := writers.Get()
	w := &d.writer
	w.Options = *o
	var outcome rules.Outcome
	var root []byte
	if !o.Pretty && !o.Redact && o.Origins == nil {
		w.reset()
		root = d.document(src)
	}
	if root != nil {
		w.out, outcome.Valid = append(append(dst, declaration...), root...), d.cursor.Valid
	} else {
		w.reset()
		w.out, w.base = append(dst, declaration...), len(dst)
		if len(src) > pageSize { // end tags add about a third
			w.out = slices.Grow(w.out, len(src)+len(src)/2)
		}
		if w.fault, w.repeatable = w.Scan(src), fault.MaxRepeated(len(src)); w.fault == nil {
			w.document()
		}
		w.byURI, w.firsts = nil, nil
	}
	if outcome.Fault = w.fault; w.fault == nil {
		dst, outcome.Warnings = w.out, w.warnings.Take()
	}
	w.Origins, w.out = nil, nil
	writers.Put(d, len(src))
	return dst, outcome
}

const declaration = xmlscan.UsualDeclaration + "?>"

func (w *writer) reset() {
	w.children, w.names, w.fault, w.warnings = w.children[:0], w.names[:0], nil, fault.Warnings{Said: w.Said}
	w.scope.Unwind(0)
	w.sorter.Reset()
}

const oneRoot = `a message is a JSON object with one key, the root element, such as {"epp": {...}}`

func (w *writer) document() bool {
	top := &w.Nodes[0]
	switch {
	case top.Kind != jsonscan.Object || top.Next == 1:
		return w.fail(0, "no root element: "+oneRoot)
	case w.Nodes[1].Next != top.Next:
		return w.secondRoot()
	}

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

	if w.echoes.Reset(); w.Redact {
		w.FindSecrets(&w.echoes, w.Secrets)
	}
	return w.element(&w.children[0], context{indent: w.Pretty})
}

func (w *writer) fail(node int32, format string, args ...any) bool {
	w.fault = fault.Syntax(int(w.Nodes[node].Offset), format, args...)
	return false
}
