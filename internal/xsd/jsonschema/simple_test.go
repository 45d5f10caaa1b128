package jsonschema

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

func restrict(t *testing.T, base string, pairs ...string) *datatype.Type {
	t.Helper()
	var facets []datatype.Facet
	for i := 0; i < len(pairs); i += 2 {
		facets = append(facets, datatype.Facet{Name: pairs[i], Value: pairs[i+1]})
	}
	typ, err := datatype.Restrict(datatype.Builtin(base), facets...)
	if err != nil {
		t.Fatal(err)
	}
	return typ
}

// agree fails unless the pattern matches just those of the values that typ accepts.
func agree(t *testing.T, typ *datatype.Type, pattern string, values []string) {
	t.Helper()
	re := regexp.MustCompile(anchored(pattern))
	for _, value := range values {
		if want := accepts(typ, value); re.MatchString(value) != want {
			t.Fatalf("%s on %q: want %t (%s)", re, value, want, describe(typ.Describe()))
		}
	}
}

func TestIntegerRangesAreExact(t *testing.T) {
	values := []string{"", "-0", "+0", "000", "+", "1.0", "100000", "-100000"}
	for n := -1300; n <= 1300; n++ {
		values = append(values, strconv.Itoa(n), fmt.Sprintf("%+05d", n))
	}
	random := rand.New(rand.NewPCG(1, 0))
	for range 150 {
		scale := []int{12, 120, 1200}[random.IntN(3)]
		a, b := random.IntN(2*scale)-scale, random.IntN(2*scale)-scale
		var facets []string
		for _, facet := range [][]string{
			{"min" + []string{"In", "Ex"}[random.IntN(2)] + "clusive", strconv.Itoa(min(a, b))},
			{"max" + []string{"In", "Ex"}[random.IntN(2)] + "clusive", strconv.Itoa(max(a, b))},
			{"totalDigits", strconv.Itoa(2 + random.IntN(4))},
		} {
			if random.IntN(4) > 0 {
				facets = append(facets, facet...)
			}
		}
		typ := restrict(t, "integer", facets...)
		agree(t, typ, formPattern(typ), values)
	}
	edges := []string{"0", "+1", "-1", "007", "255", "256", "-128", "-129", "65535", "65536", "4294967295", "4294967296",
		"9223372036854775807", "9223372036854775808", "-9223372036854775808", "18446744073709551615", "18446744073709551616"}
	for _, name := range []string{"byte", "long", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong", "negativeInteger", "positiveInteger"} {
		agree(t, datatype.Builtin(name), formPattern(datatype.Builtin(name)), edges)
	}
}

func TestEnumerationsTakeEverySpelling(t *testing.T) {
	values := []string{"", ".", "0", "-0", "+.0", "0.", "1", "+01", "1.", "1.00", "10", "-1", ".5", "0.50", "-.5", "5", "15", "0a", "0A", "0b"}
	for _, typ := range []*datatype.Type{
		restrict(t, "decimal", "enumeration", "0", "enumeration", "1.0", "enumeration", "-0.5"),
		restrict(t, "int", "enumeration", "0", "enumeration", "-1", "enumeration", "+10"),
		restrict(t, "unsignedByte", "enumeration", "0", "enumeration", "01"),
		restrict(t, "hexBinary", "enumeration", "0a"),
		restrict(t, "token", "enumeration", "1.", "enumeration", ""),
	} {
		pattern, _ := spellings(typ, typ.Describe().Enumeration)
		agree(t, typ, pattern, values)
	}
}

func TestDecimalPatternChecksSignAndFraction(t *testing.T) {
	typ := restrict(t, "decimal", "minInclusive", "0", "fractionDigits", "2")
	agree(t, typ, formPattern(typ), []string{"0", "-0.00", "-0.01", "+1.", ".25", "1.2500", "1.255", "", ".", "-.", "-0..", "1e3"})
}
