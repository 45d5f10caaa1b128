package datatype

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Facet is one constraint of a restriction, under its name in XSD.
type Facet struct{ Name, Value string }

var (
	errNotApplicable = errors.New("it does not apply to the base type")
	errWidens        = errors.New("it allows more than the base type does")
)

// Restrict returns a new type: base, narrowed by the facets. As in XSD, the
// patterns of one call are alternatives, and a value must also match those of base.
func Restrict(base *Type, facets ...Facet) (*Type, error) {
	t := *base
	t.base = base
	var patterns []string
	for _, facet := range facets {
		if err := t.apply(facet); err != nil {
			return nil, fmt.Errorf("facet %s %q: %w", facet.Name, facet.Value, err)
		}
		if facet.Name == "pattern" {
			patterns = append(patterns, facet.Value)
		}
	}
	if patterns != nil {
		t.patterns = append(slices.Clip(base.patterns), &pattern{source: strings.Join(patterns, "|")})
	}
	switch {
	case t.minLength > t.maxLength:
		return nil, errors.New("facet minLength is above maxLength")
	case t.fractionDigits != Unlimited && t.fractionDigits > t.totalDigits:
		return nil, errors.New("facet fractionDigits is above totalDigits")
	case t.lower != nil && t.upper != nil && t.lower.compare(t.upper) == greater:
		return nil, fmt.Errorf("the lower bound %s is above the upper bound %s", t.lower.text, t.upper.text)
	}
	return &t, nil
}

func (t *Type) apply(facet Facet) error {
	switch facet.Name {
	case "length", "minLength", "maxLength":
		return t.limitLength(facet)
	case "totalDigits", "fractionDigits":
		return t.limitDigits(facet)
	case "minInclusive", "minExclusive":
		return t.limitRange(&t.lower, facet, less)
	case "maxInclusive", "maxExclusive":
		return t.limitRange(&t.upper, facet, greater)
	case "whiteSpace":
		return t.limitWhiteSpace(facet.Value)
	case "enumeration":
		return t.enumerate(facet.Value)
	case "pattern":
		_, err := parsePattern(facet.Value)
		return err
	}
	return errors.New("XSD 1.0 has no such facet")
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if n < 0 || err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, errors.New("expected a whole number, not below 0")
	}
	return n, nil
}

func (t *Type) limitLength(facet Facet) error {
	if t.kind.ordered() || t.kind == Boolean || t.kind == UnionOf {
		return errNotApplicable
	}
	n, err := parseCount(facet.Value)
	if err != nil || t.kind == QName || t.kind == Notation { // XSD: any length is right for these two
		return err
	}
	if facet.Name != "maxLength" {
		if n < t.base.minLength {
			return errWidens
		}
		t.minLength = max(t.minLength, n)
	}
	if facet.Name != "minLength" {
		if n > t.base.maxLength {
			return errWidens
		}
		t.maxLength = min(t.maxLength, n)
	}
	return nil
}

func (t *Type) limitDigits(facet Facet) error {
	if t.kind != Decimal {
		return errNotApplicable
	}
	n, err := parseCount(facet.Value)
	if err != nil {
		return err
	}
	limit := &t.fractionDigits
	if facet.Name == "totalDigits" {
		if n == 0 {
			return errors.New("expected a whole number above 0")
		}
		limit = &t.totalDigits
	}
	// A whole number has no fraction digits to allow, which libxml2 lets pass.
	if n > *limit && (facet.Name == "totalDigits" || t.syntax == primitiveSyntax) {
		return errWidens
	}
	*limit = min(*limit, n)
	return nil
}

// limitRange moves one end of the range. A value beyond that end compares with it as outside.
func (t *Type) limitRange(end **bound, facet Facet, outside order) error {
	if !t.kind.ordered() {
		return errNotApplicable
	}
	text := appendNormalized(nil, []byte(facet.Value), Collapse)
	if !t.wellFormed(text) {
		return errors.New("expected " + t.form())
	}
	next := newBound(t.kind, text, strings.HasSuffix(facet.Name, "Exclusive"))
	if old := *end; old != nil {
		if o := next.compare(old); o == outside || o == same && old.exclusive && !next.exclusive {
			return errWidens
		}
	}
	*end = next
	return nil
}

func (t *Type) limitWhiteSpace(name string) error {
	if t.kind == UnionOf {
		return errNotApplicable
	}
	space := slices.Index([]string{Preserve: "preserve", Replace: "replace", Collapse: "collapse"}, strings.TrimSpace(name))
	if space < 0 {
		return errors.New("expected preserve, replace or collapse")
	}
	// XSD forbids less than the base does, as preserve on a token. libxml2 lets the base decide.
	t.space = max(t.space, WhiteSpace(space))
	return nil
}

func (t *Type) enumerate(text string) error {
	if t.kind == QName || t.kind == Notation {
		return errors.New("an enumeration of qualified names is not supported")
	}
	value := []byte(text)
	var scratch []byte
	if verdict := t.base.Check(value, &scratch); verdict.Code != 0 {
		return errors.New("expected " + verdict.Expected())
	}
	if t.enumeration == t.base.enumeration {
		t.enumeration = &enumeration{keys: map[string]bool{}}
	}
	t.enumeration.values = append(t.enumeration.values, string(t.base.Normalize(value, &scratch)))
	key := t.base.AppendKey(nil, value)
	t.enumeration.keys[string(key)] = true
	return nil
}

// An enumeration is the set of values that a type allows.
type enumeration struct {
	values []string // normalized, in the schema's order
	keys   map[string]bool
}

func (e *enumeration) equal(other *enumeration) bool {
	if e == nil || other == nil {
		return e == other
	}
	return maps.Equal(e.keys, other.keys)
}
