package resttest

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// maxYears is how far ahead a domain can expire.
const maxYears = 10

type domain struct {
	object
	expires      time.Time
	subordinates []*host
	dnssec       dnssec
	links
}

// links are the objects that a domain names.
type links struct {
	registrant  *contact
	roles       []role
	nameServers []*host
}

// A role is a contact of a domain: admin, billing or tech.
type role struct {
	kind    string
	contact *contact
}

func (r role) String() string { return strings.TrimSpace(r.kind + " contact " + r.contact.name) }

func (l links) contactObjects() (objects []*object) {
	if l.registrant != nil {
		objects = append(objects, &l.registrant.object)
	}
	for _, r := range l.roles {
		objects = append(objects, &r.contact.object)
	}
	return objects
}

// relink replaces the domain's links and keeps count of them on the objects named.
func (d *domain) relink(next links) {
	d.links.count(-1)
	d.links = next
	d.links.count(+1)
}

func (l links) count(change int) {
	for _, o := range l.contactObjects() {
		o.linked += change
	}
	for _, h := range l.nameServers {
		h.linked += change
	}
}

// readLinks looks up the objects named in a create, or in the add, rem or chg of an update.
func (c *call) readLinks(e *element) (l links, refusal *reply) {
	if e.child("ns").child("hostAttr") != nil {
		return l, refuse(result.UnimplementedOption, "name servers are host objects here: create them, and use hostObj")
	}
	for _, ns := range e.child("ns").all("hostObj") {
		h := c.hosts[dnsName(ns)]
		if h == nil {
			return l, missing("host", ns.token())
		}
		l.nameServers = append(l.nameServers, h)
	}
	if id := e.child("registrant").token(); id != "" {
		if l.registrant = c.contacts[id]; l.registrant == nil {
			return l, missing("contact", id)
		}
	}
	for _, named := range e.all("contact") {
		found := c.contacts[named.token()]
		if found == nil {
			return l, missing("contact", named.token())
		}
		l.roles = append(l.roles, role{named.attr("type"), found})
	}
	return l, nil
}

// edited returns l with other name servers and roles.
func (l links) edited(rem, add links) (_ links, refusal *reply) {
	if l.nameServers, refusal = edit(l.nameServers, rem.nameServers, add.nameServers); refusal != nil {
		return l, refusal
	}
	l.roles, refusal = edit(l.roles, rem.roles, add.roles)
	return l, refusal
}

// months returns the length of a period. Without one it is a year.
func months(period *element) int {
	if period == nil {
		return 12
	}
	n, _ := strconv.Atoi(period.token()) // the schema has checked it
	if period.attr("unit") == "y" {
		return 12 * n
	}
	return n
}

// extend adds the command's period to an expiry date.
func (c *call) extend(expires time.Time) (time.Time, *reply) {
	if expires = addMonths(expires, months(c.body.child("period"))); expires.After(addMonths(c.now, 12*maxYears)) {
		return expires, refuse(result.ValuePolicy, "a domain cannot expire more than %d years ahead", maxYears)
	}
	return expires, nil
}

// addMonths stops at the end of a shorter month, where AddDate runs on into the next.
func addMonths(t time.Time, months int) time.Time {
	later := t.AddDate(0, months, 0)
	if later.Day() != t.Day() {
		return later.AddDate(0, 0, -later.Day())
	}
	return later
}

func (c *call) onDomain(do func(*domain) *reply) *reply {
	name := dnsName(c.body.child("name"))
	if d := c.domains[name]; d != nil {
		return do(d)
	}
	return missing("domain", name)
}

func (c *call) domainUnavailable(name *element) string {
	return nameUnavailable(c.domains, dnsName(name))
}

func nameUnavailable[T any](taken map[string]*T, name string) string {
	switch {
	case !isHostName(name):
		return "Invalid name"
	case taken[name] != nil:
		return "In use"
	}
	return ""
}

