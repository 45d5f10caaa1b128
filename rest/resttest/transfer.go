package resttest

import (
	"slices"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// transferWindow is how long a sponsor has to answer, as in ICANN's transfer policy.
const transferWindow = 5 * 24 * time.Hour

type transfer struct {
	object *object
	domain *domain // nil for a contact
	status string

	gaining, losing string
	requested       time.Time
	acted           time.Time // or, while pending, when the registry will
	expires         time.Time // the domain's, once transferred
}

func (t *transfer) data() *element {
	uri, key := contactURI, "id"
	if t.domain != nil {
		uri, key = domainURI, "name"
	}
	return parent("trnData", leaf(key, t.object.name), leaf("trStatus", t.status),
		leaf("reID", t.gaining), date("reDate", t.requested),
		leaf("acID", t.losing), date("acDate", t.acted), date("exDate", t.expires)).in(uri)
}

// transferObject runs any transfer operation. d is the domain that o is part of, or nil for a contact.
func (c *call) transferObject(o *object, d *domain) *reply {
	if c.op == "request" || c.op == "query" {
		var associated []*object
		if d != nil {
			associated = d.contactObjects()
		}
		authorized, refusal := c.checkPassword(o, associated...)
		switch {
		case refusal != nil:
			return refusal
		case c.op == "request":
			return c.requestTransfer(o, d, authorized)
		}
		return c.queryTransfer(o, authorized)
	}
	t := o.transfer
	switch {
	case !o.inTransfer():
		return refuse(result.NotPendingTransfer, "no transfer of %s is pending", o.name)
	case c.op == "cancel" && c.client != t.gaining:
		return refuse(result.AuthorizationError, "only the registrar that asked for a transfer can cancel it")
	case c.op == "cancel":
		c.endTransfer(t, "clientCancelled", c.now)
		c.notify(t.losing, "Transfer cancelled.", t)
	case c.client != t.losing:
		return refuse(result.AuthorizationError, "only the sponsor can %s a transfer", c.op)
	case c.op == "reject":
		c.endTransfer(t, "clientRejected", c.now)
		c.notify(t.gaining, "Transfer rejected.", t)
	default:
		c.endTransfer(t, "clientApproved", c.now)
		c.notify(t.gaining, "Transfer approved.", t)
	}
	return success(t.data())
}

func (c *call) requestTransfer(o *object, d *domain, authorized bool) *reply {
	switch {
	case o.sponsor == c.client:
		return refuse(result.NotTransferable, "%s already belongs to %s", o.name, c.client)
	case !authorized:
		return refuse(result.MissingParameter, "a transfer request needs the password of %s", o.name)
	case o.inTransfer():
		return refuse(result.PendingTransfer, "a transfer of %s is already pending", o.name)
	case o.statuses["clientTransferProhibited"] != nil:
		return refuse(result.StatusProhibits, "%s has the status clientTransferProhibited", o.name)
	}
	t := &transfer{object: o, domain: d, status: "pending", gaining: c.client, losing: o.sponsor,
		requested: c.now, acted: c.now.Add(transferWindow)}
	if d != nil {
		var refusal *reply
		if t.expires, refusal = c.extend(d.expires); refusal != nil {
			return refusal
		}
		for _, h := range d.subordinates {
			h.transfer = t
		}
	}
	o.transfer = t
	c.pending = append(c.pending, t)
	c.notify(t.losing, "Transfer requested.", t)
	return &reply{code: result.Pending, data: t.data()}
}

func (c *call) queryTransfer(o *object, authorized bool) *reply {
	t := o.transfer
	if t == nil {
		return refuse(result.NotPendingTransfer, "no transfer of %s was ever requested", o.name)
	}
	if !authorized && c.client != t.gaining && c.client != t.losing {
		return refuse(result.AuthorizationError, "the transfer is between other registrars; give the password of %s", o.name)
	}
	return success(t.data())
}

func (c *call) endTransfer(t *transfer, status string, at time.Time) {
	t.status, t.acted = status, at
	c.pending = slices.DeleteFunc(c.pending, func(other *transfer) bool { return other == t })
	if status != "clientApproved" && status != "serverApproved" {
		t.expires = time.Time{}
		return
	}
	t.object.sponsor, t.object.transferred = t.gaining, at
	if t.domain != nil {
		t.domain.expires = t.expires
		for _, h := range t.domain.subordinates {
			h.sponsor, h.transferred = t.gaining, at
		}
	}
}

// approveOverdueTransfers runs before each command, so the registry needs no timer and follows a test's clock.
func (c *call) approveOverdueTransfers() {
	for len(c.pending) > 0 && !c.now.Before(c.pending[0].acted) {
		t := c.pending[0]
		c.endTransfer(t, "serverApproved", t.acted)
		c.notify(t.gaining, "Transfer approved by the registry.", t)
		c.notify(t.losing, "Transfer approved by the registry.", t)
	}
}
