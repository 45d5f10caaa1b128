package fuzz

import (
	"bytes"
	"regexp"
	"testing"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// FuzzDatatype holds our pattern matcher to Go's, which runs the pattern as JSON Schema
// gets it, and checks that a value's verdict and key do not depend on its white space.
func FuzzDatatype(f *testing.F) {
	f.Add(`(\w|_){1,80}-\w{1,8}`, "Dé_1-REP")
	f.Add(`(\+[0-9]{1,3}\.[0-9]{1,14})?`, "+1.2025550100")
	f.Add(`[a-z-[aeiou]]*\P{Lu}|^.$`, " -0012.50\n")
	f.Add(`(a*|\s){2,}[^\i]`, "2030-01-31T24:00:00.0+14:00")
	f.Add(`\p{IsGreek}?\c+`, "-P1Y2M3DT4H5M6.7S")
	f.Add(`.*`, "http://u@[::1]:80/%41?b#c")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if !utf8.ValidString(pattern) || !utf8.ValidString(text) || len(pattern) > 60 || len(text) > 200 {
			t.Skip()
		}
		value := []byte(text)
		var scratch []byte
		if typ, err := datatype.Restrict(datatype.Builtin("string"), datatype.Facet{Name: "pattern", Value: pattern}); err == nil {
			plain, err := regexp.Compile("^" + typ.Patterns()[0] + "$")
			if err != nil {
				t.Fatal(err)
			}
			if got := typ.Check(value, &scratch).Valid(); got != plain.Match(value) {
				t.Fatalf("we say %t, %s does not", got, plain)
			}
		}
		for _, name := range []string{"language", "NMTOKENS", "QName", "anyURI", "hexBinary", "base64Binary",
			"boolean", "decimal", "unsignedLong", "double", "duration", "dateTime", "time", "gMonthDay"} {
			typ := datatype.Builtin(name)
			normal := bytes.Clone(typ.Normalize(value, &scratch))
			valid := typ.Check(value, &scratch).Valid()
			if valid != typ.Check(normal, &scratch).Valid() || !bytes.Equal(typ.AppendKey(nil, value), typ.AppendKey(nil, normal)) {
				t.Fatalf("%s: normalizing changes the verdict or the key", name)
			}
			if form := typ.FormPattern(); valid && form != "" && !regexp.MustCompile("^"+form+"$").Match(normal) {
				t.Fatalf("%s: a valid value does not match %s", name, form)
			}
		}
	})
}
