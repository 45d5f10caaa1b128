package datatype

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// patternSamples are patterns with values that match and values that do not, each list separated by "|".
var patternSamples = []struct{ pattern, good, bad string }{
	{`(\w|_){1,80}-\w{1,8}`, "A_1-REP|é+$-日|" + strings.Repeat("a", 80) + "-x", "-a|a-|a-_|a.b-c|a-123456789|" + strings.Repeat("a", 81) + "-x"},
	{`(\+[0-9]{1,3}\.[0-9]{1,14})?`, "|+1.2025550100", "1.2|+1234.5|+1x2|+1.2\n"},
	{`A|[A-Z][A-Z0-9\-]*[A-Z0-9]`, "A|NS|A-1", "B|A-|a"},
	{`^a$`, "^a$", "a"},
	{`a|`, "a|", "aa"},
	{`.`, "a|😀|\t|\u2028", "\n|\r||ab"},
	{`\d\D`, "1a|٣-", "11|a1"},
	{`\s\S`, " a|\r\u00a0", "\u00a0a|  "},
	{`\W`, "_|-| ", "a|+"},
	{`\i\c*`, "a-1|:é.", "1a|a b"},
	{`[\i-[:]][\c-[:]]*`, "a-1", ":a|a:"},
	{`\I\C`, "1 ", "a |1-"},
	{`[a-z-[aeiou-[u]]]+`, "bcu", "ba|B"},
	{`[^a-c-[x]]`, "d|é", "b|x"},
	{`[^\D]`, "5", "a"},
	{`[a\P{L}]`, "a|1", "b"},
	{`[-a][a-][+--][\^^][\[\]\\]`, `--,^]|aa+^\`, "b--^["},
	{`\p{Lu}\P{Lu}\p{Sc}`, "Éé€", "éé€|ÉÉ€"},
	{`\p{IsBasicLatin}\p{IsGreek}\P{IsCyrillic}`, "aλb", "éλb|aab|aλж"},
	{`[\p{IsLatin-1Supplement}\p{IsHighSurrogates}]`, "é", "a|😀"},
	{`[a-[a]]?`, "", "a"},
	{`(a*)*(b?){2,}c{0}`, "|aab|bbb", "c|ba"},
	{`(ab|a){2}(){3}`, "aa|aba|abab", "a|aaa"},
	{`\{\}\(\)\|?\?\*\+\.\-/\n\t`, "{}()?*+.-/\n\t", ""},
	{`[a-c0-9-_][\w-.]`, "--|_.|a1", ":a|a,"},
	{`a{1001,2024}`, strings.Repeat("a", 1001) + "|" + strings.Repeat("a", 2024), strings.Repeat("a", 1000) + "|" + strings.Repeat("a", 2025)},
	{`(a{1,63}\.){20,}`, strings.Repeat("aa.", 20) + "|" + strings.Repeat("a.", 50), strings.Repeat("a.", 19)},
	{`[ab]*a[ab]{20}`, "ba" + strings.Repeat("b", 20), strings.Repeat("b", 30)}, // too large for a table
}

func TestPatterns(t *testing.T) {
	for _, s := range patternSamples {
		typ := restrict(t, "string", "pattern", s.pattern)
		portable := regexp.MustCompile("^" + typ.Patterns()[0] + "$")
		for want, values := range map[bool]string{true: s.good, false: s.bad} {
			for value := range strings.SplitSeq(values, "|") {
				fast, plain, exported := check(typ, value).Valid(), typ.patterns[0].nfa.match([]byte(value)), portable.MatchString(value)
				if fast != want || plain != want || exported != want {
					t.Errorf("%s on %.30q: table %t, NFA %t, exported %t; want %t", s.pattern, value, fast, plain, exported, want)
				}
			}
		}
	}
}

func TestPatternCompilesOnFirstUse(t *testing.T) {
	typ := restrict(t, "token", "pattern", patternSamples[0].pattern)
	if typ.patterns[0].nfa.states != nil {
		t.Error("compiled before it was needed")
	}
	check(typ, "a-b")
	if typ.patterns[0].ascii == nil {
		t.Error("the pattern of a roid got no table")
	}
}

func TestNeedlessEscapes(t *testing.T) {
	typ := restrict(t, "string", "pattern", `\/\@\$[\_\#]`)
	for value, want := range map[string]bool{"/@$_": true, "/@$#": true, `/@$\`: false} {
		if got := check(typ, value).Valid(); got != want {
			t.Errorf("%s: got %t, want %t", value, got, want)
		}
	}
}

func TestBadPatterns(t *testing.T) {
	for _, source := range []string{
		`(`, `)`, `[`, `]`, `[]`, `[^]`, `[a`, `[a-`, `[z-a]`, `[a-\d]`, `[[a]]`, `[a-[b]c]`, `*`, `a**`, `a+?`, `(?:a)`,
		`a{`, `a{}`, `a{,1}`, `a{2,1}`, `a{1`, `\`, `\b`, `\1`, `\x41`, `\p`, `\p{L`, `\p{Foo}`, `\p{IsFoo}`, `\p{Greek}`,
		`(a{1000}){1000}`, `a{99999999999999999999}`, strings.Repeat("(", 200) + strings.Repeat(")", 200),
	} {
		if _, err := Restrict(Builtin("string"), Facet{"pattern", source}); err == nil {
			t.Errorf("%.30s was accepted", source)
		}
	}
}

func TestPortableSyntax(t *testing.T) {
	for source, want := range map[string]string{
		`(\w|_){1,80}`: `([\p{L}\p{M}\p{N}\p{S}]|_){1,80}`,
		`a|\d+\-$`:     `(a|\p{Nd}+-\$)`, // ECMA-262 allows \- only in a class
		`[a-f-[c]]`:    `[abd-f]`,
		`.\s`:          `[^\n\r][ \t\n\r]`,
		`x{1,1024}`:    `x{1,1000}x{0,24}`,
	} {
		if got := restrict(t, "string", "pattern", source).Patterns()[0]; got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

func TestPatternsInECMAScript(t *testing.T) {
	node := testenv.Tool(t, "node")
	var cases [][3]string // a pattern, what matches, what does not
	for _, s := range patternSamples {
		cases = append(cases, [3]string{restrict(t, "string", "pattern", s.pattern).Patterns()[0], s.good, s.bad})
	}
	input, err := json.Marshal(cases)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.Command(node, "-e", `
		for (const [pattern, good, bad] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
			const matches = value => new RegExp("^" + pattern + "$", "u").test(value);
			if (!good.split("|").every(matches) || bad.split("|").some(matches)) console.log(pattern);
		}`)
	command.Stdin = bytes.NewReader(input)
	if output, err := command.CombinedOutput(); err != nil || len(output) > 0 {
		t.Errorf("these mean something else to node (%v):\n%s", err, output)
	}
}