func (c *call) createDomain() *reply {
	name := dnsName(c.body.child("name"))
	if !isHostName(name) {
		return badName(name)
	}
	if c.domains[name] != nil {
		return refuse(result.ObjectExists, "%s is already registered", name)
	}
	d := &domain{object: c.newObject("D", name)}
	named, refusal := c.readLinks(c.body)
	if refusal != nil {
		return refusal
	}
	if named, refusal = (links{registrant: named.registrant}).edited(links{}, named); refusal != nil {
		return refusal
	}
	if d.expires, refusal = c.extend(c.now); refusal != nil {
		return refusal
	}
	if d.password, refusal = newPassword(c.body.child("authInfo")); refusal != nil {
		return refusal
	}
	if d.dnssec, refusal = d.dnssec.changed(c.extensionIn(secDNSURI, "create")); refusal != nil {
		return refusal
	}
	d.relink(named)
	c.domains[name] = d
	return success(parent("creData", leaf("name", name), date("crDate", d.created), date("exDate", d.expires)).in(domainURI))
}

func (c *call) describeDomain(d *domain) *reply {
	authorized, refusal := c.checkPassword(&d.object, d.contactObjects()...)
	if refusal != nil {
		return refusal
	}
	var derived []string
	if len(d.nameServers) == 0 {
		derived = append(derived, "inactive")
	}
	data := parent("infData", leaf("name", d.name), leaf("roid", d.roid)).in(domainURI).add(d.statusElements(derived...)...)
	if authorized || d.sponsor == c.client {
		if d.registrant != nil {
			data.add(leaf("registrant", d.registrant.name))
		}
		for _, r := range d.roles {
			data.add(leaf("contact", r.contact.name).with("type", r.kind))
		}
	}
	hosts := c.body.child("name").attr("hosts")
	if len(d.nameServers) > 0 && hosts != "sub" && hosts != "none" {
		data.add(parent("ns", hostNames("hostObj", d.nameServers)...))
	}
	if hosts != "del" && hosts != "none" {
		data.add(hostNames("host", d.subordinates)...)
	}
	data.add(leaf("clID", d.sponsor)).add(d.history()...).add(date("exDate", d.expires), date("trDate", d.transferred))
	if d.sponsor == c.client {
		data.add(d.authInfo())
	}
	return &reply{code: result.OK, data: data, extension: d.dnssec.infData()}
}

func hostNames(tag string, hosts []*host) (names []*element) {
	for _, h := range hosts {
		names = append(names, leaf(tag, h.name))
	}
	return names
}

func (c *call) updateDomain(d *domain) *reply {
	next, refusal := c.beginUpdate(&d.object)
	if refusal != nil {
		return refusal
	}
	add, badAdd := c.readLinks(c.body.child("add"))
	rem, badRem := c.readLinks(c.body.child("rem"))
	chg, badChg := c.readLinks(c.body.child("chg"))
	if refusal := cmp.Or(badAdd, badRem, badChg); refusal != nil {
		return refusal
	}
	named, refusal := d.links.edited(rem, add)
	if refusal != nil {
		return refusal
	}
	if c.body.child("chg").child("registrant") != nil {
		named.registrant = chg.registrant
	}
	signed, refusal := d.dnssec.changed(c.extensionIn(secDNSURI, "update"))
	if refusal != nil {
		return refusal
	}
	d.object, d.dnssec = next, signed
	d.relink(named)
	return success(nil)
}

func (c *call) renewDomain(d *domain) *reply {
	if refusal := c.mayChange(&d.object, "clientRenewProhibited"); refusal != nil {
		return refusal
	}
	// This is what keeps a renewal that is sent twice from counting twice. The date may end in a time zone.
	if current := d.expires.Format(time.DateOnly); !strings.HasPrefix(c.body.child("curExpDate").token(), current) {
		return refuse(result.ValuePolicy, "curExpDate must be %s, the day on which %s expires", current, d.name)
	}
	expires, refusal := c.extend(d.expires)
	if refusal != nil {
		return refusal
	}
	d.expires, d.updater, d.updated = expires, c.client, c.now
	return success(parent("renData", leaf("name", d.name), date("exDate", d.expires)).in(domainURI))
}

func (c *call) transferDomain(d *domain) *reply {
	return c.transferObject(&d.object, d)
}

func (c *call) deleteDomain(d *domain) *reply {
	if refusal := c.mayDelete(&d.object); refusal != nil {
		return refusal
	}
	if len(d.subordinates) > 0 {
		return refuse(result.AssociationProhibits, "delete or rename the subordinate host %s first", d.subordinates[0].name)
	}
	d.relink(links{})
	delete(c.domains, d.name)
	return success(nil)
}
