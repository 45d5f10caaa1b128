package middleware

import (
	"cmp"
	"errors"
	"log/slog"
	"net/http"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// A Format is a syntax for EPP messages.
type Format int

const (
	XML  Format = iota // application/epp+xml
	JSON               // application/epp+json
)

// String returns "XML" or "JSON".
func (f Format) String() string { return f.negotiated().String() }

// negotiated returns zero for a value that is no Format.
func (f Format) negotiated() negotiate.Format {
	switch f {
	case XML:
		return negotiate.XML
	case JSON:
		return negotiate.JSON
	}
	return 0
}

// Options configure [New]. The zero value suits a handler that speaks XML.
type Options struct {
	// Format is the one that the handler reads and writes.
	Format Format

	// HandlerType is the media type that the handler sees in Content-Type and
	// Accept. The default is the EPP type of its Format.
	HandlerType string

	// MediaTypes are further types that clients may use, such as
	// "application/rpp+json". Each ends in +xml or +json.
	MediaTypes []string

	// Validate refuses requests that are invalid for Convert.Schema. Replies are
	// never validated. Namespaces that have no schema pass: to refuse those too,
	// set Convert.Validate without Convert.Lax.
	Validate bool

	// Convert shapes converted bodies. Its MaxSize limits a reply, and its
	// Encoding is that of XML whose Content-Type names no charset. Its Validate
	// and Lax apply to requests only. Its Redact must be false.
	Convert convert.Options

	// MaxSize limits a request's body, before and after gzip. The default is 1 MiB.
	MaxSize int

	// Logger gets refused requests, replies that do not convert, and once each
	// namespace that would need a schema. The default is [slog.Default].
	Logger *slog.Logger
}

// New returns middleware that converts requests to the handler's format, and
// replies to the one that the client accepts. A client that sends
// "Prefer: stable" gets JSON in the form of [convert.Options.Stable].
func New(o Options) (func(http.Handler) http.Handler, error) {
	o.Convert.Warn = loggingOnce(o.Logger, o.Convert.Warn)
	m, err := newEPP(o, serverTagMark)
	if err != nil {
		return nil, err
	}
	return wrapper(m, &m.terms, o.Logger), nil
}

// loggingOnce tells the operator of each namespace whose elements cannot be ordered or shaped.
// All warnings go on to warn, which may be nil.
func loggingOnce(logger *slog.Logger, warn func(*convert.Error)) func(*convert.Error) {
	var once fault.Once
	return func(w *convert.Error) {
		if errors.Is(w, fault.ErrNoSchema) && once.First(w.Message) {
			cmp.Or(logger, slog.Default()).Warn("a namespace has no schema", "warning", fault.ForCommandLine(w.Message))
		}
		if warn != nil {
			warn(w)
		}
	}
}

// AddJSON gives a handler that speaks EPP XML a JSON interface, with the default [Options].
func AddJSON(xmlHandler http.Handler) http.Handler { return withDefaults(XML, xmlHandler) }

// AddXML gives a handler that speaks EPP JSON an XML interface, with the default [Options].
func AddXML(jsonHandler http.Handler) http.Handler { return withDefaults(JSON, jsonHandler) }

func withDefaults(f Format, next http.Handler) http.Handler {
	wrap, err := New(Options{Format: f})
	if err != nil {
		panic(err) // the defaults are valid
	}
	return wrap(next)
}
