package datatype

import (
	"fmt"
	"strconv"
	"strings"
)

// EPP result codes (RFC 5730, section 3).
const (
	codeRange  = 2004
	codeSyntax = 2005
)

// A Verdict is the outcome of a check. The zero value means valid.
type Verdict struct {
	// Code is 0, or the EPP result code: 2004 for a value out of range, 2005 for any other fault.
	Code int
	rejection
}

type rejection struct {
	by      *Type
	pattern int32
	reason  reason
	inList  bool
}

type reason uint8

const (
	wrongForm reason = iota
	wrongLength
	noMatch
	notEnumerated
	outOfRange
	tooManyDigits
	tooManyFractionDigits
)

func (t *Type) reject(why reason) Verdict {
	code := codeSyntax
	if why == outOfRange {
		code = codeRange
	}
	return Verdict{code, rejection{by: t, reason: why}}
}

// Valid reports whether the value passed.
func (v Verdict) Valid() bool { return v.Code == 0 }

// Expected says what would have passed, in words that can follow "expected".
// It never shows the value, which may be a secret.
func (v Verdict) Expected() string {
	if v.Valid() {
		return ""
	}
	t := v.by
	var text string
	switch v.reason {
	case wrongForm:
		text = t.form()
	case wrongLength:
		text = t.lengthInWords()
	case noMatch:
		text = "a value that matches the pattern " + t.patterns[v.pattern].source
	case notEnumerated:
		text = t.enumeration.inWords()
	case outOfRange:
		text = "a value " + t.rangeInWords()
	case tooManyDigits:
		text = "at most " + counted(t.totalDigits, "digit")
	case tooManyFractionDigits:
		text = "at most " + counted(t.fractionDigits, "digit") + " after the decimal point"
	}
	if v.inList {
		return text + " for each item of the list"
	}
	return text
}

// form describes the lexical space of t.
func (t *Type) form() string {
	switch {
	case t.kind == UnionOf:
		var members []string
		for _, member := range t.members {
			members = append(members, member.inWords())
		}
		return strings.Join(members, ", or ")
	case t.kind == ListOf:
		return "a list, each item " + t.item.inWords()
	case t.role == entityRole:
		return "the name of an unparsed entity, which a message cannot declare"
	case t.syntax != primitiveSyntax:
		return [...]string{
			integerSyntax:  "a whole number",
			unsignedSyntax: "a whole number without a sign",
			languageSyntax: "a language tag such as en or nl-BE",
			nmtokenSyntax:  "an XML name token",
			nameSyntax:     "an XML name",
			ncnameSyntax:   "an XML name without a colon",
		}[t.syntax]
	}
	return [...]string{
		Any:          "text",
		String:       "text",
		Boolean:      "true, false, 1 or 0",
		HexBinary:    "pairs of hexadecimal digits",
		Base64Binary: "base64 with its padding",
		AnyURI:       "a URI",
		QName:        "a qualified name",
		Notation:     "a qualified name",
		Decimal:      "a decimal number such as 12.50",
		Float:        "a floating-point number",
		Double:       "a floating-point number",
		Duration:     "a duration such as P1Y2M3DT4H",
		DateTime:     "a date and time such as 2030-01-31T23:59:00Z",
		Time:         "a time such as 23:59:00",
		Date:         "a date such as 2030-01-31",
		GYearMonth:   "a year and month such as 2030-01",
		GYear:        "a year such as 2030",
		GMonthDay:    "a month and day such as --01-31",
		GDay:         "a day such as ---31",
		GMonth:       "a month such as --01",
	}[t.kind]
}

// inWords describes t as a whole, for a member of a union.
func (t *Type) inWords() string {
	if t.enumeration != nil {
		return t.enumeration.inWords()
	}
	text := t.form()
	if t.lower != nil || t.upper != nil {
		text += " " + t.rangeInWords()
	}
	if t.minLength > 0 || t.maxLength != Unlimited {
		text += " of " + t.lengthInWords()
	}
	for _, p := range t.patterns {
		text += " matching " + p.source
	}
	return text
}

func (t *Type) lengthInWords() string {
	unit := "character"
	switch t.kind {
	case HexBinary, Base64Binary:
		unit = "byte"
	case ListOf:
		unit = "item"
	}
	switch {
	case t.minLength == t.maxLength:
		return "exactly " + counted(t.minLength, unit)
	case t.maxLength == Unlimited:
		return "at least " + counted(t.minLength, unit)
	case t.minLength == 0:
		return "at most " + counted(t.maxLength, unit)
	}
	return fmt.Sprintf("%d to %d %ss", t.minLength, t.maxLength, unit)
}

func (t *Type) rangeInWords() string {
	if t.lower != nil && t.upper != nil && !t.lower.exclusive && !t.upper.exclusive {
		return fmt.Sprintf("from %s to %s", t.lower.text, t.upper.text)
	}
	var ends []string
	add := func(b *bound, inclusive, exclusive string) {
		switch {
		case b == nil:
		case b.exclusive:
			ends = append(ends, exclusive+string(b.text))
		default:
			ends = append(ends, inclusive+string(b.text))
		}
	}
	add(t.lower, "of at least ", "above ")
	add(t.upper, "of at most ", "below ")
	return strings.Join(ends, " and ")
}

func (e *enumeration) inWords() string {
	const shown = 40
	var quoted []string
	for _, value := range e.values[:min(len(e.values), shown)] {
		quoted = append(quoted, strconv.Quote(value))
	}
	switch {
	case len(e.values) == 1:
		return quoted[0]
	case len(e.values) > shown:
		return fmt.Sprintf("one of %s and %d more", strings.Join(quoted, ", "), len(e.values)-shown)
	}
	return "one of " + strings.Join(quoted, ", ")
}

func counted(n int, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return strconv.Itoa(n) + " " + unit
}
