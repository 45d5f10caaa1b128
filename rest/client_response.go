package rest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// interpret finds the EPP result in an HTTP reply.
func (c *Client) interpret(call *call, r *Response) error {
	message, p := unwrapProblem(r)
	m, _ := c.parse(message, formatOf(message)) // nil for a body that is no message
	switch {
	case r.Status == http.StatusUnauthorized:
		return statusError(ErrLoginRefused, r, p, m)
	case r.Status == http.StatusServiceUnavailable && c.codeHeader(r) != 0:
		// Without a code it is a proxy's, which may have passed the request on.
		return statusError(ErrBusy, r, p, m)
	case r.Status == http.StatusBadGateway, r.Status == http.StatusGatewayTimeout:
		return statusError(call.noAnswer(), r, p, m)
	case call.Op == route.Discover && r.Status == http.StatusOK:
		r.Code, r.Message = result.OK, r.Body
		return nil
	case m != nil && m.Body("greeting") != nil:
		r.Code = result.OK
	case m != nil:
		r.Code = m.Code()
	}

	var err error
	if r.Code == 0 {
		rebuilt, ok := c.rebuild(call, r, p)
		if !ok {
			return statusError(call.noAnswer(), r, p, m)
		}
		r.Code = rebuilt.Results[0].Code
		// By way of XML, so that JSON has the shape of any other response.
		message, err = c.converter.AppendXML(nil, rebuilt.JSON())
	}
	switch {
	case err != nil:
	case formatOf(message) == call.format:
		r.Message = message
	case call.format == negotiate.XML:
		r.Message = m.XML
	default:
		r.Message, err = c.converter.AppendJSON(nil, message)
	}
	if err != nil {
		return fmt.Errorf("rest: %w: %w", call.noAnswer(), err)
	}
	return nil
}

// unwrapProblem returns a reply's body, or if that is a problem document, the
// document and any EPP response in it.
func unwrapProblem(r *Response) (message []byte, p problem) {
	t, _ := negotiate.ParseMediaType(r.Header.Get("Content-Type"))
	switch {
	case t.Name != route.Problem || json.Unmarshal(r.Body, &p) != nil:
		return r.Body, p
	case p.EPP == nil:
		return nil, p
	}
	return marshal(map[string]json.RawMessage{"epp": p.EPP}), p
}

// rebuild makes a response from headers and a problem document, if they hold a result.
func (c *Client) rebuild(call *call, r *Response, p problem) (compose.Response, bool) {
	header := func(name string) string { return r.Header.Get(c.draft.Prefix + name) }
	response := compose.Response{ClTRID: cmp.Or(header("Cltrid"), call.ClTRID), SvTRID: header("Svtrid")}
	code := c.codeHeader(r)
	for _, e := range p.Errors {
		if own := cmp.Or(parseCode(e.Result), code); own >= result.UnknownCommand {
			response.Results = append(response.Results, compose.Result{Code: own, Reason: e.Reason})
		} else {
			code, response.Reason = own, e.Reason
		}
	}
	if response.Results != nil {
		return response, true
	}
	response.Results = []compose.Result{{Code: code}}
	switch {
	case code == 0, code >= result.UnknownCommand:
	case call.Op == route.Ack:
		response.QueueSize, response.MessageID = header("Queue-Size"), call.ID
	case call.Op == route.Check:
		response.Mapping, response.ID = call.Mapping, call.ID
		response.Reason = cmp.Or(header("Check-Reason"), response.Reason)
		switch avail := header("Check-Avail"); {
		case avail == "0", avail == "false", c.draft.Problems && r.Status == http.StatusNotFound:
			response.Avail = "0"
		case avail == "1", avail == "true", c.draft.Problems && r.Status == http.StatusOK:
			response.Avail = "1"
		default:
			return response, false
		}
	}
	return response, code != 0
}

// codeHeader also reads the name that the drafts' examples of a check have.
func (c *Client) codeHeader(r *Response) int {
	return parseCode(cmp.Or(r.Header.Get(c.draft.CodeHeader), r.Header.Get(c.draft.Prefix+"Result-Code")))
}

// parseCode returns the EPP code for a result of four or five digits, or 0.
// Core-05's own codes become the most general EPP code of their class.
func parseCode(s string) int {
	switch code, _ := strconv.Atoi(s); code / 1000 {
	case 1, 2:
		return code
	case 12:
		return result.OK
	case 14:
		return result.ValuePolicy
	case 15:
		return result.CommandFailed
	}
	return 0
}

func statusError(kind error, r *Response, p problem, m *eppmsg.Message) error {
	reason := "the reply holds no EPP result"
	if len(p.Errors) > 0 {
		reason = p.Errors[0].Reason
	} else if m != nil {
		first := m.Body("response").Child("result")
		reason = cmp.Or(first.Child("extValue").Child("reason").Token(), first.Child("msg").Token(), reason)
	}
	return fmt.Errorf("rest: %w: status %d: %.300q", kind, r.Status, reason)
}
