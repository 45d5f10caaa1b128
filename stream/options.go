package stream

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/stream/internal/logs"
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
	// Unescape says which escapes of a log are undone. With "auto" or "", those that a message proves to be there.
	// "backslash", "quotes", "html" and "syslog" undo that kind without proof too, and "none" undoes nothing.
	Unescape string
	// Each makes a message of each outermost element of this name, and adds the namespace declarations that it needs.
	// The name is as written, or has the usual prefix of a known namespace. Commas part several names.
	// The document may be of any size; the rest of it is checked and dropped.
	Each string

	// Source writes each result as {"file", "line", "context", "message"}. The file is the input's Name(), if it has
	// that method. The context is a log's own text before the message. A result that is not JSON becomes a string.
	Source bool

	// Frames writes each result as an RFC 5734 frame instead of a line.
	Frames bool

	// Skip, if set, is told of each fault, and the stream goes on with the next
	// message that can be found. All results before the fault have been written.
	Skip func(*Error)
	// Warn, if set, is told what [convert.Options.Warn] would be, with positions
	// in the whole input, and of what is doubtful in a log. With Convert.Strict, each of those is a fault.
	Warn func(*Error)

	// Transform, if set, takes the place of the conversion. It calls emit, which
	// copies, for each of a message's results. An error is a fault of that
	// message, and drops what was emitted for it.
	Transform func(m *Message, emit func(result []byte)) error
	// NewTransform is like Transform, but lets a stream use several cores. It is called for each function that the stream
	// needs, and these run side by side. They may be given a message twice, or one that is then dropped, so they must
	// have no effect but to call emit and warn, which tells Warn. The offsets in errors and warnings are those within the message.
	NewTransform func(warn func(*convert.Error)) func(message []byte, emit func(result []byte)) error
}

// settings are the checked options that concern reading.
type settings struct {
	isLog, redact, strict, repair bool
	log                           logs.Options
	each                          []string
	secrets                       secret.Names
	schema                        *schema.Set       // nil for the built-in one
	encoding                      *charset.Encoding // nil to detect
	maxSize                       int
}

func newSettings(o Options) (settings, error) {
	s := settings{isLog: o.Log, redact: o.Convert.Redact, strict: o.Convert.Strict, secrets: o.Convert.Secrets, schema: o.Convert.Schema}
	s.repair = o.Convert.Repair
	s.maxSize = min(cmp.Or(o.Convert.MaxSize, convert.DefaultMaxSize), fault.SizeCeiling)
	if _, err := convert.New(o.Convert); err != nil {
		return s, err
	}
	if o.Each != "" {
		s.each = strings.Split(o.Each, ",")
	}
	for _, name := range s.each {
		if !xmlscan.IsName([]byte(name)) {
			return s, fmt.Errorf("--each (Options.Each) needs the name of an element, such as rdeDom:domain, not %q", name)
		}
	}
	var err error
	if s.log, err = logOptions(o); err != nil {
		return s, err
	}
	if o.ToXML && (o.Log || o.Each != "") {
		return s, errors.New("--log and --each (Options.Log, Options.Each) read XML, so they do not go with --to-xml")
	}
	if o.Convert.Encoding != "" {
		s.encoding, err = charset.Lookup(o.Convert.Encoding)
	}
	return s, err
}

func logOptions(o Options) (logs.Options, error) {
	l := logs.Options{Context: o.Source}
	switch o.Unescape {
	case "", "auto":
		return l, nil
	case "none":
		l.Literal = true
	case "backslash":
		l.Escapes = logs.Backslash
	case "quotes":
		l.Escapes = logs.Quotes
	case "html":
		l.Escapes = logs.HTML
	case "syslog":
		l.Escapes = logs.Syslog
	default:
		return l, fmt.Errorf("--unescape (Options.Unescape) takes auto, none, backslash, quotes, html or syslog, not %q", o.Unescape)
	}
	if !o.Log {
		return l, errors.New("--unescape (Options.Unescape) needs --log (Options.Log)")
	}
	return l, nil
}
