package openapi

import (
	"cmp"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// The results of success that can have a status of their own.
const (
	pending    = 1001
	noMessages = 1300
)

func (e endpoint) responses() map[string]response {
	all, op := e.failures(), e.route.Op
	all["401"] = e.failure("Unauthorized", "The credentials are missing or were refused.", "WWW-Authenticate")
	add := func(code int, description string) {
		status := e.mount.Status(&e.route, code)
		all[strconv.Itoa(status)] = e.success(status, description)
	}
	if !e.mount.Problems && e.route.Status == 0 {
		add(result.OK, "The registry has answered. A result code of 2000 or more says that it has refused the command.")
		return all
	}
	add(result.OK, "The command has succeeded.")
	switch {
	case !e.mount.Problems:
		add(result.CommandFailed, "The registry has refused the command.")
	case op == route.Check:
		all["404"] = e.failure("Taken", "The identifier is not available.", "Check-Avail", "Check-Reason")
	case op == route.Ack:
		add(noMessages, "The command has succeeded, with the result code 1300 or 1301.")
	case !op.Safe():
		add(pending, "The registry has taken the command, and will complete it later.")
	}
	return all
}

func (e endpoint) failures() map[string]response {
	return map[string]response{
		"4XX": e.failure("Refused", "The request was refused, and nothing was changed."),
		"5XX": e.failure("Failed", "The registry failed, or gave no usable answer. The reason says whether the outcome is unknown."),
	}
}

func (e endpoint) success(status int, description string) response {
	var own []string
	switch op := e.route.Op; {
	case op == route.Check:
		own = []string{"Check-Avail", "Check-Reason"}
	case e.route.Location != "":
		own = []string{"Location"}
	}
	r := response{Description: description, Headers: e.responseHeaders(own)}
	switch {
	case e.route.Method == http.MethodHead, status == http.StatusNoContent, e.route.NoBody && e.mount.Problems:
	case e.route.NoBody:
		r.Description += " Only then is there a body."
		fallthrough
	default:
		r.Content = e.content(media{Schema: shape{Ref: e.types.Response(e.message())}})
	}
	name := strings.TrimSuffix(strings.TrimPrefix(r.Content["application/json"].Schema.Ref, schemas), "Response")
	return e.shared(cmp.Or(name, "Empty")+" "+http.StatusText(status), r)
}

// shared makes r a component, unless its equal is one, and returns a reference to that.
func (e endpoint) shared(name string, r response) response {
	name = jsonschema.Identifier(cmp.Or(e.mount.Root, "epp") + " " + name)
	unique := name
	for n := 2; ; n++ {
		if other, taken := e.Components.Responses[unique]; !taken || reflect.DeepEqual(other, r) {
			e.Components.Responses[unique] = r
			return response{Ref: "#/components/responses/" + unique}
		}
		unique = name + strconv.Itoa(n)
	}
}

func (e endpoint) failure(name, description string, headers ...string) response {
	r := response{Description: description, Headers: e.responseHeaders(headers)}
	switch {
	case e.route.Method == http.MethodHead:
		name += " head"
	case e.mount.Problems:
		r.Content = map[string]media{route.Problem: {Schema: e.problem()}}
	default:
		r.Content = e.content(media{Schema: shape{Ref: e.types.Result()}})
	}
	return e.shared(name, r)
}

// responseHeaders returns references to the headers that any reply may have, and to some more.
func (e endpoint) responseHeaders(more []string) map[string]parameter {
	described := map[string]parameter{
		"Code":               {Required: true, Description: "The EPP result code, such as " + e.mount.Code(result.OK) + ".", Schema: matching(`[0-9]+`)},
		"Cltrid":             {Required: true, Description: "The client's id for the transaction."},
		"Svtrid":             {Required: true, Description: "The registry's id for the transaction, or the gateway's if it starts with `REST-`."},
		"Queue-Size":         {Description: "How many messages wait in the queue.", Schema: matching(`[0-9]+`)},
		"Repaired":           {Description: "The response held characters that XML forbids, which have become U+FFFD.", Schema: text("true")},
		"Profile":            {Description: "The profile, if the request named it in this header."},
		"Check-Avail":        {Description: "1 if the identifier is free, and 0 if it is not.", Schema: text("0", "1")},
		"Check-Reason":       {Description: "Why the identifier is not free."},
		"Location":           {Description: "The URL of the object, or of its transfer."},
		"WWW-Authenticate":   {Description: "The ways to authenticate."},
		"Preference-Applied": {Description: "The body is in the stable form, as `Prefer` asked.", Schema: text(negotiate.Stable)},
	}
	names := append(strings.Fields("Code Cltrid Svtrid Queue-Size Repaired Preference-Applied"), more...)
	if e.mount.Profiles {
		names = append(names, "Profile")
	}
	headers := map[string]parameter{}
	for _, name := range names {
		header := described[name]
		header.Schema.Type = "string"
		switch name {
		case "Location", "WWW-Authenticate", "Preference-Applied":
		case "Code":
			name = e.mount.CodeHeader
		default:
			name = e.mount.Prefix + name
		}
		e.Components.Headers[name], headers[name] = header, parameter{Ref: "#/components/headers/" + name}
	}
	return headers
}

func (b *builder) problem() shape {
	return b.named("Problem", object(map[string]shape{
		"type": text(), "title": text(), "status": {Type: "integer"},
		"errors": listOf(object(map[string]shape{
			"type":   text(),
			"result": text().about("The EPP result code, such as 02303"),
			"paths":  listOf(text()).about("Where the fault is in the request's body"),
			"reason": text(),
		}, "type", "result", "reason")),
		"epp": shape{Ref: b.types.AnyContent()}.about("The registry's response, with passwords redacted"),
	}, "type", "title", "status", "errors").about("A problem document (RFC 9457)"))
}

func (b *builder) addDiscovery(m Mount) {
	texts := listOf(text())
	features := listOf(object(map[string]shape{"name": text(), "id": text(), "version": text(), "url": text()}, "name", "id", "version", "url"))
	discovery := b.named("Discovery", object(map[string]shape{
		"base_url": text(), "version": text(), "tlds": texts, "objects": texts, "authentication": texts,
		"extensions": features, "profiles": features,
		"endpoints":   listOf(object(map[string]shape{"name": text(), "url_template": text()}, "name", "url_template")),
		"maintenance": listOf(object(map[string]shape{"start_time": text(), "end_time": text(), "description": text()}, "start_time", "end_time")),
	}, "base_url", "version", "tlds", "objects", "endpoints"))

	e := endpoint{builder: b, mount: m, route: route.Route{Op: route.Discover, Method: http.MethodGet}}
	responses := e.failures()
	responses["200"] = response{Description: "What the server offers.", Headers: e.responseHeaders(nil), Content: map[string]media{"application/json": {Schema: discovery}}}
	b.put(route.WellKnown, http.MethodGet, &operation{
		ID: m.Root + "Discover", Summary: "Learn what the server offers", Tags: b.tagged(m.generalTag()), Security: []requirement{}, Responses: responses,
	})
}
