package negotiate

import "strings"

// A Format is the syntax of a body. The zero value is neither XML nor JSON.
type Format uint8

// The two formats.
const (
	XML Format = iota + 1
	JSON
)

// Other returns XML for JSON and JSON for XML.
func (f Format) Other() Format { return XML + JSON - f }

func (f Format) String() string {
	switch f {
	case XML:
		return "XML"
	case JSON:
		return "JSON"
	}
	return "none"
}

// SuffixFormat returns the format that a media type's name ends in, +xml or +json.
func SuffixFormat(name string) Format {
	switch {
	case strings.HasSuffix(name, "+xml"):
		return XML
	case strings.HasSuffix(name, "+json"):
		return JSON
	}
	return 0
}

func genericFormat(name string) Format {
	switch name {
	case "application/xml", "text/xml":
		return XML
	case "application/json":
		return JSON
	}
	return 0
}

// An Offer is the set of media types that a server reads and writes.
type Offer struct {
	// Types are specific types in lower case, each ending in +xml or +json.
	// The generic application/xml, text/xml and application/json stand for
	// them, and are answered with the first of their format.
	Types []string

	// Param judges a parameter of a media range, other than q and charset. A
	// range is passed over when a parameter is known but not supported, such as
	// a level that the server does not have. With a nil Param none is known.
	Param func(name, value string) (known, supported bool)
}

// FormatOf returns the format of an offered or generic type, and zero for any other.
func (o *Offer) FormatOf(name string) Format {
	for _, t := range o.Types {
		if t == name {
			return SuffixFormat(t)
		}
	}
	return genericFormat(name)
}

// Default returns the first offered type of a format, or "".
func (o *Offer) Default(f Format) string {
	for _, t := range o.Types {
		if SuffixFormat(t) == f {
			return t
		}
	}
	return ""
}

// A Choice is the outcome of negotiation.
type Choice struct {
	Format Format
	Type   string    // one of the offered types
	Range  MediaType // the range that admitted it, for its parameters; zero without Accept
}

// Choose picks the offered type that the lines of an Accept header rate highest,
// and reports false when they rule out all. At equal weight a type that the
// client named beats one that a wildcard let in. After that prefer decides: it
// names an offered or generic type, usually that of the request's body.
func (o *Offer) Choose(accept []string, prefer string) (Choice, bool) {
	return o.choose(accept, prefer, 0)
}

// ChooseIn is Choose among the types of one format.
func (o *Offer) ChooseIn(f Format, accept []string, prefer string) (Choice, bool) {
	return o.choose(accept, prefer, f)
}

func (o *Offer) choose(accept []string, prefer string, only Format) (Choice, bool) {
	var room [4]match
	matches := room[:0]
	for range o.Types {
		matches = append(matches, match{})
	}
	stated := false
	for r := range Ranges(accept) {
		stated = true
		o.record(matches, r)
	}

	var best Choice
	bestScore, preferred := 0, o.FormatOf(prefer)
	for i, m := range matches {
		name := o.Types[i]
		format := SuffixFormat(name)
		if stated && m.Weight == 0 || only != 0 && format != only {
			continue
		}
		score := m.Weight + 1
		for _, merit := range [...]bool{m.reach >= byGeneric, format == preferred, m.reach == byName, name == prefer} {
			score *= 2
			if merit {
				score++
			}
		}
		if score > bestScore {
			best, bestScore = Choice{Format: format, Type: name, Range: m.MediaType}, score
		}
	}
	return best, bestScore > 0
}

// A reach says how a range covers a type, from the least specific way to the most.
type reach uint8

const (
	byNothing reach = iota
	byText          // text/* covers XML only through text/xml
	byAnything
	byTopLevel
	byGeneric
	byName
)

func reachOf(pattern, name string) reach {
	switch {
	case pattern == name:
		return byName
	case pattern == "*/*":
		return byAnything
	case genericFormat(pattern) == SuffixFormat(name):
		return byGeneric
	case strings.HasSuffix(pattern, "/*") && strings.HasPrefix(name, pattern[:len(pattern)-1]):
		return byTopLevel
	case pattern == "text/*" && SuffixFormat(name) == XML:
		return byText
	}
	return byNothing
}

// A match is the most specific range so far that covers a type.
type match struct {
	Range
	reach  reach
	detail int
}

// record lets r replace each match that it is more specific than. Among equally
// specific ranges the heaviest counts, so their order does not matter.
func (o *Offer) record(matches []match, r Range) {
	detail, ok := o.detail(r)
	if !ok {
		return
	}
	for i, m := range matches {
		reach := reachOf(r.Name, o.Types[i])
		if reach == byNothing || reach < m.reach {
			continue
		}
		if reach > m.reach || detail > m.detail || detail == m.detail && r.Weight > m.Weight {
			matches[i] = match{r, reach, detail}
		}
	}
}

// detail ranks a range by its parameters. One with a parameter that we do not
// know describes something a little different from what we send, so it counts
// for less than a bare range, and cannot rule our type out.
func (o *Offer) detail(r Range) (detail int, applies bool) {
	foreign := false
	for name, value := range r.Params() {
		known, supported := false, false
		switch {
		case name == "q":
			continue
		case name == "charset":
			known, supported = strings.EqualFold(value, "utf-8"), true
		case o.Param != nil:
			known, supported = o.Param(name, value)
		}
		if known && !supported {
			return 0, false
		}
		foreign = foreign || !known
		detail++
	}
	if foreign {
		return -1, r.Weight > 0
	}
	return detail, true
}
