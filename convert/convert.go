package convert

import (
	"bytes"
	"encoding/json"
	"io"
	"sync"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/rules"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/rules/toxml"
	"github.com/epp2json/epp2json/schema"
)

// A Converter converts messages with fixed options. Make one with [New]. It is safe for concurrent use.
type Converter struct {
	options  Options
	encoding *charset.Encoding
	toJSON   tojson.Options
	toXML    toxml.Options
}

var shared struct {
	once      sync.Once
	converter *Converter
}

func defaults() *Converter {
	shared.once.Do(func() { shared.converter, _ = New(Options{}) })
	return shared.converter
}

// ToJSON returns the JSON form of an XML message, with the default options.
func ToJSON(message []byte) ([]byte, error) { return fresh(defaults().AppendJSON, message) }

// ToXML returns the XML for the JSON form of a message, with the default options.
func ToXML(message []byte) ([]byte, error) { return fresh(defaults().AppendXML, message) }

type appender func(dst, message []byte) ([]byte, error)

// fresh converts in a pooled buffer, so that the result costs one allocation of the right size.
func fresh(convert appender, message []byte) ([]byte, error) {
	b := bufferPool.Get()
	defer b.release()
	var err error
	if b.out, err = convert(b.out, message); err != nil {
		return nil, err
	}
	return bytes.Clone(b.out), nil
}

// AppendJSON appends the JSON form of an XML message to dst, without a final newline. It may write anywhere in the spare
// capacity of dst, but never over the message. Once warm, an ordinary UTF-8 message allocates only to grow dst.
// On error it returns dst unchanged.
func (c *Converter) AppendJSON(dst, message []byte) ([]byte, error) {
	var decoded []byte
	src, err := c.decode(message, false, &decoded)
	if err != nil {
		return dst, err
	}

	o := &c.options
	out, outcome := tojson.Append(withRoom(upTo(dst, message), len(src)), src, &c.toJSON)
	if outcome.Fault != nil && o.Repair {
		if repaired, warning := xmlscan.Repair(src); warning != nil {
			src = repaired
			out, outcome = tojson.Append(upTo(dst, message), src, &c.toJSON)
			outcome.Warnings = withRepair(outcome.Warnings, warning)
		}
	}
	if err := c.report(&outcome, c.toJSON.Said, src, xmlscan.Paths); err != nil {
		return dst, err
	}
	if o.Pretty {
		return indent(upTo(dst, message), out[len(dst):])
	}
	return out, nil
}

// decode checks the size of a message, and returns it as UTF-8.
func (c *Converter) decode(message []byte, isJSON bool, scratch *[]byte) (src []byte, err error) {
	var f *fault.Fault
	paths := xmlscan.Paths
	switch {
	case len(message) > c.options.MaxSize:
		return nil, tooLarge(c.options.MaxSize)
	case isJSON:
		src, f = charset.JSON(message, c.encoding, scratch)
		paths = jsonscan.Paths
	default:
		src, f = charset.XML(message, c.encoding, scratch)
	}
	if f != nil {
		return nil, c.locate(f, src, paths)
	}
	return src, nil
}

// indent appends JSON that may lie in the spare capacity of dst.
func indent(dst, compact []byte) ([]byte, error) {
	b := bufferPool.Get()
	defer b.release()
	b.in = append(b.in, compact...)
	out := bytes.NewBuffer(dst)
	if err := json.Indent(out, b.in, "", "  "); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}

// AppendXML is like [Converter.AppendJSON] in the other direction. It accepts the JSON that any options produce,
// with its keys in any order, and writes an XML declaration first.
func (c *Converter) AppendXML(dst, message []byte) ([]byte, error) {
	var decoded []byte
	src, err := c.decode(message, true, &decoded)
	if err != nil {
		return dst, err
	}

	o := &c.options
	out, outcome := toxml.Append(withRoom(upTo(dst, message), len(src)+len(src)/2), src, &c.toXML)
	if outcome.Fault != nil && o.Repair {
		if repaired, warning := jsonscan.Repair(src); warning != nil {
			src = repaired
			out, outcome = toxml.Append(upTo(dst, message), src, &c.toXML)
			outcome.Warnings = withRepair(outcome.Warnings, warning)
		}
	}
	if o.Validate && !outcome.Valid && outcome.Fault == nil && !o.Redact {
		// The XML at hand gives the same verdict sooner, but faults must point into the JSON.
		outcome.Valid = c.validate(out[len(dst):]) == nil
	}
	if err := c.report(&outcome, c.toXML.Said, src, jsonscan.Paths); err != nil {
		return dst, err
	}
	return out, nil
}

// report returns the fault of a conversion, or else those of validation. Without either, it hands on the warnings.
func (c *Converter) report(outcome *rules.Outcome, said *fault.Once, src []byte, paths fault.PathFinder) error {
	if outcome.Fault != nil {
		return c.locate(outcome.Fault, src, paths)
	}
	if c.options.Validate && !outcome.Valid {
		if err := c.validate(src); err != nil {
			return err
		}
	}
	if len(outcome.Warnings) == 0 || !c.options.warns() {
		return nil
	}
	return c.warn(outcome.Warnings, said, src, paths)
}

func (c *Converter) validate(message []byte) (err error) {
	if c.options.Lax {
		err = c.options.Schema.ValidateLax(message)
	} else {
		err = c.options.Schema.Validate(message)
	}
	if all, ok := err.(schema.Errors); ok {
		c.conceal(all...)
	}
	return err
}

// WriteJSON reads one XML message from r, to its end, and writes the JSON form to w in one call.
// It stops reading just past the size limit, and writes nothing when the message has a fault.
// An error of r or w is returned as it is.
func (c *Converter) WriteJSON(w io.Writer, r io.Reader) error { return c.write(w, r, c.AppendJSON) }

// WriteXML is like [Converter.WriteJSON] in the other direction.
func (c *Converter) WriteXML(w io.Writer, r io.Reader) error { return c.write(w, r, c.AppendXML) }

func (c *Converter) write(w io.Writer, r io.Reader, convert appender) error {
	b := bufferPool.Get()
	defer b.release()
	in := bytes.NewBuffer(b.in)
	_, err := in.ReadFrom(io.LimitReader(r, int64(c.options.MaxSize)+1))
	if b.in = in.Bytes(); err != nil {
		return err
	}
	if b.out, err = convert(b.out, b.in); err != nil {
		return err
	}
	n, err := w.Write(b.out)
	if err == nil && n < len(b.out) {
		return io.ErrShortWrite
	}
	return err
}
