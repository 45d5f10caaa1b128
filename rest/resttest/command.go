package resttest

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

// A request is a message from a client.
type request struct {
	hello     bool
	verb      *element // check, create, login...
	extension *element
	clTRID    string
}

// read returns what can be read of a message and, if it cannot be run, the reply that says why.
func (r *Registry) read(message []byte) (request, *reply) {
	var req request
	text, bad := charset.XML(message, nil, new([]byte))
	if bad != nil {
		return req, refuse(result.SyntaxError, "%s", bad.Message)
	}
	root, err := parse(text)
	if err != nil {
		// The parser's own words could quote a password.
		return req, refuse(result.SyntaxError, "the message is not well-formed XML")
	}
	command := root.child("command")
	if id := command.child("clTRID").token(); isToken(id, 3, 64) {
		req.clTRID = id
	}
	// Lax, so that an unknown object or extension gets its own result code.
	if invalid, ok := errors.AsType[*schema.Error](schema.EPP().ValidateLax(text)); ok {
		return req, refuse(invalid.Code, "%s: %s", invalid.Path, invalid.Message)
	}
	if root.XMLName.Space != eppURI || root.name() != "epp" {
		return req, refuse(result.SyntaxError, "the root element is not epp")
	}
	req.hello = root.child("hello") != nil
	req.verb, req.extension = command.first(), command.child("extension")
	if !req.hello && req.verb == nil {
		return req, refuse(result.UnknownCommand, "the message is neither a command nor a hello")
	}
	return req, nil
}

// A call is one command on an object. Its methods run with the registry locked.
type call struct {
	*Registry
	client string
	now    time.Time
	op     string   // the op attribute of a transfer or poll
	body   *element // the object's part of the command, such as domain:create

	extension *element
}

// extensionIn returns the command's extension of that name, or nil.
func (c *call) extensionIn(uri, name string) *element {
	for _, e := range c.extension.all(name) {
		if e.XMLName.Space == uri {
			return e
		}
	}
	return nil
}

// run runs any command of a client that has logged in, other than a logout.
func (r *Registry) run(clientID string, req request) *reply {
	for _, e := range req.extension.children() {
		if !slices.Contains(r.extensions, e.XMLName.Space) {
			return refuse(result.UnimplementedExtension, "the greeting does not offer %s", e.XMLName.Space)
		}
	}
	c := &call{Registry: r, client: clientID, now: r.now(), op: req.verb.attr("op"), body: req.verb.first(), extension: req.extension}
	r.mu.Lock()
	defer r.mu.Unlock()
	c.approveOverdueTransfers()

	verb := req.verb.name()
	switch verb {
	case "login":
		return refuse(result.UseError, "the client is already logged in")
	case "logout":
		return refuse(result.UseError, "there is no session to end")
	case "poll":
		return c.poll(req.verb.attr("msgID"))
	}
	kind := kindOf(c.body.XMLName.Space)
	if kind == "" {
		return refuse(result.UnimplementedObject, "the greeting does not offer %s", c.body.XMLName.Space)
	}
	if c.body.name() != verb {
		return refuse(result.SyntaxError, "a %s command cannot hold %s:%s", verb, kind, c.body.name())
	}
	switch kind + " " + verb {
	case "domain check":
		return c.checkDomains()
	case "domain create":
		return c.createDomain()
	case "domain info":
		return c.onDomain(c.describeDomain)
	case "domain update":
		return c.onDomain(c.updateDomain)
	case "domain renew":
		return c.onDomain(c.renewDomain)
	case "domain transfer":
		return c.onDomain(c.transferDomain)
	case "domain delete":
		return c.onDomain(c.deleteDomain)
	case "host check":
		return c.check("name", c.hostUnavailable)
	case "host create":
		return c.createHost()
	case "host info":
		return c.onHost(c.describeHost)
	case "host update":
		return c.onHost(c.updateHost)
	case "host delete":
		return c.onHost(c.deleteHost)
	case "contact check":
		return c.check("id", c.contactUnavailable)
	case "contact create":
		return c.createContact()
	case "contact info":
		return c.onContact(c.describeContact)
	case "contact update":
		return c.onContact(c.updateContact)
	case "contact transfer":
		return c.onContact(c.transferContact)
	case "contact delete":
		return c.onContact(c.deleteContact)
	}
	return refuse(result.UnimplementedCommand, "a %s has no %s command", kind, verb)
}

// check answers for each child called key. unavailable gives the reason why it cannot be created, or "".
func (c *call) check(key string, unavailable func(*element) string) *reply {
	data := parent("chkData").in(c.body.XMLName.Space)
	for _, e := range c.body.all(key) {
		avail, reason := "1", unavailable(e)
		if reason != "" {
			avail = "0"
		}
		data.add(parent("cd", leaf(key, e.token()).with("avail", avail), leaf("reason", reason)))
	}
	return success(data)
}

// A reply is a response without its transaction ids. A check that passes returns a nil reply.
type reply struct {
	code      int
	reason    string
	queue     *element
	data      *element
	extension *element
}

func success(data *element) *reply { return &reply{code: result.OK, data: data} }

func refuse(code int, format string, args ...any) *reply {
	return &reply{code: code, reason: fmt.Sprintf(format, args...)}
}

func (r *Registry) respond(req request, rep *reply) []byte {
	outcome := parent("result", leaf("msg", result.Text(rep.code))).with("code", fmt.Sprint(rep.code))
	if rep.reason != "" {
		// The schema wants an element in value; undef is what registries send for none.
		outcome.add(parent("extValue", parent("value", parent("undef")), leaf("reason", rep.reason)))
	}
	response := parent("response", outcome, rep.queue)
	if rep.data != nil {
		response.add(parent("resData", rep.data))
	}
	if rep.extension != nil {
		response.add(parent("extension", rep.extension))
	}
	r.mu.Lock()
	svTRID := fmt.Sprintf("SANDBOX-%d", r.nextSerial())
	r.mu.Unlock()
	return document(response.add(parent("trID", leaf("clTRID", req.clTRID), leaf("svTRID", svTRID))))
}

func (r *Registry) greeting() []byte {
	menu := parent("svcMenu", leaf("version", "1.0"), leaf("lang", "en"),
		leaf("objURI", domainURI), leaf("objURI", hostURI), leaf("objURI", contactURI))
	if len(r.extensions) > 0 {
		offered := parent("svcExtension")
		for _, uri := range r.extensions {
			offered.add(leaf("extURI", uri))
		}
		menu.add(offered)
	}
	policy := parent("dcp",
		parent("access", parent("all")),
		parent("statement",
			parent("purpose", parent("admin"), parent("prov")),
			parent("recipient", parent("ours")),
			parent("retention", parent("none"))))
	return document(parent("greeting", leaf("svID", "epp2json sandbox"), date("svDate", r.now()), menu, policy))
}
