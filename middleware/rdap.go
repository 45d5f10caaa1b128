package middleware

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/rdap"
)

const (
	rdapJSON      = "application/rdap+json"
	rdapXML       = "application/rdap+xml"
	rdapErrorJSON = "application/rdap_error+json"
	rdapErrorXML  = "application/rdap_error+xml"
)

// RDAPOptions configure [NewRDAP]. The zero value adds nothing to replies.
type RDAPOptions struct {
	// Conformance is added to the rdapConformance of each reply, without duplicates.
	Conformance []string

	// Notices are added to each reply, after its own.
	Notices []Notice

	// MaxSize limits a reply that has to be rewritten. The default is 16 MiB.
	MaxSize int

	// Logger is as in [Options].
	Logger *slog.Logger
}

// A Notice is a statement about an RDAP service, such as its terms of use.
type Notice struct {
	Title       string   `json:"title,omitempty"`
	Description []string `json:"description,omitempty"`
	URI         string   `json:"uri,omitempty"`
}

// NewRDAP returns middleware for a handler that answers with RDAP JSON. Clients
// get application/rdap+json or application/rdap+xml, as described in
// draft-ietf-weirds-using-http-00. Request bodies are left alone.
//
// In XML, the items of an array inside an array are <_item> elements, and a key
// outside the draft's naming rule is <_member name="KEY">.
func NewRDAP(o RDAPOptions) (func(http.Handler) http.Handler, error) {
	if o.MaxSize < 0 {
		return nil, errors.New("middleware: MaxSize cannot be negative")
	}
	m := &rdapMapping{terms: terms{
		offer: negotiate.Offer{
			Types: []string{rdapJSON, rdapXML},
			Param: func(name, value string) (known, supported bool) { return name == "level", value == "0" },
		},
		native:     negotiate.JSON,
		nativeType: rdapJSON,
		maxReply:   replyLimit{cmp.Or(o.MaxSize, convert.DefaultMaxSize), "RDAPOptions.MaxSize"},
	}}
	m.additions = rdap.Additions{Conformance: marshalEach(o.Conformance), Notices: marshalEach(o.Notices)}
	m.tagSuffixes = newTagSuffixes(serverTagMark, fmt.Sprintf("%s", m.additions))
	return wrapper(m, &m.terms, o.Logger), nil
}

func marshalEach[T string | Notice](values []T) []json.RawMessage {
	raw := make([]json.RawMessage, len(values))
	for i, value := range values {
		raw[i], _ = json.Marshal(value) // strings always marshal
	}
	return raw
}

type rdapMapping struct {
	terms
	additions rdap.Additions
}

func (m *rdapMapping) admit(x *exchange) *negotiate.Refusal { return x.choose(rdapJSON) }

func (m *rdapMapping) replyFormat(name string) negotiate.Format {
	if name == rdapErrorJSON || m.offer.FormatOf(name) == negotiate.JSON {
		return negotiate.JSON
	}
	return 0
}

func (m *rdapMapping) rewrites(from, to negotiate.Format) bool {
	return from != to || !m.additions.Empty()
}

func (m *rdapMapping) appendReply(dst, body []byte, x *exchange) ([]byte, error) {
	encoding, refusal := x.reply.given.Encoding()
	if refusal != nil {
		return dst, refusal
	}
	text, bad := negotiate.Decode(body, negotiate.JSON, encoding)
	if bad != nil {
		return dst, bad
	}
	return m.appendResponse(dst, text, x.want.Format)
}

func (m *rdapMapping) appendResponse(dst, text []byte, f negotiate.Format) ([]byte, error) {
	text, err := m.additions.Apply(text)
	switch {
	case err != nil:
		return dst, err
	case f == negotiate.XML:
		return rdap.AppendXML(dst, text)
	}
	return append(dst, text...), nil
}

func (m *rdapMapping) replyType(x *exchange) string {
	given := x.reply.given
	// Today's clients know only rdap+json, under which today's servers send
	// errors too. A client of the draft gives itself away by asking for a level.
	today := given.Name == rdapJSON && x.want.Format == negotiate.JSON && !asksLevel(x.want)
	name := rdapType(x.want, given.Name == rdapErrorJSON || x.reply.status >= http.StatusBadRequest && !today)
	if x.rewriting() {
		return given.Rename(name, "level", "charset")
	}
	return given.Rename(name, "level")
}

func asksLevel(want negotiate.Choice) bool { return want.Range.Param("level") != "" }

// rdapType returns the media type of a response or an error, with the level if it was asked for.
func rdapType(want negotiate.Choice, isError bool) string {
	name := want.Type
	if isError && want.Format == negotiate.XML {
		name = rdapErrorXML
	} else if isError {
		name = rdapErrorJSON
	}
	if asksLevel(want) {
		return name + ";level=0"
	}
	return name
}

func (m *rdapMapping) errorBody(x *exchange, r *negotiate.Refusal) (contentType string, body []byte) {
	body, _ = m.appendResponse(nil, rdap.ErrorBody(r.Status, r.Message), x.want.Format) // our own JSON converts
	return rdapType(x.want, true), body
}
