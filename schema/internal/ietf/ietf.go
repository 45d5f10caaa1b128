// Package ietf declares the namespaces that the EPP RFCs define, a file for
// each RFC.
package ietf

import (
	"slices"
	"sync"

	"github.com/epp2json/epp2json/internal/xsd/decl"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema/internal/notation"
)

const urn = "urn:ietf:params:xml:ns:"

// EPP is the URI of the protocol's own namespace.
const EPP = urn + "epp-1.0"

// A namespace is one built-in schema.
type namespace struct {
	prefix, uri string
	declare     func(*notation.Schema)
}

// namespaces lists what is built in. Of two with one prefix, the later gets it.
var namespaces = []namespace{
	{"epp", EPP, epp},
	{"eppcom", urn + "eppcom-1.0", eppcom},
	{"domain", urn + "domain-1.0", domain},
	{"host", urn + "host-1.0", host},
	{"contact", urn + "contact-1.0", contact},
	{"ds", "http://www.w3.org/2000/09/xmldsig#", xmldsig},
	{"rgp", urn + "rgp-1.0", rgp},
	{"e164", urn + "e164epp-1.0", e164},
	{"secDNS", urn + "secDNS-1.0", secDNS10},
	{"e164val", urn + "e164val-1.0", e164val},
	{"e164valex", urn + "e164valex-1.1", e164valex},
	{"secDNS", urn + "secDNS-1.1", secDNS11},
	{"mark", urn + "mark-1.0", mark},
	{"smd", urn + "signedMark-1.0", signedMark},
	{"keyrelay", urn + "keyrelay-1.0", keyrelay},
	{"launch", urn + "launch-1.0", launch},
	{"allocationToken", urn + "allocationToken-1.0", allocationToken},
	{"org", urn + "epp:org-1.0", org},
	{"orgext", urn + "epp:orgext-1.0", orgext},
	{"changePoll", urn + "changePoll-1.0", changePoll},
	{"fee", urn + "epp:fee-1.0", fee},
	{"loginSec", urn + "epp:loginSec-1.0", loginSec},
	{"b-dn", urn + "epp:b-dn", bundling},
	{"maint", urn + "epp:maintenance-1.0", maintenance},
	{"ttl", urn + "epp:ttl-1.0", ttl},
	{"addlEmail", urn + "epp:addlEmail-1.0", addlEmail},
}

// Sources returns the built-in namespaces. None is declared before it is asked for.
func Sources() []decl.Source {
	sources := make([]decl.Source, len(namespaces))
	for i, ns := range namespaces {
		sources[i] = notation.Source(ns.prefix, ns.uri, ns.declare, URI)
	}
	return sources
}

// URI returns the built-in namespace that has a prefix, or "".
func URI(prefix string) string {
	for _, ns := range slices.Backward(namespaces) {
		if ns.prefix == prefix {
			return ns.uri
		}
	}
	return ""
}

var shared struct {
	once    sync.Once
	grammar *grammar.Grammar
}

// Grammar returns the one grammar of the built-in namespaces.
func Grammar() *grammar.Grammar {
	shared.once.Do(func() { shared.grammar = grammar.New(Sources()) })
	return shared.grammar
}
