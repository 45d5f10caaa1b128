package resttest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// An object is what domains, hosts and contacts have in common.
type object struct {
	name     string // or a contact's id
	roid     string
	password string
	statuses map[string]*element // those that the sponsor has set, by value

	sponsor, creator, updater     string
	created, updated, transferred time.Time

	linked   int       // how often domains name the object
	transfer *transfer // the latest
}

func (c *call) newObject(class, name string) object {
	return object{
		name:     name,
		roid:     fmt.Sprintf("%s%d-SANDBOX", class, c.nextSerial()),
		statuses: map[string]*element{},
		sponsor:  c.client,
		creator:  c.client,
		created:  c.now,
	}
}

func (o *object) inTransfer() bool { return o.transfer != nil && o.transfer.status == "pending" }

// statusElements lists the sponsor's statuses and those that follow from the object's state.
func (o *object) statusElements(derived ...string) []*element {
	var list []*element
	for _, value := range slices.Sorted(maps.Keys(o.statuses)) {
		list = append(list, o.statuses[value])
	}
	if o.linked > 0 {
		derived = append(derived, "linked")
	}
	if o.inTransfer() {
		derived = append(derived, "pendingTransfer")
	}
	// ok goes with no other status but linked.
	if len(list) == 0 && (len(derived) == 0 || slices.Equal(derived, []string{"linked"})) {
		derived = append([]string{"ok"}, derived...)
	}
	for _, value := range derived {
		list = append(list, parent("status").with("s", value))
	}
	return list
}

// history returns the elements from crID to upDate.
func (o *object) history() []*element {
	return []*element{leaf("crID", o.creator), date("crDate", o.created), leaf("upID", o.updater), date("upDate", o.updated)}
}

func (o *object) authInfo() *element {
	if o.password == "" {
		return nil
	}
	return parent("authInfo", leaf("pw", o.password))
}

// mayChange refuses a transform by anyone but the sponsor, during a transfer, or under the status that prohibits it.
func (c *call) mayChange(o *object, prohibited string) *reply {
	switch {
	case o.sponsor != c.client:
		return refuse(result.AuthorizationError, "%s belongs to another registrar", o.name)
	case o.inTransfer():
		return refuse(result.StatusProhibits, "%s has the status pendingTransfer", o.name)
	case o.statuses[prohibited] != nil:
		return refuse(result.StatusProhibits, "%s has the status %s", o.name, prohibited)
	}
	return nil
}

func (c *call) mayDelete(o *object) *reply {
	refusal := c.mayChange(o, "clientDeleteProhibited")
	if refusal == nil && o.linked > 0 {
		return refuse(result.AssociationProhibits, "a domain uses %s", o.name)
	}
	return refusal
}

// beginUpdate makes the checks that all updates share. It returns the object as the update leaves it,
// for the caller to store once nothing else can fail.
func (c *call) beginUpdate(o *object) (next object, refusal *reply) {
	add, rem := c.body.child("add"), c.body.child("rem")
	lock := "clientUpdateProhibited"
	if slices.ContainsFunc(rem.all("status"), func(e *element) bool { return e.attr("s") == lock }) {
		lock = ""
	}
	if refusal := c.mayChange(o, lock); refusal != nil {
		return next, refusal
	}
	if add == nil && rem == nil && c.body.child("chg") == nil && c.extension == nil {
		return next, refuse(result.MissingParameter, "an update needs add, rem or chg")
	}
	for _, e := range slices.Concat(rem.all("status"), add.all("status")) {
		if !strings.HasPrefix(e.attr("s"), "client") {
			return next, refuse(result.ValuePolicy, "only the registry sets and removes the status %s", e.attr("s"))
		}
	}
	next = *o
	next.updater, next.updated = c.client, c.now
	next.statuses = maps.Clone(o.statuses)
	for _, e := range rem.all("status") {
		if next.statuses[e.attr("s")] == nil {
			return next, refuse(result.ValuePolicy, "%s does not have the status %s", o.name, e.attr("s"))
		}
		delete(next.statuses, e.attr("s"))
	}
	for _, e := range add.all("status") {
		if next.statuses[e.attr("s")] != nil {
			return next, refuse(result.ValuePolicy, "%s already has the status %s", o.name, e.attr("s"))
		}
		next.statuses[e.attr("s")] = copyOf(e)
	}
	if authInfo := c.body.child("chg").child("authInfo"); authInfo != nil {
		next.password, refusal = newPassword(authInfo)
	}
	return next, refusal
}

// newPassword reads the authInfo of a create or an update. An empty one unsets the password (RFC 9154).
func newPassword(authInfo *element) (string, *reply) {
	if authInfo.child("ext") != nil {
		return "", refuse(result.UnimplementedOption, "authInfo must be a pw")
	}
	return authInfo.child("pw").line(), nil
}

// checkPassword reports whether the command gives a password, and refuses a wrong one.
// With a roid, it is the password of that associated object.
func (c *call) checkPassword(o *object, associated ...*object) (given bool, refusal *reply) {
	authInfo := c.body.child("authInfo")
	if authInfo == nil {
		return false, nil
	}
	pw := authInfo.child("pw")
	roid := cmp.Or(pw.attr("roid"), o.roid)
	for _, owner := range append(associated, o) {
		if owner.roid == roid && samePassword(pw.line(), owner.password) {
			return true, nil
		}
	}
	return false, refuse(result.InvalidAuthInfo, "the password does not match %s", o.name)
}

// edit returns list without rem and with add, and leaves list as it is.
func edit[T comparable](list, rem, add []T) ([]T, *reply) {
	list = slices.Clone(list)
	for _, v := range rem {
		i := slices.Index(list, v)
		if i < 0 {
			return nil, refuse(result.ValuePolicy, "%v is not listed", v)
		}
		list = slices.Delete(list, i, i+1)
	}
	for _, v := range add {
		if slices.Contains(list, v) {
			return nil, refuse(result.ValuePolicy, "%v is already listed", v)
		}
		list = append(list, v)
	}
	return list, nil
}

// dnsName returns the name in e in lower case.
func dnsName(e *element) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, e.token())
}

// isHostName reports whether a lower-case name has two or more labels that follow RFC 1123.
func isHostName(name string) bool {
	for label := range strings.SplitSeq(name, ".") {
		if label == "" || len(label) > 63 || label != strings.Trim(label, "-") ||
			strings.Trim(label, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
			return false
		}
	}
	return len(name) <= 253 && strings.Contains(name, ".")
}

func badName(name string) *reply {
	return refuse(result.ValueSyntax, "%s is not a name of two or more labels of letters, digits and hyphens", name)
}

func missing(kind, name string) *reply {
	return refuse(result.ObjectDoesNotExist, "there is no %s %s", kind, name)
}
