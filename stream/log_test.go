package stream

import (
	"encoding/json"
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

func TestEvidenceOfEscapes(t *testing.T) {
	const root = `<epp xmlns="u">`
	for _, c := range []struct{ name, unescape, in, want, warning string }{
		{"a plain password", "", root + `<a>x\n\\y #012 it''s</a></epp>`, `x\n\\y #012 it''s`, ""},
		{"a tab is no proof", "", "INFO\t" + root + `<a>x\\y</a></epp>`, `x\\y`, "--unescape backslash"},
		{"quotes that escape nothing", "", `msg="` + root + `<a>x\\y"</a></epp>"`, `x\\y"`, ""},
		{"a quoted password", "", `sent '` + root + `<a>pa\ss\\</a></epp>'`, `pa\ss\\`, ""},
		{"a break in a quoted value", "", `sent '` + root + `<a>x\ny</a></epp>'`, `x\ny`, "--unescape backslash"},
		{"SQL has no backslashes", "", `VALUES ('` + root + `<a>x\\y</a></epp>')`, `x\\y`, ""},
		{"SQL from the line before", "", "VALUES ('sent:\n" + root + `<a>O''Neil</a></epp>')`, "O'Neil", ""},
		{"no logger escapes a letter", "", root + `<a>c:\new\x41</a></epp>`, `c:\new\x41`, ""},
		{"a bare quote disproves a literal", "", `sent '` + root + `<a>O'x\\y</a></epp>'`, `O'x\\y`, ""},
		{"bare line breaks cast doubt on one", "", `sent '` + root + "\n" + `<a>x\\y</a></epp>'`, `x\\y`, "--unescape backslash"},
		{"Data::Dumper", "", `$VAR1 = '` + root + "\n" + `<a>x\\y</a></epp>';`, `x\y`, ""},
		{"a break in a row", "", "7\t" + root + `<a>x\ny</a></epp>`, `x\ny`, "--unescape backslash"},
		{"SQLite escapes only breaks", "", `VALUES(replace('` + root + `\012<a>C:\new</a></epp>','\012',char(10)))`, `C:\new`, ""},
		{"SQLite's break in a value", "", `VALUES(replace(replace('` + root + `<a>x\r\ny\\''</a></epp>','\r',char(13)),'\n',char(10)))`, "x\ny\\\\'", ""},
		{"unistr", "", `VALUES(unistr('` + root + `<a>x\u000ay''\\</a></epp>'))`, "x\ny'\\", ""},
		{"the shell", "", `+ curl -d '` + root + `<a>O'\''x\\y</a></epp>'`, `O'x\\y`, ""},
		{"a wire log", "", `http-outgoing-0 >> "` + root + `<a>K[0xc3][0xb6]ln [0xzz]</a></epp>"`, "Köln [0xzz]", ""},
		{"journalctl's indentation", "", "e: " + declared("UTF-8") + "\n   " + root + "\n   <a>x\n   y</a>\n   </epp>", "x\ny", ""},
		{"only breaks are escaped", "", root + `\n<a>pa\ss</a>\n</epp>`, `pa\ss`, ""},
		{"only breaks, perhaps", "", root + `\n<a>C:\new</a>\n</epp>`, `C:\new`, "--unescape backslash"},
		{"a value is no layout", "", root + `<a>\n</a></epp>`, `\n`, ""},
		{"after the declaration", "", `<?xml version="1.0"?>#012` + root + `<a>x#012y #004</a></epp>`, "x\ny #004", ""},
		{"syslog, perhaps", "", root + `<a>x#015#012y</a></epp>`, "x#015#012y", "--unescape syslog"},
		{"a line of syslog's", "", "h epp[1]: " + root + `<a>x#012y</a></epp>`, "x#012y", "--unescape syslog"},
		{"Node", "", "xml: `" + root + `<a>x\\y'</a></epp>` + "`", `x\y'`, ""},
		{"Perl, Ruby and C", "", `"<epp xmlns=\"u\"><a>\x{f6}\u{1F600}\303\266\#\@\q</a></epp>"`, `ö😀ö#@\q`, ""},
		{"bytes in their charset", "", `b'` + declared("latin1") + root + `<a>\xf6</a></epp>'`, "ö", ""},
		{"characters, whatever is declared", "", `{"m":` + asciiJSON(declared("latin1")+root+`<a>ö</a></epp>`) + "}", "ö", ""},
		{"the log's indentation", "", "\t" + declared("UTF-8") + "\n\t" + root + "\n\t<a>x\n\ty</a>\n\t</epp>", "x\ny", ""},
		{"the message's indentation", "", "\t" + root + "\n\t<a>x\n\ty</a>\n\t</epp>", "x\n\ty", ""},
		{"CSV by line", "", "1,\"<epp xmlns=\"\"u\"\">\"\n2,<a>x\n3,\"y,\"\"</a>\"\n4,</epp>\n", "x\ny,\"", ""},
		{"Fluent Bit", "", `{"logtag":"P","log":"<epp xmlns='u'><a>x"}` + "\n" + `{"logtag":"F","log":"y</a></epp>"}`, "xy", ""},
		{"another record between", "", "1:00 sent <epp xmlns='u'>\n1:00 sent <a>x\n1:01 tick\n1:01 sent y</a>\n1:01 sent </epp>", "x\ny", ""},
		{"another writer's tags", "", "(1) <epp xmlns='u'>\n(1) <a>x</a>\n(2) <b/>\n(1) </epp>", "x", "another writer"},
		{"told backslash", "backslash", root + `<a>x\\y</a></epp>`, `x\y`, ""},
		{"told what is proved", "backslash", `{"m":"<epp xmlns='u'><a>x\\\\y</a></epp>"}`, `x\\y`, ""},
		{"told inside Docker", "backslash", `{"log":"<epp xmlns='u'><a>x\\\\y</a></epp>\n"}`, `x\y`, ""},
		{"told quotes", "quotes", root + `<a>it''s</a></epp>`, "it's", ""},
		{"told HTML", "html", root + `<a>&ouml;&amp;amp;</a></epp>`, "ö&", ""},
		{"told syslog", "syslog", root + `<a>x#012y</a></epp>`, "x\ny", ""},
		{"told none", "none", `b'` + root + `<a>\xc3\xb6</a></epp>'`, `\xc3\xb6`, ""},
	} {
		var warnings string
		got := transcript(t, Options{Log: true, Unescape: c.unescape, Warn: func(e *Error) { warnings += e.Error() }}, strings.NewReader(c.in))
		var m struct{ EPP struct{ A string } }
		if len(got) != 1 || json.Unmarshal([]byte(got[0]), &m) != nil || m.EPP.A != c.want ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s with warnings %q, want %q and %q", c.name, got, warnings, c.want, c.warning)
		}
	}
}

