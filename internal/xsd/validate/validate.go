// Package validate checks a message against a grammar, straight from the
// scanner's tokens. It builds no tree, and a valid message costs no allocation.
//
// No fault shows a value from the message: a registry's extension may hold
// secrets under names that we cannot know.
package validate

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// MaxFaults is the number of faults after which validation stops.
const MaxFaults = 100

// Options says what a message is checked against.
type Options struct {
	Grammar *grammar.Grammar
	// Lax passes over what a wildcard admits from a namespace without a schema.
	Lax bool
	// JSON says that the document was converted from JSON, in whose terms the faults are then worded.
	JSON bool
	// NoQuickPath lets tests compare the fast path with its plain twin.
	NoQuickPath bool
}

// A validator holds the state of one run, and memory for the next.
type validator struct {
	Options
	scan     xmlscan.Scanner
	cursor   follow.Cursor
	prefixes xmlns.Scope[namespace]
	stack    []frame // the document, then the open elements
	identity identity

	faults   []fault.Fault
	searches int // for missing children

	uris    keySet // of the namespaces that the grammar does not know
	scratch []byte // for package datatype
	value   []byte // a default or fixed value
	keys    []byte // two values being compared
}

// A frame is an open element.
type frame struct {
	typ     *grammar.Type    // nil when the element is passed over
	element *grammar.Element // nil when it has no declaration
	content *grammar.Content // nil when it may have no children
	state   grammar.State

	name   []byte // as written
	local  int    // where the local name starts
	space  namespace
	offset int
	mark   int // of the prefixes outside it

	text     textRule
	recovery *recovery // nil until something is wrong with its children
}

// A textRule says what text an element may hold.
type textRule uint8

const (
	anyText    textRule = iota // also once a fault has been reported
	onlySpace                  // element-only content
	noText                     // empty content, or xsi:nil
	simpleText                 // a value of the type
	fixedText                  // mixed content with a fixed value
)

var validators pool.Of[validator]

// XML returns the faults of a UTF-8 document in the order of their offsets, or
// nil. For a malformed document that is its one syntax fault.
func XML(src []byte, o Options) []fault.Fault {
	v := validators.Get()
	var faults []fault.Fault
	if o.NoQuickPath || !v.quick(src, o) {
		faults = v.run(src, o)
	}
	v.scan.Reset(nil)
	v.faults = nil
	validators.Put(v, len(src))
	return faults
}

func (v *validator) run(src []byte, o Options) []fault.Fault {
	v.Options, v.searches = o, 0
	v.uris.reset()
	v.scan.Reset(src)
	v.prefixes.Unwind(0)
	v.identity.reset()
	v.stack = append(v.stack[:0], frame{space: namespace{known: o.Grammar.None()}})
	for len(v.faults) < MaxFaults {
		switch v.scan.Next() {
		case xmlscan.Start:
			v.start()
		case xmlscan.End:
			v.end()
		case xmlscan.Done:
			v.checkReferences()
			return v.sortedFaults()
		default:
			return []fault.Fault{*v.scan.Fault()}
		}
	}
	return v.sortedFaults()
}

func (v *validator) sortedFaults() []fault.Fault {
	if v.faults == nil {
		return nil
	}
	faults := slices.DeleteFunc(v.faults, func(f fault.Fault) bool { return f.Code == withdrawn })
	fault.Sort(faults)
	return faults
}

// push opens an element, which may move the frames of the others.
func (v *validator) push(name []byte, offset int) *frame {
	v.stack = append(v.stack, frame{})
	f := v.top()
	f.name, f.offset, f.mark = name, offset, v.prefixes.Mark()
	return f
}

func (v *validator) pop() {
	if mark := v.top().mark; mark != v.prefixes.Mark() {
		v.prefixes.Unwind(mark)
	}
	v.stack = v.stack[:len(v.stack)-1]
}

func (v *validator) top() *frame    { return &v.stack[len(v.stack)-1] }
func (v *validator) parent() *frame { return &v.stack[len(v.stack)-2] }

func (f *frame) localName() []byte { return f.name[f.local:] }
