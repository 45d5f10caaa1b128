package stream

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Options says how messages are found, converted and written. The zero value
// turns XML documents or frames into JSON Lines, and stops at the first fault.
type Options struct {
	// Convert applies to each message. Its MaxSize bounds the memory of the
	// stream. Its Warn must be nil; use the one below.
	Convert convert.Options
	// ToXML converts JSON to XML.
	ToXML bool

	// Log finds the messages in a log or a C:/S: transcript: each outermost
	// element named epp, under any prefix.
	Log bool
	// Each makes a message of each outermost element of this name, as written,
	// and adds the namespace declarations that it needs. The document may be of
	// any size; the rest of it is checked and dropped.
	Each string

	// Frames writes each result as an RFC 5734 frame instead of a line.
	Frames bool

	// Skip, if set, is told of each fault, and the stream goes on with the next
	// message that can be found. All results before the fault have been written.
	Skip func(*Error)
	// Warn, if set, is told what [convert.Options.Warn] would be, with positions
	// in the whole input, and of a log's own text inside a message.
	Warn func(*Error)

	// Transform, if set, takes the place of the conversion. It calls emit, which
	// copies, for each of a message's results. An error is a fault of that
	// message, and drops what was emitted for it.
	Transform func(m *Message, emit func(result []byte)) error
}

// sizeCeiling is the largest MaxSize that convert honours.
const sizeCeiling = 256 << 20

// settings are the checked options that concern reading.
type settings struct {
	isLog, redact bool
	each          string
	encoding      *charset.Encoding // nil to detect
	maxSize       int
}

func newSettings(o Options) (settings, error) {
	s := settings{isLog: o.Log, redact: o.Convert.Redact, each: o.Each, maxSize: cmp.Or(o.Convert.MaxSize, convert.DefaultMaxSize)}
	s.maxSize = min(s.maxSize, sizeCeiling)
	if _, err := convert.New(o.Convert); err != nil {
		return s, err
	}
	if o.Each != "" && !xmlscan.IsName([]byte(o.Each)) {
		return s, fmt.Errorf("--each (Options.Each) needs the name of an element, such as rdeDom:domain, not %q", o.Each)
	}
	if o.ToXML && (o.Log || o.Each != "") {
		return s, errors.New("--log and --each (Options.Log, Options.Each) read XML, so they do not go with --to-xml")
	}
	var err error
	if o.Convert.Encoding != "" {
		s.encoding, err = charset.Lookup(o.Convert.Encoding)
	}
	return s, err
}
