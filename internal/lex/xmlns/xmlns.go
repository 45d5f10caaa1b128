// Package xmlns tracks prefixes as Namespaces in XML 1.0 defines them.
package xmlns

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Namespace names that XML and EPP fix.
const (
	XML   = "http://www.w3.org/XML/1998/namespace"
	XMLNS = "http://www.w3.org/2000/xmlns/"
	XSI   = "http://www.w3.org/2001/XMLSchema-instance"
	EPP   = "urn:ietf:params:xml:ns:epp-1.0"
)

// Split cuts a name at its first colon. Without one, the prefix is empty.
func Split(name []byte) (prefix, local []byte) {
	if i := bytes.IndexByte(name, ':'); i >= 0 {
		return name[:i], name[i+1:]
	}
	return nil, name
}

// Declared returns the prefix that an attribute of this name declares, which is empty for the default namespace.
func Declared(attribute []byte) (prefix []byte, ok bool) {
	const keyword = "xmlns"
	switch {
	case len(attribute) < len(keyword) || string(attribute[:len(keyword)]) != keyword:
		return nil, false
	case len(attribute) == len(keyword):
		return nil, true
	}
	prefix = attribute[len(keyword)+1:]
	return prefix, attribute[len(keyword)] == ':' && len(prefix) > 0
}

// CheckDeclaration returns why a prefix may not be bound to a namespace name, or "" if it may (section 3).
func CheckDeclaration(prefix, uri []byte) string {
	switch {
	case string(prefix) == "xmlns" || string(uri) == XMLNS:
		return "the prefix xmlns and its namespace cannot be declared"
	case (string(prefix) == "xml") != (string(uri) == XML):
		return "the prefix xml and the namespace " + XML + " can only be bound to each other"
	case len(prefix) > 0 && len(uri) == 0:
		return "a prefix cannot be bound to an empty namespace name"
	}
	return ""
}

// SplitQName is like Split, and reports whether name is one XML name without a colon, or two joined by one.
func SplitQName(name []byte) (prefix, local []byte, ok bool) {
	if at, end := xmlscan.SkipASCIIQName(name, 0); at < end && end == len(name) {
		return name[:max(at-1, 0)], name[at:], true
	}
	prefix, local = Split(name)
	ok = xmlscan.IsName(local) && bytes.IndexByte(local, ':') < 0 && (len(local) == len(name) || xmlscan.IsName(prefix))
	return prefix, local, ok
}

// IsSignedMark reports whether an element of this name holds an XML signature over itself (RFC 7848), whatever its prefix.
func IsSignedMark(name []byte) bool { return HasLocal(name, "signedMark") }

// HasLocal reports whether a name is the given one, with any prefix or none.
func HasLocal(name []byte, local string) bool {
	at := len(name) - len(local)
	return at >= 0 && string(name[at:]) == local && (at == 0 || name[at-1] == ':')
}
