package datatype

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
)

// maxRepeat is the largest count that Go's regexp package takes. Nested counts multiply.
const maxRepeat = 1000

// portable writes e in the syntax that Go and ECMA-262 share.
func (e expression) portable() string {
	text, _ := e.write()
	if len(e) > 1 {
		return "(" + text + ")"
	}
	return text
}

// write also returns the largest product of nested counts in the text.
func (e expression) write() (text string, repeat int) {
	var b strings.Builder
	repeat = 1
	for i, branch := range e {
		if i > 0 {
			b.WriteByte('|')
		}
		for _, p := range branch {
			repeat = max(repeat, p.write(&b))
		}
	}
	return b.String(), repeat
}

func (p piece) write(b *strings.Builder) (repeat int) {
	atom, inner := "", 1
	if p.class != nil {
		atom = p.class.portable()
	} else {
		atom, inner = p.group.write()
		atom = "(" + atom + ")"
	}
	// A count that is too large is split: x{1,1024} becomes x{1,1000}x{0,24}.
	step := maxRepeat / inner
	least, most := p.least, p.most
	for least > step || most > step && most != Unlimited {
		b.WriteString(atom + quantifier(min(least, step), step))
		least, repeat = max(least-step, 0), step*inner
		if most != Unlimited {
			most -= step
		}
	}
	b.WriteString(atom + quantifier(least, most))
	if most == Unlimited {
		most = least
	}
	return max(repeat, max(most, 1)*inner)
}

func quantifier(least, most int) string {
	switch {
	case least == 1 && most == 1:
		return ""
	case least == 0 && most == 1:
		return "?"
	case least == 0 && most == Unlimited:
		return "*"
	case least == 1 && most == Unlimited:
		return "+"
	case most == Unlimited:
		return fmt.Sprintf("{%d,}", least)
	case least == most:
		return fmt.Sprintf("{%d}", least)
	}
	return fmt.Sprintf("{%d,%d}", least, most)
}

func (c *class) portable() string {
	if c.minus != nil || c.parts != nil {
		c = c.expand() // neither dialect has subtraction or nested classes
	}
	if !c.negated && c.categories == nil && len(c.ranges) == 1 && c.ranges[0].first == c.ranges[0].last {
		return escapeRune(c.ranges[0].first, `\.+*?()|[]{}^$`)
	}
	var members strings.Builder
	for _, name := range c.categories {
		members.WriteString(`\p{` + name + `}`)
	}
	for _, span := range c.ranges {
		if utf16.IsSurrogate(span.first) { // a block of surrogates holds no character
			continue
		}
		const special = `\[]^-`
		members.WriteString(escapeRune(span.first, special))
		if span.last > span.first+1 {
			members.WriteByte('-')
		}
		if span.last > span.first {
			members.WriteString(escapeRune(span.last, special))
		}
	}
	switch {
	case members.Len() == 0 && c.negated:
		return `[\s\S]`
	case members.Len() == 0:
		return `[^\s\S]`
	case c.negated:
		return "[^" + members.String() + "]"
	case len(c.categories) == 1 && c.ranges == nil:
		return members.String()
	}
	return "[" + members.String() + "]"
}

// expand returns the same set as plain ranges.
func (c *class) expand() *class {
	last := rune(unicode.MaxRune)
	if !c.negated && c.categories == nil && c.parts == nil {
		last = 0
		for _, span := range c.ranges {
			last = max(last, span.last)
		}
	}
	var ranges []runeRange
	for r := range last + 1 {
		switch n := len(ranges); {
		case utf16.IsSurrogate(r) || !c.contains(r):
		case n > 0 && ranges[n-1].last == r-1:
			ranges[n-1].last = r
		default:
			ranges = append(ranges, runeRange{r, r})
		}
	}
	return &class{ranges: ranges}
}

// escapeRune leaves characters past U+00FF as they are: the two dialects share no escape for them.
func escapeRune(r rune, special string) string {
	switch {
	case r == '\t':
		return `\t`
	case r == '\n':
		return `\n`
	case r == '\r':
		return `\r`
	case r <= unicode.MaxLatin1 && !unicode.IsPrint(r):
		return fmt.Sprintf(`\x%02X`, r)
	case strings.ContainsRune(special, r):
		return `\` + string(r)
	}
	return string(r)
}
