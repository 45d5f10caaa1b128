package xpath

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Type is one of XPath's four.
type Type uint8

const (
	NodeSet Type = iota
	String
	Number
	Boolean
)

func (t Type) String() string {
	return [...]string{"a node-set", "a string", "a number", "a boolean"}[t]
}

// A Value has the one field that its type names.
type Value struct {
	Type    Type
	Boolean bool
	Number  float64
	String  string
	Nodes   []Node // in document order, except from reverse(); shared, so never changed in place
}

func nodeSet(nodes []Node) Value { return Value{Type: NodeSet, Nodes: nodes} }
func text(s string) Value        { return Value{Type: String, String: s} }
func number(f float64) Value     { return Value{Type: Number, Number: f} }
func boolean(b bool) Value       { return Value{Type: Boolean, Boolean: b} }

func (v Value) inOrder() []Node {
	if len(v.Nodes) > 1 && v.Nodes[0] > v.Nodes[1] {
		return reversed(v.Nodes)
	}
	return v.Nodes
}

func reversed(nodes []Node) []Node {
	nodes = slices.Clone(nodes)
	slices.Reverse(nodes)
	return nodes
}

// as converts a value as string(), number() and boolean() do.
func (d *Document) as(t Type, v Value) Value {
	switch t {
	case String:
		return text(d.toString(v))
	case Number:
		return number(d.toNumber(v))
	case Boolean:
		return boolean(v.isTrue())
	}
	return v
}

func (v Value) isTrue() bool {
	return v.Boolean || len(v.Nodes) > 0 || v.String != "" || v.Number != 0 && !math.IsNaN(v.Number)
}

func (d *Document) toString(v Value) string {
	switch {
	case v.Type == Number:
		return formatNumber(v.Number)
	case v.Type == Boolean:
		return strconv.FormatBool(v.Boolean)
	case len(v.Nodes) > 0:
		return d.Text(v.Nodes[0])
	}
	return v.String
}

func (d *Document) toNumber(v Value) float64 {
	switch {
	case v.Type == NodeSet || v.Type == String:
		return parseNumber(d.toString(v))
	case v.Boolean:
		return 1
	}
	return v.Number
}

func formatNumber(f float64) string {
	switch {
	case f == 0:
		return "0" // also for -0
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}

const spaces = " \t\r\n"

func isSpace(r rune) bool { return strings.ContainsRune(spaces, r) }

func parseNumber(s string) float64 {
	s = strings.Trim(s, spaces)
	if unsigned := strings.TrimPrefix(s, "-"); unsigned == "" || numberLength(unsigned) < len(unsigned) {
		return math.NaN()
	}
	f, _ := strconv.ParseFloat(s, 64) // what is out of range is infinite
	return f
}

// numberLength measures the number at the start of s. As in libxml2, it may have an exponent.
func numberLength(s string) int {
	skipDigits := func(i int) int { return len(s) - len(strings.TrimLeft(s[i:], "0123456789")) }
	end := skipDigits(0)
	if strings.HasPrefix(s[end:], ".") {
		if end = skipDigits(end + 1); end == 1 {
			return 0
		}
	}
	if digits := end + 1; end > 0 && digits < len(s) && s[end]|0x20 == 'e' {
		if s[digits] == '+' || s[digits] == '-' {
			digits++
		}
		if after := skipDigits(digits); after > digits {
			return after
		}
	}
	return end
}
