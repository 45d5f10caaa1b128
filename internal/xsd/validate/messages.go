package validate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/pack"
)

const eppNamespace = `namespace "` + xmlns.EPP + `"`

// maxListed is how many alternatives a message spells out.
const maxListed = 16

func (v *validator) report(offset, code int, format string, args ...any) {
	if len(v.faults) < MaxFaults {
		v.faults = append(v.faults, fault.Fault{Offset: offset, Code: code, Message: fmt.Sprintf(format, args...)})
	}
}

// badValue reports the value of the named attribute, or else the text, of the innermost element.
func (v *validator) badValue(offset, code int, attribute []byte, expected string) {
	subject := v.tag(v.top())
	if attribute != nil {
		subject = "attribute " + v.attribute(attribute) + " of " + subject
	}
	problem := "not valid"
	if code == result.ValueRange {
		problem = "out of range"
	}
	v.report(offset, code, "the value of %s is %s; expected %s", subject, problem, expected)
}

func (v *validator) noSchema(offset, code int, subject string, space namespace) {
	v.report(offset, code, "no schema for %s in %s; %sload one with --xsd (schema.Load), or pass over it with --lax (ValidateLax)",
		subject, v.describe(space), v.packAdvice(space))
}

// packAdvice starts the advice for a namespace without a schema, if a pack holds it.
func (v *validator) packAdvice(space namespace) string {
	uri := string(v.unknownURI(space))
	if space.known != nil {
		uri = space.known.URI
	}
	if name := pack.Of(uri); name != "" {
		return "add it with " + pack.Flag(name) + ", or "
	}
	return ""
}

func fixedValue(text string) string { return "the fixed value " + strconv.Quote(text) }

// inSecret reports whether the innermost element lies inside a secret. What
// looks like markup there may be part of a password that was not escaped.
func (v *validator) inSecret() bool {
	for i := 1; i < len(v.stack)-1; i++ {
		if secret.Names(nil).Has(v.stack[i-1].name, v.stack[i].name) {
			return true
		}
	}
	return false
}

// name shows a name from the innermost element's start tag.
func (v *validator) name(name []byte) string {
	if v.inSecret() && v.top().element == nil && !fault.IsStructure(name) {
		return fault.Hidden
	}
	return fault.Clip(name)
}

// tag shows an open element.
func (v *validator) tag(f *frame) string {
	if v.hides(f) {
		return v.spellElement(fault.Hidden)
	}
	return v.spellElement(fault.Clip(f.name))
}

// hides reports whether the name of an open element may be a piece of a secret.
func (v *validator) hides(f *frame) bool {
	return f.element == nil && v.inSecret() && !fault.IsStructure(f.name)
}

// attribute shows the name of an attribute of the innermost element.
func (v *validator) attribute(name []byte) string { return v.spellAttribute(v.name(name)) }

func (v *validator) describe(space namespace) string {
	const longest = 200
	switch {
	case v.hasURI(space, ""):
		return "no namespace"
	case space.known != nil:
		return fmt.Sprintf("namespace %.*q", longest, space.known.URI)
	case v.inSecret():
		return "namespace " + fault.Hidden
	default:
		return fmt.Sprintf("namespace %.*q", longest, v.unknownURI(space))
	}
}

// expected says what may come next in f.
func (v *validator) expected(f *frame) string {
	names := v.termNames(f, f.content.Expected(f.state))
	if f.content.Accepts(f.state) {
		names = append(names, v.either("the end of ", "nothing more in ")+v.tag(f))
	}
	return alternatives(names)
}

func (v *validator) terms(f *frame, terms []grammar.Term) string {
	return alternatives(v.termNames(f, terms))
}

// termNames names children of f, with its prefix if they share its namespace.
func (v *validator) termNames(f *frame, terms []grammar.Term) []string {
	var names []string
	for _, term := range terms {
		switch e := term.Element; {
		case e == nil:
			names = append(names, wildcardName(term.Wildcard))
		case e.Abstract:
		case e.Namespace == f.space.known && !v.hides(f):
			names = append(names, v.spellElement(fault.Clip(f.name[:f.local])+e.Name))
		default:
			names = append(names, v.spellElement(usualName(e.Namespace, e.Name)))
		}
	}
	return names
}

func (v *validator) elements(elements []*grammar.Element) string {
	terms := make([]grammar.Term, len(elements))
	for i, e := range elements {
		terms[i].Element = e
	}
	return v.terms(v.top(), terms)
}

func (v *validator) substitutes(e *grammar.Element) string { return v.elements(e.Substitutes()) }

func wildcardName(w *grammar.Wildcard) string {
	switch {
	case w.Not && len(w.Namespaces) == 0:
		return "any element"
	case w.Not:
		return "an element of another namespace"
	}
	uris := make([]string, len(w.Namespaces))
	for i, ns := range w.Namespaces {
		uris[i] = strconv.Quote(ns.URI)
	}
	return "an element of namespace " + alternatives(uris)
}

func (v *validator) attributeNames(t *grammar.Type) string {
	if !t.HasAttributes() {
		return "no attributes"
	}
	var names []string
	for _, a := range t.Attributes {
		names = append(names, v.attributeName(a))
	}
	if t.AnyAttribute != nil {
		names = append(names, "one of a namespace that its schema admits")
	}
	return alternatives(names)
}

func (v *validator) attributeName(a *grammar.Attribute) string {
	return v.spellAttribute(usualName(a.Namespace, a.Name))
}

func usualName(ns *grammar.Namespace, local string) string {
	if ns.Prefix == "" {
		return local
	}
	return ns.Prefix + ":" + local
}

// alternatives joins names as "a, b or c".
func alternatives(names []string) string {
	if len(names) > maxListed {
		names = append(names[:maxListed-1], fmt.Sprintf("one of %d more", len(names)-maxListed+1))
	}
	switch last := len(names) - 1; last {
	case -1:
		return "an element that no loaded schema declares"
	case 0:
		return names[0]
	default:
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
}
