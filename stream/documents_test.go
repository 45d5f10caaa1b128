package stream

import (
	"encoding/binary"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"

	"github.com/epp2json/epp2json/convert"
)

func limited(size int) convert.Options { return convert.Options{MaxSize: size} }

func TestDocuments(t *testing.T) {
	runCases(t, []testCase{
		{name: "with and without declarations", in: declared("UTF-8") + "\n<a>1</a>\r\n\x00" + declared("utf-8") + "<b/><c x='>'/>",
			want: []string{`{"a":"1"}`, `{"b":null}`, `{"c":{"@x":">"}}`}},
		{name: "root's name inside", in: "<a><a><a/></a ><ab/><b x='/a>'>/a></b></a\n><a/>",
			want: []string{`{"a":{"a":{"a":null},"ab":null,"b":{"@x":"/a>","#text":"/a>"}}}`, `{"a":null}`}},
		{name: "end tag hidden", in: `<a><!-- </a> --><?p </a> ?><![CDATA[</a><?xml ]]]]></a><b/>`,
			want: []string{`{"a":"</a><?xml ]]"}`, `{"b":null}`}},
		{name: "attribute that looks like an empty tag", in: `<a x="/>" y='"'>1</a><b/>`,
			want: []string{`{"a":{"@x":"/>","@y":"\"","#text":"1"}}`, `{"b":null}`}},
		{name: "comments around roots", in: "<!-- <x> --><a/><!-- 1 -->" + declared("UTF-8") + "<b/>\n<?p?><?xml-stylesheet x?><!-- > -->\n",
			want: []string{`{"a":null}`, `{"b":null}`}},
		{name: "bad comment after the root", in: "<a/><!-- -- --><b/><!-- open",
			want: []string{`{"a":null}`, `! 1:12: expected ">"`, `{"b":null}`, "! 1:29: the input ends inside markup"}},
		{name: "empty", in: bom + " \n", want: []string{"! 2:1: the input is empty"}},
		{name: "only a comment", in: "<!-- c -->", want: []string{"! 1:11: message 1: the input ends with no root"}},
		{name: "JSON given", in: `{"a":1}`, want: []string{"! 1:1: message 1: ... --to-xml"}},
	})
}

func TestFaultsHaveTheirPlaceInTheWholeInput(t *testing.T) {
	runCases(t, []testCase{
		{name: "columns count characters", in: "<a>é</a>\r\n<b>€</b>\r<c>日本語のテキスト</c><d>&x;</d><e/>",
			want: []string{`{"a":"é"}`, `{"b":"€"}`, `{"c":"日本語のテキスト"}`, "! 3:19: message 4: unknown entity", `{"e":null}`}},
		{name: "end never found", in: "<a/>\n<b>\n<c></d>",
			want: []string{`{"a":null}`, "! 3:4: message 2: end tag </d> does not match"}},
		{name: "cut short before a declaration", in: "<a><b>\n" + declared("UTF-8") + "<c/>",
			want: []string{"! 2:1: message 1: an XML declaration must come first ... starts at line 1", `{"c":null}`}},
		{name: "cut short before its like", in: "<a><b>\n<a>1</a>\n<a>2</a>",
			want: []string{"! 3:9: message 1: the input ends before <b> is closed", `{"a":"1"}`, `{"a":"2"}`}},
		{name: "open CDATA", in: "<a><![CDATA[x</a><b/>", want: []string{"! 1:22: message 1: the input ends", `{"b":null}`}},
		{name: "open quote", in: `<a x="1>2</a><b/>`, want: []string{`! 1:10: message 1: "<" is not allowed`, `{"b":null}`}},
		{name: "a DOCTYPE takes its root along", in: `<!DOCTYPE a [<!ATTLIST a x CDATA "1">]><a/><b/>`,
			want: []string{"! 1:1: message 1: a DOCTYPE", `{"b":null}`}},
		{name: "text between", in: "<a/>junk<b/><c>", want: []string{`{"a":null}`, "! 1:5: content after ... --log", `{"b":null}`, "! 1:16: message 3:"}},
		{name: "capture starts inside a message", in: "cret</pw><svcs>x</svcs></epp><epp/>", want: []string{"! 1:1: expected", `{"epp":null}`}},
		{name: "at the limit and past it", options: Options{Convert: limited(10)}, in: "<a>123</a>\n<a>1234</a><b>12345678901234567890</b><c/>",
			want: []string{`{"a":"123"}`, "! 2:1: message 2: the message is larger ... --max-size", "! 2:12: message 3: the message is larger", `{"c":null}`}},
		{name: "malformed before the limit", options: Options{Convert: limited(30)}, in: "<a><b></c>" + strings.Repeat("x", 50),
			want: []string{"! 1:7: message 1: end tag </c>"}},
		{name: "gzip cut short", in: strings.TrimSuffix(zipped("<a/><b>"), "\x07\x00\x00\x00"), want: []string{`{"a":null}`, "! 1:8: the gzip data is cut short"}},
		{name: "gzip damaged", in: gzipMagic + "not the rest of a header", want: []string{"! 1:1: the gzip data is damaged"}},
		{name: "gzip members", in: zipped("<a/><b") + zipped("/>"), want: []string{`{"a":null}`, `{"b":null}`}},
	})
}

