package rest

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/rest/internal/uritemplate"
	"github.com/epp2json/epp2json/schema"
)

// A call is a command as an HTTP request.
type call struct {
	compose.Command
	collection  *collection
	format      negotiate.Format
	method, url string
	header      http.Header
	body        []byte
}

// noAnswer returns what it means that a call which may have left got no result.
func (c *call) noAnswer() error {
	if c.Op.Safe() || c.method == http.MethodGet {
		return ErrUnreachable
	}
	return ErrOutcomeUnknown
}

func formatOf(message []byte) negotiate.Format {
	if charset.IsJSON(message) {
		return negotiate.JSON
	}
	return negotiate.XML
}

// plan works out the request for a command.
func (c *Client) plan(command []byte) (*call, error) {
	call := &call{format: formatOf(command), header: http.Header{}}
	m, err := c.parse(command, call.format)
	if err != nil {
		return nil, err
	}
	if err := c.identify(call, m); err != nil {
		return nil, err
	}
	if call.Op == route.Hello && c.draft.Routes.For(route.Hello, false) == nil {
		return discoveryCall(c.discoveryURL), nil
	}

	// A bodiless DELETE would let the caller's role turn a cancel into a reject.
	r := c.draft.Routes.For(call.Op, false)
	query := url.Values{}
	if r.Op == route.ByRole || !c.fitsWithoutBody(call, m) {
		if r = c.draft.Routes.For(call.Op, true); r == nil {
			return nil, fmt.Errorf("rest: a check in %s has no body, so it cannot carry an extension", c.draft.Name)
		}
		call.body = command
	} else {
		c.spellOut(call, query)
	}
	if call.ClTRID != "" && headers.Text(call.ClTRID) == call.ClTRID {
		call.header.Set(c.draft.Prefix+"Cltrid", call.ClTRID)
	}
	call.method = r.Method
	call.url, err = c.urlOf(r, call, query)
	return call, err
}

func (c *Client) parse(command []byte, format negotiate.Format) (*eppmsg.Message, error) {
	if format == negotiate.JSON {
		var err error
		if command, err = c.converter.AppendXML(nil, command); err != nil {
			return nil, err
		}
	}
	m, f := eppmsg.Parse(command)
	if f != nil {
		text, _ := charset.XML(command, nil, new([]byte))
		line, column := fault.Position(text, f.Offset)
		return nil, &schema.Error{Line: line, Column: column, Offset: int64(f.Offset), Code: f.Code, Message: f.Message}
	}
	return m, nil
}

// identify finds what a command does, and to which object.
func (c *Client) identify(call *call, m *eppmsg.Message) error {
	verb := m.Verb()
	if m.Body("hello") != nil {
		call.Op = route.Hello
		return nil
	}
	if verb == nil {
		return errors.New("rest: the message is not a command; send a protocol extension with DoAt")
	}
	var ok bool
	if call.Op, ok = route.OpOf(verb.Local, verb.Attr("op")); !ok {
		return fmt.Errorf("rest: %s has no route for this %s command", c.draft.Name, verb.Local)
	}
	call.ClTRID = m.ClTRID()
	if verb.Local == "poll" {
		if call.ID = verb.Attr("msgID"); call.Op == route.Ack && call.ID == "" {
			return errors.New("rest: a poll ack needs a msgID")
		}
		return nil
	}
	object := verb.First()
	if object == nil {
		return fmt.Errorf("rest: the %s command has no object", verb.Local)
	}
	if call.collection = c.collections.in(object.Space); call.collection == nil {
		return fmt.Errorf("rest: no collection has the namespace %q; add one to ClientOptions.Collections", object.Space)
	}
	call.Mapping = call.collection.Mapping
	if ids := call.collection.ids(object); len(ids) == 1 && ids[0] != "" {
		call.ID = ids[0]
	} else if call.Op != route.Create {
		return fmt.Errorf("rest: a request is about one object, and this %s command does not name exactly one", verb.Local)
	}
	return nil
}

