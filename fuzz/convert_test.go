package fuzz

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/antchfx/xmlquery"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/word"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

func converter(tb testing.TB, o convert.Options) *convert.Converter {
	c, err := convert.New(o)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func FuzzXML(f *testing.F) {
	for _, m := range testenv.Testdata(f) {
		f.Add(m.XML)
	}
	for _, seed := range []string{
		"<a b='1\r\n&#9;' c=\"&quot;\">x<b/>\r<![CDATA[<]]]><c> 1\n</c><!-- - --><b>-12</b>&#xE9;<?p q?></a>",
		"\ufeff<?xml version='1.0' standalone='no'?><é ü=''>\\\"</é>\x00",
		"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>",
		"\xff\xfe<\x00a\x00/\x00>\x00",
		`<epp><s:signedMark xmlns:s="urn:ietf:params:xml:ns:signedMark-1.0"> <s:id>1</s:id> <x/></s:signedMark></epp>`,
		`<d:a xmlns:d="urn:x" xmlns:domain="urn:y" xmlns:e="urn:ietf:params:xml:ns:domain-1.0" e:b="1" domain:b="2"><e:check/></d:a>`,
		`<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns="urn:ietf:params:xml:ns:host-1.0" i:type="createType"><addr/><name/></a>`,
		`<SPKIData xmlns="http://www.w3.org/2000/09/xmldsig#"><SPKISexp/><a xmlns="u"/><SPKISexp/><b xmlns="u"/></SPKIData>`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(xmlProperties(f))
}

func xmlProperties(tb testing.TB) func(*testing.T, []byte) {
	plain, lossless := converter(tb, convert.Options{}), converter(tb, convert.Options{Lossless: true})
	repair := converter(tb, convert.Options{Repair: true})
	var twins [][2]*convert.Converter
	for _, o := range []convert.Options{{}, {Stable: true, Numbers: true}, {Stable: true, Lossless: true}, {KeepOrder: true}} {
		onePass := converter(tb, o)
		o.Redact = true
		twins = append(twins, [2]*convert.Converter{onePass, converter(tb, o)})
	}
	shaped := []*convert.Converter{
		plain, lossless, converter(tb, convert.Options{Stable: true}),
		converter(tb, convert.Options{Stable: true, Lossless: true, Numbers: true, Pretty: true}),
	}

	return func(t *testing.T, in []byte) {
		checkSkipPlain(t, in)
		for _, pair := range twins {
			out, err := pair[0].AppendJSON(nil, in)
			twin, twinErr := pair[1].AppendJSON(nil, in)
			checkTwins(t, out, twin, err, twinErr)
		}
		out, err := plain.AppendJSON(nil, in)
		checkRepair(t, repair.AppendJSON, in, out, err)
		if err != nil {
			checkFault(t, err)
			return
		}

		text, _ := charset.XML(in, nil, new([]byte))
		root := independentTree(t, text)
		if root != nil {
			want := map[string]any{restore(root.Data): referenceValue(root)}
			if got := flattenAttributes(decode(t, out)); !reflect.DeepEqual(got, want) {
				t.Fatalf("\n got %#v\nwant %#v", got, want)
			}
		}
		for _, c := range shaped {
			back := roundTrip(t, c, in)
			if c != lossless || back == nil || root == nil || !namespaceCorrect(root, nil) {
				continue
			}
			if want, got := outline(root, false), outline(independentTree(t, back), false); !slices.Equal(got, want) {
				t.Fatalf("Lossless changed the message:\n got %q\nwant %q", got, want)
			}
		}
	}
}

// checkTwins compares a one-pass writer's result with that of Redact, which always takes the general path.
func checkTwins(t *testing.T, out, twin []byte, err, twinErr error) {
	if (err == nil) != (twinErr == nil) || !bytes.Equal(out, twin) && !bytes.Contains(twin, []byte("REDACTED")) {
		t.Fatalf("one pass gives %s, %v\nits twin gives %s, %v", out, err, twin, twinErr)
	}
}

// checkRepair checks that Repair changes no sound message, and mends only characters.
func checkRepair(t *testing.T, repair func(dst, in []byte) ([]byte, error), in, out []byte, err error) {
	repaired, repairErr := repair(nil, in)
	switch {
	case err == nil && !bytes.Equal(repaired, out):
		t.Fatalf("Repair changed %s into %s, %v", out, repaired, repairErr)
	case repairErr != nil:
		checkFault(t, repairErr)
	case err != nil && !repairable.MatchString(err.Error()):
		t.Fatalf("Repair hid the fault %v", err)
	}
}

var repairable = regexp.MustCompile(`--repair|surrogate|control character`)

// namespaceRule matches the faults of XML that is well-formed, but not by the rules for namespaces.
var namespaceRule = regexp.MustCompile(`prefix|no XML (element|attribute) name|same namespace`)

// roundTrip returns the XML that comes back for accepted XML, or nil if that breaks a rule for namespaces.
func roundTrip(t *testing.T, c *convert.Converter, in []byte) []byte {
	first, err := c.AppendJSON(nil, in)
	var back []byte
	if err == nil {
		decode(t, first)
		back, err = c.AppendXML(nil, first)
	}
	if err != nil {
		if !namespaceRule.MatchString(err.Error()) {
			t.Fatalf("%v in %s", err, first)
		}
		return nil
	}
	checkSettled(t, c, back)
	return back
}

// checkSettled takes XML that we wrote to JSON and back, and checks that doing so a second time changes nothing.
func checkSettled(t *testing.T, c *convert.Converter, xml []byte) {
	var values [2]any
	for i := range values {
		text, err := c.AppendJSON(nil, xml)
		if err != nil {
			t.Fatalf("%v in our own %s", err, xml)
		}
		if xml, err = c.AppendXML(nil, text); err != nil {
			t.Fatalf("%v in our own %s", err, text)
		}
		values[i] = decode(t, text)
	}
	if !reflect.DeepEqual(values[0], values[1]) {
		t.Fatalf("a second round trip changed\n%#v\ninto\n%#v", values[0], values[1])
	}
}

func FuzzJSON(f *testing.F) {
	for _, m := range testenv.Testdata(f) {
		golden := testenv.ReadFile(f, strings.TrimSuffix(m.Name, ".xml")+".json")
		sorted, _ := json.Marshal(decode(f, golden))
		f.Add(golden)
		f.Add(sorted)
	}
	for _, seed := range []string{
		`{"a":{"@b":-1.5e3,"c":[true,null,"",{},"\ud83d\ude00\r\n<&]]>"],"#text":["x",1,"y"]}}`,
		`{"a":{"x":[1,2],"y":3,"#text":"t","#order":["x","#text","y","x"]}}`,
		`{"epp":{"command":{"clTRID":"a","check":{"domain:check":{"@xsi:type":"host:mNameType","@xml:lang":"nl"}}}}}`,
		`{"ds:SPKIData":{"@xmlns:u":"u","u:a":[1,2],"ds:SPKISexp":[3,4]}}`,
		"\xff\xfe{\x00\"\x00a\x00\"\x00:\x001\x00}\x00",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(jsonProperties(f))
}

func jsonProperties(tb testing.TB) func(*testing.T, []byte) {
	plain, pretty := converter(tb, convert.Options{}), converter(tb, convert.Options{Pretty: true})
	redact, repair := converter(tb, convert.Options{Redact: true}), converter(tb, convert.Options{Repair: true})

	return func(t *testing.T, in []byte) {
		checkSyntax(t, in)
		out, err := plain.AppendXML(nil, in)
		twin, twinErr := redact.AppendXML(nil, in)
		checkTwins(t, out, twin, err, twinErr)
		checkRepair(t, repair.AppendXML, in, out, err)
		if err != nil {
			checkFault(t, err)
			return
		}
		if bytes.ContainsAny(out, "\r\n") {
			t.Fatalf("a compact message has several lines: %q", out)
		}
		independentTree(t, out)
		checkSettled(t, plain, out)

		indented, _ := pretty.AppendXML(nil, in)
		want, _ := plain.AppendJSON(nil, out)
		if got, err := plain.AppendJSON(nil, indented); !bytes.Equal(got, want) {
			t.Fatalf("indenting changed %s into %s (%v)", want, got, err)
		}
	}
}

// stricterJSON matches what we refuse although encoding/json takes it.
var stricterJSON = regexp.MustCompile(`twice|surrogate|deep`)

func checkSyntax(t *testing.T, in []byte) {
	var index jsonscan.Index
	f := index.Scan(in)
	if valid := json.Valid(in) && utf8.Valid(in); f == nil && !valid || f != nil && valid && !stricterJSON.MatchString(f.Message) {
		t.Fatalf("encoding/json says valid = %t, we say %v", valid, f)
	}
}

// checkSkipPlain compares a word-at-a-time search with a loop over bytes.
func checkSkipPlain(t *testing.T, in []byte) {
	for start, end := 0, 0; end <= len(in); end++ {
		if end == len(in) || in[end] < ' ' || in[end] > 0x7F || strings.IndexByte(`"&<>\^|~`, in[end]) >= 0 {
			if got := word.SkipPlain(in, start) - start; got != end-start {
				t.Fatalf("%q starts with %d plain bytes, not %d", in[start:], end-start, got)
			}
			start = end + 1
		}
	}
}

func checkFault(t *testing.T, err error) {
	e, ok := errors.AsType[*convert.Error](err)
	if !ok || e.Line < 1 || e.Column < 1 || e.Code != 2001 || !strings.HasPrefix(e.Path, "$") ||
		strings.ContainsAny(e.Message+e.Path, "\r\n\x1b") || !utf8.ValidString(e.Message+e.Path) {
		t.Fatalf("not a located, printable fault: %#v", err)
	}
}

// newerName matches encoding/xml's complaint about a name that only the fifth edition of XML 1.0 allows.
var newerName = regexp.MustCompile(`invalid XML name: .*[^\x00-\x7F` + colon + `]`)

// independentTree parses what we take for well-formed. It returns nil where the reference cannot judge.
func independentTree(t *testing.T, document []byte) *xmlquery.Node {
	root, err := referenceTree(string(document))
	if err != nil && newerName.MatchString(err.Error()) || standIn.Match(document) {
		return nil
	}
	if err != nil {
		t.Fatalf("the independent parser refuses %q: %v", document, err)
	}
	return root
}

// standIn matches the character that the reference uses for a colon.
var standIn = regexp.MustCompile(colon + `|&#0*451;|(?i:&#x0*1c3;)`)

func decode(t testing.TB, text []byte) (v any) {
	var index jsonscan.Index // for duplicate keys, which encoding/json passes over
	if f := index.Scan(text); f != nil {
		t.Fatalf("%v in %s", f, text)
	}
	if err := json.Unmarshal(text, &v); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return v
}
