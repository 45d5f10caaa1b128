package datatype

import (
	"encoding/xml"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// A departure is a kind of value on which libxml2 2.9.14 and this package differ.
// docs/reference/json-schema.md lists them for users.
type departure struct {
	reason string
	ours   bool   // our verdict
	kinds  []Kind // of the type
	value  string // an expression that finds such a value
}

var departures = []departure{
	{"white space around a number or date collapses", true,
		[]Kind{Decimal, Float, Double, Duration, DateTime, Time, Date, GYearMonth, GYear, GMonthDay, GDay, GMonth}, `^\s|\s$`},
	{"a decimal may have more than 24 digits", true, []Kind{Decimal}, `(\d\.?){25}`},
	{"a sign alone is no number", false, []Kind{Decimal}, `^\s*[+-]\s+$`},
	{"an exponent needs digits", false, []Kind{Float, Double}, `[eE][+-]?\s*$`},
	{"seconds need digits on both sides of the point", false, []Kind{Duration}, `\D\.|\.S`},
	{"we limit years to 13 digits", false, []Kind{DateTime, Date, GYearMonth, GYear}, `\d{14}`},
	{"24:00:00 equals the next midnight", true, []Kind{DateTime}, `T24:00:00Z`},
	{"a time without a zone must be 14 hours clear of a bound with one", false, []Kind{DateTime}, `^2030-01-01T[\d:.]+$`},
	{"a fraction of a second does not hide the zone", false, []Kind{DateTime}, `^2030-01-01T00:59:59\.\d+\+`},
	{"NMTOKENS, IDREFS and ENTITIES need an item", false, []Kind{ListOf}, `^\s*$`},
	{"base64 holds no other characters", false, []Kind{Base64Binary}, `[^A-Za-z0-9+/=\s]`},
	{"a query may hold brackets (RFC 2732)", true, []Kind{AnyURI}, `\?.*[\[\]]`},
	{"a port may be empty", true, []Kind{AnyURI}, `//[^/]*:(/|\s*$)`},
	{"an IP literal ends within the authority", false, []Kind{AnyURI}, `\[[^\]]*/`},
	{"names follow the fifth edition of XML 1.0", true, []Kind{String, ListOf}, `[€😀٣]`},
	{"the validator, not the type, looks up a prefix", true, []Kind{QName}, `:`},
}

// misreadPatterns are those of patternSamples that libxml2 gets wrong for many values.
var misreadPatterns = []string{`[a-z-[aeiou-[u]]]+`, `[a\P{L}]`, `(a*)*(b?){2,}c{0}`, `(ab|a){2}(){3}`, `[a-c0-9-_][\w-.]`}

func (d departure) covers(typ *Type, value string, ours bool) bool {
	return d.ours == ours && slices.Contains(d.kinds, typ.kind) && regexp.MustCompile(d.value).MatchString(value)
}

// TestAgreesWithXmllint judges near misses of good values with every built-in type and every sample.
func TestAgreesWithXmllint(t *testing.T) {
	xmllint := testenv.Tool(t, "xmllint")
	random := rand.New(rand.NewPCG(1, 2))
	all := samples(t)
	for _, s := range patternSamples {
		if len(s.good) < 200 && !slices.Contains(misreadPatterns, s.pattern) {
			all = append(all, sample{restrict(t, "string", "pattern", s.pattern), s.good, s.bad})
		}
	}
	seeds := map[Kind]string{Float: "1|-1.5E-10|INF", GYear: "2030|-0001Z|12345+01:00", Any: "a"}
	for _, s := range samples(t) {
		seeds[s.typ.kind] += "|" + s.good
	}
	for _, name := range slices.Sorted(maps.Keys(builtins)) {
		if name != "NOTATION" { // only its restrictions may be used
			all = append(all, sample{Builtin(name), seeds[Builtin(name).kind], "127|128|255|256|-129|32768|2147483648|4294967296|18446744073709551616"})
		}
	}

	type trial struct {
		typ   *Type
		value string
	}
	var trials []trial
	var schema, document strings.Builder
	schema.WriteString(`<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="all"><complexType><choice maxOccurs="unbounded">`)
	document.WriteString(`<all xmlns:a="urn:a">`)
	for i, s := range all {
		fmt.Fprintf(&schema, "<element name='t%d'>%s</element>\n", i, declaration(s.typ))
		for _, value := range nearMisses(random, strings.Split(s.good+"|"+s.bad, "|"), 400) {
			fmt.Fprintf(&document, "\n<t%d>%s</t%[1]d>", i, escape(value))
			trials = append(trials, trial{s.typ, value})
		}
	}
	schema.WriteString(`</choice></complexType></element></schema>`)
	document.WriteString(`</all>`)
	refused := refusedLines(t, xmllint, schema.String(), document.String())

	valid := 0
	departed := map[string]int{}
	for i, trial := range trials {
		ours := check(trial.typ, trial.value).Valid()
		if ours {
			valid++
		}
		if theirs := !refused[i+2]; ours == theirs {
			continue
		}
		if k := slices.IndexFunc(departures, func(d departure) bool { return d.covers(trial.typ, trial.value, ours) }); k >= 0 {
			departed[departures[k].reason]++
		} else {
			t.Errorf("%s (%s) on %q: we say %t, xmllint does not", trial.typ.builtin, trial.typ.inWords(), trial.value, ours)
		}
	}
	t.Logf("%d values of %d types, %d valid; libxml2 departs on: %v", len(trials), len(all), valid, departed)
}

// nearMisses returns the seeds and up to n more values, each one or two edits from a seed.
func nearMisses(random *rand.Rand, seeds []string, n int) []string {
	alphabet := []rune(strings.Join(seeds, "") + "0123456789 \n+-.:aZé")
	values := slices.Clone(seeds)
	for range n {
		value := []rune(seeds[random.IntN(len(seeds))])
		for range 1 + random.IntN(4)/3 {
			at := random.IntN(len(value) + 1)
			end := min(at+random.IntN(2), len(value))
			value = slices.Replace(value, at, end, []rune{alphabet[random.IntN(len(alphabet))]}[:min(random.IntN(4), 1)]...)
		}
		values = append(values, string(value))
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func escape(text string) string {
	var b strings.Builder
	xml.EscapeText(&b, []byte(text))
	return b.String()
}

// declaration writes t as XSD, a restriction for each of its steps.
func declaration(t *Type) string {
	var body string
	switch {
	case t == Builtin(anySimpleType):
		return `<complexType><simpleContent><extension base="anySimpleType"/></simpleContent></complexType>`
	case t == Builtin(t.builtin):
		body = `<restriction base="` + t.builtin + `"/>`
	case t.base != nil:
		body = "<restriction>" + declaration(t.base) + facetsOver(t, t.base) + "</restriction>"
	case t.kind == ListOf:
		body = "<list>" + declaration(t.item) + "</list>"
	default:
		for _, member := range t.members {
			body += declaration(member)
		}
		body = "<union>" + body + "</union>"
	}
	return "<simpleType>" + body + "</simpleType>"
}

func facetsOver(t, base *Type) (xsd string) {
	add := func(changed bool, name, value string) {
		if changed {
			xsd += fmt.Sprintf(`<%s value="%s"/>`, name, escape(value))
		}
	}
	add(t.minLength != base.minLength, "minLength", strconv.Itoa(t.minLength))
	add(t.maxLength != base.maxLength, "maxLength", strconv.Itoa(t.maxLength))
	add(t.totalDigits != base.totalDigits, "totalDigits", strconv.Itoa(t.totalDigits))
	add(t.fractionDigits != base.fractionDigits, "fractionDigits", strconv.Itoa(t.fractionDigits))
	add(t.space != base.space, "whiteSpace", []string{"preserve", "replace", "collapse"}[t.space])
	edge := map[bool]string{false: "Inclusive", true: "Exclusive"}
	if t.lower != base.lower {
		add(true, "min"+edge[t.lower.exclusive], string(t.lower.text))
	}
	if t.upper != base.upper {
		add(true, "max"+edge[t.upper.exclusive], string(t.upper.text))
	}
	for _, p := range t.patterns[len(base.patterns):] {
		add(true, "pattern", p.source)
	}
	for _, value := range t.Describe().Enumeration {
		add(t.enumeration != base.enumeration, "enumeration", value)
	}
	return xsd
}

func refusedLines(t *testing.T, xmllint, schema, document string) map[int]bool {
	command := exec.Command(xmllint, "--nonet", "--noout", "--schema", "types.xsd", "values.xml")
	command.Dir = t.TempDir()
	for name, content := range map[string]string{"types.xsd": schema, "values.xml": document} {
		if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	output, err := command.CombinedOutput()
	if !strings.HasSuffix(string(output), "values.xml fails to validate\n") {
		t.Fatalf("xmllint: %v\n%.2000s", err, output)
	}
	refused := map[int]bool{}
	for line := range strings.Lines(string(output)) {
		if rest, found := strings.CutPrefix(line, "values.xml:"); found {
			number, _, _ := strings.Cut(rest, ":")
			n, _ := strconv.Atoi(number)
			refused[n] = true
		}
	}
	return refused
}
