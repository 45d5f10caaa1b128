package negotiate

import (
	"iter"
	"strings"
)

// MaxWeight is the weight of q=1. Weights are thousandths, the finest that
// RFC 9110, section 12.4.2 allows.
const MaxWeight = 1000

// A Range is one element of an Accept header. Its parameters include q.
type Range struct {
	MediaType
	Weight int
}

// Ranges yields the media ranges of the lines of an Accept header. It passes
// over malformed ones, so that one slip does not hide a client's other wishes.
func Ranges(lines []string) iter.Seq[Range] {
	return func(yield func(Range) bool) {
		for _, rest := range lines {
			for rest != "" {
				var r Range
				var ok bool
				if r, rest, ok = cutRange(rest); ok && !yield(r) {
					return
				}
			}
		}
	}
}

func cutRange(s string) (r Range, rest string, ok bool) {
	r.MediaType, rest, ok = cutMediaType(s)
	junk, rest := cutElement(rest)
	if !ok || junk != "" {
		return r, rest, false
	}
	r.Weight, ok = r.weight()
	return r, rest, ok
}

// cutElement cuts s at the first comma outside a quoted string.
func cutElement(s string) (element, rest string) {
	for rest = s; rest != "" && rest[0] != ','; {
		if rest[0] == '"' {
			_, rest = cutQuoted(rest)
		} else {
			rest = rest[1:]
		}
	}
	return s[:len(s)-len(rest)], strings.TrimPrefix(rest, ",")
}

// weight reads the q parameter. It also takes ".2", which Java sends, and
// rounds further digits up so that a tiny weight does not become a refusal.
func (m MediaType) weight() (int, bool) {
	q := m.Param("q")
	if q == "" {
		return MaxWeight, true
	}
	whole, fraction, _ := strings.Cut(q, ".")
	switch {
	case whole == "1":
		return MaxWeight, strings.Trim(fraction, "0") == ""
	case whole != "0" && whole != "", q == ".":
		return 0, false
	}
	weight, unit := 0, MaxWeight/10
	for _, c := range []byte(fraction) {
		if c < '0' || c > '9' {
			return 0, false
		}
		if c != '0' {
			weight = max(weight+int(c-'0')*unit, 1)
		}
		unit /= 10
	}
	return weight, true
}

// AcceptsGzip reports whether the lines of an Accept-Encoding header ask for gzip.
func AcceptsGzip(lines []string) bool {
	wildcard := false
	for _, rest := range lines {
		for rest != "" {
			var element string
			element, rest = cutElement(rest)
			coding, after := cutToken(skipSpace(element))
			params, junk, ok := cutParams(after)
			if !ok || junk != "" {
				continue
			}
			switch weight, ok := (MediaType{params: params}).weight(); {
			case !ok:
			case isGzip(coding):
				return weight > 0
			case coding == "*":
				wildcard = weight > 0
			}
		}
	}
	return wildcard
}

func isGzip(coding string) bool {
	return strings.EqualFold(coding, "gzip") || strings.EqualFold(coding, "x-gzip")
}
