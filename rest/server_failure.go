package rest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/schema"
)

// A failure is why a request did not succeed. It becomes a problem document in
// core-05, and an EPP response in the other drafts.
type failure struct {
	status   int     // 0 for the status that the draft gives the first cause's code
	causes   []cause // never empty
	svTRID   string  // the registry's, if it was asked
	response *eppmsg.Message
}

type cause struct {
	code   int
	reason string
	path   string // into the request's body, if known
}

// maxCauses keeps a refusal from being many times the size of the request.
const maxCauses = 100

func refuse(status, code int, format string, args ...any) *failure {
	return &failure{status: status, causes: []cause{{code: code, reason: fmt.Sprintf(format, args...)}}}
}

func badRequest(code int, format string, args ...any) *failure {
	return refuse(http.StatusBadRequest, code, format, args...)
}

// eppRefusal is a refusal that a registry could have given, and gets the same status.
func eppRefusal(code int, format string, args ...any) *failure {
	return refuse(0, code, format, args...)
}

func unavailable(reason string) *failure {
	return refuse(http.StatusServiceUnavailable, result.CommandFailed, "%s", reason)
}

// invalid reports the faults of a command. Their places are left out unless the
// command is the request's body, since the client has not seen any other.
func invalid(err error, inBody bool) *failure {
	faults, _ := errors.AsType[schema.Errors](err)
	if one, ok := errors.AsType[*schema.Error](err); ok && faults == nil {
		faults = schema.Errors{one}
	}
	if len(faults) == 0 {
		return badRequest(result.SyntaxError, "%v", err)
	}
	f := &failure{status: http.StatusBadRequest}
	for _, e := range faults[:min(len(faults), maxCauses)] {
		c := cause{code: e.Code, reason: fault.ForClient(e.Message)}
		if c.code < result.UnknownCommand || result.Text(c.code) == "" {
			c.code = result.SyntaxError
		}
		if e.Message == fault.NotUTF8 { // HTTP has a way out of its own
			c.reason = "the body is not valid UTF-8; name its charset in Content-Type"
		}
		if inBody {
			c.path = e.Path
		}
		if inBody && e.Line > 0 {
			c.reason = fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, c.reason)
		}
		f.causes = append(f.causes, c)
	}
	return f
}

// fail writes a failure.
func (x *exchange) fail(f *failure) {
	code := f.causes[0].code
	status := cmp.Or(f.status, x.draft.Status(&route.Route{}, code))
	if status == http.StatusServiceUnavailable && x.w.Header()["Retry-After"] == nil {
		x.w.Header().Set("Retry-After", "1")
	}
	if !isTRID(f.svTRID) {
		f.svTRID = newTRID()
	}
	x.setResult(code, f.svTRID)
	if x.draft.Problems {
		x.write(status, route.Problem, languageOf(f.response), x.problem(status, f))
		return
	}
	response := compose.Response{ClTRID: x.clTRID, SvTRID: f.svTRID}
	for _, c := range f.causes {
		if c.path != "" {
			c.reason += " (at " + c.path + ")"
		}
		response.Results = append(response.Results, compose.Result{Code: c.code, Reason: c.reason})
	}
	// By way of XML, so that the JSON has the shape of any other reply.
	body, err := x.converter.AppendXML(nil, response.JSON())
	if x.message != nil {
		body = eppmsg.Rename(body, eppmsg.Namespace, x.message.Root.Space)
	}
	if err == nil && x.reply.Format == negotiate.JSON {
		body, err = x.form().json(body)
	}
	if err != nil {
		x.warn("cannot write a refusal", err)
		body = nil
	}
	x.write(status, x.reply.Type, "en", body)
}

// problemType is the type of every problem document, and starts that of its entries.
const problemType = "urn:ietf:params:rpp:error"

// A problem is an RFC 9457 document as core-05 defines it.
type problem struct {
	Type   string         `json:"type"`
	Title  string         `json:"title"`
	Status int            `json:"status"`
	Errors []problemEntry `json:"errors"`

	// EPP is our own member: the registry's response, whose extensions often hold the real reason.
	EPP json.RawMessage `json:"epp,omitempty"`
}

type problemEntry struct {
	Type   string   `json:"type"`
	Result string   `json:"result"`
	Paths  []string `json:"paths,omitempty"`
	Reason string   `json:"reason"`
}

func (x *exchange) problem(status int, f *failure) []byte {
	p := problem{Type: problemType, Title: "RPP Error", Status: status}
	for _, c := range f.causes {
		code := x.draft.Code(c.code)
		entry := problemEntry{Type: problemType + ":" + code, Result: code, Reason: c.reason}
		if c.path != "" {
			entry.Paths = []string{c.path}
		}
		p.Errors = append(p.Errors, entry)
	}
	if f.response != nil {
		p.EPP = x.redacted(f.response)
	}
	return marshal(p)
}

// marshal writes one of our own documents, which hold nothing that could fail.
func marshal(document any) []byte {
	var body bytes.Buffer
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false) // reasons name elements, as in <domain:name>
	if err := encoder.Encode(document); err != nil {
		panic(err)
	}
	return bytes.TrimSuffix(body.Bytes(), []byte("\n"))
}
