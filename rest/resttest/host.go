package resttest

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
)

type host struct {
	object
	addresses     []netip.Addr
	superordinate *domain // nil for an external host
}

func (h *host) String() string { return "host " + h.name }

// moveUnder makes h subordinate to d, or external when d is nil.
func (h *host) moveUnder(d *domain) {
	if old := h.superordinate; old != nil {
		old.subordinates = slices.DeleteFunc(old.subordinates, func(other *host) bool { return other == h })
	}
	if h.superordinate = d; d != nil {
		d.subordinates = append(d.subordinates, h)
	}
}

func (c *call) onHost(do func(*host) *reply) *reply {
	name := dnsName(c.body.child("name"))
	if h := c.hosts[name]; h != nil {
		return do(h)
	}
	return missing("host", name)
}

func (c *call) hostUnavailable(name *element) string {
	return nameUnavailable(c.hosts, dnsName(name))
}

// placeHost checks that the client may give a host this name, and returns the domain that it falls under, if any.
func (c *call) placeHost(name string) (*domain, *reply) {
	if !isHostName(name) {
		return nil, badName(name)
	}
	if c.hosts[name] != nil {
		return nil, refuse(result.ObjectExists, "the host %s already exists", name)
	}
	for suffix := name; suffix != ""; _, suffix, _ = strings.Cut(suffix, ".") {
		if d := c.domains[suffix]; d != nil {
			return d, c.mayChange(&d.object, "")
		}
	}
	return nil, nil
}

func readAddresses(e *element) (addresses []netip.Addr, refusal *reply) {
	for _, a := range e.all("addr") {
		version := cmp.Or(a.attr("ip"), "v4")
		ip, err := netip.ParseAddr(a.token())
		if err != nil || ip.Zone() != "" || ipVersion(ip) != version {
			return nil, refuse(result.ValueSyntax, "%s is not an IP%s address", a.token(), version)
		}
		addresses = append(addresses, ip)
	}
	return addresses, nil
}

func ipVersion(ip netip.Addr) string {
	if ip.Is4() {
		return "v4"
	}
	return "v6"
}

func (c *call) createHost() *reply {
	name := dnsName(c.body.child("name"))
	superordinate, badPlace := c.placeHost(name)
	listed, badAddress := readAddresses(c.body)
	addresses, repeated := edit(nil, nil, listed)
	if refusal := cmp.Or(badPlace, badAddress, repeated); refusal != nil {
		return refusal
	}
	h := &host{object: c.newObject("H", name), addresses: addresses}
	h.moveUnder(superordinate)
	c.hosts[name] = h
	return success(parent("creData", leaf("name", name), date("crDate", h.created)).in(hostURI))
}

func (c *call) describeHost(h *host) *reply {
	data := parent("infData", leaf("name", h.name), leaf("roid", h.roid)).in(hostURI).add(h.statusElements()...)
	for _, ip := range h.addresses {
		data.add(leaf("addr", ip.String()).with("ip", ipVersion(ip)))
	}
	return success(data.add(leaf("clID", h.sponsor)).add(h.history()...).add(date("trDate", h.transferred)))
}

func (c *call) updateHost(h *host) *reply {
	next, refusal := c.beginUpdate(&h.object)
	add, badAdd := readAddresses(c.body.child("add"))
	rem, badRem := readAddresses(c.body.child("rem"))
	addresses, badEdit := edit(h.addresses, rem, add)
	if refusal := cmp.Or(refusal, badAdd, badRem, badEdit); refusal != nil {
		return refusal
	}
	if name := dnsName(c.body.child("chg").child("name")); name != "" && name != h.name {
		superordinate, refusal := c.placeHost(name)
		if refusal != nil {
			return refusal
		}
		if h.superordinate == nil && c.servesOthers(h) { // RFC 5732, section 3.2.5
			return refuse(result.AssociationProhibits, "a domain of another registrar uses the external host %s", h.name)
		}
		delete(c.hosts, h.name)
		next.name, c.hosts[name] = name, h
		h.moveUnder(superordinate)
	}
	h.object, h.addresses = next, addresses
	return success(nil)
}

func (c *call) servesOthers(h *host) bool {
	for _, d := range c.domains {
		if d.sponsor != c.client && slices.Contains(d.nameServers, h) {
			return true
		}
	}
	return false
}

func (c *call) deleteHost(h *host) *reply {
	if refusal := c.mayDelete(&h.object); refusal != nil {
		return refusal
	}
	h.moveUnder(nil)
	delete(c.hosts, h.name)
	return success(nil)
}
