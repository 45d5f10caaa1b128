package convert

import (
	"errors"
	"fmt"
	"slices"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/rules/toxml"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// DefaultMaxSize is the largest message that a converter takes unless told otherwise.
// Real messages stay below a few hundred KiB, even with signed marks.
const DefaultMaxSize = 16 << 20

// Options configure a [Converter]. The zero value gives the draft's plain mapping.
type Options struct {
	// Stable gives JSON a shape that depends on the schema alone: what may repeat is always an array, what may have
	// attributes or children is always an object, and known namespaces have their usual prefix.
	Stable bool

	// Numbers writes element text that is a plain integer of at most 15 digits as a JSON number,
	// unless the schema gives it a type that is not numeric.
	Numbers bool

	// Lossless keeps what plain JSON cannot give back: white space around text, the order of interleaved names and of
	// text between children (in an #order key), and all white space inside a signed mark.
	Lossless bool

	// KeepOrder writes an #order key in each element that has no schema and children of several names, so that their
	// order survives a store that sorts keys.
	KeepOrder bool

	// Redact replaces the text of passwords, tokens and all under authInfo with REDACTED, in both directions, and also
	// where the message repeats that text.
	Redact bool

	// Secrets are the local names of further elements and attributes, such as "pin", that Redact replaces and errors hide.
	Secrets []string

	// Repair replaces each character that XML forbids with U+FFFD, and warns. It mends nothing else.
	Repair bool

	// Strict makes a warning an error, whether or not Warn is set.
	Strict bool

	// Pretty indents the output. It never changes a value.
	Pretty bool

	// Validate refuses a message that Schema does not allow, with [schema.Errors].
	Validate bool

	// Lax lets validation pass over namespaces that have no schema.
	Lax bool

	// Schema gives element order, known prefixes and types. Nil means [schema.EPP].
	Schema *schema.Set

	// Encoding names the input's charset, such as "windows-1252", and overrides an XML declaration.
	// A byte-order mark, or input that is evidently UTF-16, still wins. Output is always UTF-8.
	Encoding string

	// MaxSize limits the input, in bytes. Zero means [DefaultMaxSize]; more than 256 MiB counts as 256 MiB.
	MaxSize int

	// Warn, if set, hears where the result may not be what the caller expects: an order that is lost or in doubt,
	// a signed mark, stray text, a repair. It is called before the conversion returns, at most ten times a message,
	// and with Code 0. It hears of a namespace that lacks a schema only once in each direction, for the life of the converter.
	Warn func(*Error)
}

func (o *Options) warns() bool { return o.Warn != nil || o.Strict }

// New checks the options and returns a converter that uses them.
func New(o Options) (*Converter, error) {
	c := &Converter{options: o}
	switch {
	case o.MaxSize < 0:
		return nil, errors.New("convert: MaxSize is negative")
	case o.MaxSize == 0:
		c.options.MaxSize = DefaultMaxSize
	case o.MaxSize > fault.SizeCeiling:
		c.options.MaxSize = fault.SizeCeiling
	}
	if o.Encoding != "" {
		var err error
		if c.encoding, err = charset.Lookup(o.Encoding); err != nil {
			return nil, fmt.Errorf("convert: %w", err)
		}
	}
	c.prepare()
	return c, nil
}

// prepare hands the options on to the rules.
func (c *Converter) prepare() {
	o := &c.options
	if o.Secrets = slices.Clone(o.Secrets); o.Schema == nil {
		o.Schema = schema.EPP()
	}
	g := (*grammar.Grammar)(o.Schema)
	c.toJSON = tojson.Options{
		Grammar: g, Stable: o.Stable, Numbers: o.Numbers, Lossless: o.Lossless, KeepOrder: o.KeepOrder,
		Validate: o.Validate, Lax: o.Lax, Redact: o.Redact, Secrets: o.Secrets, Warn: o.warns(),
	}
	c.toXML = toxml.Options{
		Grammar: g, Pretty: o.Pretty,
		Validate: o.Validate, Lax: o.Lax, Redact: o.Redact, Secrets: o.Secrets, Warn: o.warns(),
	}
	if o.Warn != nil && !o.Strict {
		c.toJSON.Said, c.toXML.Said = new(fault.Once), new(fault.Once)
	}
}
