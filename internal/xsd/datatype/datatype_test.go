package datatype

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"
)

// restrict derives a type from a built-in name or a *Type, by pairs of facet name and value.
func restrict[Base string | *Type](t testing.TB, base Base, pairs ...string) *Type {
	t.Helper()
	from, ok := any(base).(*Type)
	if !ok {
		from = Builtin(any(base).(string))
	}
	derived, err := Restrict(from, facets(pairs...)...)
	if err != nil {
		t.Fatal(err)
	}
	return derived
}

func facets(pairs ...string) (list []Facet) {
	for i := 0; i < len(pairs); i += 2 {
		list = append(list, Facet{pairs[i], pairs[i+1]})
	}
	return list
}

func listOf(t testing.TB, item *Type) *Type {
	t.Helper()
	list, err := List(item)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func check(typ *Type, value string) Verdict { return typ.Check([]byte(value), new([]byte)) }

// A sample is a type with values that it takes and refuses, each list separated by "|".
type sample struct {
	typ       *Type
	good, bad string
}

func samples(t testing.TB) []sample {
	b := Builtin
	return []sample{
		{b("boolean"), "true|false|1|0| true\n", "|True|01|yes"},
		{b("decimal"), "0|-0|+1.|.5|00120.00|123456789012345678901234567890.123456789", "|.|+|1e3|1,5|1 000|--1|٣"},
		{b("integer"), "0|-0|+7|007", "1.0|1.|-"},
		{b("long"), "-9223372036854775808|9223372036854775807", "-9223372036854775809|9223372036854775808"},
		{b("unsignedShort"), "0|65535|000065535|\n 12\t", "65536|-1|+1|-0"},
		{b("nonNegativeInteger"), "-0|+1", "-1"},
		{b("double"), "1|-1.5E-10|.5e+3|INF|-INF|NaN", "+INF|inf|-NaN|1e|e1|0x10|1_0|1e1.5"},
		{b("language"), "en|nl-BE|x-a-12345678", "|en-|-en|1a|abcdefghi|en_US|en--US"},
		{b("Name"), "a|:a|é-1|_.", "|1a|-a|a b|a×"},
		{b("NCName"), "a.b", "a:b|:"},
		{b("NMTOKENS"), "1 -\n.", "| |a ,"},
		{b("QName"), "a|a:b", "|a:|:a|a:b:c|a:1"},
		{b("ENTITY"), "", "a"},
		{b("hexBinary"), "|00|aF09", "0|0g|00 00"},
		{b("base64Binary"), "|AAAA|AQ==|AAE=|A Q\n= =", "A|AQ|AQ=|AB==|AAB=|A===|AQ==AAAA|AA-_|===="},
		{b("anyURI"), "|urn:a:b|http://u:p@[::1]:80/a b?c=[1]#é|../a:b|%41|//", "%|urn:%|urn://a:b|urn:a[1]|%4g|a#b#c|:a|1a:b|http://[::1|http://a:b|a/[b]"},
		{b("dateTime"), "2000-02-29T00:00:00|2030-12-31T24:00:00.0Z|-0001-01-01T01:02:03.000000000001+14:00|12345-01-01T00:00:00Z",
			"1900-02-29T00:00:00|0000-01-01T00:00:00|02030-01-01T00:00:00|2030-01-01|2030-01-01T24:00:01|2030-01-01T23:59:60|" +
				"2030-01-01T00:00:00.|2030-01-01T00:00:00+14:01|2030-01-01T00:00:00z|2030-01-01 00:00:00|2030-04-31T00:00:00"},
		{b("time"), "00:00:00|24:00:00|23:59:59.9-05:30", "1:00:00|00:00|25:00:00"},
		{b("gMonthDay"), "--02-29|--12-31Z", "--02-30|-02-01"},
		{b("gDay"), "---31", "---32|---00|--01"},
		{b("gMonth"), "--12-05:00", "--13|--01--"},
		{b("gYearMonth"), "2030-01Z", "2030|2030-1"},
		{b("duration"), "P1Y|-P1Y2M3DT4H5M6.7S|PT0S|P400D", "P|PT|P1YT|P1S|PT1D|P1M1Y|P1Y1Y|P-1Y|P1.5Y|PT1.S|PT.5S|1Y|P1"},

		{restrict(t, "token", "minLength", "3", "maxLength", "4"), "abc| a  b |éé日😀", "ab| ab |abcde|ééééé"},
		{restrict(t, "normalizedString", "length", "3"), " a\n", "a"},
		{restrict(t, "string", "whiteSpace", "collapse", "enumeration", "a b", "enumeration", ""), "a b|\ta\n b||  ", "ab|A B"},
		{restrict(t, "string", "enumeration", " a"), " a", "a"},
		{restrict(t, "hexBinary", "length", "2", "enumeration", "0aff"), "0AFF", "0a|0afe"},
		{restrict(t, "base64Binary", "minLength", "2", "maxLength", "3"), "AAE=|AA AA", "AQ==|AAAAAQ=="},
		{restrict(t, "unsignedShort", "enumeration", "1000"), "1000|01000", "100|10000"},
		{restrict(t, "decimal", "minExclusive", "-0.5", "maxInclusive", "100000000000000000000.25"),
			"-0.49|0|100000000000000000000.250", "-0.5|-.50|-1|100000000000000000000.2500001"},
		{restrict(t, "decimal", "totalDigits", "4", "fractionDigits", "2"), "1234|12.34|0012.3400|0.01", "12345|123.45|0.001"},
		{restrict(t, "float", "maxInclusive", "0.1"), "0.1|0.100000001|-INF", "0.1000001|INF|NaN"},
		{restrict(t, "double", "enumeration", "NaN", "enumeration", "0"), "NaN|-0|0e5", "1"},
		{restrict(t, "dateTime", "minInclusive", "2030-01-01T00:00:00Z"),
			"2029-12-31T24:00:00Z|2029-12-31T19:00:00-05:00|2030-01-01T14:00:01", "2030-01-01T00:59:59.9+01:00|2030-01-01T14:00:00"},
		{restrict(t, "date", "maxExclusive", "2000-03-01"), "2000-02-29|-2001-01-01", "2000-03-01|10000-01-01"},
		{restrict(t, "duration", "maxInclusive", "P1M"), "P1M|P27D|-P1Y|PT671H59M59.9S", "P28D|P30D|P32D|P1MT0.1S"},
		{restrict(t, "duration", "minExclusive", "-PT1.5S"), "-PT1.4S|PT0S", "-PT1.50S|-PT1.6S"},
		{restrict(t, restrict(t, "token", "pattern", "a.", "pattern", "b."), "pattern", ".x"), "ax|bx", "ay|cx"},
		{restrict(t, "int", "pattern", `\d{3}`), "007| 123 ", "7|+12"},
		{restrict(t, listOf(t, b("byte")), "maxLength", "2"), "|1| 1\n-2 ", "1 2 3|1 128|a"},
		{restrict(t, listOf(t, b("byte")), "enumeration", "1 2"), "+1  02", "12|2 1|1"},
		{Union(b("byte"), restrict(t, "token", "length", "0")), "1|| ", "128|a"},
		{restrict(t, Union(b("byte"), b("string")), "enumeration", "1", "enumeration", "a"), " 01 |a", " a|2"},
		{listOf(t, Union(b("boolean"), b("date"))), "true 2030-01-01", "true 2"},
	}
}

func TestCheck(t *testing.T) {
	for _, s := range samples(t) {
		form := regexp.MustCompile("^" + s.typ.FormPattern() + "$")
		for value := range strings.SplitSeq(s.good, "|") {
			if s.good == "" {
				break
			}
			if v := check(s.typ, value); !v.Valid() {
				t.Errorf("%s refuses %q: expected %s", s.typ.inWords(), value, v.Expected())
			}
			if s.typ.FormPattern() != "" && !form.Match(s.typ.Normalize([]byte(value), new([]byte))) {
				t.Errorf("%q does not match %s", value, form)
			}
		}
		for value := range strings.SplitSeq(s.bad, "|") {
			if v := check(s.typ, value); v.Valid() || v.Expected() == "" {
				t.Errorf("%s takes %q", s.typ.inWords(), value)
			}
		}
	}
}

func TestVerdictSaysWhatWasExpected(t *testing.T) {
	period := restrict(t, "unsignedShort", "minInclusive", "1", "maxInclusive", "99")
	for _, c := range []struct {
		typ   *Type
		value string
		code  int
		want  string
	}{
		{period, "100", 2004, "a value from 1 to 99"},
		{period, "-1", 2004, "a value from 1 to 99"},
		{period, "+1", 2005, "a whole number without a sign"},
		{period, "two", 2005, "a whole number without a sign"},
		{listOf(t, period), "1 0", 2004, "a value from 1 to 99 for each item of the list"},
		{restrict(t, "decimal", "minExclusive", "0"), "0", 2004, "a value above 0"},
		{restrict(t, "decimal", "fractionDigits", "1"), "0.25", 2005, "at most 1 digit after the decimal point"},
		{restrict(t, "token", "minLength", "6", "maxLength", "16"), "abc", 2005, "6 to 16 characters"},
		{restrict(t, "hexBinary", "length", "1"), "", 2005, "exactly 1 byte"},
		{restrict(t, "token", "enumeration", "y", "enumeration", "m"), "d", 2005, `one of "y", "m"`},
		{restrict(t, "token", "pattern", "[A-Z]{3}"), "eur", 2005, "a value that matches the pattern [A-Z]{3}"},
		{Union(period, restrict(t, "token", "enumeration", "max")), "0", 2004, `a whole number without a sign from 1 to 99, or "max"`},
		{Union(period, restrict(t, "token", "enumeration", "max")), "min", 2005, `a whole number without a sign from 1 to 99, or "max"`},
	} {
		if v := check(c.typ, c.value); v.Code != c.code || v.Expected() != c.want {
			t.Errorf("%q: got %d %q, want %d %q", c.value, v.Code, v.Expected(), c.code, c.want)
		}
	}
}

func TestRestrictRefuses(t *testing.T) {
	for _, c := range [][]string{
		{"no such facet", "string", "assertion", "x"},
		{"does not apply", "int", "length", "1"},
		{"does not apply", "string", "minInclusive", "1"},
		{"does not apply", "double", "totalDigits", "1"},
		{"whole number", "string", "maxLength", "-1"},
		{"whole number", "int", "maxInclusive", "1.5"},
		{"whole number", "int", "enumeration", "a"},
		{"allows more", "byte", "maxInclusive", "128"},
		{"expected preserve", "token", "whiteSpace", "trim"},
		{"allows more", "NMTOKENS", "minLength", "0"},
		{"above maxLength", "string", "minLength", "2", "maxLength", "1"},
		{"above totalDigits", "decimal", "totalDigits", "1", "fractionDigits", "2"},
		{"above the upper bound", "int", "minInclusive", "2", "maxInclusive", "1"},
		{"not supported", "QName", "enumeration", "a:b"},
		{"regular expression", "string", "pattern", "(a", "pattern", "b)"},
	} {
		if _, err := Restrict(Builtin(c[1]), facets(c[2:]...)...); err == nil || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
	if _, err := Restrict(restrict(t, "decimal", "fractionDigits", "1"), Facet{"fractionDigits", "2"}); !errors.Is(err, errWidens) {
		t.Errorf("more fraction digits than the base: got %v", err)
	}
	if _, err := List(Union(Builtin("NMTOKENS"))); err == nil {
		t.Error("a list of lists was made")
	}
}

func TestNormalize(t *testing.T) {
	const value = " 1\t\n"
	for typ, want := range map[*Type]string{
		Builtin("string"):                        value,
		Builtin("normalizedString"):              " 1  ",
		Builtin("token"):                         "1",
		Union(Builtin("int"), Builtin("string")): "1",
		Union(Builtin("string"), Builtin("int")): value,
	} {
		if got := typ.Normalize([]byte(value), new([]byte)); string(got) != want {
			t.Errorf("%s: got %q, want %q", typ.inWords(), got, want)
		}
	}
}

func TestGraphicASCIIAtEveryPosition(t *testing.T) {
	for length := 1; length < 26; length++ {
		for at := range length {
			for c := range 256 {
				value := bytes.Repeat([]byte("!"), length)
				value[at] = byte(c)
				if got := isGraphicASCII(value); got != (c > ' ' && c < 0x80) {
					t.Fatalf("%q: got %t", value, got)
				}
			}
		}
	}
}

func TestKeys(t *testing.T) {
	// Values in one row are equal, and differ from those of every other row.
	rows := [][]string{
		{"decimal", "1", "+01.0", " 1."}, {"decimal", "10"}, {"decimal", ".1"}, {"decimal", "0", "-0.0"},
		{"token", "1", " 1"}, {"boolean", "1", "true"}, {"double", "1", "10e-1"}, {"hexBinary", "0a", "0A"},
		{"base64Binary", "AQ==", "A Q=="}, {"NMTOKENS", "a b", " a\nb"}, {"NMTOKENS", "ab"},
		{"duration", "P1Y", "P12M"}, {"duration", "P1D", "PT24H", "PT86400.0S"}, {"duration", "PT0S", "-P0D"},
		{"dateTime", "2030-01-01T00:00:00Z", "2029-12-31T24:00:00Z", "2030-01-01T01:00:00.0+01:00"},
		{"dateTime", "2030-01-01T00:00:00"}, {"date", "2030-01-01"},
	}
	rowOf := map[string]int{}
	for i, row := range rows {
		for _, value := range row[1:] {
			key := string(Builtin(row[0]).AppendKey([]byte("kept"), []byte(value)))
			if _, seen := rowOf[key]; !seen {
				rowOf[key] = i
			}
			if rowOf[key] != i || len(rowOf) != i+1 || !strings.HasPrefix(key, "kept") {
				t.Fatalf("%s %q has the key %q", row[0], value, key)
			}
		}
	}
}

func TestRelations(t *testing.T) {
	b := Builtin
	label := restrict(t, "token", "minLength", "1", "maxLength", "255")
	for claim, holds := range map[string]bool{
		"steps do not matter":     Equal(label, restrict(t, restrict(t, "token", "maxLength", "255"), "minLength", "1")),
		"facets matter":           !Equal(label, restrict(t, "token", "minLength", "1")),
		"the base matters":        !Equal(b("ID"), b("NCName")),
		"patterns matter":         !Equal(restrict(t, label, "pattern", "a"), restrict(t, label, "pattern", "b")),
		"enumerations are sets":   Equal(restrict(t, "int", "enumeration", "1", "enumeration", "2"), restrict(t, "int", "enumeration", "02", "enumeration", "1")),
		"members matter":          !Equal(Union(b("int")), Union(b("long"))),
		"derives from ancestors":  label.DerivesFrom(b("string")) && label.DerivesFrom(b("anySimpleType")),
		"not from descendants":    !b("token").DerivesFrom(label),
		"derives through a union": b("byte").DerivesFrom(Union(b("date"), b("int"))),
		"numbers are numeric":     b("byte").Numeric() && Union(b("float"), b("int")).Numeric(),
		"nothing else is":         !label.Numeric() && !Union(b("int"), label).Numeric() && !listOf(t, b("int")).Numeric(),
		"roles are inherited":     restrict(t, "ID").IsID() && b("IDREFS").IsIDREF() && !b("IDREF").IsID() && b("QName").IsQName(),
		"unknown names are nil":   b("dateTimeStamp") == nil,
	} {
		if !holds {
			t.Error("not true:", claim)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, c := range []struct {
		name, value string
		typ         *Type
	}{
		{"label", "shop.example.org", restrict(b, "token", "minLength", "1", "maxLength", "255")},
		{"roid", "D1234567_DOMAIN-REP", restrict(b, "token", "pattern", `(\w|_){1,80}-\w{1,8}`)},
		{"e164", "+1.2025550100", restrict(b, "token", "pattern", `(\+[0-9]{1,3}\.[0-9]{1,14})?`, "maxLength", "17")},
		{"code", "2303", restrict(b, "unsignedShort", "enumeration", "1000", "enumeration", "2303")},
		{"dateTime", "2030-04-03T22:00:00.0Z", Builtin("dateTime")},
		{"anyURI", "urn:ietf:params:xml:ns:domain-1.0", Builtin("anyURI")},
		{"base64", strings.Repeat("TWFueSBoYW5kcyBtYWtlIGxpZ2h0IHdvcmsuIFR3byBoZWFkcyBhcmUgYmV0dGVy\n", 20), Builtin("base64Binary")},
	} {
		b.Run(c.name, func(b *testing.B) {
			value := []byte(c.value)
			var scratch []byte
			b.SetBytes(int64(len(value)))
			for b.Loop() {
				if !c.typ.Check(value, &scratch).Valid() {
					b.Fatal("refused")
				}
			}
		})
	}
}
