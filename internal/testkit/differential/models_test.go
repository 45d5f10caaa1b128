package differential

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

// A contentModel is one particle over the elements a, b, c and d, as XSD and as a regular expression.
type contentModel struct{ xsd, expression string }

func randomModel(random *rand.Rand, depth int) contentModel {
	counts := [][2]string{{"1", "1"}, {"1", "1"}, {"1", "1"}, {"0", "1"}, {"0", "1"}, {"0", ""}, {"1", ""}, {"1", "2"}, {"2", "3"}}[random.IntN(9)]
	occurs := fmt.Sprintf(`minOccurs="%s" maxOccurs="%s"`, counts[0], cmp.Or(counts[1], "unbounded"))
	repeat := "{" + counts[0] + "," + counts[1] + "}"
	if depth == 2 || depth == 1 && random.IntN(2) == 0 {
		name := string(rune('a' + random.IntN(4)))
		return contentModel{fmt.Sprintf(`<element name="%s" type="int" %s/>`, name, occurs), name + repeat}
	}
	group, separator := "sequence", ""
	if random.IntN(2) == 0 {
		group, separator = "choice", "|"
	}
	var xsd string
	var expressions []string
	for range 2 + random.IntN(2-depth) {
		item := randomModel(random, depth+1)
		xsd, expressions = xsd+item.xsd, append(expressions, item.expression)
	}
	return contentModel{fmt.Sprintf("<%s %s>%s</%[1]s>", group, occurs, xsd), "(" + strings.Join(expressions, separator) + ")" + repeat}
}

// words returns every sequence of up to five children.
func words() []string {
	all := []string{""}
	for i := 0; len(all[i]) < 5; i++ {
		all = append(all, all[i]+"a", all[i]+"b", all[i]+"c", all[i]+"d")
	}
	return all
}

// messageOf numbers the children of each name, so that a change of their order shows.
func messageOf(root, word string) []byte {
	message := []byte("<" + root + ">")
	for i, name := range word {
		message = fmt.Appendf(message, "<%c>%d</%[1]c>", name, strings.Count(word[:i], string(name)))
	}
	return append(message, "</"+root+">"...)
}

func rootName(i int) string { return fmt.Sprint("root", i) }

// loadModels declares a root element for each model.
func loadModels(models ...contentModel) (*schema.Set, error) {
	xsd := []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema">`)
	for i, model := range models {
		xsd = fmt.Appendf(xsd, `<element name="%s"><complexType>%s</complexType></element>`, rootName(i), model.xsd)
	}
	return schema.LoadFS(fstest.MapFS{"models.xsd": {Data: append(xsd, "</schema>"...)}}, "models.xsd")
}

// TestRandomContentModels takes Go's regexp package as the judge of which children are valid.
// The JSON of valid children must fit the JSON Schema, and come back in a valid order.
func TestRandomContentModels(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 0))
	models := make([]contentModel, 40)
	if underRace {
		models = models[:8]
	}
	for i := range models {
		models[i] = randomModel(random, 0)
	}
	set, err := loadModels(models...)
	if err != nil {
		t.Fatal(err)
	}
	s := suite{set: set}
	stable, validate := s.converter(t, convert.Options{Stable: true}), exported(t, set)
	childName := regexp.MustCompile(`</([a-d])>`)

	for i, model := range models {
		judge := regexp.MustCompile("^" + model.expression + "$")
		for _, word := range words() {
			message, valid := messageOf(rootName(i), word), judge.MatchString(word)
			if err := set.Validate(message); (err == nil) != valid {
				report(t, "%s on %q: %v", model.expression, word, err)
			}
			if !valid || word == "" {
				continue
			}
			out := toJSON(t, stable, message)
			if err := validate(out); err != nil {
				report(t, "%s on %q: %v", model.expression, word, err)
			}
			for _, change := range []edit{sorted, reversed, shuffled(random.Uint64())} {
				back, err := stable.AppendXML(nil, rewrite(out, change))
				var order string
				for _, match := range childName.FindAllSubmatch(back, -1) {
					order += string(match[1])
				}
				if err != nil || !judge.MatchString(order) || !sameLetters(order, word) || !bytes.HasSuffix(back, messageOf(rootName(i), order)) {
					report(t, "%s: %q came back as %s (%v)", model.expression, word, back, err)
				}
			}
		}
	}
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(strings.SplitSeq(a, "")), slices.Sorted(strings.SplitSeq(b, "")))
}
