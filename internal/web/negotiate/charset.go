package negotiate

import (
	"net/http"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

// Encoding returns the encoding that the charset parameter names, or nil when
// there is no such parameter.
func (m MediaType) Encoding() (*charset.Encoding, *Refusal) {
	name := m.Param("charset")
	if name == "" {
		return nil, nil
	}
	encoding, err := charset.Lookup(name)
	if err != nil {
		return nil, &Refusal{Status: http.StatusUnsupportedMediaType, Message: "the charset is not supported; use UTF-8"}
	}
	return encoding, nil
}

// Decode returns a body as UTF-8, which is a part of body when it was UTF-8
// already. As RFC 7303 asks, a byte-order mark outranks the encoding from the
// Content-Type, which may be nil, and that outranks the XML declaration.
func Decode(body []byte, f Format, encoding *charset.Encoding) ([]byte, *schema.Error) {
	var text, scratch []byte
	var bad *fault.Fault
	if f == XML {
		text, bad = charset.XML(body, encoding, &scratch)
	} else {
		text, bad = charset.JSON(body, encoding, &scratch)
	}
	if bad == nil {
		return text, nil
	}
	line, column := fault.Position(text, bad.Offset)
	return nil, &schema.Error{
		Line: line, Column: column, Offset: int64(bad.Offset), Code: result.SyntaxError,
		Message: "the body is not in the charset that it declares, or that charset is unknown; name the right one in Content-Type",
	}
}
