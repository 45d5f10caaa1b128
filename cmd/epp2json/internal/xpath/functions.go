package xpath

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// functions returns those of section 4 of XPath 1.0, in its order, and then those of XPath 2.0.
func functions() []function {
	converted := func(_ context, a []Value) Value { return a[0] }
	return []function{
		{"last", "", Number, needsSize, func(c context, _ []Value) Value { return number(float64(c.size)) }},
		{"position", "", Number, needsPosition, func(c context, _ []Value) Value { return number(float64(c.position)) }},
		{"count", "N", Number, 0, func(_ context, a []Value) Value { return number(float64(len(a[0].Nodes))) }},
		{"id", "a", NodeSet, 0, id},
		{"local-name", "N.", String, 0, ofName(func(n Name) string { return n.Local })},
		{"namespace-uri", "N.", String, 0, ofName(func(n Name) string { return n.URI })},
		{"name", "N.", String, 0, ofName(Name.String)},

		{"string", "s.", String, 0, converted},
		{"concat", "ss+", String, 0, concat},
		{"starts-with", "ss", Boolean, 0, ofStrings(strings.HasPrefix)},
		{"contains", "ss", Boolean, 0, ofStrings(strings.Contains)},
		{"substring-before", "ss", String, 0, substringBefore},
		{"substring-after", "ss", String, 0, substringAfter},
		{"substring", "snn?", String, 0, substring},
		{"string-length", "s.", Number, 0, func(_ context, a []Value) Value { return number(float64(utf8.RuneCountInString(a[0].String))) }},
		{"normalize-space", "s.", String, 0, normalizeSpace},
		{"translate", "sss", String, 0, translate},

		{"boolean", "b", Boolean, 0, converted},
		{"not", "b", Boolean, 0, func(_ context, a []Value) Value { return boolean(!a[0].Boolean) }},
		{"true", "", Boolean, 0, func(context, []Value) Value { return boolean(true) }},
		{"false", "", Boolean, 0, func(context, []Value) Value { return boolean(false) }},
		{"lang", "s", Boolean, needsNode, lang},

		{"number", "n.", Number, 0, converted},
		{"sum", "N", Number, 0, sum},
		{"floor", "n", Number, 0, ofNumber(math.Floor)},
		{"ceiling", "n", Number, 0, ofNumber(math.Ceil)},
		{"round", "n", Number, 0, ofNumber(round)},

		{"ends-with", "ss", Boolean, 0, ofStrings(strings.HasSuffix)},
		{"lower-case", "s", String, 0, func(_ context, a []Value) Value { return text(strings.ToLower(a[0].String)) }},
		{"matches", "sr", Boolean, 0, func(c context, a []Value) Value { return boolean(c.pattern.MatchString(a[0].String)) }},
		{"replace", "srs", String, 0, replace},
		{"reverse", "N", NodeSet, 0, func(_ context, a []Value) Value { return nodeSet(reversed(a[0].Nodes)) }},
		{"string-join", "as", String, 0, func(c context, a []Value) Value { return text(strings.Join(c.texts(a[0]), a[1].String)) }},
	}
}

func ofName(part func(Name) string) func(context, []Value) Value {
	return func(c context, a []Value) Value {
		if len(a[0].Nodes) == 0 {
			return text("")
		}
		return text(part(c.nodes[a[0].Nodes[0]].Name))
	}
}

func ofStrings(f func(a, b string) bool) func(context, []Value) Value {
	return func(_ context, a []Value) Value { return boolean(f(a[0].String, a[1].String)) }
}

func ofNumber(f func(float64) float64) func(context, []Value) Value {
	return func(_ context, a []Value) Value { return number(f(a[0].Number)) }
}

// texts returns the string-value of each node, or else the value as one string.
func (e *evaluation) texts(v Value) (texts []string) {
	if v.Type != NodeSet {
		return []string{e.toString(v)}
	}
	e.work += len(v.Nodes)
	for _, n := range v.Nodes {
		texts = append(texts, e.Text(n))
	}
	return texts
}

// xmlAttribute returns the likes of a node's xml:lang.
func (d *Document) xmlAttribute(n Node, local string) (value string, ok bool) {
	for _, a := range d.nodes[n+1 : d.nodes[n].content] {
		if a.Local == local && a.URI == xmlns.XML {
			return a.value, true
		}
	}
	return "", false
}

// id finds elements by xml:id, which is the only ID of a document without a DTD.
func id(c context, a []Value) Value {
	wanted := strings.FieldsFunc(strings.Join(c.texts(a[0]), " "), isSpace)
	var nodes []Node
	for n := range c.nodes[root].end {
		if value, ok := c.xmlAttribute(n, "id"); ok && slices.Contains(wanted, value) {
			nodes = append(nodes, n)
		}
	}
	return nodeSet(nodes)
}

func lang(c context, a []Value) Value {
	for n := c.node; n != root; n = c.nodes[n].parent {
		if value, ok := c.xmlAttribute(n, "lang"); ok {
			return boolean(strings.HasPrefix(strings.ToLower(value)+"-", strings.ToLower(a[0].String)+"-"))
		}
	}
	return boolean(false)
}

func concat(_ context, a []Value) Value {
	var b strings.Builder
	for _, v := range a {
		b.WriteString(v.String)
	}
	return text(b.String())
}

func substringBefore(_ context, a []Value) Value {
	return text(a[0].String[:max(0, strings.Index(a[0].String, a[1].String))])
}

func substringAfter(_ context, a []Value) Value {
	_, after, _ := strings.Cut(a[0].String, a[1].String)
	return text(after)
}

func substring(_ context, a []Value) Value {
	first, end := round(a[1].Number), math.Inf(1)
	if len(a) > 2 {
		end = first + round(a[2].Number)
	}
	var position float64
	return text(strings.Map(func(r rune) rune {
		if position++; position >= first && position < end {
			return r
		}
		return -1
	}, a[0].String))
}

func normalizeSpace(_ context, a []Value) Value {
	return text(strings.Join(strings.FieldsFunc(a[0].String, isSpace), " "))
}

func translate(_ context, a []Value) Value {
	from, to := []rune(a[1].String), []rune(a[2].String)
	return text(strings.Map(func(r rune) rune {
		switch i := slices.Index(from, r); {
		case i < 0:
			return r
		case i < len(to):
			return to[i]
		}
		return -1
	}, a[0].String))
}

func sum(c context, a []Value) Value {
	var total float64
	for _, s := range c.texts(a[0]) {
		total += parseNumber(s)
	}
	return number(total)
}

// round takes halves upwards.
func round(f float64) float64 {
	rounded := math.Floor(f)
	if f-rounded >= 0.5 {
		rounded++
	}
	return math.Copysign(rounded, f)
}

func replace(c context, a []Value) Value {
	template := a[2].String
	for group := c.pattern.NumSubexp(); group >= 0; group-- { // Go would take $1a for a group named 1a
		template = strings.ReplaceAll(template, "$"+strconv.Itoa(group), "${"+strconv.Itoa(group)+"}")
	}
	return text(c.pattern.ReplaceAllString(a[0].String, template))
}
