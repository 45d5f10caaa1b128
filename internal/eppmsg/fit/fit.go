// Package fit makes commands fit a registry that departs from the RFCs: one with namespaces of its own, with elements
// that the schemas do not allow, or that wants an extension on every command. The gateway and the client share it.
package fit

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// Options describe a registry. The zero value is one that follows the RFCs.
type Options struct {
	Schema         *schema.Set
	Namespace      string // its own name for the envelope
	SkipValidation bool
	Collections    []Collection // beside or in place of the standard ones
	Additions      []Addition

	MaxSize int                 // of a command in JSON
	Warn    func(*schema.Error) // as in convert.Options, for commands in JSON
}

// A Registry prepares commands for one registry. It is safe for concurrent use.
type Registry struct {
	// Schema is that of the options, which also takes the registry's envelope for RFC 5730's, and an undeclared
	// prefix such as domain: for its collection's namespace.
	Schema *schema.Set

	namespace      string
	skipValidation bool
	additions      []addition
	converter      *convert.Converter
}

// New checks the options.
func New(o Options) (*Registry, error) {
	r := &Registry{Schema: cmp.Or(o.Schema, schema.EPP()), namespace: cmp.Or(o.Namespace, eppmsg.Namespace), skipValidation: o.SkipValidation}
	g := (*grammar.Grammar)(r.Schema)
	if g.None() == nil { // the zero Set
		g = (*grammar.Grammar)(schema.EPP())
	}
	prefixes := map[string]string{}
	for _, c := range o.Collections {
		// A further collection must not take a prefix from a schema, or from an earlier collection.
		if prefix := c.Prefix(); c.standard() != nil || g.Prefixed([]byte(prefix)) == nil && prefixes[prefix] == "" {
			prefixes[prefix] = c.Namespace
		}
	}
	r.Schema = (*schema.Set)(g.Aliased(prefixes, map[string]string{r.namespace: eppmsg.Namespace}))

	var err error
	if r.converter, err = convert.New(convert.Options{Schema: r.Schema, MaxSize: o.MaxSize, Warn: o.Warn}); err != nil {
		return nil, err
	}
	for i, a := range o.Additions {
		checked, err := r.newAddition(a, o.Collections)
		if err != nil {
			return nil, fmt.Errorf("added extension %d: %w", i+1, err)
		}
		r.additions = append(r.additions, checked)
	}
	return r, nil
}

// Read parses a command in XML or JSON, and validates it unless that is left to the registry. It returns an invalid
// one too if it can, for its clTRID. Faults have their places in the command as it was given.
func (r *Registry) Read(command []byte, isJSON bool) (m *eppmsg.Message, err error) {
	xml := command
	if isJSON {
		if xml, err = r.converter.AppendXML(make([]byte, 0, 2*len(command)), command); err != nil {
			return nil, err
		}
	}
	if err = r.Validate(xml); err != nil && isJSON {
		err = cmp.Or(r.Validate(command), err)
	}
	m, malformed := eppmsg.Parse(xml)
	switch {
	case err != nil:
		return m, err
	case malformed != nil:
		text, _ := charset.XML(xml, nil, new([]byte))
		return nil, fault.Locate[schema.Error]([]fault.Fault{*malformed}, text, xmlscan.Paths)[0]
	case r.skipValidation && !isSingle(m):
		return m, errors.New("a message must hold one command, about one object")
	}
	return m, nil
}

// isSingle does the part of validation that callers rely on, who judge a message by its first verb and object.
func isSingle(m *eppmsg.Message) bool {
	if len(m.Root.Children) > 1 {
		return false
	}
	for i, e := range m.Body("command").Elements() {
		switch e.Local {
		case "check", "create", "delete", "info", "logout", "poll", "renew", "transfer", "update":
			if i > 0 || len(e.Children) > 1 {
				return false
			}
		case "login":
			if i > 0 {
				return false
			}
		}
	}
	return true
}

// Validate checks a command, unless that is left to the registry. Namespaces without a schema pass.
func (r *Registry) Validate(command []byte) error {
	if r.skipValidation {
		return nil
	}
	return r.Schema.ValidateLax(command)
}

// HasEnvelope reports whether m is an epp message, in the namespace of RFC 5730 or in the registry's.
func (r *Registry) HasEnvelope(m *eppmsg.Message) bool {
	return m.Root.Local == "epp" && (m.Root.Space == eppmsg.Namespace || m.Root.Space == r.namespace)
}
