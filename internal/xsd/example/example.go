// Package example writes a plausible EPP message around an element of a grammar.
package example

import (
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// An Example is an element that a message can be written around.
type Example struct {
	// Name is such as "domain:create". Where namespaces share a prefix, those
	// that lose it go by the end of their URI: "secDNS-1.0:create".
	Name string

	grammar *grammar.Grammar
	element *grammar.Element
}

// All returns EPP's own commands, and each element that stands at the top of a command, of response data or of an extension.
func All(g *grammar.Grammar) []Example {
	var all []Example
	epp := envelope(g)
	command := childNamed(epp, "command")
	for _, e := range []*grammar.Element{childNamed(epp, "hello"), childNamed(command, "login"), childNamed(command, "logout"), childNamed(command, "poll")} {
		if e != nil {
			all = append(all, Example{e.Name, g, e})
		}
	}
	for _, ns := range g.Namespaces() {
		if ns.Element([]byte("epp")) != nil || !isInMessages(ns) {
			continue
		}
		prefix := ns.Prefix
		if g.Prefixed([]byte(prefix)) != ns {
			prefix = strings.TrimSuffix(ns.URI[strings.LastIndexAny(ns.URI, ":/")+1:], ".xsd")
		}
		var parts []*grammar.Element
		for _, t := range ns.Types() {
			parts = append(parts, children(t.Particle)...)
		}
		for _, e := range ns.Elements() {
			if !e.Abstract && e.Head == nil && !slices.Contains(parts, e) {
				all = append(all, Example{prefix + ":" + e.Name, g, e})
			}
		}
	}
	return all
}

// Element returns the element that the example is about.
func (x Example) Element() *grammar.Element { return x.element }

// isInMessages is false for the namespaces that only serve others: signatures, marks and escrow.
func isInMessages(ns *grammar.Namespace) bool {
	name := strings.TrimPrefix(ns.URI, "urn:ietf:params:xml:ns:")
	return ns.URI != "" && !slices.ContainsFunc([]string{"http://www.w3.org/", "mark-", "signedMark-", "e164valex-", "rde"},
		func(start string) bool { return strings.HasPrefix(name, start) })
}

// envelope returns the epp element: a registry's own if one is loaded, else that of RFC 5730.
func envelope(g *grammar.Grammar) (epp *grammar.Element) {
	for _, ns := range g.Namespaces() {
		if e := ns.Element([]byte("epp")); e != nil {
			epp = e
		}
	}
	return epp
}

// XML returns the message, with the element's optional parts if full is set.
// It does not know identity constraints, so the caller should validate it.
func (x Example) XML(full bool) []byte {
	b := builder{grammar: x.grammar, full: full}
	epp := envelope(x.grammar)
	own := func(name string, children ...*node) *node {
		return &node{namespace: epp.Namespace, name: name, children: children}
	}
	id := func(name, text string) *node { return &node{namespace: epp.Namespace, name: name, text: text} }
	e, body := x.element, b.subject(x.element)
	verb := func(object *node) *node {
		n := own(object.name, object)
		if n.name == "transfer" {
			n.attributes = []attribute{{name: "op", value: "request"}}
		}
		return n
	}

	var parts []*node
	switch isResponse := strings.HasSuffix(e.Name, "Data"); {
	case e.Namespace == epp.Namespace && e.Name == "hello":
		return own("epp", body).document()
	case isResponse:
		result := own("result", id("msg", "Command completed successfully"))
		result.attributes = []attribute{{name: "code", value: "1000"}}
		holder := "extension"
		if IsObject(e.Namespace) {
			holder = "resData"
		}
		return own("epp", own("response", result, own(holder, body), own("trID", id("clTRID", "TX-1"), id("svTRID", "SV-1")))).document()
	case e.Namespace == epp.Namespace:
		parts = []*node{body}
	case IsObject(e.Namespace) && IsVerb(e.Name):
		parts = []*node{verb(body)}
	case e.Name == "loginSec":
		parts = []*node{b.required(childNamed(childNamed(epp, "command"), "login")), own("extension", body)}
	default:
		parts = []*node{verb(b.extended(e)), own("extension", body)}
	}
	return own("epp", own("command", append(parts, id("clTRID", "TX-1"))...)).document()
}

// IsVerb reports whether name is that of a command about an object.
func IsVerb(name string) bool {
	return slices.Contains([]string{"check", "create", "delete", "info", "renew", "transfer", "update"}, name)
}

// IsObject tells an object mapping from an extension, which XML Schema cannot express.
// Most objects have a check that is a list of names, and nothing else.
func IsObject(ns *grammar.Namespace) bool {
	if check := ns.Element([]byte("check")); check != nil {
		names := children(check.Type.Particle)
		return len(names) == 1 && (names[0].Name == "name" || names[0].Name == "id")
	}
	return slices.Contains([]string{"keyrelay", "maint", "balance"}, ns.Prefix) || ns.Element([]byte("pollData")) != nil && len(ns.Elements()) == 1
}

// extended returns the command that an extension most likely goes with.
func (b *builder) extended(extension *grammar.Element) *node {
	object, verb := "domain", "create"
	if name := strings.ToLower(extension.Namespace.Prefix + extension.Name); strings.Contains(name, "contact") || strings.Contains(name, "email") {
		object = "contact"
	}
	ns := b.grammar.Prefixed([]byte(object))
	if IsVerb(extension.Name) && ns.Element([]byte(extension.Name)) != nil {
		verb = extension.Name
	}
	command := b.required(ns.Element([]byte(verb)))
	if extension.Namespace.Prefix == "rgp" && verb == "update" { // RFC 3915, section 4.2.5
		command.children = append(command.children, &node{namespace: ns, name: "chg"})
	}
	return command
}
