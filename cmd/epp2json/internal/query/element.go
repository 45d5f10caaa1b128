package query

import (
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/xsd/order"
)

// appendJSON converts an element of the message. It goes past package convert,
// which cannot be told the ancestors that give the element its type.
func (s *selector) appendJSON(dst, message []byte, e *element) ([]byte, error) {
	o := &s.options
	how := tojson.Options{Stable: o.Stable, Numbers: o.Numbers, Lossless: o.Lossless, Redact: o.Redact, Warn: o.Warn != nil}
	if o.Stable || o.Numbers || o.Lossless {
		how.Grammar = s.names.grammar()
		for a := e.parent; a != nil; a = a.parent {
			how.Ancestors = append(how.Ancestors, order.Child{Namespace: how.Grammar.Namespace([]byte(a.node.NamespaceURI)), Local: []byte(a.node.Data)})
		}
		slices.Reverse(how.Ancestors)
	}
	out, warnings, f := tojson.Append(dst, s.cut(message, e), how)
	if f != nil {
		return dst, e.locate(f)
	}
	for i := range warnings {
		o.Warn(e.locate(&warnings[i]))
	}
	return out, nil
}

// locate places a fault in an excerpt at the element's start in the message.
func (e *element) locate(f *fault.Fault) *convert.Error {
	return &convert.Error{Offset: int64(e.start), Path: "$", Code: f.Code, Message: f.Message}
}

// cut returns an element of the message as a document.
func (s *selector) cut(message []byte, e *element) []byte {
	var scope xmlns.Scope[string]
	e.parent.bind(&scope)
	declarations, _ := s.cutter.Declarations(message[e.start:e.end], &scope)
	s.buf = append(append(append(s.buf[:0], message[e.start:e.nameEnd]...), declarations...), message[e.nameEnd:e.end]...)
	if s.options.Redact && e.parent != nil && e.parent.secret {
		return excerpt.Redact(s.buf)
	}
	return s.buf
}
