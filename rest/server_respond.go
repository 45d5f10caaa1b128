package rest

import (
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/rest/internal/uritemplate"
)

var errNoResult = errors.New("the answer has no result code")

// respond turns the registry's response into status, headers and body.
func (x *exchange) respond(response *eppmsg.Message) *failure {
	op := x.route.Op
	code := resultOf(op, response)
	if code == 0 {
		return x.respondWithoutResult(op, response)
	}
	if size := response.Body("response").Child("msgQ").Attr("count"); headers.IsNumber(size) {
		x.setHeader("Queue-Size", size)
	} else if op == route.Ack && code < result.UnknownCommand && size == "" {
		x.setHeader("Queue-Size", "0") // RFC 5730 leaves out msgQ when the queue is empty
	}
	switch {
	case code >= result.UnknownCommand && x.draft.Problems:
		return &failure{causes: x.registryCauses(response), svTRID: response.SvTRID(), response: response}
	case code >= result.UnknownCommand:
	case op == route.Check:
		if f := x.reportCheck(response); f != nil {
			return f
		}
	case x.route.Location != "":
		x.setLocation(response)
	}
	return x.deliver(x.draft.Status(x.route.Route, code), code, response)
}

// resultOf returns the code of a response, or 0 if it has none. A greeting is a hello's success.
func resultOf(op route.Op, response *eppmsg.Message) int {
	if op == route.Hello && response.Body("greeting") != nil {
		return result.OK
	}
	return response.Code()
}

func (x *exchange) respondWithoutResult(op route.Op, response *eppmsg.Message) *failure {
	f := x.badAnswer(op, errNoResult)
	if f.response = response; x.draft.Problems {
		return f
	}
	// It is well-formed, and may mean something to the client.
	return x.deliver(http.StatusBadGateway, result.CommandFailed, response)
}

// deliver writes the response itself.
func (x *exchange) deliver(status, code int, response *eppmsg.Message) *failure {
	// Stray bytes around a registry's message would fail the client's parser.
	body := bytes.Trim(response.XML, " \t\r\n\x00")
	if status == http.StatusNoContent || x.route.NoBody && code < result.UnknownCommand {
		body = nil
	} else if x.reply.Format == negotiate.JSON {
		var err error
		if body, err = x.form().json(body); err != nil {
			return x.badAnswer(x.route.Op, err)
		}
	}
	contentType := x.reply.Type
	if x.signal == byMediaType || x.signal == unsignalled && x.profile != nil && contentType == route.RPPJSON {
		contentType += x.profile.name().Params()
	}
	x.clTRID = cmp.Or(response.ClTRID(), x.clTRID)
	svTRID := response.SvTRID()
	if svTRID == "" {
		svTRID = newTRID()
	}
	x.setResult(code, svTRID)
	x.write(status, contentType, languageOf(response), body)
	return nil
}

// reportCheck puts the answer to a check in headers. In core-05 a name that is
// taken is a failure.
func (x *exchange) reportCheck(response *eppmsg.Message) *failure {
	var answer *eppmsg.Element
	answers := response.Data().Elements()
	for _, cd := range answers {
		// A sole answer counts however the registry spells the name.
		if len(answers) == 1 || x.collection.same(cd.Child(x.collection.Key).Token(), x.id) {
			answer = cd
		}
	}
	avail := answer.Child(x.collection.Key).Attr("avail")
	available := avail == "1" || avail == "true"
	if !available && avail != "0" && avail != "false" {
		return x.badAnswer(route.Check, errors.New("the answer to a check does not say whether the object is available"))
	}
	reason := answer.Child("reason").Token()
	if reason != "" {
		reason = x.secrets().Replace(reason)
		x.setHeader("Check-Reason", reason)
	}
	if available {
		x.setHeader("Check-Avail", "1")
		return nil
	}
	x.setHeader("Check-Avail", "0")
	if !x.draft.Problems {
		return nil
	}
	f := refuse(http.StatusNotFound, response.Code(), "%s", cmp.Or(reason, "not available"))
	f.svTRID, f.response = response.SvTRID(), response
	return f
}

func (x *exchange) setLocation(response *eppmsg.Message) {
	vars := map[string]string{}
	for _, v := range x.route.Vars {
		vars[v[0]] = v[1]
	}
	vars["id"] = x.id
	// Some registries choose the id of a new contact themselves.
	if ids := x.collection.ids(response.Data()); x.route.Op == route.Create && len(ids) > 0 {
		vars["id"] = cmp.Or(ids[0], x.id)
	}
	if path, err := uritemplate.Expand(x.route.Location, vars); err == nil && vars["id"] != "" {
		x.w.Header().Set("Location", x.rootURL()+path)
	}
}

// rootURL returns the URL that the draft's routes are below.
func (x *exchange) rootURL() string {
	switch {
	case x.baseURL != "":
		return x.baseURL + x.draft.Base()
	case x.r.Host == "":
		return x.draft.Base()
	// The header needs no trust, since it can only ask for the safer scheme.
	case x.r.TLS != nil || x.r.Header.Get("X-Forwarded-Proto") == "https":
		return "https://" + x.r.Host + x.draft.Base()
	}
	return "http://" + x.r.Host + x.draft.Base()
}

// languageOf returns the language of a response's message. EPP's default is English.
func languageOf(response *eppmsg.Message) string {
	if response != nil {
		if tag := response.Body("response").Child("result").Child("msg").Attr("lang"); fit.IsName(tag) && !strings.ContainsAny(tag, "_.") {
			return headers.Text(tag)
		}
	}
	return "en"
}

func (x *exchange) setHeader(name, value string) {
	x.w.Header()[x.draft.keys[name]] = []string{headers.Text(value)}
}

func (x *exchange) setResult(code int, svTRID string) {
	x.setHeader("Code", x.draft.Code(code))
	x.setHeader("Cltrid", x.clTRID)
	x.setHeader("Svtrid", svTRID)
	if x.receipt.Repaired {
		x.setHeader("Repaired", "true")
	}
	if x.signal == byHeader {
		x.setHeader("Profile", x.profile.name().Header())
	}
}

func (x *exchange) write(status int, contentType, language string, body []byte) {
	h := x.w.Header()
	h.Set("Cache-Control", "no-store")
	h["Vary"] = append(h["Vary"], "Accept", "Prefer")
	if x.stabilized {
		h.Set("Preference-Applied", negotiate.Stable)
	}
	if len(body) > 0 {
		h.Set("Content-Type", contentType)
		h.Set("Content-Language", language)
		h.Set("X-Content-Type-Options", "nosniff")
	}
	if status != http.StatusNoContent {
		h.Set("Content-Length", strconv.Itoa(len(body)))
	}
	x.w.WriteHeader(status)
	if len(body) > 0 && x.r.Method != http.MethodHead {
		_, _ = x.w.Write(body) // the client has gone, and there is nobody else to tell
	}
}
