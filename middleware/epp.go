package middleware

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/web/negotiate"
)

const (
	eppXML  = "application/epp+xml"
	eppJSON = "application/epp+json"
)

// epp is the mapping by the seven rules.
type epp struct {
	terms
	requests, replies *convert.Converter
	stableReplies     *convert.Converter
	checker           *convert.Converter // validates what needs no conversion; nil unless validating
	xmlEncoding       *charset.Encoding  // for XML without a charset parameter; may be nil
	maxRequest        int
}

func newEPP(o Options, tagMark string) (*epp, error) {
	m := &epp{maxRequest: cmp.Or(o.MaxSize, negotiate.DefaultMaxSize)}
	m.native, m.hasStable = o.Format.negotiated(), true
	c := o.Convert
	m.maxReply = replyLimit{cmp.Or(c.MaxSize, convert.DefaultMaxSize), "Convert.MaxSize"}
	settings := fmt.Sprint(c.Stable, c.Numbers, c.Lossless, c.Pretty, c.Encoding)
	if c.KeepOrder || c.Repair { // without these, the tags that clients hold stay good
		settings += fmt.Sprint(c.KeepOrder, c.Repair)
	}
	m.tagSuffixes = newTagSuffixes(tagMark, settings)
	err := o.check()
	if err == nil {
		err = m.offerTypes(o.HandlerType, o.MediaTypes)
	}
	if err == nil {
		err = m.makeConverters(o)
	}
	if err != nil {
		return nil, fmt.Errorf("middleware: %w", err)
	}
	return m, nil
}

func (o *Options) check() error {
	switch {
	case o.Format.negotiated() == 0:
		return errors.New("a Format is XML or JSON")
	case o.MaxSize < 0 || o.Convert.MaxSize < 0:
		return errors.New("MaxSize cannot be negative")
	case o.Convert.Redact:
		return errors.New("Convert.Redact would overwrite the passwords in requests, and hide none from a client that needs no conversion")
	}
	return nil
}

func (m *epp) offerTypes(nativeType string, further []string) error {
	m.offer.Types = []string{eppXML, eppJSON}
	nativeType = cmp.Or(nativeType, m.offer.Default(m.native))
	for _, name := range further {
		t, _ := negotiate.ParseMediaType(name)
		if negotiate.SuffixFormat(t.Name) == 0 || len(t.Name) != len(name) {
			return fmt.Errorf("%q is not a media type that ends in +xml or +json", name)
		}
		m.offerType(t.Name)
	}
	t, _ := negotiate.ParseMediaType(nativeType)
	if negotiate.SuffixFormat(t.Name) != 0 {
		m.offerType(t.Name)
	}
	if m.offer.FormatOf(t.Name) != m.native || len(t.Name) != len(nativeType) {
		return fmt.Errorf("%q is not a media type for %v", nativeType, m.native)
	}
	m.nativeType = t.Name
	return nil
}

func (m *epp) offerType(name string) {
	if !slices.Contains(m.offer.Types, name) {
		m.offer.Types = append(m.offer.Types, name)
	}
}

func (m *epp) makeConverters(o Options) (err error) {
	c := o.Convert
	if c.Encoding != "" {
		if m.xmlEncoding, err = charset.Lookup(c.Encoding); err != nil {
			return err
		}
	}
	// Bodies reach the converters in UTF-8, and have been measured as they came.
	c.Encoding, c.MaxSize = "", math.MaxInt
	unchecked := c
	unchecked.Validate, unchecked.Lax = false, false
	if m.replies, err = convert.New(unchecked); err != nil {
		return err
	}
	unchecked.Stable, unchecked.Numbers, unchecked.Lossless = true, false, false
	if m.stableReplies, err = convert.New(unchecked); err != nil {
		return err
	}
	if o.Validate && !c.Validate {
		c.Validate, c.Lax = true, true
	}
	if m.requests, err = convert.New(c); err != nil || !c.Validate {
		return err
	}
	c.Stable, c.Pretty, c.Warn = false, false, nil // its output is thrown away
	m.checker, err = convert.New(c)
	return err
}

// decode returns a body of the given type and format as UTF-8. The error is a
// *negotiate.Refusal or a *convert.Error.
func (m *epp) decode(body []byte, given negotiate.MediaType, f negotiate.Format) ([]byte, error) {
	encoding, refusal := given.Encoding()
	if refusal != nil {
		return nil, refusal
	}
	if encoding == nil && f == negotiate.XML {
		encoding = m.xmlEncoding
	}
	text, bad := negotiate.Decode(body, f, encoding)
	if bad != nil {
		return nil, bad
	}
	return text, nil
}

func (m *epp) appendConverted(c *convert.Converter, dst, body []byte, given negotiate.MediaType, from negotiate.Format) ([]byte, error) {
	text, err := m.decode(body, given, from)
	switch {
	case err != nil:
		return dst, err
	case from == negotiate.XML:
		return c.AppendJSON(dst, text)
	}
	return c.AppendXML(dst, text)
}

// appendRequest appends a request's body in the format to, having validated it
// if asked. One that is in that format already keeps its bytes.
func (m *epp) appendRequest(dst, body []byte, given negotiate.MediaType, from, to negotiate.Format) ([]byte, error) {
	if from != to {
		return m.appendConverted(m.requests, dst, body, given, from)
	}
	// A converter, unlike a schema.Set, holds the text to the format it claims to be.
	if m.checker != nil {
		if _, err := m.appendConverted(m.checker, dst, body, given, from); err != nil {
			return dst, err
		}
	}
	return append(dst, body...), nil
}

// relabelled returns the Content-Type, under a new name, of a body that goes
// from one format to another. Its charset holds only if it is not converted.
func relabelled(given negotiate.MediaType, name string, from, to negotiate.Format) string {
	if from == to {
		return given.Rename(name)
	}
	return given.Retype(name)
}

// replyFormat takes a generic type for EPP only in the handler's format: an XML
// server's application/json is something else, such as an OAuth error.
func (m *epp) replyFormat(name string) negotiate.Format {
	if f := m.offer.FormatOf(name); f == m.native || negotiate.SuffixFormat(name) != 0 {
		return f
	}
	return 0
}

func (m *epp) rewrites(from, to negotiate.Format) bool { return from != to }

func (m *epp) appendReply(dst, body []byte, x *exchange) ([]byte, error) {
	r := &x.reply
	if !x.stable || r.format == negotiate.XML {
		return m.appendConverted(m.replyConverter(x), dst, body, r.given, r.format)
	}
	// JSON takes its stable form by way of XML.
	xml := newBuffer()
	defer xml.free()
	var err error
	if xml.bytes, err = m.appendConverted(m.stableReplies, xml.bytes, body, r.given, r.format); err != nil {
		return dst, err
	}
	return m.stableReplies.AppendJSON(dst, xml.bytes)
}

func (m *epp) replyConverter(x *exchange) *convert.Converter {
	if x.stable {
		return m.stableReplies
	}
	return m.replies
}

func (m *epp) replyType(x *exchange) string {
	if x.stable {
		return x.reply.given.Retype(x.want.Type)
	}
	return relabelled(x.reply.given, x.want.Type, x.reply.format, x.want.Format)
}
