package convert_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

var update = flag.Bool("update", false, "rewrite the golden JSON in testdata")

func TestGoldenMessages(t *testing.T) {
	for _, m := range testenv.Testdata(t) {
		t.Run(filepath.Base(m.Name), func(t *testing.T) {
			got := toJSON(t, convert.Options{Pretty: true}, string(m.XML)) + "\n"
			golden := strings.TrimSuffix(m.Name, ".xml") + ".json"
			if *update {
				if err := os.WriteFile(golden, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want := string(testenv.ReadFile(t, golden))
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("XML to JSON (-want +got):\n%s", diff)
			}
			for _, pretty := range []bool{false, true} {
				xml := toXML(t, convert.Options{Pretty: pretty}, want)
				if diff := cmp.Diff(want, toJSON(t, convert.Options{Pretty: true}, xml)+"\n"); diff != "" {
					t.Errorf("JSON to XML and back, Pretty %t (-want +got):\n%s", pretty, diff)
				}
			}
		})
	}
}

func TestCorpusSurvivesTheRoundTrip(t *testing.T) {
	for _, m := range testenv.Corpus(t) {
		for _, o := range []convert.Options{{}, {Stable: true}, {Numbers: true}, {Lossless: true}, {Stable: true, Lossless: true}} {
			first := toJSON(t, o, string(m.XML))
			second := toJSON(t, o, toXML(t, o, first))
			if diff := cmp.Diff(value(t, first), value(t, second)); diff != "" {
				t.Errorf("%s with %+v (-first +second):\n%s", m.Name, o, diff)
			}
		}
	}
}

func TestDraftExamples(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "draft-examples"), "*.xml"))
	if len(files) != 21 {
		t.Fatalf("found %d examples, want 21", len(files))
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			xml := string(testenv.ReadFile(t, file))
			printed := testenv.ReadFile(t, strings.TrimSuffix(file, ".xml")+".json")
			number := filepath.Base(file)[:2]
			o := convert.Options{Numbers: number == "07" || number == "08"}
			want := mendSlip(t, number, printed, xml)

			if diff := cmp.Diff(value(t, want), value(t, toJSON(t, o, xml))); diff != "" {
				t.Errorf("XML to JSON (-want +got):\n%s", diff)
			}
			if diff := cmp.Diff(tokens(t, xml), tokens(t, toXML(t, o, want))); diff != "" {
				t.Errorf("JSON to XML (-want +got):\n%s", diff)
			}
		})
	}
}

// mendSlip makes the draft's JSON say what its XML says, in the places that docs/reference/mapping.md lists.
func mendSlip(t *testing.T, number string, printed []byte, xml string) string {
	var compact bytes.Buffer
	if err := json.Compact(&compact, printed); err != nil {
		t.Fatal(err)
	}
	out := compact.String()
	inXML := func(name string) string { return `"` + between(t, xml, "<"+name+">", "<") + `"` }
	set := func(name string) {
		key := `"` + name + `":`
		out = strings.Replace(out, key+`"`+between(t, out, key+`"`, `"`)+`"`, key+inXML(name), 1)
	}
	switch number {
	case "08":
		out = strings.Replace(out, " asap", "", 1)
	case "09":
		set("svID")
		obj := "urn:ietf:params:xml:ns:obj"
		out = strings.Replace(out, `"fr"]`, `"fr"],"objURI":["`+obj+`1","`+obj+`2","`+obj+`3"],"svcExtension":{"extURI":`+inXML("extURI")+`}`, 1)
	case "11":
		set("qDate")
	}
	return out
}

func between(t *testing.T, s, before, after string) string {
	_, rest, ok := strings.Cut(s, before)
	if !ok {
		t.Fatalf("no %s in %s", before, s)
	}
	inner, _, _ := strings.Cut(rest, after)
	return inner
}
