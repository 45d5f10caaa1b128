package jsonschema

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// Numbers are strings in the stable form, so "minimum" and "maximum" cannot hold
// them to their range. A pattern does.

const zero = `(0+\.?|0*\.0+)`

// decimalPattern matches exactly the values in range of an integer type. Of other
// decimals it checks the sign and the digits after the point.
func decimalPattern(d datatype.Description) string {
	if d.Integer {
		return integerPattern(d)
	}
	fraction := `[0-9]+`
	if d.FractionDigits == 0 {
		fraction = `0+`
	} else if d.FractionDigits <= maxRepeat {
		fraction = anyDigits(1, d.FractionDigits) + `0*`
	}
	unsigned := `([0-9]+\.?|[0-9]*\.` + fraction + `)`
	if d.Lower != nil && !strings.HasPrefix(d.Lower.Value, "-") {
		return `(\+?` + unsigned + `|-` + zero + `)`
	}
	return `[+\-]?` + unsigned
}

// An integer has no leading zeros. Its digits are "" when it is infinite.
type integer struct {
	negative bool
	digits   string
}

// maxBoundDigits keeps patterns readable: a longer bound is not enforced.
const maxBoundDigits = 40

// integerBound returns the last integer within b. Inward is the step from b into the range.
func integerBound(b *datatype.Bound, inward, totalDigits int) integer {
	widest := integer{negative: inward > 0}
	if totalDigits <= maxBoundDigits {
		widest.digits = strings.Repeat("9", totalDigits)
	}
	if b == nil || len(b.Value) > maxBoundDigits {
		return widest
	}
	n, _ := new(big.Int).SetString(b.Value, 10)
	if b.Exclusive {
		n.Add(n, big.NewInt(int64(inward)))
	}
	digits, negative := strings.CutPrefix(n.String(), "-")
	if len(digits) > totalDigits && negative == widest.negative {
		return widest
	}
	return integer{negative, digits}
}

func integerPattern(d datatype.Description) string {
	low, high := integerBound(d.Lower, 1, d.TotalDigits), integerBound(d.Upper, -1, d.TotalDigits)
	switch {
	case d.Unsigned:
		return magnitudes(low.digits, high.digits)
	case low.negative && !high.negative && low.digits == high.digits:
		return `[+\-]?` + magnitudes("0", high.digits)
	case high.negative:
		return `-` + magnitudes(high.digits, low.digits)
	case low.negative:
		return `(\+?` + magnitudes("0", high.digits) + `|-` + magnitudes("0", low.digits) + `)`
	case low.digits == "0":
		return `(\+?` + magnitudes("0", high.digits) + `|-0+)`
	}
	return `\+?` + magnitudes(low.digits, high.digits)
}

// magnitudes matches the numbers from low to high, with any leading zeros. An empty high is no limit.
func magnitudes(low, high string) string {
	if low == "0" && high == "" {
		return `[0-9]+`
	}
	nines := strings.Repeat("9", len(low))
	var patterns []string
	switch {
	case high == "":
		patterns = append(between(low, nines), fmt.Sprintf(`[1-9][0-9]{%d,}`, len(low)))
	case len(low) > len(high) || len(low) == len(high) && low > high:
		return `[^\s\S]`
	case len(low) == len(high):
		patterns = between(low, high)
	default:
		patterns = between(low, nines)
		if len(high)-len(low) > 1 {
			patterns = append(patterns, `[1-9]`+anyDigits(len(low), len(high)-2))
		}
		patterns = append(patterns, between("1"+strings.Repeat("0", len(high)-1), high)...)
	}
	return `0*` + alternatives(patterns)
}

// between returns patterns for the digit strings from low to high, which are of one length.
func between(low, high string) []string {
	if low == high {
		return []string{low}
	}
	after := func(digit byte, patterns []string) []string {
		for i := range patterns {
			patterns[i] = string(digit) + patterns[i]
		}
		return patterns
	}
	first, last, rest := low[0], high[0], len(low)-1
	if first == last {
		return after(first, between(low[1:], high[1:]))
	}
	zeros, nines := strings.Repeat("0", rest), strings.Repeat("9", rest)
	var patterns, top []string
	if low[1:] != zeros {
		patterns = after(first, between(low[1:], nines))
		first++
	}
	if high[1:] != nines {
		top = after(last, between(zeros, high[1:]))
		last--
	}
	if first == last {
		patterns = append(patterns, string(first)+anyDigits(rest, rest))
	} else if first < last {
		patterns = append(patterns, fmt.Sprintf("[%c-%c]", first, last)+anyDigits(rest, rest))
	}
	return append(patterns, top...)
}

func anyDigits(least, most int) string {
	switch {
	case most == 0:
		return ""
	case least == 1 && most == 1:
		return `[0-9]`
	case least == most:
		return `[0-9]{` + strconv.Itoa(most) + `}`
	}
	return fmt.Sprintf(`[0-9]{%d,%d}`, least, most)
}

// decimalSpellings matches value with any sign, zeros and point that leave it the same number.
func decimalSpellings(value string, d datatype.Description) string {
	whole, fraction, _ := strings.Cut(strings.TrimLeft(value, "+-"), ".")
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	sign := `\+?`
	switch {
	case d.Unsigned:
		sign = ""
	case whole+fraction == "":
		sign = `[+\-]?`
	case value[0] == '-':
		sign = `-`
	}
	switch {
	case d.Integer:
		return sign + `0*` + cmp.Or(whole, "0")
	case whole+fraction == "":
		return sign + zero
	case fraction == "":
		return sign + `0*` + whole + `(\.0*)?`
	}
	return sign + `0*` + whole + `\.` + fraction + `0*`
}
