package middleware

import (
	"bytes"
	"crypto/rand"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/schema"
)

// maxResults bounds the faults that one response reports.
const maxResults = 10

// A badCommand is a body that did not convert or is invalid.
type badCommand struct {
	error
	clTRID string
}

// errorBody answers a fault in the message with an EPP response. The other
// refusals concern HTTP, and have no EPP result code.
func (m *epp) errorBody(x *exchange, r *negotiate.Refusal) (contentType string, body []byte) {
	if r.Status == http.StatusBadRequest {
		if body, err := m.errorResponse(x, r); err == nil {
			x.confirmStable(x.w.Header())
			return x.want.Type, body
		}
	}
	return "text/plain; charset=utf-8", []byte(fault.ForClient(r.Message) + "\n")
}

func (m *epp) errorResponse(x *exchange, r *negotiate.Refusal) ([]byte, error) {
	var b bytes.Buffer
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?><epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>`)
	bad, _ := r.Err.(*badCommand)
	if bad == nil {
		bad = &badCommand{error: r}
	}
	for _, e := range faultsIn(bad.error) {
		// RFC 5730 wants the offending element in <value>. It may hold a secret,
		// so <undef/> stands in for it, as it does at many registries.
		fmt.Fprintf(&b, `<result code="%d"><msg>%s</msg><extValue><value><undef/></value>`, e.Code, result.Text(e.Code))
		writeElement(&b, "reason", reason(e))
		b.WriteString(`</extValue></result>`)
	}
	b.WriteString(`<trID>`)
	if bad.clTRID != "" {
		writeElement(&b, "clTRID", bad.clTRID)
	}
	writeElement(&b, "svTRID", "epp2json-"+rand.Text())
	b.WriteString(`</trID></response></epp>`)
	if x.want.Format == negotiate.XML {
		return b.Bytes(), nil
	}
	return m.replyConverter(x).AppendJSON(nil, b.Bytes())
}

func faultsIn(err error) schema.Errors {
	if list, ok := errors.AsType[schema.Errors](err); ok {
		return list[:min(len(list), maxResults)]
	}
	if e, ok := errors.AsType[*convert.Error](err); ok {
		return schema.Errors{e}
	}
	return schema.Errors{{Code: result.SyntaxError, Message: err.Error()}}
}

func reason(e *convert.Error) string {
	switch message := fault.ForClient(e.Message); {
	case e.Line == 0:
		return message
	case e.Path == "":
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, message)
	default:
		return fmt.Sprintf("line %d, column %d, at %s: %s", e.Line, e.Column, e.Path, message)
	}
}

func writeElement(b *bytes.Buffer, name, text string) {
	fmt.Fprintf(b, "<%s>", name)
	xml.EscapeText(b, []byte(text))
	fmt.Fprintf(b, "</%s>", name)
}

// findClTRID returns the transaction id of a command that may be malformed, or
// "" when it has none that a valid response could echo.
func findClTRID(text []byte, f negotiate.Format) string {
	var id string
	if f == negotiate.XML {
		id = xmlClTRID(text)
	} else {
		id = jsonClTRID(text)
	}
	// The type trIDStringType is a token of 3 to 64 characters.
	id = strings.Join(strings.FieldsFunc(id, func(r rune) bool { return r < utf8.RuneSelf && xmlscan.IsSpace(byte(r)) }), " ")
	unfit := func(r rune) bool { return r == utf8.RuneError || !xmlscan.IsChar(r) }
	if n := utf8.RuneCountInString(id); n < 3 || n > 64 || strings.ContainsFunc(id, unfit) {
		return ""
	}
	return id
}

// jsonClTRID relies on gjson, which reads as far as it can. The stars allow for prefixes.
func jsonClTRID(text []byte) string {
	id := gjson.GetBytes(text, "*epp.*command.*clTRID")
	if id.IsObject() {
		id = id.Get(`\#text`)
	}
	if id.Type == gjson.Number {
		return id.Raw
	}
	return id.Str
}

func xmlClTRID(text []byte) string {
	const depth = 2 // epp and command
	id, wellFormed := scanClTRID(text, depth)
	if id != "" || wellFormed {
		return id
	}
	// A clTRID comes last, so most faults precede it. Try the element on its own.
	end := bytes.LastIndex(text, []byte("clTRID>"))
	endTag := bytes.LastIndex(text[:max(end, 0)], []byte("</"))
	start := bytes.LastIndexByte(text[:max(endTag, 0)], '<')
	if start < 0 {
		return ""
	}
	id, _ = scanClTRID(text[start:end+len("clTRID>")], 0)
	return id
}

// scanClTRID returns the text of the first clTRID that has depth ancestors.
func scanClTRID(text []byte, depth int) (id string, wellFormed bool) {
	var s xmlscan.Scanner
	s.Reset(text)
	for {
		switch kind := s.Next(); kind {
		case xmlscan.End:
			if _, local := xmlns.Split(s.Name); s.Depth() == depth && string(local) == "clTRID" {
				return string(s.Text), true
			}
		case xmlscan.Done, xmlscan.Failed:
			return "", kind == xmlscan.Done
		}
	}
}
