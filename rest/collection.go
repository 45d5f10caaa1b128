package rest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/idna"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// describe returns the table of a draft.
func (d Draft) describe() (*route.Draft, error) {
	switch d {
	case RPP05:
		return route.RPP05(), nil
	case RPP01:
		return route.RPP01(), nil
	case REPP:
		return route.REPP(), nil
	}
	return nil, fmt.Errorf("rest: unknown draft %d", int(d))
}

// A collection is a Collection that has been checked.
type collection struct {
	compose.Mapping
	name        string
	domainNames bool
	lacks       []string // the commands that its mapping does not define
}

type collections []*collection

func newCollections(d *route.Draft, added []Collection) (collections, error) {
	var all collections
	for _, c := range fit.Standard() {
		lacks := map[string][]string{"hosts": {"renew", "transfer"}, "contacts": {"renew"}}[c.Name]
		all = append(all, &collection{mappingOf(c), collectionName(d, c.Name), c.DomainNames, lacks})
	}
	for i, c := range added {
		name := collectionName(d, c.Name)
		switch {
		case !fit.IsName(name) || name == "messages" || name == "extension" || name == "extensions":
			return nil, fmt.Errorf("rest: a collection cannot be called %q", name)
		case c.Namespace == "" || !compose.IsText(c.Namespace) || !fit.IsName(c.Key):
			return nil, fmt.Errorf("rest: collection %q needs a Namespace, and a Key without prefix", name)
		case slices.ContainsFunc(added[:i], func(o Collection) bool { return collectionName(d, o.Name) == name }):
			return nil, fmt.Errorf("rest: collection %q is given twice", name)
		}
		target := all.named(name)
		if target == nil {
			target = &collection{name: name}
			all = append(all, target)
		}
		target.Mapping, target.domainNames = mappingOf(fit.Collection(c)), c.DomainNames || target.domainNames
	}
	for _, c := range all {
		if first := all.in(c.Namespace); first != c {
			return nil, fmt.Errorf("rest: collections %q and %q have the same namespace", first.name, c.name)
		}
	}
	return all, nil
}

func mappingOf(c fit.Collection) compose.Mapping {
	return compose.Mapping{Namespace: c.Namespace, Prefix: c.Prefix(), Key: c.Key, PlainAuthInfo: c.PlainAuthInfo}
}

// collectionName lets options call contacts by either name, in every draft.
func collectionName(d *route.Draft, name string) string {
	if name == "contacts" || name == "entities" {
		return d.Contacts
	}
	return name
}

func (all collections) named(name string) *collection {
	return find(all, func(c *collection) bool { return c.name == name })
}

func (all collections) in(namespace string) *collection {
	return find(all, func(c *collection) bool { return c.Namespace == namespace })
}

func (all collections) has(name string) bool { return all.named(name) != nil }

func find[T any](list []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(list, match); i >= 0 {
		return list[i]
	}
	return nil
}

func (c *collection) defines(verb string) bool { return !slices.Contains(c.lacks, verb) }

// identifier returns an id from a URL as the registry knows it.
func (c *collection) identifier(id string) (string, error) {
	if !c.domainNames {
		return id, nil
	}
	return aLabels(id)
}

// aLabels leaves a name in ASCII alone: what it allows is the registry's business.
func aLabels(name string) (string, error) {
	if !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return name, nil
	}
	return idna.Lookup.ToASCII(name)
}

// same reports whether two ids name one object.
func (c *collection) same(a, b string) bool {
	if !c.domainNames {
		return a == b
	}
	a, errA := aLabels(a)
	b, errB := aLabels(b)
	return errA == nil && errB == nil && strings.EqualFold(a, b)
}

// ids returns the identifiers in an element such as domain:check.
func (c *collection) ids(object *eppmsg.Element) (ids []string) {
	if object != nil && object.Space == c.Namespace {
		for key := range object.All(c.Key) {
			ids = append(ids, key.Token())
		}
	}
	return ids
}
