package jsonschema

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// maxRepeat is the largest count in a pattern that Go's regexp package takes.
const maxRepeat = 1000

// simpleSchema describes the normalized values of t. They are all strings: the
// stable form keeps 007 and 1.50 as they were written.
func simpleSchema(t *datatype.Type) *node {
	d := t.Describe()
	if d.Enumeration != nil {
		if n := valuesSchema(t, d.Enumeration); n != nil {
			return n
		}
	}
	n := ofType("string")
	n.Description = describe(d)
	patterns := t.Patterns()
	switch d.Kind {
	case datatype.Any, datatype.String, datatype.AnyURI:
		n.setLength(d.MinLength, d.MaxLength, 1)
	case datatype.HexBinary:
		n.setLength(d.MinLength, d.MaxLength, 2)
	case datatype.Base64Binary:
		n.MinLength = (d.MinLength + 2) / 3 * 4 // spaces may come on top, so there is no maximum
	case datatype.Boolean:
		n.Enum = []string{"true", "false", "1", "0"}
	case datatype.ListOf:
		patterns = append(patterns, listPatterns(d)...)
	case datatype.UnionOf:
		for _, member := range d.Members {
			n.AnyOf = append(n.AnyOf, simpleSchema(member))
		}
	}
	if form := formPattern(t); form != "" && n.Enum == nil {
		patterns = append([]string{form}, patterns...)
	}
	for i, pattern := range patterns {
		if i == 0 {
			n.Pattern = anchored(pattern)
		} else {
			n.AllOf = append(n.AllOf, &node{Pattern: anchored(pattern)})
		}
	}
	return n
}

func anchored(pattern string) string { return "^" + pattern + "$" }

func alternatives(patterns []string) string {
	if len(patterns) == 1 {
		return patterns[0]
	}
	return "(" + strings.Join(patterns, "|") + ")"
}

func (n *node) setLength(least, most, charactersEach int) {
	n.MinLength = least * charactersEach
	if most <= datatype.Unlimited/2 {
		n.MaxLength = new(most * charactersEach)
	}
}

// valuesSchema accepts every spelling of the given values of t, or is nil if no pattern can list them.
func valuesSchema(t *datatype.Type, values []string) *node {
	pattern, literal := spellings(t, values)
	switch {
	case literal:
		return &node{Type: types{"string"}, Enum: distinct(values)}
	case pattern == "":
		return nil
	}
	other := &node{Description: "other spellings of the same values", Pattern: anchored(pattern)}
	return &node{Type: types{"string"}, AnyOf: []*node{{Enum: distinct(values)}, other}}
}

// spellings returns a pattern for all that equals one of the values, or "". Literal says that each has one spelling.
func spellings(t *datatype.Type, values []string) (pattern string, literal bool) {
	var patterns []string
	literal = true
	for _, value := range values {
		p := spellingsOf(t, value)
		if p == "" && value != "" {
			return "", false
		}
		literal = literal && p == regexp.QuoteMeta(value)
		patterns = append(patterns, p)
	}
	if t.Describe().Unsigned { // the result codes: say 0* once
		for i, p := range patterns {
			patterns[i] = strings.TrimPrefix(p, "0*")
		}
		return "0*" + alternatives(patterns), false
	}
	return alternatives(patterns), literal
}

func spellingsOf(t *datatype.Type, value string) string {
	switch d := t.Describe(); d.Kind {
	case datatype.Any, datatype.String, datatype.AnyURI:
		return regexp.QuoteMeta(value)
	case datatype.Decimal:
		return decimalSpellings(value, d)
	case datatype.Boolean:
		if value == "true" || value == "1" {
			return "(true|1)"
		}
		return "(false|0)"
	case datatype.HexBinary:
		return strings.NewReplacer("a", "[aA]", "b", "[bB]", "c", "[cC]", "d", "[dD]", "e", "[eE]", "f", "[fF]").Replace(strings.ToLower(value))
	case datatype.ListOf:
		var items []string
		for item := range strings.SplitSeq(value, " ") {
			pattern := spellingsOf(d.Item, item)
			if pattern == "" || value == "" {
				return ""
			}
			items = append(items, pattern)
		}
		return strings.Join(items, " ")
	case datatype.UnionOf:
		var patterns []string
		for _, member := range d.Members {
			if accepts(member, value) {
				pattern := spellingsOf(member, value)
				if pattern == "" {
					return ""
				}
				patterns = append(patterns, pattern)
			}
		}
		return alternatives(distinct(patterns))
	}
	return ""
}

