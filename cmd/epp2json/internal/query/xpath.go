package query

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/antchfx/xmlquery"
	"github.com/antchfx/xpath"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
)

// A selector evaluates an XPath expression. The tree only picks the elements:
// each is then converted from the message's own bytes, so no value changes.
type selector struct {
	text     string
	prefixes []string           // all that the expression may use
	checker  *convert.Converter // of the whole message
	names    namespaces
	options  convert.Options

	expr     *xpath.Expr
	bindings map[string]string // with which expr was compiled
	cutter   excerpt.Cutter
	buf      []byte
}

// A match is an element, or else a value as JSON.
type match struct {
	offset  int
	element *element
	value   string
}

func newSelector(text string, o convert.Options) (*selector, error) {
	s := &selector{text: text, prefixes: prefixesIn(text), names: namespaces{o.Schema}, options: o}
	// The library finds some faults only while it evaluates.
	if _, err := s.evaluate(s.parse([]byte("<a/>"))); err != nil {
		return nil, err
	}
	// It ignores what follows a complete expression, but not inside parentheses.
	_, err := xpath.Compile("(" + text + ")")
	if err != nil {
		return nil, fmt.Errorf("--xpath %s: something follows the end of the expression", text)
	}
	s.checker, err = convert.New(convert.Options{Validate: o.Validate, Lax: o.Lax, Schema: o.Schema, MaxSize: o.MaxSize})
	return s, err
}

// prefixesIn returns each word of an expression that comes before a colon.
// Axes and parts of strings are among them, which does no harm.
func prefixesIn(expr string) (prefixes []string) {
	parts := strings.Split(expr, ":")
	for _, part := range parts[:len(parts)-1] {
		prefixes = append(prefixes, lastName(part))
	}
	return prefixes
}

func lastName(text string) string {
	head := strings.TrimRightFunc(text, func(r rune) bool {
		return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("._-", r)
	})
	return strings.TrimLeft(text[len(head):], ".-0123456789")
}

// expandWildcards turns each prefix:*, which the library never matches, into a predicate.
func expandWildcards(expr string, bindings map[string]string) string {
	var out string
	var quote byte
	for i := 0; i < len(expr); i++ {
		switch c := expr[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case strings.HasPrefix(expr[i:], ":*") && lastName(out) != "":
			prefix := lastName(out)
			literal := `"` + strings.ReplaceAll(bindings[prefix], `"`, `",'"',"`) + `"`
			out = out[:len(out)-len(prefix)] + "*[namespace-uri()=concat(" + literal + `,"")]`
			i++
			continue
		}
		out += expr[i : i+1]
	}
	return out
}

func (s *selector) find(message []byte) (_ []match, err error) {
	if s.buf, err = s.checker.AppendJSON(s.buf[:0], message); err != nil {
		return nil, err
	}
	return s.evaluate(s.parse(message))
}

// compile binds the expression's prefixes for one message: a usual prefix to
// its namespace, and any other as the message does.
func (s *selector) compile(t *tree) (err error) {
	bindings := make(map[string]string, len(s.prefixes))
	for _, prefix := range s.prefixes {
		bindings[prefix] = cmp.Or(t.usual[prefix], s.names.uri(prefix), t.declared[prefix], undeclared(prefix))
	}
	if s.expr == nil || !maps.Equal(bindings, s.bindings) {
		s.expr, err = xpath.CompileWithNS(expandWildcards(s.text, bindings), bindings)
		s.bindings = bindings
	}
	return err
}

func (s *selector) evaluate(t *tree) (matches []match, err error) {
	defer func() {
		if problem := recover(); problem != nil { // how the library reports a bad argument
			err = fmt.Errorf("%v", problem)
		}
		if err != nil {
			s.expr, err = nil, fmt.Errorf("--xpath %s: %w", s.text, err)
		}
	}()
	if err := s.compile(t); err != nil {
		return nil, err
	}
	switch v := s.expr.Evaluate(navigator{xmlquery.CreateXPathNavigator(t.root)}).(type) {
	case *xpath.NodeIterator:
		return t.matches(v), nil
	case string:
		return []match{{value: quote(v)}}, nil
	case bool:
		return []match{{value: strconv.FormatBool(v)}}, nil
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return []match{{value: "null"}}, nil
		}
		return []match{{value: strconv.FormatFloat(v, 'f', -1, 64)}}, nil
	case int:
		return []match{{value: strconv.Itoa(v)}}, nil
	}
	return nil, nil
}

// A navigator gives the document node its text, which xmlquery takes to be empty.
type navigator struct{ *xmlquery.NodeNavigator }

func (n navigator) Value() string {
	if n.NodeType() == xpath.RootNode {
		return n.Current().InnerText()
	}
	return n.NodeNavigator.Value()
}

func (n navigator) Copy() xpath.NodeNavigator {
	return navigator{n.NodeNavigator.Copy().(*xmlquery.NodeNavigator)}
}

func (n navigator) MoveTo(other xpath.NodeNavigator) bool {
	return n.NodeNavigator.MoveTo(other.(navigator).NodeNavigator)
}

// matches returns each node once, in document order.
func (t *tree) matches(nodes *xpath.NodeIterator) (matches []match) {
	for nodes.MoveNext() {
		at := nodes.Current().(navigator)
		node := at.Current()
		if node == t.root {
			node = node.FirstChild
		}
		switch e := t.elements[node]; {
		case at.NodeType() == xpath.AttributeNode:
			i := slices.IndexFunc(node.Attr, func(a xmlquery.Attr) bool {
				return a.Name.Local == at.LocalName() && a.Name.Space == at.Prefix()
			})
			matches = append(matches, match{offset: e.start + 1 + i, value: quote(at.Value())})
		case e != nil:
			matches = append(matches, match{offset: e.start, element: e})
		default:
			matches = append(matches, match{offset: t.texts[node], value: quote(node.Data)})
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.offset - b.offset })
	return slices.CompactFunc(matches, func(a, b match) bool { return a.offset == b.offset })
}

func quote(text string) string {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}
