// Package tojson writes the JSON form of one XML message.
//
// The plain form of an ordinary message is written straight from the tokens (direct.go). Anything else is first read
// into a flat tree (tree.go), reshaped on the way by the schema if an option asks for it (shape.go), and then written
// (write.go).
package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// Options are those of package convert.
type Options struct {
	Stable, Numbers, Lossless, Redact bool
	Grammar                           *grammar.Grammar // must be set for Stable, Numbers and Lossless, and only then
	Warn                              bool             // return warnings

	// Ancestors, outermost first, are those of an element that was cut out of a message. They give it its type.
	Ancestors []order.Child
}

type converter struct {
	scan   xmlscan.Scanner
	direct direct
	tree   tree
	writer writer
}

var converters pool.Of[converter]

// Append appends the JSON form of a UTF-8 document to dst, and warns of what that cannot give back.
// With a fault, it returns dst as it was.
func Append(dst, src []byte, o Options) (out []byte, warnings []fault.Fault, f *fault.Fault) {
	c := converters.Get()
	defer converters.Put(c, len(src))
	if o.Grammar == nil && !o.Redact {
		c.scan.Reset(src)
		c.direct.scan = &c.scan
		if out := c.direct.document(dst); out != nil {
			return out, nil, nil
		}
	}
	c.scan.Reset(src)
	c.tree.Options, c.tree.repeatable = o, fault.MaxRepeated(len(src))
	if f := c.tree.read(&c.scan); f != nil {
		return dst, nil, f
	}
	out = c.writer.document(dst, &c.tree)
	if o.Warn && len(c.writer.warnings) > 0 {
		warnings = slices.Clone(c.writer.warnings)
	}
	return out, warnings, nil
}