// fitsWithoutBody reads what URL and headers can carry, and reports whether that
// is the whole command: the server must be able to rebuild it from them.
func (c *Client) fitsWithoutBody(call *call, m *eppmsg.Message) bool {
	switch call.Op {
	case route.Hello:
		return true
	case route.Create, route.Update:
		return false
	}
	object := m.Verb().First()
	key, period := object.Child(call.Mapping.Key), object.Child("period")
	if hosts := key.Attr("hosts"); call.Op == route.Info && (c.draft.Parameters || hosts == "all") {
		call.Hosts = hosts
	}
	if c.draft.Parameters && (call.Op == route.Renew || call.Op == route.Transfer) && period.Attr("unit") != "" {
		call.Unit, call.Value = period.Attr("unit"), period.Token()
	}
	if call.Op == route.Renew {
		// Without a date the server would look one up.
		if call.Expiry = object.Child("curExpDate").Token(); call.Expiry == "" || !c.draft.Parameters {
			return false
		}
	}
	verb, _ := call.Op.Verb()
	if pw := object.Child("authInfo").Child("pw"); pw != nil && (verb == "info" || verb == "transfer") {
		call.AuthInfo = headers.AuthInfo{Password: pw.Text, ROID: pw.Attr("roid")}
		if !c.carries(call.AuthInfo) {
			return false
		}
	}
	for _, token := range []*eppmsg.Element{key, m.Body("command").Child("clTRID")} {
		if token != nil {
			token.Text = token.Token()
		}
	}
	rebuilt, err := c.parse(call.Command.JSON(), negotiate.JSON)
	return err == nil && rebuilt.Root.Equal(m.Root) && headers.Text(call.ClTRID) == call.ClTRID
}

// carries reports whether the draft's headers deliver a password unchanged.
func (c *Client) carries(a headers.AuthInfo) bool {
	if !c.draft.Authorization {
		return headers.Carries(a.Password) && headers.Carries(a.ROID)
	}
	parsed, err := headers.ParseAuthInfo(a.Header())
	return err == nil && parsed == a
}

// spellOut puts a command's values in the query and the headers.
func (c *Client) spellOut(call *call, query url.Values) {
	if call.Hosts != "" && call.Hosts != "all" {
		query.Set("filter", "hosts")
		query.Set("val", call.Hosts)
	}
	if call.Expiry != "" {
		query.Set("current-date", call.Expiry)
	}
	if call.Value != "" {
		query.Set("unit", call.Unit)
		query.Set("value", call.Value)
	}
	if c.draft.Services && call.collection != nil {
		call.header.Set(c.draft.Prefix+"Svcs", call.collection.Namespace)
	}
	switch a := call.AuthInfo; {
	case a.Password == "":
	case c.draft.Authorization:
		call.header.Set(c.draft.Prefix+"Authorization", a.Header())
	default:
		call.header.Set(c.draft.Prefix+"AuthInfo", a.Password)
		if a.ROID != "" {
			call.header.Set(c.draft.Prefix+"Roid", a.ROID)
		}
	}
}

func (c *Client) urlOf(r *route.Route, call *call, query url.Values) (string, error) {
	vars := map[string]string{"id": call.ID, "process_id": "latest"}
	if call.collection != nil {
		vars["collection"] = call.collection.name
	}
	switch verb, _ := call.Op.Verb(); verb {
	case "renew":
		vars["process_name"] = "renewals"
	case "transfer":
		vars["process_name"] = "transfers"
	}
	path, err := uritemplate.Expand(r.Path, vars)
	if err != nil {
		return "", fmt.Errorf("rest: %w", err)
	}
	// The slash keeps any template from changing the host.
	target := c.baseURL + "/" + strings.TrimPrefix(path, "/")
	if len(query) > 0 {
		target += "?" + query.Encode()
	}
	return target, nil
}
