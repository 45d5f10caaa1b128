package jsonschema

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// Types collects the types of some commands and responses, and all that these refer to.
type Types struct {
	*exporter
	requests, replies   side
	epp                 *grammar.Namespace
	objects, extensions []*grammar.Element // those that stand directly in an element of EPP's
}

// NewTypes returns types that are referred to below base, and have none of the names that are taken.
func NewTypes(g *grammar.Grammar, base string, taken ...string) *Types {
	x := newExporter(g)
	x.base = base
	for _, name := range taken {
		x.taken[name] = true
	}
	t := &Types{exporter: x, requests: side{x, true}, replies: side{x, false}, epp: g.Namespace([]byte(xmlns.EPP))}
	for _, found := range example.All(g) {
		switch e := found.Element(); {
		case !e.Global:
		case example.IsObject(e.Namespace):
			t.objects = append(t.objects, e)
		default:
			t.extensions = append(t.extensions, e)
		}
	}
	return t
}

// PlainAuthInfo says that in a namespace authInfo holds the password as text, whatever its schema says.
func (t *Types) PlainAuthInfo(namespace string) {
	t.plainAuthInfo = append(t.plainAuthInfo, namespace)
}

// Definitions returns each type that has been referred to, by its name.
func (t *Types) Definitions() map[string]json.Marshaler {
	all := map[string]json.Marshaler{}
	for _, def := range t.defs {
		all[def.key] = def.schema
	}
	return all
}

// A Message says which commands or responses are meant. The zero value means any.
type Message struct {
	Verb   string // such as "create", "poll" or "hello"
	Ops    string // the values of its op attribute, separated by spaces; empty for any
	Object string // the namespace of the object, if the command has one
}

// Command returns a reference to the type of a whole command.
func (t *Types) Command(m Message) string {
	return t.define(subject{message: m, role: "Command"}, t.nameOf(m), func() *node {
		switch m.Verb {
		case "hello":
			return t.requests.envelope(members{{"hello", t.own(t.requests, "hello")}})
		case "":
			return t.requests.envelope(members{{"hello", t.own(t.requests, "hello")}, {"command", t.command(m)}, {"extension", open(nil)}})
		}
		return t.requests.envelope(members{{"command", t.command(m)}})
	}).Ref
}

// Response returns a reference to the type of the whole answer to a command.
func (t *Types) Response(m Message) string {
	data := t.global(m.Object, dataOf(m.Verb))
	switch {
	case m.Verb == "hello":
		return t.whole(Message{Verb: "greeting"}, func() members { return members{{"greeting", t.own(t.replies, "greeting")}} })
	case m.Verb == "":
		return t.define(subject{role: "AnyResponse"}, "", func() *node { return closed(members{{"epp", &node{Ref: t.AnyContent()}}}, "epp") }).Ref
	case m.Verb == "poll" && m.Ops != "ack":
		return t.whole(Message{Verb: "poll"}, func() members { return members{{"response", t.response(t.anyData())}} })
	case data == nil:
		return t.Result()
	}
	return t.responseWith(data, Message{Verb: m.Verb, Object: m.Object})
}

// Result returns a reference to the type of a response that has no data to speak of, such as an error.
func (t *Types) Result() string {
	return t.whole(Message{Verb: "result"}, func() members { return members{{"response", t.response(open(nil))}} })
}

// AnyContent returns a reference to the type of the epp element in any answer.
func (t *Types) AnyContent() string {
	return t.define(subject{role: "AnyResponseContent"}, "", func() *node {
		return t.replies.epp(members{{"greeting", t.own(t.replies, "greeting")}, {"response", t.response(t.anyData())}})
	}).Ref
}

func (t *Types) responseWith(data *grammar.Element, m Message) string {
	return t.whole(m, func() members {
		key := elementKey(data)
		return members{{"response", t.response(closed(members{{key, t.replies.element(data, t.epp)}}, key))}}
	})
}

func (t *Types) whole(m Message, bodies func() members) string {
	return t.define(subject{message: m, role: "Response"}, t.nameOf(m), func() *node { return t.replies.envelope(bodies()) }).Ref
}

func (t *Types) nameOf(m Message) string {
	name := cmp.Or(m.Verb, "any") + " " + m.Ops
	if ns := t.grammar.Namespace([]byte(m.Object)); ns != nil {
		return Identifier(t.defName(ns, name))
	}
	return Identifier(m.Object[strings.LastIndexAny(m.Object, ":/")+1:] + " " + name)
}

// dataOf returns the element that answers a command in a mapping shaped like RFC 5731, if one does.
func dataOf(verb string) string {
	return map[string]string{"check": "chkData", "create": "creData", "info": "infData", "renew": "renData", "transfer": "trnData"}[verb]
}

func isData(e *grammar.Element) bool { return strings.HasSuffix(e.Name, "Data") }

func (t *Types) global(namespace, name string) *grammar.Element {
	return t.grammar.Namespace([]byte(namespace)).Element([]byte(name))
}

