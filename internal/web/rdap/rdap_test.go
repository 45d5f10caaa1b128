package rdap

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/web/rdap/rdaptest"
)

func toXML(t *testing.T, json []byte) []byte {
	t.Helper()
	xml, err := AppendXML(nil, json)
	if err != nil {
		t.Fatal(err)
	}
	rdaptest.Check(t, json, xml)
	return xml
}

func TestForms(t *testing.T) {
	for in, want := range map[string]string{
		`{"a":"x","n":1.50,"t":true}`:       `<a>x</a><n>1.50</n><t>true</t>`,
		`{"a":["x",{"b":"y"}]}`:             `<a>x</a><a><b>y</b></a>`,
		`{"a":null,"b":"","c":{},"d":[]}`:   `<a/><b/><c/>`,
		`{"a":["v",[["fn",{},"A"],[]]]}`:    `<a>v</a><a><_item><_item>fn</_item><_item/><_item>A</_item></_item><_item/></a>`,
		`["x"]`:                             `<_item>x</_item>`,
		`{"sort-as":["x","y"]}`:             `<_member name="sort-as">x</_member><_member name="sort-as">y</_member>`,
		`{"":1,"_item":2,"XMLa":3,"1a":4}`:  `<_member name="">1</_member><_member name="_item">2</_member><_member name="XMLa">3</_member><_member name="1a">4</_member>`,
		`{"\"<\n\u0000":1}`:                 "<_member name=\"&#34;&lt;&#10;\ufffd\">1</_member>",
		`{"a_1":"<&]]>\r\n\t\u0007\uffff"}`: "<a_1>&lt;&amp;]]&gt;&#13;\n\t\ufffd\ufffd</a_1>",
	} {
		if _, got, _ := strings.Cut(string(toXML(t, []byte(in))), "?>"); got != "<response>"+want+"</response>" {
			t.Errorf("%s:\n got %s\nwant %s", in, got, want)
		}
	}
}

func TestMalformed(t *testing.T) {
	for _, in := range []string{``, `{"a":`, `{"a":1}x`, `{"a":1,"a":2}`, "{\"a\":\"\xff\"}", strings.Repeat("[", 100000)} {
		if out, err := AppendXML([]byte("kept"), []byte(in)); err == nil || string(out) != "kept" || !strings.HasPrefix(err.Error(), "1:") {
			t.Errorf("%.20q: got %.20q, %v", in, out, err)
		}
	}
}

func TestDraftExample(t *testing.T) {
	draft := testenv.ReadFile(t, testenv.Shared(t, "spec", "draft-ietf-weirds-using-http-00.xml"))
	example := regexp.MustCompile(`(?s)anchor="json_example_to_convert">.*?(\{.*?)</artwork>.*?(<response>.*?</response>)`)
	parts := example.FindSubmatch(bytes.ReplaceAll(bytes.ReplaceAll(draft, []byte("&lt;"), []byte("<")), []byte("&gt;"), []byte(">")))
	if parts == nil {
		t.Fatal("the draft has no such example")
	}
	_, got, _ := strings.Cut(string(toXML(t, parts[1])), "?>")
	want := regexp.MustCompile(`>\s+<`).ReplaceAllString(string(parts[2]), "><")
	// The draft spells its first remark differently in the two forms.
	firstRemark := regexp.MustCompile(`</endAddress><remarks>[^<]*`)
	if firstRemark.ReplaceAllString(got, "") != firstRemark.ReplaceAllString(want, "") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRealResponses(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "rdap"), "*", "*.json"))
	if len(paths) == 0 {
		t.Fatal("no responses")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			xmllint := exec.Command(testenv.Tool(t, "xmllint"), "--noout", "-")
			xmllint.Stdin = bytes.NewReader(toXML(t, testenv.ReadFile(t, path)))
			if out, err := xmllint.CombinedOutput(); err != nil || len(out) > 0 {
				t.Errorf("xmllint: %v\n%s", err, out)
			}
		})
	}
}

func TestAdditions(t *testing.T) {
	a := Additions{Conformance: []json.RawMessage{[]byte(`"c"`)}, Notices: []json.RawMessage{[]byte(`{"n":1}`)}}
	for in, want := range map[string]string{
		`{}`: `{"rdapConformance":["c"],"notices":[{"n":1}]}`,
		`{"notices":[{"m":1.0}],"rdapConformance":["\u0063"]}`: `{"notices":[{"m":1.0},{"n":1}],"rdapConformance":["\u0063"]}`,
		`{"notices":null,"rdapConformance":"b"}`:               `{"notices":[{"n":1}],"rdapConformance":["b","c"]}`,
		`{"a":{"notices":[]}}`:                                 `{"a":{"notices":[]},"rdapConformance":["c"],"notices":[{"n":1}]}`,
		`[]`:                                                   ``,
		`{`:                                                    ``,
	} {
		if got, err := a.Apply([]byte(in)); string(got) != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %s, %v", in, got, err)
		}
	}
}
