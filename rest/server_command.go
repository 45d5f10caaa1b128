package rest

import (
	"strings"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// command returns the valid EPP command that the request stands for.
func (x *exchange) command() ([]byte, *failure) {
	if x.route.Op == route.Custom {
		return x.customCommand()
	}
	c, f := x.parameters()
	if f != nil {
		return nil, f
	}
	if len(x.body) > 0 {
		short, f := x.readDuration(&c)
		if f != nil {
			return nil, f
		}
		if !short {
			return x.commandInBody(c)
		}
	}
	switch {
	case c.Op == route.Create, c.Op == route.Update:
		return nil, badRequest(result.MissingParameter, "this route needs the command in the body")
	case c.Op == route.Renew && c.Expiry == "":
		c.Expiry, f = x.currentExpiry(c)
	case c.Op == route.ByRole:
		c.Op, f = x.role(c)
	}
	if f != nil {
		return nil, f
	}
	return x.build(c)
}

func (x *exchange) build(c compose.Command) ([]byte, *failure) {
	json := c.JSON()
	xml, err := x.converter.AppendXML(make([]byte, 0, 2*len(json)), json)
	if err == nil {
		err = x.registry.Validate(xml)
	}
	if err != nil {
		return nil, invalid(err, false)
	}
	return xml, nil
}

// ask runs a query whose answer the request's own command needs, and returns
// its data. If the query fails, that is the request's result.
func (x *exchange) ask(op route.Op, about compose.Command) (*eppmsg.Element, *failure) {
	command, f := x.build(compose.Command{Op: op, Mapping: about.Mapping, ID: about.ID, AuthInfo: about.AuthInfo, ClTRID: newTRID()})
	if f != nil {
		return nil, f
	}
	response, f := x.send(op, command)
	switch {
	case f != nil:
		return nil, f
	case response.Code() == 0:
		return nil, x.badAnswer(op, errNoResult)
	case response.Code() >= result.UnknownCommand:
		return nil, &failure{causes: x.registryCauses(response), svTRID: response.SvTRID()}
	}
	return response.Data(), nil
}

// currentExpiry takes the date as the registry wrote it, in the registry's time zone.
func (x *exchange) currentExpiry(c compose.Command) (string, *failure) {
	data, f := x.ask(route.Info, c)
	if f != nil {
		return "", f
	}
	date, _, _ := strings.Cut(data.Child("exDate").Token(), "T")
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return "", badRequest(result.MissingParameter, "the registry does not say when the object expires; give current-date")
	}
	return date, nil
}

// role tells whether the caller can cancel the transfer, having asked for it, or reject it.
func (x *exchange) role(c compose.Command) (route.Op, *failure) {
	data, f := x.ask(route.Query, c)
	// Some registries change the case of a client id.
	me, requester, actor := x.creds.ClientID, data.Child("reID").Token(), data.Child("acID").Token()
	if requester == me || strings.EqualFold(requester, me) && actor != me {
		return route.Cancel, f
	}
	return route.Reject, f
}

// commandInBody checks a body against the route, and adds what the headers say.
func (x *exchange) commandInBody(c compose.Command) ([]byte, *failure) {
	m, f := x.readMessage()
	if f != nil {
		return nil, f
	}
	if f := x.checkVerb(m); f != nil {
		return nil, f
	}
	if f := x.checkObject(m); f != nil {
		return nil, f
	}
	added, f := x.merge(c, m.Verb().First())
	if f != nil {
		return nil, f
	}
	return x.finish(m, added...)
}

// readMessage validates the body and keeps it as the command.
func (x *exchange) readMessage() (*eppmsg.Message, *failure) {
	isJSON := x.bodyFormat() == negotiate.JSON
	if charset.IsJSON(x.body) && !isJSON {
		return nil, badRequest(result.SyntaxError, "the body is JSON, but Content-Type says XML")
	}
	m, err := x.registry.Read(x.body, isJSON)
	if m != nil && isTRID(m.ClTRID()) {
		x.clTRID = m.ClTRID()
	}
	// The validator would ask for a schema, which is not the client's to give.
	foreign := m != nil && !x.registry.HasEnvelope(m)
	if isJSON && (foreign || m == nil) && isDataObject(x.body) {
		return nil, badRequest(result.SyntaxError,
			`the body must be a whole epp message, such as {"epp": {"command": ...}}; the data-object JSON of later RPP drafts is not supported`)
	}
	if foreign {
		return nil, badRequest(result.SyntaxError, "the body must be a whole epp message, in the namespace %s", eppmsg.Namespace)
	}
	if x.message = m; err != nil {
		return nil, invalid(err, true)
	}
	return m, nil
}

// isDataObject reports whether a body is an object without any key of EPP's,
// such as {"@type": "domainName", "name": "a.example"}.
func isDataObject(body []byte) bool {
	var index jsonscan.Index
	if index.Scan(body) != nil || index.Nodes[0].Kind != jsonscan.Object {
		return false
	}
	for i := int32(1); i < index.Nodes[0].Next; i = index.Nodes[i].Next {
		if key := string(index.Key(&index.Nodes[i])); key == "epp" || key == "command" || strings.Contains(key, ":") {
			return false
		}
	}
	return len(index.Nodes) > 1
}

func (x *exchange) checkVerb(m *eppmsg.Message) *failure {
	if x.route.Op == route.Hello {
		if m.Body("hello") == nil {
			return badRequest(result.SyntaxError, "the body of this route can only be a hello")
		}
		return nil
	}
	if verb := m.Verb(); verb != nil {
		// The schema would let a create hold a domain:delete.
		op, ok := route.OpOf(verb.Local, verb.Attr("op"))
		if ok && x.route.Op.Serves(op) && (verb.First() == nil || verb.First().Local == verb.Local) {
			return nil
		}
	}
	name, op := x.route.Op.Verb()
	if x.route.Op == route.ByRole {
		op = "cancel or reject"
	}
	if op != "" {
		name += " with op " + op
	}
	return x.blame(m.Verb(), badRequest(result.SyntaxError, "the body of this route must be the command %s", name))
}

// checkObject makes sure that a command is about what the URL names, and nothing else.
func (x *exchange) checkObject(m *eppmsg.Message) *failure {
	c, object := x.collection, m.Verb().First()
	if c == nil {
		if x.route.Op == route.Ack && m.Verb().Attr("msgID") != x.id {
			return x.blame(m.Verb(), refuse(x.draft.Mismatch, result.ValueSyntax, "the body acknowledges another message than the URL names"))
		}
		return nil
	}
	switch ids := c.ids(object); {
	case object == nil || object.Space != c.Namespace:
		return x.blame(object, badRequest(result.SyntaxError, "a command for %s must be in the namespace %s", c.name, c.Namespace))
	case x.route.Op == route.Create:
		if len(ids) > 0 { // a registry may choose the id itself
			x.id = ids[0]
		}
	case len(ids) != 1 || !c.same(ids[0], x.id):
		return x.blame(object.Child(c.Key), refuse(x.draft.Mismatch, result.ValueSyntax, "the body must be about the object that the URL names, and no other"))
	}
	return nil
}
