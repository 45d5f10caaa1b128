package differential

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/msggen"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

type member struct {
	key   string
	value gjson.Result
}

// An edit rearranges or removes the members of one JSON object.
type edit func([]member) []member

func sorted(members []member) []member {
	slices.SortFunc(members, func(a, b member) int { return strings.Compare(a.key, b.key) })
	return members
}

func reversed(members []member) []member {
	slices.Reverse(members)
	return members
}

func shuffled(seed uint64) edit {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(members []member) []member {
		random.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
		return members
	}
}

// undeclared sorts, and removes the declarations that the converter promises to put back.
// It leaves those of a prefix that the message also binds to another namespace.
func undeclared(g *grammar.Grammar, message []byte) edit {
	restorable := map[string]bool{}
	rewrite(message, func(members []member) []member {
		for _, m := range members {
			prefix, isDeclaration := strings.CutPrefix(m.key, "@xmlns:")
			ns := g.Prefixed([]byte(prefix))
			usual := isDeclaration && ns != nil && ns.URI == m.value.Str ||
				m.key == "@xmlns" && m.value.Str == "urn:ietf:params:xml:ns:epp-1.0" && gjson.GetBytes(message, "epp").Exists()
			if so, seen := restorable[m.key]; !seen || so {
				restorable[m.key] = usual
			}
		}
		return members
	})
	return func(members []member) []member {
		return sorted(slices.DeleteFunc(members, func(m member) bool { return restorable[m.key] }))
	}
}

// rewrite applies an edit to every object of a JSON text.
func rewrite(message []byte, change edit) []byte {
	return appendValue(nil, gjson.ParseBytes(message), change)
}

func appendValue(dst []byte, value gjson.Result, change edit) []byte {
	switch {
	case value.IsArray():
		dst = append(dst, '[')
		for _, item := range value.Array() {
			dst = append(appendValue(dst, item, change), ',')
		}
		return append(bytes.TrimSuffix(dst, []byte(",")), ']')
	case value.IsObject():
		var members []member
		for key, item := range value.ForEach {
			members = append(members, member{key.Str, item})
		}
		dst = append(dst, '{')
		for _, m := range change(members) {
			key, _ := json.Marshal(m.key) // a string always can be
			dst = append(appendValue(append(append(dst, key...), ':'), m.value, change), ',')
		}
		return append(bytes.TrimSuffix(dst, []byte(",")), '}')
	}
	return append(dst, value.Raw...)
}

// content is stable JSON apart from the order of its keys.
func content(stable []byte) string { return string(rewrite(stable, sorted)) }

func TestValidInAnyKeyOrder(t *testing.T) {
	forEachSuite(t, func(t *testing.T, s *suite) {
		g := s.generator(2)
		messages := s.validCorpus(t)
		for i, tree := range s.validTrees(t, g) {
			messages = append(messages, g.Render(tree, msggen.Style(i%3)))
		}
		s.checkAnyKeyOrder(t, messages)
	})
}

// checkAnyKeyOrder converts valid messages to JSON, disturbs its keys, and has xmllint judge the XML that comes back.
func (s *suite) checkAnyKeyOrder(t *testing.T, messages [][]byte) {
	plain, stable := s.converter(t, convert.Options{}), s.converter(t, convert.Options{Stable: true})
	var inputs, outputs [][]byte
	for i, message := range messages {
		plainJSON, stableJSON := toJSON(t, plain, message), toJSON(t, stable, message)
		model := (*grammar.Grammar)(s.set)
		for _, input := range [][]byte{
			rewrite(plainJSON, sorted), rewrite(plainJSON, reversed), rewrite(plainJSON, shuffled(uint64(i))),
			rewrite(plainJSON, undeclared(model, plainJSON)), rewrite(stableJSON, undeclared(model, stableJSON)),
		} {
			output, err := plain.AppendXML(nil, input)
			if err == nil {
				err = s.set.Validate(input)
			}
			if err != nil {
				report(t, "%v\n%s\n%s", err, message, input)
				continue
			}
			if got, want := content(toJSON(t, stable, output)), content(stableJSON); got != want {
				report(t, "the content changed:\n%s\n%s\n%s", input, got, want)
			}
			inputs, outputs = append(inputs, input), append(outputs, output)
		}
	}
	for i, verdict := range xmllint.Validate(t, s.xsd, outputs) {
		if !verdict.Valid {
			report(t, "%s%s\n%s", verdict.Complaints, inputs[i], outputs[i])
		}
	}
	t.Logf("%d valid messages, %d conversions", len(messages), len(outputs))
}
