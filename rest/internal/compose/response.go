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
	return document(func(w *writer) {
		w.envelope("response", func() {
			w.array("result", len(r.Results), func(i int) { r.Results[i].write(w) })
			if r.QueueSize != "" && r.MessageID != "" {
				w.object("msgQ", func() {
					w.text("@count", prose(r.QueueSize))
					w.text("@id", r.MessageID)
				})
			}
			if r.Avail != "" {
				w.object("resData", func() { w.element(r.Mapping, "chkData", func() { r.writeCheck(w) }) })
			}
			w.object("trID", func() {
				w.text("clTRID", prose(r.ClTRID))
				w.text("svTRID", prose(r.SvTRID))
			})
		})
	})
}

func (r Result) write(w *writer) {
	w.text("@code", strconv.Itoa(r.Code))
	w.text("msg", cmp.Or(result.Text(r.Code), "Result "+strconv.Itoa(r.Code)))
	if r.Reason != "" {
		w.object("extValue", func() {
			// The schema wants an element in value; undef is the customary "none".
			w.object("value", func() { w.object("undef", func() {}) })
			w.text("reason", prose(r.Reason))
		})
	}
}

func (r *Response) writeCheck(w *writer) {
	m := r.Mapping
	w.object(m.name("cd"), func() {
		w.leaf(m.name(m.Key), "@avail", r.Avail, r.ID)
		w.text(m.name("reason"), prose(r.Reason))
	})
}