func TestFaultsInWrappedMessages(t *testing.T) {
	log, strict := Options{Log: true}, Options{Log: true, Convert: convert.Options{Strict: true}}
	const next, want = `{"m":"<epp><hello/></epp>"}` + "\n", `{"epp":{"hello":null}}`
	runCases(t, []testCase{
		{name: "position in JSON", options: log, in: "é\n" + `{"m":"\u003cepp a=\"é\"\u003e\n\u003c/b></epp>"}`, want: []string{"! 2:32: message 1: end tag </b>"}},
		{name: "position in JSON in Docker", options: log, in: `{"log":"{\"m\":\"<epp a=\\\"1"}` + "\n" + `{"log":"\\\">\\n</b></epp>\"}\n"}`, want: []string{"! 2:17: message 1: end tag </b>"}},
		{name: "position in a charset", options: log, in: "b'" + declared("latin1") + `<epp>\xf6\xf6</b></epp>'`, want: []string{"! 1:55: message 1: end tag </b>"}},
		{name: "cut short by the logger", options: log, in: `{"m":"<epp><a>x..."}` + "\n" + next, want: []string{"! 1:20: message 1: ... has no end", want}},
		{name: "record cut short", options: log, in: `{"m":"<epp><a>x` + "\n" + next, want: []string{"! 2:1: message 1: ... has no end", want}},
		{name: "half a character", options: log, in: `{"m":"<epp>\ud83d</epp>"}`, want: []string{"! 1:12: message 1: the input is not valid UTF-8"}},
		{name: "the limit is the message's", options: Options{Log: true, Convert: limited(19)}, in: `{"m":` + goJSON("<epp><hello/></epp>") + `,"n":"<epp><hello /></epp>"}`,
			want: []string{want, "! 1:63: message 2: the message is larger"}},
		{name: "a mention", options: strict, in: `{"m":"no <epp> here, nor </epp>","n":"saw <epp>"}` + "\n" + next, want: []string{want}},
		{name: "a lost start", options: strict, in: `{"m":"x\u003c/e:epp\u003e"}` + "\n" + next, want: []string{"! 1:8: the end tag </e:epp> has no start", want}},
		{name: "a doubt", options: strict, in: `<epp>\xc3\xb6</epp>` + next, want: []string{"! 1:6: message 1: the backslash", want}},
		{name: "a doubt around elements", options: Options{Log: true, Each: "a", Convert: strict.Convert}, in: `<epp><a>\xc3\xb6</a></epp><epp><a/></epp>`,
			want: []string{"! 1:9: the backslash", `{"a":null}`}},
		{name: "writers without names", options: strict, in: "1:00 <epp>\n1:00 <a/>\n1:00 <epp>\n1:00 </epp>\n1:00 </epp>", want: []string{"! 3:6: message 1: the lines of two messages"}},
		{name: "writers without prefixes", options: strict, in: "<epp>\n<epp>\n</epp>\n</epp>", want: []string{"! 2:1: message 1: the lines of two messages"}},
		{name: "numbered lines", options: strict, in: "1 <epp>\n2  <a>\n3   <epp/>\n4  </a>\n5 </epp>", want: []string{`{"epp":{"a":{"epp":null}}}`}},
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
		"<epp>\n<a/>\nINFO tick\n</epp>":                      "3:1",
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

func TestStrayTextWarnsOnce(t *testing.T) {
	const in = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">` + "\n<hello/>\nINFO tick\n</epp>"
	var got []*Error
	transcript(t, Options{Log: true, Warn: func(e *Error) { got = append(got, e) }}, strings.NewReader(in))
	if len(got) != 1 || !strings.Contains(got[0].Error(), "the log's own") {
		t.Errorf("got the warnings %v, want one of the log's text", got)
	}
}

func TestOpenMessageDoesNotHoldTheLogForEver(t *testing.T) {
	in := &endless{head: `{"pid":1,"m":"<epp>"}` + "\n", body: strings.Repeat("tick", 2000) + "\n"}
	_, err := mustNew(t, Options{Log: true}).Transcode(t.Context(), io.Discard, in)
	if err == nil || !strings.Contains(err.Error(), "starts at line 1 and has no end") || in.read > 3*convert.DefaultMaxSize {
		t.Errorf("%v after %d bytes", err, in.read)
	}
}
