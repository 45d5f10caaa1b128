package openapi

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// An endpoint is a route for one collection.
type endpoint struct {
	*builder
	mount      Mount
	route      route.Route
	collection *Collection // nil on a route without one
}

// words returns what an operation is called in its id, and what it does.
func words(op route.Op) (name, summary string) {
	all := [...][2]string{
		route.Hello:       {"hello", "Get the registry's greeting"},
		route.Check:       {"check", "Check whether an identifier is free"},
		route.Info:        {"info", "Read an object"},
		route.Poll:        {"poll", "Read the oldest message in the queue"},
		route.Query:       {"query transfer", "Read the state of the latest transfer"},
		route.Ack:         {"ack", "Remove a message from the queue"},
		route.Create:      {"create", "Create an object"},
		route.Delete:      {"delete", "Delete an object"},
		route.Update:      {"update", "Change an object"},
		route.Renew:       {"renew", "Renew an object"},
		route.Transfer:    {"request transfer", "Ask for a transfer"},
		route.Approve:     {"approve transfer", "Approve a transfer"},
		route.Cancel:      {"cancel transfer", "Cancel your own transfer"},
		route.Reject:      {"reject transfer", "Reject a transfer"},
		route.ByRole:      {"stop transfer", "Cancel your own transfer, or reject another's"},
		route.Custom:      {"", "Run a command that this server has added"},
		route.Passthrough: {"send command", "Send any command but login and logout"},
	}
	return all[op][0], all[op][1]
}

func (e endpoint) path() string {
	path := e.mount.Base + strings.TrimSuffix(e.route.Path, "/")
	if e.collection != nil {
		return strings.Replace(path, "{collection}", e.collection.Name, 1)
	}
	return path
}

func (e endpoint) operation() *operation {
	_, summary := words(e.route.Op)
	o := &operation{ID: e.id(), Summary: summary, Parameters: e.parameters(), Body: e.body(), Responses: e.responses()}
	if e.collection != nil {
		o.Tags = e.tagged(tag{e.mount.Name + " " + e.collection.Name, "Objects in the namespace " + e.collection.Namespace + "."})
	} else {
		o.Tags = e.tagged(e.mount.generalTag())
	}
	if e.route.Op == route.Renew {
		o.Description = "Without `current-date` the gateway looks the date up, so repeating the request renews again."
	}
	return o
}

func (m Mount) generalTag() tag { return tag{m.Name, "What is not about one collection."} }

// id returns a name such as rppDomainsCreate. A second route for the same job adds its method, and a third a number.
func (e endpoint) id() string {
	name, _ := words(e.route.Op)
	if e.route.Op == route.Custom {
		name = strings.ToLower(e.route.Method) + strings.NewReplacer("{collection}", "", "{id}", "").Replace(e.route.Path)
	}
	if e.collection != nil {
		name = e.collection.Name + " " + name
	}
	id := jsonschema.Identifier(e.mount.Root + " " + name)
	if id = strings.ToLower(id[:1]) + id[1:]; e.ids[id] {
		id += "By" + jsonschema.Identifier(strings.ToLower(e.route.Method))
	}
	unique := id
	for n := 2; e.ids[unique]; n++ {
		unique = id + strconv.Itoa(n)
	}
	e.ids[unique] = true
	return unique
}

// message says which commands the endpoint takes.
func (e endpoint) message() jsonschema.Message {
	var m jsonschema.Message
	switch m.Verb, m.Ops = e.route.Op.Verb(); e.route.Op {
	case route.Hello:
		m.Verb = "hello"
	case route.ByRole:
		m.Ops = "cancel reject"
	}
	if e.collection != nil && m.Verb != "" {
		m.Object = e.collection.Namespace
	}
	return m
}

func (e endpoint) body() *requestBody {
	op := e.route.Op
	switch {
	case e.route.Method == http.MethodHead:
		return nil
	case op == route.Custom && e.mount.Computed[e.route.Custom]:
		return &requestBody{Description: "What this server's operator has defined.", Content: e.content(media{})}
	}
	command := media{shape{Ref: e.types.Command(e.message())}, e.exampleBody()}
	b := &requestBody{Required: op == route.Create || op == route.Update || op == route.Custom || op == route.Passthrough}
	switch {
	case b.Required:
	case e.route.Method == http.MethodGet:
		b.Description = "Only to add an extension. Browsers, and `fetch` in Node, cannot send a body with GET."
	default:
		b.Description = "The whole command, to add an extension."
	}
	if e.takesDuration() {
		duration := object(map[string]shape{"duration": matching(`P([0-9]+Y([0-9]+M)?|[0-9]+M)`).about("Years or months, such as P2Y or P18M")})
		command.Schema = shape{AnyOf: []shape{e.named("DurationInput", duration), command.Schema}}
	}
	b.Content = e.content(command)
	return b
}

func (e endpoint) takesDuration() bool {
	return e.mount.Durations && e.takesPeriod()
}

// content leaves out XML, which would make the type of every body a union with string.
func (e endpoint) content(m media) map[string]media {
	return map[string]media{"application/json": m, e.mount.Type(negotiate.JSON): m}
}
