package stream

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestLog(t *testing.T) {
	log := Options{Log: true}
	const hello, want = "<epp><hello/></epp>", `{"epp":{"hello":null}}`
	runCases(t, []testCase{
		{name: "noise", options: log, in: "<reg1> a < b <epp-client> \xff<!-- " + hello + " (3 ms) <e:epp xmlns:e='u'/> </epp> <",
			want: []string{want, `{"e:epp":{"@xmlns:e":"u"}}`}},
		{name: "nested in a poll message", options: log, in: "got <epp><msg>yours: " + hello + "</msg></epp> ok",
			want: []string{`{"epp":{"msg":{"epp":{"hello":null},"#text":"yours:"}}}`}},
		{name: "prose", options: log, in: "An <epp> element, or <epp>, or an <epp>\n element:\n" + hello, want: []string{want}},
		{name: "quoted in prose", options: log, in: "The root (<epp>), or \"<epp>\", or `<epp>`, is <epp>:\n" + hello, want: []string{want}},
		{name: "no message", options: log, in: "nothing\n", want: []string{"! 2:1: no message in the log"}},
		{name: "UTF-16", options: log, in: le(bom + "é " + declared("UTF-8") + "<epp>é</epp>\r\n> <epp>&</epp>"), want: []string{`{"epp":"é"}`, "! 2:8: message 2:"}},
		{name: "UTF-16 without a mark", options: log, in: be("12:00 " + hello), want: []string{want}},
		{name: "a declaration holds for one message", options: log, in: "> " + declared("ISO-8859-1") + "\n<epp>\xe9</epp> <epp>é</epp>" + declared("latin1") + "<x></x><epp>é</epp>",
			want: []string{`{"epp":"é"}`, `{"epp":"é"}`, `{"epp":"é"}`}},
		{name: "bytes win over a declaration", options: log, in: "> " + declared("IBM037") + "<epp>\r</epp>", want: []string{`{"epp":null}`}},
		{name: "a charset that leaves no tag", options: Options{Log: true, Convert: convert.Options{Encoding: "IBM037"}},
			in: framed("<epp>\r</epp>"), want: []string{"! 1:5: message 1:"}},
		{name: "frames", options: log, in: framed(hello, hello), want: []string{want, want}},
		{name: "cut short", options: log, in: "1 <epp><command>[cut]\n2 <epp><a><![CDATA[\n3 " + hello + "\n",
			want: []string{"! 4:1: message 1: ... starts at line 1", "! 4:1: message 2: ... starts at line 2", want}},
		{name: "too large", options: Options{Log: true, Convert: limited(len(hello))}, in: "<epp>" + strings.Repeat("x", 50) + "</epp>" + hello,
			want: []string{"! 1:1: message 1: the message is larger", want}},
	})
}

func TestLinePrefixes(t *testing.T) {
	log := Options{Log: true}
	const want = `{"epp":{"@a":"1","msg":"one\ntwo"}}`
	prefixed := func(prefixes ...string) string {
		var text string
		for i, line := range []string{declared("UTF-8"), "<epp", " a='1'>", "<msg>one", "two</msg>", "</epp>"} {
			text += prefixes[i%len(prefixes)] + line + "\r\n"
		}
		return text
	}
	runCases(t, []testCase{
		{name: "RFC", options: log, in: prefixed("   C:") + prefixed("S: "), want: []string{want, want}},
		{name: "timestamps and marks", options: log, in: prefixed("Mon Dec  9 23:59:59 (12): C: ", "Mon Dec 10 00:00:00 (12): C: "), want: []string{want}},
		{name: "timestamps alone", options: log, in: prefixed("2026-01-02T03:04:05.9Z <reg1> ", "2026-01-02T03:04:05.10Z <reg1> "), want: []string{want}},
		{name: "midnight", options: log, in: prefixed("Sun Jan 31 23:59:59 C: ", "Mon Feb  1 00:00:00 C: "), want: []string{want}},
		{name: "padded numbers", options: log, in: prefixed("[ 9.5] ", "[10.1] ", "[10.2] "), want: []string{want}},
		{name: "only on further lines", options: log, in: "sent: <epp a='1'>\n  | <msg>one\n  | two</msg>\n  | </epp>", want: []string{want}},
		{name: "end tag not on its own line", options: log, in: "12:00 <epp a='1'>\n12:01 <msg>one\n12:02 two</msg></epp>", want: []string{want}},
		{name: "not seen between tags", options: log, in: "12:00 <epp><p>\n13:00 </p></epp>", want: []string{`{"epp":{"p":"13:00 "}}`}},
		{name: "page break without a form feed", options: log, in: "C:<epp>\nAuthor   [Page 5]\n\nRFC 5730\nC:<b/>\nC:</epp>", want: []string{`{"epp":{"b":null}}`}},
		{name: "declaration on the same line", options: log, in: "S:" + declared("UTF-8") + "<epp>\nS:<a/>\nS:</epp>", want: []string{`{"epp":{"a":null}}`}},
		{name: "page break", options: log, in: "C:<epp>\nC:<a/>\n\nAuthor [Page 5]\n\f\nRFC 5730\n\nC:<b/>\nC:</epp>", want: []string{`{"epp":{"a":null,"b":null}}`}},
		{name: "a value that looks like a prefix stays", options: log, in: "12:00 <epp><p>x\nC:\\dir\n12:00 noon</p></epp>\n",
			want: []string{`{"epp":{"p":"x\nC:\\dir\n12:00 noon"}}`}},
		{name: "position", options: log, in: "Example:\n  C:<epp>\n  C:  <a>\n  C:  </b>\n  C:</epp>", want: []string{"! 4:7: message 1: end tag </b>"}},
	})
}

func TestWarnsOfTheLogsTextInAMessage(t *testing.T) {
	for in, want := range map[string]string{
		"12:00 <epp><a>one\n12:01 two</a></epp>":              "2:1",
		"<epp>\n<a/>\nINFO tick\n</epp>":                      "2:5",
		"1 <epp>\n1 <a>\n1 <b/>\ntick\n1 </a>\n1 </epp>":      "4:1",
		"C:<epp>\n<a>one\nC:two\nthree</a>\n\nC:</epp>":       "",
		"<epp>text</epp> <epp/> <epp>\n <a>b<c/></a>\n</epp>": "",
	} {
		var got string
		warn := func(e *Error) {
			if f := e.Faults[0]; strings.Contains(f.Message, "the log's own") {
				got += fmt.Sprintf("%d:%d", f.Line, f.Column)
			}
		}
		if _, err := mustNew(t, Options{Log: true, Warn: warn}).Transcode(t.Context(), io.Discard, strings.NewReader(in)); err != nil || got != want {
			t.Errorf("%q: warned at %q, want %q; error %v", in, got, want, err)
		}
	}
}