func TestEachDocumentHasItsOwnEncoding(t *testing.T) {
	const city, want = "<c>Köln 😀</c>", `{"c":"Köln 😀"}`
	latin1 := declared("ISO-8859-1") + "<c>K\xf6ln</c>"
	runCases(t, []testCase{
		{name: "marks", in: bom + city + le(bom+declared("UTF-16")+city+"\r\n") + be(bom+city+"\n") + bom + city + inUTF32(binary.LittleEndian, bom+city) + city,
			want: []string{want, want, want, want, want, want}},
		{name: "no marks", in: be("\n"+city+"\n"+city) + city + le(" "+city+"<!-- é -->\n"), want: []string{want, want, want, want}},
		{name: "UTF-32", in: inUTF32(binary.BigEndian, bom+city+"\n"+city), want: []string{want, want}},
		{name: "legacy, then UTF-8", in: latin1 + "<!-- \xe9 -->\n" + city + latin1, want: []string{`{"c":"Köln"}`, want, `{"c":"Köln"}`}},
		{name: "UTF-8 after a broken legacy document", in: latin1[:len(latin1)-1] + declared("UTF-8") + city, want: []string{"! 1:", want}},
		{name: "a mark beats the declaration", in: bom + declared("ISO-8859-1") + city, want: []string{want}},
		{name: "markup bytes inside characters", in: declared("ISO-2022-JP") + encoded(japanese.ISO2022JP, "<c>漆次上</c>") + city,
			want: []string{`{"c":"漆次上"}`, want}},
		{name: "forced", options: Options{Convert: convert.Options{Encoding: "windows-1252"}}, in: declared("UTF-8") + "<c>\x80</c>" + bom + city + "<c>\x81</c>",
			want: []string{`{"c":"€"}`, want, "! 1:63: message 3: the input is not valid windows-1252"}},
		{name: "forced UTF-8", options: Options{Convert: convert.Options{Encoding: "utf-8"}}, in: declared("ISO-8859-1") + city, want: []string{want}},
		{name: "backslash byte inside a character", options: Options{ToXML: true, Convert: convert.Options{Encoding: "Shift_JIS"}},
			in: encoded(japanese.ShiftJIS, `{"a":"表"}{"b":"マ"}`), want: []string{"<a>表</a>", "<b>マ</b>"}},
		{name: "position in UTF-16", in: le(bom + "<a/>\r\n\r\n <b>é&</b>"), want: []string{`{"a":null}`, "! 3:6: message 2:"}},
		{name: "lone surrogate", in: le(bom+"<a>") + "\x00\xd8" + le("</a><b/>"), want: []string{"! 1:4: message 1: the input is not valid UTF-16", `{"b":null}`}},
		{name: "unknown", in: "<a/>" + declared("no-such") + "<b/><c/>", want: []string{`{"a":null}`, "! 1:25: message 2: ... no-such", `{"c":null}`}},
	})
}

