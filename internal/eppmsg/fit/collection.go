package fit

import (
	"slices"
	"strings"
)

// A Collection is a kind of object. A rest.Collection converts to one, and documents the fields.
type Collection struct {
	Name, Namespace, Key       string
	DomainNames, PlainAuthInfo bool
}

// Standard returns domains, hosts and contacts, as RFC 5731 to 5733 define them.
func Standard() []Collection {
	return []Collection{
		{Name: "domains", Namespace: "urn:ietf:params:xml:ns:domain-1.0", Key: "name", DomainNames: true},
		{Name: "hosts", Namespace: "urn:ietf:params:xml:ns:host-1.0", Key: "name", DomainNames: true},
		{Name: "contacts", Namespace: "urn:ietf:params:xml:ns:contact-1.0", Key: "id"},
	}
}

// named returns the first collection of a name, or nil. Contacts are also called entities.
func named(all []Collection, name string) *Collection {
	isContacts := func(name string) bool { return name == "contacts" || name == "entities" }
	if i := slices.IndexFunc(all, func(c Collection) bool { return c.Name == name || isContacts(c.Name) && isContacts(name) }); i >= 0 {
		return &all[i]
	}
	return nil
}

// standard returns the collection that c replaces, or nil.
func (c Collection) standard() *Collection { return named(Standard(), c.Name) }

// Prefix returns the prefix of the collection's elements: the usual one, or else one made from its namespace.
func (c Collection) Prefix() string {
	if standard := c.standard(); standard != nil {
		c = *standard
	}
	if stem, _ := SplitVersion(c.Namespace); IsName(LastPart(stem)) {
		return LastPart(stem)
	}
	return "obj"
}

// IsName reports whether s can be both a path segment and a name in XML.
func IsName(s string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return s != "" && strings.Contains(letters, s[:1]) && strings.Trim(s, letters+"0123456789-_.") == ""
}

// SplitVersion splits a namespace such as urn:...:secDNS-1.1 before its version.
func SplitVersion(namespace string) (stem, version string) {
	namespace = strings.TrimSuffix(namespace, ".xsd")
	i := strings.LastIndexAny(namespace, "-/:")
	if version = namespace[i+1:]; i < 0 || version == "" || strings.Trim(version, "0123456789.") != "" {
		return namespace, ""
	}
	return namespace[:i], version
}

// LastPart returns what follows the last slash or colon of a URI.
func LastPart(uri string) string { return uri[strings.LastIndexAny(uri, "/:")+1:] }
