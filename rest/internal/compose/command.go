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
	if c.Op == route.Hello {
		return message(object("hello"))
	}
	name, op := c.Op.Verb()
	m := c.Mapping
	subject := text("@msgID", c.ID)
	if name != "poll" {
		subject = m.element(name,
			object(m.name(m.Key), text("@hosts", c.Hosts), text("#text", c.ID)),
			text(m.name("curExpDate"), c.Expiry),
			when(c.Value != "", object(m.name("period"), text("@unit", c.Unit), text("#text", c.Value))),
			when(c.AuthInfo.Password != "", object(m.name("authInfo"), password(m, c.AuthInfo))))
	}
	return message(object("command", object(name, text("@op", op), subject), text("clTRID", c.ClTRID)))
}

func password(m Mapping, a headers.AuthInfo) member {
	return object(m.name("pw"), text("@roid", a.ROID), text("#text", a.Password))
}

// The functions below each return one element, as a document, to go into a
// client's message. It is written with the prefix of the element given.

func mappingOf(e *eppmsg.Element) Mapping { return Mapping{Namespace: e.Space, Prefix: e.Prefix} }

// ClTRID returns a clTRID for a command element.
func ClTRID(command *eppmsg.Element, id string) []byte {
	if command.Prefix == "" {
		return []byte(braces(text("clTRID", id)))
	}
	return []byte(braces(mappingOf(command).element("clTRID", text("#text", id))))
}

// AuthInfo returns an authInfo for an object's element.
func AuthInfo(object *eppmsg.Element, a headers.AuthInfo) []byte {
	m := mappingOf(object)
	return []byte(braces(m.element("authInfo", password(m, a))))
}

// Period returns a period for an object's element.
func Period(object *eppmsg.Element, unit, value string) []byte {
	return []byte(braces(mappingOf(object).element("period", text("@unit", unit), text("#text", value))))
}

// Filtered returns the name in an info command again, with a hosts attribute.
func Filtered(name *eppmsg.Element, hosts string) []byte {
	return []byte(braces(mappingOf(name).element(name.Local, text("@hosts", hosts), text("#text", name.Text))))
}
