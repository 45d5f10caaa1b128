package datatype

// A Description lists what a type allows, over all its steps of restriction.
// Its slices belong to the type and must not be changed.
type Description struct {
	Builtin    string // the nearest built-in type that it restricts
	Kind       Kind
	WhiteSpace WhiteSpace
	Integer    bool // a Decimal written without a point
	Unsigned   bool // and without a sign

	MinLength, MaxLength        int
	TotalDigits, FractionDigits int
	Lower, Upper                *Bound
	Enumeration                 []string

	Item    *Type
	Members []*Type
}

// A Bound is one end of a range.
type Bound struct {
	Value     string
	Exclusive bool
}

// Describe returns the facets of t, but for its patterns.
func (t *Type) Describe() Description {
	d := Description{
		Builtin: t.builtin, Kind: t.kind, WhiteSpace: t.space,
		Integer: t.syntax == integerSyntax || t.syntax == unsignedSyntax, Unsigned: t.syntax == unsignedSyntax,
		MinLength: t.minLength, MaxLength: t.maxLength,
		TotalDigits: t.totalDigits, FractionDigits: t.fractionDigits,
		Lower: t.lower.describe(), Upper: t.upper.describe(),
		Item: t.item, Members: t.members,
	}
	if t.enumeration != nil {
		d.Enumeration = t.enumeration.values
	}
	return d
}

func (b *bound) describe() *Bound {
	if b == nil {
		return nil
	}
	return &Bound{string(b.text), b.exclusive}
}

// Patterns returns the pattern facets that a normalized value must all match. Each is
// an unanchored expression, safe to join with others, that means the same to
// Go's regexp package and to ECMA-262 with the u flag.
func (t *Type) Patterns() []string {
	var list []string
	for _, p := range t.patterns {
		list = append(list, p.expression().portable())
	}
	return list
}

// FormPattern returns an expression, in the syntax of Patterns, that every normalized
// value of t's built-in type matches, or "" if there is nothing useful to say.
// It does not know the range of a number or how many days a month has.
func (t *Type) FormPattern() string {
	const (
		number   = `[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)`
		year     = `-?([1-9][0-9]{3,}|0[0-9]{3})`
		month    = `-(0[1-9]|1[0-2])`
		day      = `-(0[1-9]|[12][0-9]|3[01])`
		clock    = `(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)`
		zone     = `(Z|[+\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?`
		digit64  = `([A-Za-z0-9+/] ?)`
		ncname   = `[A-Z_a-z` + nonASCII + `][\-.0-9A-Z_a-z` + nonASCII + `]*`
		nameChar = `[\-.0-9:A-Z_a-z` + nonASCII + `]`
	)
	if t.syntax != primitiveSyntax {
		return [...]string{
			integerSyntax:  `[+\-]?[0-9]+`,
			unsignedSyntax: `[0-9]+`,
			languageSyntax: `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`,
			nmtokenSyntax:  nameChar + `+`,
			nameSyntax:     `[:A-Z_a-z` + nonASCII + `]` + nameChar + `*`,
			ncnameSyntax:   ncname,
		}[t.syntax]
	}
	return [...]string{
		Boolean:      `(true|false|1|0)`,
		HexBinary:    `([0-9a-fA-F]{2})*`,
		Base64Binary: `(` + digit64 + `{4})*(` + digit64 + `{2}[AEIMQUYcgkosw048] ?=|` + digit64 + `[AQgw] ?= ?=)?`,
		QName:        `(` + ncname + `:)?` + ncname,
		Notation:     `(` + ncname + `:)?` + ncname,
		Decimal:      number,
		Float:        `(` + number + `([eE][+\-]?[0-9]+)?|-?INF|NaN)`,
		Double:       `(` + number + `([eE][+\-]?[0-9]+)?|-?INF|NaN)`,
		Duration:     `-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?`,
		DateTime:     year + month + day + `T` + clock + zone,
		Time:         clock + zone,
		Date:         year + month + day + zone,
		GYearMonth:   year + month + zone,
		GYear:        year + zone,
		GMonthDay:    `-` + month + day + zone,
		GDay:         `--` + day + zone,
		GMonth:       `-` + month + zone,
	}[t.kind]
}

// nonASCII spans the characters beyond ASCII that a name may hold, and a few that it may not.
const nonASCII = `\xB7-` + "\U000EFFFF"
