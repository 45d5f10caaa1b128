package query

import (
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// appendJSON converts an element of the message. It goes past package convert,
// which cannot be told the ancestors that give the element its type.
func (s *selector) appendJSON(dst, message []byte, e *element) ([]byte, error) {
	o := &s.options
	how := tojson.Options{
		Stable: o.Stable, Numbers: o.Numbers, Lossless: o.Lossless, KeepOrder: o.KeepOrder, Grammar: s.grammar,
		Redact: o.Redact, Secrets: o.Secrets, Echoes: &s.echoes, Warn: true, Said: &s.said,
	}
	for a := e.parent; a != nil; a = a.parent {
		how.Ancestors = append(how.Ancestors, order.Child{Namespace: s.grammar.Namespace([]byte(a.name.URI)), Local: []byte(a.name.Local)})
	}
	slices.Reverse(how.Ancestors)
	// An offset in the excerpt is none in the message, so all is placed at the element's start.
	out, outcome := tojson.Append(dst, s.cut(message, e), &how)
	if f := outcome.Fault; f != nil {
		return dst, &convert.Error{Offset: int64(e.start), Path: "$", Code: f.Code, Message: f.Message}
	}
	for _, warning := range outcome.Warnings {
		if err := report(&warning, e.start, o.Strict, o.Warn); err != nil {
			return dst, err
		}
		if warning.Namespace != "" {
			s.said.First(warning.Namespace)
		}
	}
	return out, nil
}

// cut returns an element of the message as a document.
func (s *selector) cut(message []byte, e *element) []byte {
	var scope xmlns.Scope[string]
	e.parent.bind(&scope)
	declarations, _ := s.cutter.Declarations(message[e.start:e.end], &scope)
	s.buf = append(append(append(s.buf[:0], message[e.start:e.nameEnd]...), declarations...), message[e.nameEnd:e.end]...)
	if e.secret {
		return excerpt.Redact(s.buf)
	}
	return s.buf
}
