// Package tojson writes the JSON form of one XML message.
//
// An ordinary message is written straight from the tokens (direct.go). Any other is first read into a flat tree
// (tree.go), and then written (write.go). If an option needs the schema, a shaper follows it and rewrites the tokens
// on their way to either (shape.go).
package tojson

import (
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/rules"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// Options are those of package convert.
type Options struct {
	Stable, Numbers, Lossless, KeepOrder bool
	Validate, Lax                        bool             // for [rules.Outcome.Valid]; no fault is reported
	Grammar                              *grammar.Grammar // needed for those, and to find stray text

	Redact  bool
	Secrets secret.Names
	Echoes  *secret.Echoes // if set, the secrets of the message that the document was cut out of

	Warn bool        // return warnings
	Said *fault.Once // if set, the namespaces that need none

	// Ancestors, outermost first, are those of an element that was cut out of a message. They give it its type.
	Ancestors []order.Child
}

// rewrites reports whether the schema has a say in the JSON.
func (o *Options) rewrites() bool { return o.Stable || o.Numbers || o.Lossless || o.KeepOrder }

// A job is one pass over a message.
type job struct {
	Options
	src      []byte
	scan     xmlscan.Scanner
	fault    *fault.Fault
	warnings fault.Warnings
}

func (j *job) fail(offset int, cause string) {
	if j.fault == nil {
		j.fault = fault.Syntax(offset, "%s", cause)
	}
}

type converter struct {
	job
	shaper shaper
	direct direct
	tree   tree
	writer writer
}

var converters pool.Of[converter]

// Append appends the JSON form of a UTF-8 document to dst, and warns of what that cannot give back.
// With a fault, it returns dst as it was.
func Append(dst, src []byte, o *Options) ([]byte, rules.Outcome) {
	c := converters.Get()
	c.Options, c.src = *o, src
	out, sh := c.convert(dst)
	outcome := rules.Outcome{Fault: c.fault}
	if c.fault == nil {
		dst, outcome.Warnings, outcome.Valid = out, c.warnings.Take(), sh != nil && sh.cursor.Valid
	}
	converters.Put(c, len(src))
	return dst, outcome
}

func (c *converter) convert(dst []byte) (out []byte, sh *shaper) {
	if c.rewrites() || c.Validate {
		sh = &c.shaper
	}
	if !c.Redact {
		c.restart(sh)
		c.direct.scan, c.direct.shaper, c.direct.takesMarks = &c.scan, sh, !c.Warn && !c.Lossless
		if out = c.direct.root(dst); out != nil && c.fault == nil && c.scan.Next() == xmlscan.Done {
			return out, sh
		}
	}
	c.restart(sh)
	c.tree.read(&c.job, sh)
	if c.fault == nil && c.tree.hasSegments && sh == nil && c.Warn && c.Grammar != nil {
		sh = &c.shaper // only the schema can tell whether that text is stray
		c.restart(sh)
		c.tree.read(&c.job, sh)
	}
	if c.fault != nil {
		return nil, nil
	}
	if c.Redact {
		c.tree.redact()
	}
	return c.writer.document(dst, &c.tree), sh
}

func (c *converter) restart(sh *shaper) {
	c.scan.Reset(c.src)
	c.fault, c.warnings = nil, fault.Warnings{Said: c.Said}
	if sh != nil {
		sh.reset(&c.job)
	}
}
