package follow_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/internal/rules/tojson"
	"github.com/epp2json/epp2json/internal/rules/toxml"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/validate"
	"github.com/epp2json/epp2json/schema"
)

// A tally counts valid documents, and those of them that the cursor has vouched for.
type tally struct {
	set                 *schema.Set // nil for the built-in one
	all, valid, vouched int
}

// judge converts a message to JSON and back, as it is and with sorted keys. Whenever the cursor vouches on the way,
// the validator's plain path must agree.
func (n *tally) judge(t *testing.T, message []byte, lax bool) {
	g := (*grammar.Grammar)(cmp.Or(n.set, schema.EPP()))
	check := func(vouched bool, input, xml []byte) {
		faults := validate.XML(xml, validate.Options{Grammar: g, Lax: lax, NoQuickPath: true})
		if n.all++; faults == nil {
			n.valid++
		}
		if vouched {
			if n.vouched++; faults != nil {
				t.Fatalf("vouched for %s\nbut %v", input, faults)
			}
		}
	}
	var text []byte
	for _, o := range []tojson.Options{{Stable: true}, {Redact: true}, {}} {
		o.Grammar, o.Validate, o.Lax = g, true, lax
		out, outcome := tojson.Append(nil, message, &o)
		if text = out; outcome.Fault != nil {
			return
		}
		check(outcome.Valid, message, message)
	}
	var value any
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	sorted, _ := json.Marshal(value)
	for _, in := range [][]byte{text, sorted} {
		if xml, outcome := toxml.Append(nil, in, &toxml.Options{Grammar: g, Validate: true, Lax: lax}); outcome.Fault == nil {
			check(outcome.Valid, in, xml)
		}
	}
}

func TestVouchesForMostValidMessages(t *testing.T) {
	for name, messages := range map[string]func(testing.TB) []testenv.Message{"testdata": testenv.Testdata, "corpus": testenv.Corpus} {
		t.Run(name, func(t *testing.T) {
			var n tally
			for _, m := range messages(t) {
				n.judge(t, m.XML, false)
				n.judge(t, m.XML, true)
			}
			if n.vouched < n.valid*9/10 {
				t.Errorf("only %d of %d valid documents take one pass", n.vouched, n.valid)
			}
		})
	}
}

func TestVouchesOnlyForValidMessages(t *testing.T) {
	const xsi = ` xmlns:i="http://www.w3.org/2001/XMLSchema-instance"`
	inTags := []string{
		` a="1"`, ` xmlns=""`, ` xmlns:p=""`, ` xmlns:1="u"`, ` p:a="1"`, ` p:schemaLocation="1"`, xsi + ` i:schemaLocation="1"`, xsi + ` i:nil="true"`,
		xsi + ` i:type="p:t"`, xsi + ` i:schemaLocation="1" xmlns:j="http://www.w3.org/2001/XMLSchema-instance" j:schemaLocation="1"`,
	}
	between := []string{
		"x", " ", "<b/>", "<p:b/>", `<b xmlns="u"/>`, `<b xmlns="u"><p:c/></b>`, `<b xmlns="u" p:a="1">x<c/></b>`, `<p:b xmlns:p="u"><p:c:d/></p:b>`,
		`<b xmlns="urn:ietf:params:xml:ns:host-1.0"/>`, `<check xmlns="urn:ietf:params:xml:ns:host-1.0"/>`,
	}
	startTag, attribute, text := regexp.MustCompile(`<\w[^>]*?(/?>)`), regexp.MustCompile(` \w+="([^"]*)"`), regexp.MustCompile(`>([^<\s][^<]*)<`)

	r := rand.New(rand.NewPCG(5, 6))
	pick := func(in []byte, pattern *regexp.Regexp) []int {
		if all := pattern.FindAllSubmatchIndex(in, -1); all != nil {
			return all[r.IntN(len(all))]
		}
		return make([]int, 4)
	}
	var n tally
	for _, m := range testenv.Testdata(t) {
		for round := range 60 {
			in, lines := m.XML, bytes.SplitAfter(m.XML, []byte("\n"))
			replace := func(start, end int, with ...string) {
				in = slices.Concat(in[:start], []byte(with[r.IntN(len(with))]), in[end:])
			}
			switch i, j := r.IntN(len(lines)), r.IntN(len(lines)); round % 6 {
			case 0:
				in = bytes.Join(slices.Delete(lines, i, i+1), nil)
			case 1:
				in = bytes.Join(slices.Insert(lines, j, lines[i]), nil)
			case 2:
				at := pick(in, startTag)[2]
				replace(at, at, inTags...)
			case 3:
				at := pick(in, startTag)[3]
				replace(at, at, between...)
			case 4:
				at := pick(in, attribute)
				replace(at[0], at[1], "", string(in[at[0]:at[2]])+`?"`)
			case 5:
				at := pick(in, text)
				replace(at[2], at[3], "", "?", "&amp;")
			}
			n.judge(t, in, r.IntN(2) == 0)
		}
	}
	if n.vouched < 1000 || n.all-n.valid < 1000 {
		t.Errorf("the verdicts are too one-sided to prove much: %+v", n)
	}
}

func TestIDsMustDiffer(t *testing.T) {
	const objects = `<Object xmlns="http://www.w3.org/2000/09/xmldsig#" Id="%s"><Object Id="%s"/></Object>`
	var n tally
	n.judge(t, fmt.Appendf(nil, objects, "a", "b"), false)
	n.judge(t, fmt.Appendf(nil, objects, "a", " a "), false)
	if n.vouched == 0 || n.valid == n.all {
		t.Errorf("%+v", n)
	}
}

// EPP has none of these constructs, and each document is invalid only by one of them.
func TestRarerConstructs(t *testing.T) {
	const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
<element name="global" type="string" fixed="1"/><element name="number" type="int"/><element name="sameHead1sameTail"/>
<element name="r"><complexType><choice>
	<element name="fixed" fixed="1"><complexType><simpleContent><extension base="string"><attribute name="a"/></extension></simpleContent></complexType></element>
	<element name="empty"><complexType/></element>
	<element name="twice"><complexType><sequence><element name="number" type="string"/><any/></sequence></complexType></element>
</choice></complexType></element></schema>`
	set, err := schema.LoadFS(fstest.MapFS{"a.xsd": {Data: []byte(xsd)}})
	if err != nil {
		t.Fatal(err)
	}
	for _, document := range []string{
		`<global>2</global>`, `<r><fixed>2</fixed></r>`, `<r><fixed a="">2</fixed></r>`, `<r><empty> </empty></r>`, `<r><empty>x</empty></r>`,
		`<r><twice><number>x</number><number>x</number></twice></r>`, `<sameHead2sameTail/>`,
	} {
		n := tally{set: set}
		if n.judge(t, []byte(document), false); n.all == 0 || n.valid > 0 {
			t.Errorf("%s: %+v", document, n)
		}
	}
}
