package compose

import (
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// A Command is all that a request can say without a body. Its strings must
// pass IsText.
type Command struct {
	Op      route.Op
	Mapping Mapping
	ID      string // of the object, or of the poll message
	ClTRID  string

	Hosts       string // which hosts an info lists
	Expiry      string // the current expiry date, for a renewal
	Unit, Value string // the period
	AuthInfo    headers.AuthInfo
}

// JSON returns the command as a whole message.
func (c Command) JSON() []byte {
	return document(func(w *writer) {
		if c.Op == route.Hello {
			w.envelope("hello", func() {})
			return
		}
		w.envelope("command", func() {
			verb, op := c.Op.Verb()
			w.object(verb, func() {
				if w.text("@op", op); verb == "poll" {
					w.text("@msgID", c.ID)
				} else {
					w.element(c.Mapping, verb, func() { c.writeObject(w) })
				}
			})
			w.text("clTRID", c.ClTRID)
		})
	})
}

func (c *Command) writeObject(w *writer) {
	m := c.Mapping
	w.leaf(m.name(m.Key), "@hosts", c.Hosts, c.ID)
	w.text(m.name("curExpDate"), c.Expiry)
	if c.Value != "" {
		w.leaf(m.name("period"), "@unit", c.Unit, c.Value)
	}
	if c.AuthInfo.Password != "" {
		w.object(m.name("authInfo"), func() { w.password(m, c.AuthInfo) })
	}
}

func (w *writer) password(m Mapping, a headers.AuthInfo) {
	if m.PlainAuthInfo {
		w.text("#text", a.Password)
	} else {
		w.leaf(m.name("pw"), "@roid", a.ROID, a.Password)
	}
}

// The functions below each return one element, as a document, to go into a
// client's message. It is written with the prefix of the element given.

func mappingOf(e *eppmsg.Element) Mapping { return Mapping{Namespace: e.Space, Prefix: e.Prefix} }

func leafBeside(e *eppmsg.Element, local, attribute, value, text string) []byte {
	return document(func(w *writer) {
		w.element(mappingOf(e), local, func() {
			w.text(attribute, value)
			w.text("#text", text)
		})
	})
}

// ClTRID returns a clTRID for a command element.
func ClTRID(command *eppmsg.Element, id string) []byte {
	if command.Prefix == "" {
		return document(func(w *writer) { w.text("clTRID", id) })
	}
	return leafBeside(command, "clTRID", "", "", id)
}

// AuthInfoFor returns the command's authInfo for an object's element.
func (c Command) AuthInfoFor(object *eppmsg.Element) []byte {
	m := c.Mapping
	m.Prefix = object.Prefix
	return document(func(w *writer) { w.element(m, "authInfo", func() { w.password(m, c.AuthInfo) }) })
}

// Period returns a period for an object's element.
func Period(object *eppmsg.Element, unit, value string) []byte {
	return leafBeside(object, "period", "@unit", unit, value)
}

// Filtered returns the name in an info command again, with a hosts attribute.
func Filtered(name *eppmsg.Element, hosts string) []byte {
	return leafBeside(name, name.Local, "@hosts", hosts, name.Text)
}
