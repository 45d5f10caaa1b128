package datatype

import (
	"strings"
	"unicode"
)

type runeRange struct{ first, last rune }

func inRanges(ranges []runeRange, r rune) bool {
	for _, span := range ranges {
		if span.first <= r && r <= span.last {
			return true
		}
	}
	return false
}

// A class is a set of characters, kept as it was written so that no Unicode table is ever expanded.
type class struct {
	ranges     []runeRange
	categories []string // general categories, such as L or Nd
	parts      []*class // negated classes within this one, as in [a\D]
	negated    bool
	minus      *class // subtracted after negating
}

func (c *class) contains(r rune) bool {
	found := inRanges(c.ranges, r)
	for _, name := range c.categories {
		found = found || unicode.Is(unicode.Categories[name], r)
	}
	for _, part := range c.parts {
		found = found || part.contains(r)
	}
	return found != c.negated && (c.minus == nil || !c.minus.contains(r))
}

func (c *class) add(other *class) {
	if other.negated {
		c.parts = append(c.parts, other)
		return
	}
	c.ranges = append(c.ranges, other.ranges...)
	c.categories = append(c.categories, other.categories...)
}

func singleton(r rune) *class { return &class{ranges: []runeRange{{r, r}}} }

// escapeClass returns the class of \s, \i, \c, \d or \w by its lower-case letter, or nil.
func escapeClass(letter rune) *class {
	switch letter {
	case 's':
		return &class{ranges: []runeRange{{' ', ' '}, {'\t', '\n'}, {'\r', '\r'}}}
	case 'i':
		return &class{ranges: nameStart[:]}
	case 'c':
		return &class{ranges: append([]runeRange{{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}, nameStart[:]...)}
	case 'd':
		return &class{categories: []string{"Nd"}}
	case 'w': // all but punctuation, separators and "other", so without the underscore
		return &class{categories: []string{"L", "M", "N", "S"}}
	}
	return nil
}

// propertyClass returns the class of \p{name}, or nil.
func propertyClass(name string) *class {
	block, isBlock := strings.CutPrefix(name, "Is")
	if !isBlock {
		if unicode.Categories[name] == nil || name == "LC" || name == "Cs" { // Unicode has these two, XSD does not
			return nil
		}
		return &class{categories: []string{name}}
	}
	var c class
	for i := range blocks {
		if blocks[i].name == block {
			c.ranges = append(c.ranges, blocks[i].runeRange)
		}
	}
	if c.ranges == nil {
		return nil
	}
	return &c
}