func accepts(t *datatype.Type, value string) bool { return t.Check([]byte(value), new([]byte)).Valid() }

// formPattern is the type's own FormPattern, narrowed by the facets of a number.
func formPattern(t *datatype.Type) string {
	if d := t.Describe(); d.Kind == datatype.Decimal {
		return decimalPattern(d)
	}
	return t.FormPattern()
}

// listPatterns returns a pattern for the items, and one for their number if that is limited.
func listPatterns(d datatype.Description) []string {
	item := itemPattern(d.Item)
	patterns := []string{"(" + item + "( " + item + ")*)?"}
	least, most := max(min(d.MinLength, maxRepeat), 1)-1, ""
	if d.MaxLength <= maxRepeat {
		most = fmt.Sprint(d.MaxLength - 1)
	}
	count := fmt.Sprintf("[^ ]+( [^ ]+){%d,%s}", least, most)
	switch {
	case d.MaxLength == 0:
		return []string{"()"}
	case d.MinLength > 0:
		return append(patterns, count)
	case most != "":
		return append(patterns, "("+count+")?")
	}
	return patterns
}

// itemPattern picks the one pattern that says most about an item of a list.
func itemPattern(t *datatype.Type) string {
	d := t.Describe()
	if d.Enumeration != nil {
		if pattern, _ := spellings(t, d.Enumeration); pattern != "" {
			return pattern
		}
	}
	if patterns := t.Patterns(); patterns != nil {
		return patterns[len(patterns)-1]
	}
	if d.Members != nil {
		var patterns []string
		for _, member := range d.Members {
			patterns = append(patterns, itemPattern(member))
		}
		return alternatives(patterns)
	}
	if form := formPattern(t); form != "" {
		return form
	}
	return "[^ ]+"
}

// describe states for the reader the facets that a pattern hides or cannot enforce.
func describe(d datatype.Description) string {
	if d.Kind == datatype.Any || d.Kind == datatype.String || d.Kind == datatype.ListOf || d.Kind == datatype.UnionOf {
		return ""
	}
	facts := []string{"xs:" + d.Builtin}
	add := func(applies bool, format string, n int) {
		if applies {
			facts = append(facts, fmt.Sprintf(format, n))
		}
	}
	addBound := func(b *datatype.Bound, inclusive, exclusive string) {
		switch {
		case b == nil:
		case b.Exclusive:
			facts = append(facts, exclusive+b.Value)
		default:
			facts = append(facts, inclusive+b.Value)
		}
	}
	addBound(d.Lower, "at least ", "above ")
	addBound(d.Upper, "at most ", "below ")
	add(d.TotalDigits != datatype.Unlimited, "up to %d digits", d.TotalDigits)
	add(d.FractionDigits != datatype.Unlimited && !d.Integer, "up to %d after the point", d.FractionDigits)
	add(d.Kind == datatype.Base64Binary && d.MaxLength != datatype.Unlimited, "up to %d bytes", d.MaxLength)
	if d.Enumeration != nil {
		facts = append(facts, "one of "+strings.Join(d.Enumeration, " or "))
	}
	return strings.Join(facts, ", ")
}

func distinct(list []string) []string {
	seen := map[string]bool{}
	var kept []string
	for _, s := range list {
		if !seen[s] {
			seen[s] = true
			kept = append(kept, s)
		}
	}
	return kept
}
