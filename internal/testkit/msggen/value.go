package msggen

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"regexp/syntax"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/datatype"
)

// value returns a valid value of t. Types with facets that random tries cannot meet make it panic.
func (g *Generator) value(t *datatype.Type) string {
	for range 500 {
		if value := g.candidate(t); g.accepts(t, value) {
			return value
		}
	}
	panic(fmt.Sprintf("found no value for %+v with the patterns %q", t.Describe(), t.Patterns()))
}

func (g *Generator) accepts(t *datatype.Type, value string) bool {
	return t.Check([]byte(value), &g.scratch).Valid()
}

// candidate returns a value that is likely to be valid, often one at the edge of a facet.
// It avoids what libxml2 is known to misjudge, such as white space around a number.
func (g *Generator) candidate(t *datatype.Type) string {
	d := t.Describe()
	if d.Enumeration != nil {
		value := pick(g, d.Enumeration...)
		if d.Kind == datatype.Decimal && g.oneIn(8) {
			return "0" + value
		}
		return g.pad(value, d)
	}
	if patterns := g.patternsOf(t); patterns != nil {
		return g.pad(g.matching(pick(g, patterns...)), d)
	}
	if edge := pick(g, d.Lower, d.Upper, nil); edge != nil {
		return edge.Value
	}
	switch d.Kind {
	case datatype.Any, datatype.String:
		return g.pad(g.stringOf(t, d), d)
	case datatype.ListOf:
		items := make([]string, g.length(d))
		for i := range items {
			items[i] = strings.TrimSpace(g.value(d.Item))
		}
		return strings.Join(items, pick(g, " ", " ", "\n  "))
	case datatype.UnionOf:
		return g.value(pick(g, d.Members...))
	case datatype.HexBinary:
		return pick(g, strings.ToUpper, strings.ToLower)(hex.EncodeToString(g.bytes(g.length(d))))
	case datatype.Base64Binary:
		text := base64.StdEncoding.EncodeToString(g.bytes(g.length(d)))
		return text[:len(text)/2] + pick(g, "", "", "\n") + text[len(text)/2:]
	case datatype.Decimal:
		number := pick(g, "", "", "", "0", "+", "-") + strconv.Itoa(g.random.IntN(pick(g, 10, 100, 100_000)))
		return number + pick(g, "", "", ".5", ".00", ".25", ".125")
	}
	return pick(g, examples(d.Kind)...)
}

func examples(kind datatype.Kind) []string {
	return strings.Fields(map[datatype.Kind]string{
		datatype.Boolean:    "true false 1 0",
		datatype.AnyURI:     "urn:example:a-1.0 https://example.org/a?b=c&d#e ../é",
		datatype.QName:      "name xml:lang",
		datatype.Float:      "0 -1.5 2E3 INF",
		datatype.Double:     "0 -1.5 2e-3 NaN",
		datatype.Duration:   "P5D PT1H30M P1Y2M -PT0.5S",
		datatype.DateTime:   "2030-04-03T22:00:00.0Z 2000-02-29T00:00:00 1999-12-31T23:59:59+01:00",
		datatype.Time:       "22:00:00 00:00:00.5Z",
		datatype.Date:       "2030-04-03 2000-02-29Z 1999-12-31-05:00",
		datatype.GYearMonth: "2030-04 1999-12Z",
		datatype.GYear:      "2030 1999Z",
		datatype.GMonthDay:  "--02-29 --12-31Z",
		datatype.GDay:       "---01 ---31Z",
		datatype.GMonth:     "--01 --12Z",
	}[kind])
}

func (g *Generator) stringOf(t *datatype.Type, d datatype.Description) string {
	switch {
	case t.IsID():
		g.ids++
		return fmt.Sprint("id", g.ids)
	case d.Builtin == "language":
		return pick(g, "en", "nl-BE", "zh-Hant-TW")
	case t.FormPattern() != "":
		return "n" + g.text(max(g.length(d), 1)-1, "ab1-._é")
	}
	return g.text(g.length(d), pick(g, "abcdefgh", "0123456789", `abc ."'<&>\/é日😀`))
}

// pad sometimes adds white space that the type takes away again.
func (g *Generator) pad(value string, d datatype.Description) string {
	if d.Kind == datatype.String && d.WhiteSpace == datatype.Collapse && g.oneIn(10) {
		return pick(g, " ", "\n\t") + value + pick(g, "", "  ", "\n")
	}
	return value
}

func (g *Generator) length(d datatype.Description) int {
	if g.oneIn(10) {
		return pick(g, d.MinLength, min(d.MaxLength, d.MinLength+300))
	}
	return min(d.MaxLength, d.MinLength+1+g.random.IntN(8))
}

func (g *Generator) text(length int, alphabet string) string {
	letters := []rune(alphabet)
	text := make([]rune, length)
	for i := range text {
		text[i] = pick(g, letters...)
	}
	return string(text)
}

func (g *Generator) bytes(length int) []byte {
	data := make([]byte, length)
	for i := range data {
		data[i] = byte(g.random.Uint32())
	}
	return data
}

func (g *Generator) patternsOf(t *datatype.Type) []*syntax.Regexp {
	parsed, known := g.patterns[t]
	if !known {
		for _, pattern := range t.Patterns() {
			re, err := syntax.Parse(pattern, syntax.Perl)
			if err != nil {
				panic(err)
			}
			parsed = append(parsed, re)
		}
		g.patterns[t] = parsed
	}
	return parsed
}

// matching returns a string that re matches.
func (g *Generator) matching(re *syntax.Regexp) string {
	least, most := 1, 1
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpCharClass:
		return string(g.runeIn(re.Rune))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "x"
	case syntax.OpAlternate:
		return g.matching(pick(g, re.Sub...))
	case syntax.OpQuest:
		least = 0
	case syntax.OpStar:
		least, most = 0, -1
	case syntax.OpPlus:
		most = -1
	case syntax.OpRepeat:
		least, most = re.Min, re.Max
	}
	if most < 0 || most > least+4 && !g.oneIn(10) {
		most = least + 4
	}
	var b strings.Builder
	for range least + g.random.IntN(most-least+1) {
		for _, sub := range re.Sub {
			b.WriteString(g.matching(sub))
		}
	}
	return b.String()
}

// runeIn picks from pairs of first and last rune. It prefers printable Latin-1,
// since libxml2 knows an older Unicode than Go does.
func (g *Generator) runeIn(ranges []rune) rune {
	var common []rune
	for i := 0; i < len(ranges); i += 2 {
		for r := max(ranges[i], ' '); r <= min(ranges[i+1], 'ÿ'); r++ {
			if r <= '~' || r >= 'À' {
				common = append(common, r)
			}
		}
	}
	if common == nil {
		return ranges[0]
	}
	return pick(g, common...)
}
