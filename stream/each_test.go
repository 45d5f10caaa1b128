package stream

import (
	"bytes"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

func TestEach(t *testing.T) {
	x := Options{Each: "x"}
	runCases(t, []testCase{
		{name: "declarations that it needs", options: Options{Each: "d:x"},
			in: `<r xmlns="u" xmlns:d="d" xmlns:a="a&amp;&quot;" xmlns:n="unused"><d:x/><g xmlns:d="d2"><d:x a:k="1"><y/><n:z xmlns:n="own"/></d:x></g><d:x xmlns:d="d3"/></r>`,
			want: []string{
				`{"d:x":{"@xmlns:d":"d"}}`,
				`{"d:x":{"@xmlns:d":"d2","@xmlns:a":"a&\"","@xmlns":"u","@a:k":"1","y":null,"n:z":{"@xmlns:n":"own"}}}`,
				`{"d:x":{"@xmlns:d":"d3"}}`,
			}},
		{name: "declarations without a rebinding", options: Options{Each: "d:x"},
			in:   `<r xmlns="u" xmlns:d="d" xmlns:a="a&quot;" xmlns:n="unused"><d:x k="1"><d:y a:k="1"/><o:z xmlns:o="own"/><y/></d:x><d:x>t</d:x></r>`,
			want: []string{`{"d:x":{"@xmlns:d":"d","@xmlns:a":"a\"","@xmlns":"u","@k":"1","d:y":{"@a:k":"1"},"o:z":{"@xmlns:o":"own"},"y":null}}`, `{"d:x":{"@xmlns:d":"d","#text":"t"}}`}},
		{name: "a prefix that changes its meaning", options: x, in: `<r><g xmlns:d="1"><x d:k=""/></g><g xmlns:d="2"><x d:k=""/></g></r>`,
			want: []string{`{"x":{"@xmlns:d":"1","@d:k":""}}`, `{"x":{"@xmlns:d":"2","@d:k":""}}`}},
		{name: "prefix in xsi:type", options: x, in: `<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:t="t"><x i:type="t:T"/></r>`,
			want: []string{`{"x":{"@xmlns:i":"http://www.w3.org/2001/XMLSchema-instance","@xmlns:t":"t","@i:type":"t:T"}}`}},
		{name: "nested, hidden and root", options: x, in: declared("UTF-8") + "<!--c--><r><!--<x/>--><![CDATA[<x/>]]>t&amp;<xx/><x><x>1</x></x></r ><!--c--><x>2</x><e/>",
			want: []string{`{"x":{"x":"1"}}`, `{"x":"2"}`}},
		{name: "no match", options: x, in: "<r/>"},
		{name: "encodings", options: x, in: declared("latin1") + "<r>\xe9<x>\xe9</x></r>" + le(bom+"<r><x>é</x></r>") + "<x>é</x>", want: []string{`{"x":"é"}`, `{"x":"é"}`, `{"x":"é"}`}},
		{name: "in frames", options: x, in: framed("<r><x>1</x>\n<x>&</x></r>", "<r>", le("<r><x>é</x></r>")),
			want: []string{`{"x":"1"}`, "! 2:4: message 2:", "! 2:20: the input ends before <r>", `{"x":"é"}`}},
		{name: "in a transcript", options: Options{Each: "x", Log: true}, in: "C:<epp xmlns='u'>\nC:<x>1</x><x>&</x>\nC:</epp>",
			want: []string{`{"x":{"@xmlns":"u","#text":"1"}}`, "! 2:14: message 2:"}},
		{name: "the limit is for elements only", options: Options{Each: "x", Convert: limited(8)},
			in:   `<r xmlns="a-long-name">` + strings.Repeat("é&amp;]]", 20_000) + "<x>1</x><x>12</x><x/></r>",
			want: []string{`{"x":{"@xmlns":"a-long-name","#text":"1"}}`, "! 1:160032: message 2: the message is larger", `{"x":{"@xmlns":"a-long-name"}}`}},
		{name: "element without an end", options: x, in: "<r><x><a>\n<x>1</x><x>2</x></r>", want: []string{"! 2:17: message 1: end tag </r>", `{"x":"1"}`, `{"x":"2"}`}},
	})
}

func TestEachChecksWhatLiesOutside(t *testing.T) {
	// The whole document, given to convert, says what the fault is and where.
	for _, document := range []string{
		"<r>\n<x/>&nbsp;</r>", "<r>]]></r>", "<r>\x01</r>", "<r>\xe9</r>", "<r>&amp</r>", "<r>a < b</r>",
		"<r><a b='1' b='2'/></r>", "<r><a b=1/></r>", "<r><a b='<'/></r>", "<r><1/></r>", "<r><a <b/></r>",
		"<r><a></b></r>", "<r><a></r>", "<r></r x>", "<r><x/>", "<r><a", "<r><", "<r><!-- open",
		"<r><!-- -- --></r>", "<r><?xml version='1.0'?></r>", "<r><!ELEMENT></r>",
		"<!DOCTYPE r><r/>", "<?xml version='2'?><r/>", "<!--c--><?xml version='1.0'?><r/>", "<!--c-->text<r/>", "<!--c--></r>",
		declared("no-such") + "<r/>", "<r><authInfo><a>&secret;</a></authInfo></r>",
		strings.Repeat("<a>", 257),
		"<r>" + strings.Repeat("t", maxTextPiece-2) + "]]></r>",
		"<r>" + strings.Repeat("t", maxTextPiece-3) + "]]></r>",
	} {
		_, want := convert.ToJSON([]byte(document))
		_, got := mustNew(t, Options{Each: "x"}).Transcode(t.Context(), new(bytes.Buffer), strings.NewReader(document))
		if got == nil || want == nil || got.Error() != want.Error() {
			t.Errorf("%.60q: got %v, want %v", document, got, want)
		}
	}
}

func TestEachInFrames(t *testing.T) {
	var out bytes.Buffer
	_, err := mustNew(t, Options{Each: "x", Frames: true}).Transcode(t.Context(), &out, strings.NewReader(`<r xmlns="u"><x k="1"/><x k="2"/></r>`))
	if want := framed(`{"x":{"@xmlns":"u","@k":"1"}}`, `{"x":{"@xmlns":"u","@k":"2"}}`); err != nil || out.String() != want {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestEachKeepsSecrets(t *testing.T) {
	runCases(t, []testCase{
		{name: "redacted", options: Options{Each: "x", Convert: convert.Options{Redact: true}},
			in:   "<r><d:authInfo><ext><x k='1'>s3cret<y> </y><z/></x></ext></d:authInfo><x>open<pw>s3cret</pw></x></r>",
			want: []string{`{"x":{"@k":"1","y":"REDACTED","z":null,"#text":"REDACTED"}}`, `{"x":{"pw":"REDACTED","#text":"open"}}`}},
		{name: "in errors", options: Options{Each: "x"}, in: "<authInfo><x>&s3cret;</x></authInfo>", want: []string{"! 1:11: message 1: this element has a fault"}},
	})
}

func TestEachOverADeposit(t *testing.T) {
	deposit := testenv.ReadFile(t, testenv.Shared(t, "escrow", "deposit_full.xml"))
	got := transcript(t, Options{Each: "rdeDom:domain"}, bytes.NewReader(deposit))
	if len(got) != 2 || !strings.Contains(got[0], `"@xmlns:domain"`) || strings.Contains(got[1], `"@xmlns:domain"`) {
		t.Fatalf("got %q", got)
	}
	for _, line := range got {
		if _, err := convert.ToXML([]byte(line)); err != nil {
			t.Errorf("%s does not stand alone: %v", line, err)
		}
	}
}

func TestEachNames(t *testing.T) {
	const domain, deposit = "urn:ietf:params:xml:ns:domain-1.0", "urn:ietf:params:xml:ns:rdeDomain-1.0"
	pin := convert.Options{Redact: true, Secrets: []string{"pin"}}
	runCases(t, []testCase{
		{name: "several", options: Options{Each: "a,bb"}, in: "<r xmlns:p='u'><bb>1</bb><c/><a>2</a></r>", want: []string{`{"bb":"1"}`, `{"a":"2"}`}},
		{name: "usual prefix", options: Options{Each: "domain:name"},
			in:   `<r xmlns:d="` + domain + `" xmlns:h="u"><d:name/><h:name/><name/><name xmlns="` + domain + `"/><d:name xmlns:d="u"/><domain:name/></r>`,
			want: []string{`{"d:name":{"@xmlns:d":"` + domain + `"}}`, `{"name":{"@xmlns":"` + domain + `"}}`, `{"domain:name":null}`}},
		{name: "prefix of a pack", options: Options{Each: "rdeDomain:domain"}, in: `<r xmlns:rdeDom="` + deposit + `"><rdeDom:domain/></r>`,
			want: []string{`{"rdeDom:domain":{"@xmlns:rdeDom":"` + deposit + `"}}`}},
		{name: "inside the user's secret", options: Options{Each: "a", Convert: pin}, in: "<r><pin><a>1234</a>&x1234;</pin></r>",
			want: []string{`{"a":"REDACTED"}`, "! 1:20: this element has a fault, which is not shown"}},
	})
}
