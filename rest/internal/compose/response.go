package compose

import (
	"cmp"
	"strconv"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// A Result is a result code, and why it was given if there is more to say.
type Result struct {
	Code   int
	Reason string
}

// A Response is an EPP response that no registry wrote: a refusal of the
// handler's, or what a client rebuilds from headers.
type Response struct {
	Results        []Result
	ClTRID, SvTRID string

	QueueSize, MessageID string // of a poll ack

	// The answer to a check, if Avail is set.
	Mapping           Mapping
	ID, Avail, Reason string
}

// JSON returns the response as a whole message.
func (r Response) JSON() []byte {
	results := make([]string, len(r.Results))
	for i, res := range r.Results {
		results[i] = braces(
			text("@code", strconv.Itoa(res.Code)),
			text("msg", cmp.Or(result.Text(res.Code), "Result "+strconv.Itoa(res.Code))),
			// The schema wants an element in value; undef is the customary "none".
			when(res.Reason != "", object("extValue", object("value", object("undef")), text("reason", prose(res.Reason)))))
	}
	m := r.Mapping
	return message(object("response",
		array("result", results),
		when(r.QueueSize != "" && r.MessageID != "", object("msgQ", text("@count", prose(r.QueueSize)), text("@id", r.MessageID))),
		when(r.Avail != "", object("resData", m.element("chkData", object(m.name("cd"),
			object(m.name(m.Key), text("@avail", r.Avail), text("#text", r.ID)),
			text(m.name("reason"), prose(r.Reason)))))),
		object("trID", text("clTRID", prose(r.ClTRID)), text("svTRID", prose(r.SvTRID)))))
}
