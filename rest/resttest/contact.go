package resttest

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/epp2json/epp2json/internal/lex/result"
)

type contact struct {
	object
	details
}

// details are kept as the client wrote them. Their elements are replaced, never changed.
type details struct {
	postal                      map[string]*element // by type: int or loc
	voice, fax, email, disclose *element
}

// changed returns the details after a create or the chg of an update.
func (d details) changed(e *element) (details, *reply) {
	postal := map[string]*element{}
	for _, given := range e.all("postalInfo") {
		kind := given.attr("type")
		part := func(name string) *element { return cmp.Or(copyOf(given.child(name)), d.postal[kind].child(name)) }
		name, org, addr := part("name"), part("org"), part("addr")
		switch {
		case postal[kind] != nil:
			return d, refuse(result.ValuePolicy, "there are two postalInfo of type %s", kind)
		case name == nil || addr == nil:
			return d, refuse(result.MissingParameter, "a new postalInfo needs a name and an addr")
		case kind == "int" && !isASCII(given):
			return d, refuse(result.ValueSyntax, "a postalInfo of type int must be ASCII; use type loc")
		}
		postal[kind] = parent("postalInfo", name, unlessEmpty(org), addr).with("type", kind)
	}
	merged := map[string]*element{}
	maps.Copy(merged, d.postal)
	maps.Copy(merged, postal)
	return details{
		postal:   merged,
		voice:    unlessEmpty(cmp.Or(copyOf(e.child("voice")), d.voice)),
		fax:      unlessEmpty(cmp.Or(copyOf(e.child("fax")), d.fax)),
		email:    cmp.Or(copyOf(e.child("email")), d.email),
		disclose: cmp.Or(copyOf(e.child("disclose")), d.disclose),
	}, nil
}

// unlessEmpty lets an empty element remove an optional value.
func unlessEmpty(e *element) *element {
	if e.token() == "" {
		return nil
	}
	return e
}

func isASCII(e *element) bool {
	return !strings.ContainsFunc(e.Text, func(r rune) bool { return r > unicode.MaxASCII }) &&
		!slices.ContainsFunc(e.Children, func(c *element) bool { return !isASCII(c) })
}

func (c *call) onContact(do func(*contact) *reply) *reply {
	id := c.body.child("id").token()
	if found := c.contacts[id]; found != nil {
		return do(found)
	}
	return missing("contact", id)
}

func (c *call) contactUnavailable(id *element) string {
	if c.contacts[id.token()] != nil {
		return "In use"
	}
	return ""
}

func (c *call) createContact() *reply {
	id := c.body.child("id").token()
	if c.contacts[id] != nil {
		return refuse(result.ObjectExists, "the contact %s already exists", id)
	}
	given, badDetails := details{}.changed(c.body)
	password, badPassword := newPassword(c.body.child("authInfo"))
	if refusal := cmp.Or(badDetails, badPassword); refusal != nil {
		return refusal
	}
	k := &contact{object: c.newObject("C", id), details: given}
	k.password = password
	c.contacts[id] = k
	return success(parent("creData", leaf("id", id), date("crDate", k.created)).in(contactURI))
}

func (c *call) describeContact(k *contact) *reply {
	authorized, refusal := c.checkPassword(&k.object)
	if refusal != nil {
		return refusal
	}
	if !authorized && k.sponsor != c.client {
		return refuse(result.AuthorizationError, "%s belongs to another registrar; give its password", k.name)
	}
	data := parent("infData", leaf("id", k.name), leaf("roid", k.roid)).in(contactURI).add(k.statusElements()...)
	data.add(k.postal["int"], k.postal["loc"], k.voice, k.fax, k.email, leaf("clID", k.sponsor))
	data.add(k.history()...).add(date("trDate", k.transferred))
	if k.sponsor == c.client {
		data.add(k.authInfo())
	}
	return success(data.add(k.disclose))
}

func (c *call) updateContact(k *contact) *reply {
	next, refusal := c.beginUpdate(&k.object)
	changed, badDetails := k.details.changed(c.body.child("chg"))
	if refusal := cmp.Or(refusal, badDetails); refusal != nil {
		return refusal
	}
	k.object, k.details = next, changed
	return success(nil)
}

func (c *call) transferContact(k *contact) *reply {
	return c.transferObject(&k.object, nil)
}

func (c *call) deleteContact(k *contact) *reply {
	if refusal := c.mayDelete(&k.object); refusal != nil {
		return refusal
	}
	delete(c.contacts, k.name)
	return success(nil)
}
