package differential

import (
	"regexp"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/schema"
)

// A departure is a case where libxml2 2.9.14 does not follow XSD 1.0, and we do. It is known by
// what the validator that refuses the message says. docs/reference/json-schema.md lists them for users.
type departure struct {
	reason    string
	weAccept  bool
	complaint string // an expression that each line of the refusal matches
	markup    string // if set, one that the message matches, with $1 from the complaint
}

var departures = []departure{
	{"white space around a number or date collapses", true,
		`'(\s+[-+.:\dA-Zae]+\s*|[-+.:\dA-Zae]+\s+)' is not a valid value of the (local )?atomic type`, ""},
	{"white space around the value of xsi:type collapses", true,
		`of the xsi:type attribute does not resolve|type definition is abstract`, `:type="[^"]* "`},
	{"base64 holds no other characters", false, `expected base64`, ""},
	{"a strict wildcard takes an undeclared element that has an xsi:type", true,
		`element ([\w-]+):.*demanded by the strict wildcard`, `[<:]${1} [^>]*:type=`},
}

// A tally compares verdicts, and counts how they fell.
type tally struct {
	valid, invalid int
	departed       map[string]int
}

func (c *tally) compare(t *testing.T, name string, message []byte, ours error, theirs xmllint.Verdict) {
	t.Helper()
	switch {
	case ours == nil && theirs.Valid:
		c.valid++
		return
	case ours != nil && !theirs.Valid:
		c.invalid++
		return
	}
	for _, d := range departures {
		if d.weAccept == (ours == nil) && d.explains(ours, theirs, message) {
			if c.departed == nil {
				c.departed = map[string]int{}
			}
			c.departed[d.reason]++
			return
		}
	}
	report(t, "%s\nours: %v\nxmllint: %s\n%s", name, ours, theirs.Complaints, message)
}

func (d departure) explains(ours error, theirs xmllint.Verdict, message []byte) bool {
	refusal := theirs.Complaints
	if ours != nil {
		refusal = ours.Error()
	}
	complaint := regexp.MustCompile(d.complaint)
	for line := range strings.Lines(refusal) {
		match := complaint.FindStringSubmatchIndex(line)
		if match == nil || d.markup != "" && !regexp.MustCompile(string(complaint.ExpandString(nil, d.markup, line, match))).Match(message) {
			return false
		}
	}
	return true
}

func TestVerdictsOnTheCorpus(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		if s.corpus == nil {
			t.Skip("no real message uses these schemas")
		}
		var c tally
		for i, theirs := range xmllint.Validate(t, s.xsd, xmlOf(s.corpus)) {
			message := s.corpus[i]
			c.compare(t, message.Name, message.XML, s.set.Validate(message.XML), theirs)
		}
		t.Logf("%+v", c)
		if c.valid == 0 || c.invalid == 0 {
			t.Error("the corpus should have both valid and invalid messages")
		}
	})
}

func TestVerdictsOnMutants(t *testing.T) {
	const mutantsEach = 18
	forEachSuite(t, func(t *testing.T, s *suite) {
		g := s.generator(1)
		var messages [][]byte
		var names []string
		for _, tree := range s.validTrees(t, g) {
			messages, names = append(messages, g.Render(tree, msggen.Usual)), append(names, "no change")
			for i := range mutantsEach {
				mutant, mutation := g.Mutate(tree)
				messages, names = append(messages, g.Render(mutant, msggen.Style(i%3))), append(names, string(mutation))
			}
		}
		var c tally
		for i, theirs := range xmllint.Validate(t, s.xsd, messages) {
			c.compare(t, names[i], messages[i], s.set.Validate(messages[i]), theirs)
		}
		mutants := len(messages) / (mutantsEach + 1) * mutantsEach
		t.Logf("%d mutants of %d global elements: %+v", mutants, len(g.Globals()), c)
		if c.valid < mutants/10 || c.invalid < mutants/2 {
			t.Error("too few of one verdict to mean much")
		}
		if s.set == schema.EPP() && mutants < 10_000 {
			t.Errorf("only %d mutants", mutants)
		}
	})
}
