package query

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/xpath"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
)

// A selector evaluates XPath expressions. The tree only picks the elements:
// each is then converted from the message's own bytes, so no value changes.
type selector struct {
	texts   []string
	exprs   []*xpath.Expr
	checker *convert.Converter // of the whole message
	grammar *grammar.Grammar
	options convert.Options

	builder builder
	echoes  secret.Echoes // of the current message, when redacting
	said    fault.Once
	cutter  excerpt.Cutter
	buf     []byte
}

// A match is an element, or else a value as JSON.
type match struct {
	element *element
	value   string
}

func newSelector(texts []string, o convert.Options) (_ *selector, err error) {
	s := &selector{texts: texts, grammar: (*grammar.Grammar)(cmp.Or(o.Schema, schema.EPP())), options: o}
	for _, text := range texts {
		expr, err := xpath.Compile(text)
		if err != nil {
			return nil, fmt.Errorf("--xpath %s: %w", text, err)
		}
		s.exprs = append(s.exprs, expr)
	}
	s.builder = builder{
		tree:           tree{grammar: s.grammar, usual: map[string]string{}, declared: map[string]string{}},
		namespaceNodes: slices.ContainsFunc(s.exprs, (*xpath.Expr).UsesNamespaceAxis),
		redact:         o.Redact, secrets: o.Secrets, echoes: &s.echoes,
	}
	s.checker, err = convert.New(convert.Options{Validate: o.Validate, Lax: o.Lax, Schema: o.Schema, MaxSize: o.MaxSize, Secrets: o.Secrets})
	return s, err
}

// find returns the matches of each expression in turn.
func (s *selector) find(message []byte) (matches []match, err error) {
	if s.buf, err = s.checker.AppendJSON(s.buf[:0], message); err != nil {
		return nil, err
	}
	if s.echoes.Reset(); s.options.Redact {
		xmlscan.FindSecrets(&s.echoes, message, s.options.Secrets)
	}
	t := s.parse(message)
	for i, expr := range s.exprs {
		v, err := expr.Evaluate(t.Document, t.namespace)
		if err != nil {
			return nil, fmt.Errorf("--xpath %s: %w", s.texts[i], err)
		}
		if v.Type != xpath.NodeSet {
			matches = append(matches, match{value: asJSON(v)})
		}
		for i, n := range v.Nodes {
			if t.Kind(n) == xpath.Root { // it stands for its element, which is the next node
				if n++; i+1 < len(v.Nodes) && v.Nodes[i+1] == n {
					continue
				}
			}
			if t.Kind(n) == xpath.Element {
				matches = append(matches, match{element: t.elements[n]})
			} else {
				matches = append(matches, match{value: jsonedit.Quote(t.Text(n))})
			}
		}
	}
	return matches, nil
}

func asJSON(v xpath.Value) string {
	switch {
	case v.Type == xpath.String:
		return jsonedit.Quote(v.String)
	case v.Type == xpath.Boolean:
		return strconv.FormatBool(v.Boolean)
	case math.IsNaN(v.Number) || math.IsInf(v.Number, 0):
		return "null"
	case v.Number == 0:
		return "0" // also for -0
	}
	return strconv.FormatFloat(v.Number, 'f', -1, 64)
}