func TestJSONObjects(t *testing.T) {
	toXML := Options{ToXML: true}
	runCases(t, []testCase{
		{name: "lines, indented and joined", options: toXML, in: "{\"a\":\"1\"}\r\n\n{\n \"b\": {\"c\":\n{}}\n}{\"d\":null}",
			want: []string{"<a>1</a>", "<b><c/></b>", "<d/>"}},
		{name: "braces and quotes in strings", options: toXML, in: `{"a":"}}}}}}}}}}}}\"}{{{{{{{{{{{{\\"}{"b":"\\\"}"}`,
			want: []string{`<a>}}}}}}}}}}}}"}{{{{{{{{{{{{\</a>`, `<b>\"}</b>`}},
		{name: "UTF-16", options: toXML, in: le(bom+"{\"a\":\"é\"}\r\n{\"b\":1}\r\n") + bom + `{"c":1}`, want: []string{"<a>é</a>", "<b>1</b>", "<c>1</c>"}},
		{name: "cut in a string", options: toXML, in: "{\"a\":\"x\n{\"b\":1}", want: []string{"! 1:8: message 1:", "<b>1</b>"}},
		{name: "cut after a value", options: toXML, in: "{\"a\":{\"x\":1}\n{\"b\":1}", want: []string{"! 2:1: message 1:", "<b>1</b>"}},
		{name: "cut before a value", options: toXML, in: "{\"a\":\n{\"b\":1}\n{\"c\":1}", want: []string{"! 3:1: message 1:", "<b>1</b>", "<c>1</c>"}},
		{name: "text between", options: toXML, in: "oops\n{\"a\":1},\n{\"b\":1}", want: []string{"! 1:1:", "<a>1</a>", "! 2:8:", "<b>1</b>"}},
		{name: "code fence", options: toXML, in: "```json\n{\"a\":1}\n", want: []string{"! 1:1: a Markdown code fence", "<a>1</a>"}},
		{name: "comment", options: toXML, in: "// note\n{\"a\":1}\n", want: []string{"! 1:1: ... no comments", "<a>1</a>"}},
		{name: "array", options: toXML, in: `[{"a":1}]`, want: []string{"! 1:1: ... JSON array"}},
		{name: "at the limit and past it", options: Options{ToXML: true, Convert: limited(8)}, in: "{\"a\":12}\n{\"a\":123}\n{\"b\":1}",
			want: []string{"<a>12</a>", "! 2:1: message 2: the message is larger", "<b>1</b>"}},
	})
}

func TestFrames(t *testing.T) {
	sized := func(total int) string { return "<a>" + strings.Repeat(" ", total-headerSize-8) + "\n</a>" }
	runCases(t, []testCase{
		{name: "encodings", in: framed(le(bom+"<a>é</a>"), be("<b/>"), declared("latin1")+"<c>\xe9</c>\x00") + "\n",
			want: []string{`{"a":"é"}`, `{"b":null}`, `{"c":"é"}`}},
		{name: "first holds UTF-16 without a mark", in: framed(be("<b/>")), want: []string{`{"b":null}`}},
		{name: "JSON", options: Options{ToXML: true}, in: framed(`{"a":1}`, le(`{"b":"é"}`)), want: []string{"<a>1</a>", "<b>é</b>"}},
		{name: "length that reads as UTF-32", in: framed(sized('<')), want: []string{`{"a":null}`}},
		{name: "length that reads as a mark", in: framed(sized(0xFEFF)), want: []string{`{"a":null}`}},
		{name: "length that reads as UTF-16", in: framed(sized(0x090020)), want: []string{`{"a":null}`}},
		{name: "bad message", in: framed("<a/>\n", "<b>", "<c/>"), want: []string{`{"a":null}`, "! 2:8: message 2: the input ends before <b>", `{"c":null}`}},
		{name: "too large", options: Options{Convert: limited(8)}, in: framed("<a>1</a>", "<a>12</a>", "<b/>"),
			want: []string{`{"a":"1"}`, "! 1:13: message 2: the frame header announces ... --max-size", `{"b":null}`}},
		{name: "length too short", in: "\x00\x00\x00\x07<a>12345</a>" + framed("<b/>"),
			want: []string{"! 1:8: message 1:", "! 1:8: message 2: ... previous length", `{"b":null}`}},
		{name: "absurd length", in: "\xff\xff\xff\xff<a/>", want: []string{"! 1:1: message 1: the frame header announces"}},
		{name: "cut in the header", in: framed("<a/>") + "\x00\x00", want: []string{`{"a":null}`, "! 1:9: message 2: the input ends inside a frame header"}},
		{name: "cut in the body", in: "\x00\x00\x00\x20<a/>", want: []string{"! 1:1: message 1: the input ends inside a frame,"}},
	})
}

func TestLinesThatAreNotOneMessage(t *testing.T) {
	runCases(t, []testCase{{
		name: "among whole ones", options: Options{ToXML: true, Convert: limited(20)},
		in: `{"a":1}` + "\n" + `{"b":2}` + "\r\n" + `{"c":3}{"d":4}` + "\n" + `{"e":{"f":5}` + "\n}\n" +
			`{"1":6}` + "\n" + `{"g":"over the limit"}` + "\n" + `{"h":7}`,
		want: []string{"<a>1</a>", "<b>2</b>", "<c>3</c>", "<d>4</d>", "<e><f>5</f></e>", "! 6:2: message 6:", "! 7:1: message 7: the message is larger", "<h>7</h>"},
	}})
}