// envelope returns a message that holds one of the bodies.
func (s side) envelope(bodies members) *node { return closed(members{{"epp", s.epp(bodies)}}, "epp") }

func (s side) epp(bodies members) *node {
	n := s.withHints(closed(append(members{{"@xmlns", ofType("string")}}, bodies...)))
	n.demandOne(bodies)
	return n
}

// declaration returns the element at a path below epp. It is nil if a loaded schema has replaced EPP's, and lacks it.
func (t *Types) declaration(path ...string) *grammar.Element {
	e := t.epp.Element([]byte("epp"))
	for _, name := range path {
		if e == nil {
			return nil
		}
		child := e.Type.Content().Child(t.epp, []byte(name))
		if child == nil {
			return nil
		}
		e = child.Element
	}
	return e
}

// own returns the type of one of EPP's own elements.
func (t *Types) own(s side, path ...string) *node {
	if e := t.declaration(path...); e != nil {
		return s.element(e, t.epp)
	}
	return new(node)
}

func (t *Types) command(m Message) *node {
	n := closed(nil)
	for verb := range strings.FieldsSeq(cmp.Or(m.Verb, "check create delete info poll renew transfer update")) {
		n.Properties.set(verb, t.verb(Message{verb, m.Ops, m.Object}))
	}
	n.demandOne(n.Properties)
	n.Properties.set("extension", t.define(subject{message: Message{Verb: m.Verb}, role: "ExtensionInput"}, Identifier(cmp.Or(m.Verb, "any")), func() *node {
		return t.extensionPoint(t.requests, t.extensions, func(e *grammar.Element) bool { return extends(e, m.Verb) })
	}))
	n.Properties.set("clTRID", t.own(t.requests, "command", "clTRID"))
	return n
}

// extends tells by its name whether an extension may go with a command, since XML Schema cannot say so.
func extends(e *grammar.Element, verb string) bool {
	switch {
	case e.Name == "loginSec":
		return verb == "login"
	case example.IsVerb(e.Name):
		return e.Name == verb || verb == ""
	}
	return !isData(e)
}

// verb returns the type of the element that names a command.
func (t *Types) verb(m Message) *node {
	e := t.declaration("command", m.Verb)
	if e == nil || !example.IsVerb(m.Verb) && m.Ops == "" {
		return t.own(t.requests, "command", m.Verb)
	}
	n := t.requests.attributes(e.Type)
	if m.Ops != "" {
		n.Properties.set("@op", oneOfStrings(strings.Fields(m.Ops)...))
	}
	switch object := t.global(m.Object, m.Verb); {
	case !example.IsVerb(m.Verb):
	case object != nil:
		n.Properties.set(elementKey(object), t.requests.element(object, t.epp))
		n.Required = append(n.Required, elementKey(object))
	default: // any object, or one that has no schema
		known := t.extensionPoint(t.requests, t.objects, func(e *grammar.Element) bool { return m.Object == "" && e.Name == m.Verb })
		n.Properties, n.AdditionalProperties = append(n.Properties, known.Properties...), anything()
	}
	return n
}

func (t *Types) response(data *node) *node {
	extension := t.define(subject{role: "ResponseExtension"}, "", func() *node {
		return t.extensionPoint(t.replies, t.extensions, func(e *grammar.Element) bool { return !example.IsVerb(e.Name) && e.Name != "loginSec" })
	})
	return closed(members{
		{"result", &node{Type: types{"array"}, Items: t.own(t.replies, "response", "result")}},
		{"msgQ", t.own(t.replies, "response", "msgQ")},
		{"resData", data},
		{"extension", extension},
		{"trID", t.own(t.replies, "response", "trID")},
	}, "result", "trID")
}

func (t *Types) anyData() *node {
	return t.define(subject{role: "ResponseData"}, "", func() *node { return t.extensionPoint(t.replies, t.objects, isData) })
}

// extensionPoint returns an open object that knows the elements which fit.
func (t *Types) extensionPoint(s side, elements []*grammar.Element, fits func(*grammar.Element) bool) *node {
	n := open(nil)
	for _, e := range elements {
		if key := elementKey(e); fits(e) && n.Properties.find(key) == nil {
			versions := slices.DeleteFunc(slices.Clone(elements), func(other *grammar.Element) bool { return elementKey(other) != key })
			slices.Reverse(versions) // the one that has the prefix comes first
			one := s.anyOfElements(versions, t.epp)
			if n.Properties.set(key, one); isLooseValue(e) {
				n.Properties.set(key, anyOf(one, &node{Type: types{"array"}, Items: one}))
			}
		}
	}
	return n
}

// isLooseValue reports whether e may well repeat. The usual extension has one element for each command or response,
// but some registries put their values side by side. One with children is no such value, but holds them.
func isLooseValue(e *grammar.Element) bool {
	return (e.Type.Particle == nil || e.Type.Any) && !example.IsVerb(e.Name) && !isData(e) && !strings.HasPrefix(e.Namespace.URI, "urn:ietf:")
}
