package jsonschema

import (
	"fmt"
	"slices"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// ExportRoot returns, as indented JSON, the [Types] of one element and of the message around it.
// The name is that of an example, or "greeting".
func ExportRoot(g *grammar.Grammar, name string) ([]byte, error) {
	t := NewTypes(g, "#/$defs/")
	if name == "greeting" {
		return t.rootDocument(name, t.Response(Message{Verb: "hello"}))
	}
	all := example.All(g)
	i := slices.IndexFunc(all, func(x example.Example) bool { return x.Name == name })
	if i < 0 {
		return nil, noSuchRoot(all, name)
	}
	e := all[i].Element()
	if !e.Global {
		return t.rootDocument(name, t.Command(Message{Verb: e.Name}))
	}
	s, body := t.requests, "command"
	if isData(e) {
		s, body = t.replies, "response"
	}
	alone := member{elementKey(e), s.element(e, t.epp)}
	m := Message{Verb: e.Name, Object: e.Namespace.URI}
	switch isObject := slices.Contains(t.objects, e); {
	case isObject && isData(e):
		return t.rootDocument(name, t.responseWith(e, m), alone)
	case isObject && example.IsVerb(e.Name):
		return t.rootDocument(name, t.Command(m), alone)
	}
	extended := open(members{{"extension", open(members{alone}, alone.key)}}, "extension")
	return t.rootDocument(name, t.define(subject{role: "Message"}, "", func() *node { return s.envelope(members{{body, extended}}) }).Ref, alone)
}

// rootDocument moves the message that ref names from the definitions to the top.
func (t *Types) rootDocument(name, ref string, others ...member) ([]byte, error) {
	i := slices.IndexFunc(t.defs, func(def member) bool { return t.base+def.key == ref })
	roots := append(t.defs[i].schema.Properties, others...)
	t.defs = slices.Delete(t.defs, i, i+1)
	return t.document("EPP "+name, "An EPP message with "+name+".", roots)
}

func noSuchRoot(all []example.Example, name string) error {
	names := []string{"greeting"}
	for _, x := range all {
		names = append(names, x.Name)
	}
	if near := fault.Nearest(name, names); near != "" {
		return fmt.Errorf("no command or response has the element %q; did you mean %s?", name, near)
	}
	return fmt.Errorf("no command or response has the element %q; 'epp2json example' lists the names, and --with and --xsd add more", name)
}
