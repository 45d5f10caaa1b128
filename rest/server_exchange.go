package rest

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/receipt"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// An exchange is one request on its way to the backend, and the answer on its
// way back. Each step of serve fills in more of it, or ends it with a failure.
type exchange struct {
	*Handler
	w http.ResponseWriter
	r *http.Request

	draft      *mount
	route      route.Match
	collection *collection // nil on a route without one
	id         string      // of the object or the poll message
	clTRID     string
	creds      Credentials

	contentType negotiate.MediaType
	reply       negotiate.Choice
	profile     *profile
	signal      signal
	stabilized  bool // the reply holds JSON in the stable form, as the client prefers

	body    []byte          // in UTF-8; empty if there is none
	message *eppmsg.Message // the body, if it is the command
	sent    []byte          // the last command that the backend got
	receipt receipt.Receipt // for that command
}

func (x *exchange) serve() *failure {
	notFound := x.locate()
	x.contentType, _ = negotiate.ParseMediaType(x.r.Header.Get("Content-Type"))
	// Even a 404 or 401 is written in the client's format, so this comes first.
	notAcceptable := x.negotiate()
	badClTRID := x.readClTRID()
	if notFound != nil {
		return notFound
	}
	if x.route.Op == route.Discover {
		return x.describe()
	}
	if f := cmp.Or(x.authenticate(), notAcceptable, badClTRID); f != nil {
		return f
	}
	for _, step := range []func() *failure{x.readObject, x.readBody, x.refuseForgery, x.refuseLostPassword, x.readServices} {
		if f := step(); f != nil {
			return f
		}
	}
	if x.route.Op == route.Passthrough {
		return x.passThrough()
	}
	if f := x.checkCondition(x.route.Op); f != nil {
		return f
	}
	command, f := x.command()
	if f != nil {
		return f
	}
	response, f := x.send(x.route.Op, command)
	if f != nil {
		return f
	}
	return x.respond(response)
}

// locate finds the draft and the route. It sets a draft in any case, since
// that says what an error looks like.
func (x *exchange) locate() *failure {
	segments := route.Segments(x.r.URL.EscapedPath())
	x.draft = x.mounts[0]
	if x.describes(x.r.URL.Path) {
		x.draft = cmp.Or(x.mountAt("rpp"), x.draft)
		return x.findIn(route.Table{{Op: route.Discover, Method: "GET"}, {Op: route.Discover, Method: "HEAD"}}, nil)
	}
	if x.passthrough != nil && strings.TrimSuffix(x.r.URL.Path, "/") == route.PassthroughPath {
		x.draft = x.passthrough
		return x.findIn(x.draft.Routes, nil)
	}
	if len(segments) == 0 || x.mountAt(segments[0]) == nil {
		return refuse(http.StatusNotFound, result.UnknownCommand, "there is nothing at this path; routes are below %s", x.draft.Base())
	}
	x.draft = x.mountAt(segments[0])
	if len(segments) < 2 || segments[1] != "v1" {
		return refuse(http.StatusNotFound, result.UnknownCommand, "this version is not served; use %s", x.draft.Base())
	}
	return x.findIn(x.draft.Routes, segments[2:])
}

func (x *exchange) findIn(routes route.Table, segments []string) *failure {
	var allow []string
	switch x.route, allow = routes.Find(x.r.Method, segments, x.draft.collections.has); {
	case x.route.Route != nil:
		return nil
	case allow != nil:
		methods := strings.Join(allow, ", ")
		x.w.Header().Set("Allow", methods)
		return refuse(http.StatusMethodNotAllowed, result.UnknownCommand, "this path takes only %s", methods)
	}
	return refuse(http.StatusNotFound, result.UnknownCommand, "%s has no such collection or route", x.draft.Name)
}

// header returns one of the draft's own request headers.
func (x *exchange) header(name string) (string, *failure) {
	switch values := x.r.Header[x.draft.keys[name]]; {
	case len(values) == 0:
		return "", nil
	case len(values) > 1:
		return "", badRequest(result.SyntaxError, "the header %s%s is given more than once", x.draft.Prefix, name)
	default:
		return values[0], checkText("the header "+x.draft.Prefix+name, values[0])
	}
}

// checkCondition refuses a change that is to run only if the object is as the
// client last saw it. No reply has an ETag, so only "*" can match.
func (x *exchange) checkCondition(op route.Op) *failure {
	tags := x.r.Header["If-Match"]
	if tags == nil || op.Safe() || x.r.Method == http.MethodGet || x.r.Method == http.MethodHead || len(tags) == 1 && tags[0] == "*" {
		return nil
	}
	return refuse(http.StatusPreconditionFailed, result.UnimplementedOption, "EPP has no conditional commands, so If-Match cannot be honoured"+nothingChanged)
}

func checkText(what, value string) *failure {
	if !compose.IsText(value) {
		return badRequest(result.ValueSyntax, "%s must be UTF-8 without control characters", what)
	}
	return nil
}

// readClTRID leaves a usable id also when the header is not, for the refusal.
func (x *exchange) readClTRID() *failure {
	id, f := x.header("Cltrid")
	if f == nil && isTRID(id) {
		x.clTRID = id
		return nil
	}
	x.clTRID = newTRID()
	if f == nil && id != "" {
		return badRequest(result.ValueSyntax, "the header %sCltrid must have 3 to 64 characters", x.draft.Prefix)
	}
	return f
}

// isTRID reports whether id fits trIDStringType of RFC 5730.
func isTRID(id string) bool {
	n := utf8.RuneCountInString(strings.Join(strings.Fields(id), " "))
	return 3 <= n && utf8.RuneCountInString(id) <= 64
}

func newTRID() string { return "REST-" + rand.Text() }

// readObject takes the collection and the id from the path.
func (x *exchange) readObject() *failure {
	x.collection, x.id = x.draft.collections.named(x.route.Var("collection")), x.route.Var("id")
	for _, v := range x.route.Vars {
		if f := checkText("the path", v[1]); f != nil {
			return f
		}
	}
	if x.route.Op == route.Unimplemented {
		return refuse(http.StatusNotImplemented, result.UnimplementedCommand, "no EPP command is mapped to this route")
	}
	c := x.collection
	if c == nil {
		return nil
	}
	if verb, _ := x.route.Op.Verb(); !c.defines(verb) {
		return refuse(http.StatusNotImplemented, result.UnimplementedCommand, "%s have no %s command", c.name, verb)
	}
	if !x.profile.allowsObject(c.name) {
		return badRequest(result.UnimplementedObject, "the profile %s does not include %s", x.profile.ID, c.name)
	}
	var err error
	if x.id, err = c.identifier(x.id); err != nil {
		return badRequest(result.ValueSyntax, "the name in the URL has no A-label: %v", err)
	}
	return nil
}
