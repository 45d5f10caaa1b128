// Package tojson writes the JSON form of one XML message.
//
// The plain form of an ordinary message is written straight from the tokens (direct.go). Anything else is first read
// into a flat tree (tree.go), reshaped on the way by the schema if an option asks for it (shape.go), and then written
// (write.go).
package tojson

import (
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// Options are those of package convert.
type Options struct {
	Stable, Numbers, Lossless, KeepOrder bool
	Grammar                              *grammar.Grammar // needed for those four, and to find stray text

	Redact  bool
	Secrets secret.Names
	Echoes  *secret.Echoes // if set, the secrets of the message that the document was cut out of

	Warn bool        // return warnings
	Said *fault.Once // if set, the namespaces that need none

	// Ancestors, outermost first, are those of an element that was cut out of a message. They give it its type.
	Ancestors []order.Child
}

// shapes reports whether the schema has a say in the JSON.
func (o *Options) shapes() bool { return o.Stable || o.Numbers || o.Lossless || o.KeepOrder }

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
	if !o.shapes() && !o.Redact {
		c.scan.Reset(src)
		c.direct.scan = &c.scan
		if out := c.direct.document(dst); out != nil {
			return out, nil, nil
		}
	}
	t := &c.tree
	t.Options, t.src = o, src
	f = t.read(&c.scan, o.shapes())
	if f == nil && t.hasSegments && !o.shapes() && o.Warn && o.Grammar != nil {
		f = t.read(&c.scan, true) // only the schema can tell whether that text is stray
	}
	if f != nil {
		return dst, nil, f
	}
	if o.Redact {
		t.redact()
	}
	return c.writer.document(dst, t), t.warnings.Take(), nil
}
