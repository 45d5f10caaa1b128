package convert_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/convert"
)

func TestSevenRules(t *testing.T) {
	rules := []conversion{
		{"empty", `<hello/>`, `{"hello":null}`},
		{"text", `<lang>nl</lang>`, `{"lang":"nl"}`},
		{"attributes", `<msgQ count="2" id="007"/>`, `{"msgQ":{"@count":"2","@id":"007"}}`},
		{"text and attributes", `<voice x="1">+1.2025550100</voice>`, `{"voice":{"@x":"1","#text":"+1.2025550100"}}`},
		{"different children", `<a><b>1</b><c>2</c></a>`, `{"a":{"b":"1","c":"2"}}`},
		{"repeated children", `<a><b>1</b><b/><b c="">2</b><d/></a>`, `{"a":{"b":["1",null,{"@c":"","#text":"2"}],"d":null}}`},
		{"children and text", `<a>x<b/></a>`, `{"a":{"b":null,"#text":"x"}}`},
		{"children and segments", `<a>x<b/>y<c/>z</a>`, `{"a":{"b":null,"c":null,"#text":["x","y","z"]}}`},
	}
	t.Run("to JSON", func(t *testing.T) { xmlToJSON.check(t, convert.Options{}, rules) })
	for i, rule := range rules {
		rules[i].in, rules[i].want = rule.want, rule.in
	}
	t.Run("to XML", func(t *testing.T) { jsonToXML.check(t, convert.Options{}, rules) })
}

func TestXMLToJSON(t *testing.T) {
	xmlToJSON.check(t, convert.Options{}, []conversion{
		{"spaces are text", "<pw> a </pw>", `{"pw":" a "}`},
		{"spaces alone are text", "<pw> \t</pw>", `{"pw":" \t"}`},
		{"layout goes at one end only", "<pw> a \n </pw>", `{"pw":" a"}`},
		{"layout alone", "<a b='1'>\r\n\r\n  </a>", `{"a":{"@b":"1"}}`},
		{"layout by reference", "<a>&#13; x&#xA;</a>", `{"a":"x"}`},
		{"no-break space is text", "<a>\n\u00a0\n</a>", "{\"a\":\"\u00a0\"}"},
		{"inner line ends", "<a>1\r\n2\r3&#13;4</a>", `{"a":"1\n2\n3\r4"}`},
		{"escapes", `<a b='"\'>"\&lt;]] ]></a>`, `{"a":{"@b":"\"\\","#text":"\"\\<]] ]>"}}`},
		{"attribute white space", "<a b='1\r\n2\t&#9;' c = \"&apos;\"/>", `{"a":{"@b":"1 2 \t","@c":"'"}}`},
		{"markup does not split text", "<a>1<!-- - -->2<?p ?>3<![CDATA[]]]]><![CDATA[>&]]><b/></a>", `{"a":{"b":null,"#text":"123]]>&"}}`},
		{"nested arrays", "<a><b><c/><c/></b><b><c/></b><b><c/><c/></b></a>", `{"a":{"b":[{"c":[null,null]},{"c":null},{"c":[null,null]}]}}`},
		{"interleaved", "<a><x>1</x><y/><x>2</x><y/><z/></a>", `{"a":{"x":["1","2"],"y":[null,null],"z":null}}`},
		{"text inside a run", "<a><x/><x/>t<x/></a>", `{"a":{"x":[null,null,null],"#text":"t"}}`},
		{"names outside ASCII", "<bücher é·='1'></bücher\n>", `{"bücher":{"@é·":"1"}}`},
		{"around the root", "\n<?xml version='1.1' standalone='yes' ?><!----><?xml-stylesheet?><a/><?p?>\x00\n", `{"a":null}`},
	})
}

func TestMalformedXML(t *testing.T) {
	xmlToJSON.refuse(t, convert.Options{}, []refusal{
		{" \n", "2:1", "empty", "$"},
		{"<!-- a -->", "1:11", "no root", "$"},
		{"hello", "1:1", "root element", "$"},
		{` {"a":1}`, "1:2", "--to-xml", "$"},
		{"<a><b/><b>é</c></a>", "1:12", "</c> does not match the open element <b>", "$.a.b[1]"},
		{"<a>\r<d:b>\r\n", "3:1", "before <d:b> is closed", "$.a['d:b']"},
		{"<a/><b/>", "1:5", "after the root", "$"},
		{"<a/>x", "1:5", "after the root", "$"},
		{"<1/>", "1:2", "a name", "$"},
		{"<a b/>", "1:5", `"="`, "$"},
		{"<a b=1/>", "1:6", "quotes", "$"},
		{"<a b='1'c='2'/>", "1:9", "white space", "$"},
		{"<a b='<'/>", "1:7", "&lt;", "$"},
		{"<r><a b='1' b='2'/></r>", "1:13", "b appears twice", "$.r"},
		{"<a>]]></a>", "1:4", "]]&gt;", "$.a"},
		{"<a>1 < 2</a>", "1:7", "&lt;", "$.a"},
		{"<a>&</a>", "1:4", "&amp;", "$.a"},
		{"<a>&eacute;</a>", "1:4", "&eacute;", "$.a"},
		{"<a>&#X41;</a>", "1:4", "malformed", "$.a"},
		{"<a>&#0;</a>", "1:4", "U+0000", "$.a"},
		{"<a>&#xD800;</a>", "1:4", "U+D800", "$.a"},
		{"<a>&#4294967361;</a>", "1:4", "cannot hold", "$.a"},
		{"<a>\uffff</a>", "1:4", "U+FFFF", "$.a"},
		{"<a>\xed\xa0\x80</a>", "1:4", "--encoding", "$.a"},
		{"<a><!--\x01--></a>", "1:8", "U+0001", "$.a"},
		{"<a><!-- -- --></a>", "1:11", `cannot hold "--"`, "$.a"},
		{"<![CDATA[]]><a/>", "1:1", "CDATA", "$"},
		{"<!DOCTYPE a><a/>", "1:1", "DOCTYPE", "$"},
		{"<a><?XML version='1.0'?></a>", "1:4", "must come first", "$.a"},
		{"<?xml encoding='UTF-8'?><a/>", "1:7", "version", "$"},
		{"<?xml encoding='latin1' version='1.0'?><a/>", "1:7", "version", "$"},
		{"<?xml version='1.0' standalone='no' encoding='latin1'?><a/>", "1:37", `"?>"`, "$"},
		{"<?xml version='1.0' encoding='latin1'standalone='no'?><a/>", "1:38", `"?>"`, "$"},
		{"<?xml version='1.0' encoding='UTF-16' encoding='UTF-8'?><a/>", "1:39", `"?>"`, "$"},
		{"<?xml version='2.0'?><a/>", "1:15", "version", "$"},
		{"<?xml version='1.0' standalone='maybe'?><a/>", "1:32", "standalone", "$"},
		{"<?xml version='1.0' encoding='ebcdic-x'?><a/>", "1:21", "ebcdic-x", "$"},
	})
}

func TestErrorsHideSecrets(t *testing.T) {
	const secret = "hunter"
	check := func(d direction, in string) {
		_, err := d.run(t, convert.Options{}, in)
		if err == nil {
			t.Errorf("%q: accepted", in)
		} else if shown := err.Message + err.Path; strings.Contains(shown, secret) || strings.Contains(shown, "U+00") {
			t.Errorf("%q: the error shows the secret: %s", in, shown)
		}
	}
	for _, name := range []string{"pw", "x:newPW", "allocationToken", "d:authInfo"} {
		for _, text := range []string{"a&hunter;", "a<hunter>", "a</hunter>", "<a hunter='' hunter=''>", "a\x07", "&#7;", "<hunter><hunter>"} {
			check(xmlToJSON, fmt.Sprintf("<r><%s>%s</%[1]s></r>", name, text))
		}
		for _, json := range []string{`"\u0007"`, `{"hunter 2":1}`, `{"hunter":1,"hunter":2}`, `{"hunter:a":1}`, `{"@hunter":null}`, `hunter`} {
			check(jsonToXML, fmt.Sprintf(`{"r":{"@xmlns:x":"urn:x","@xmlns:d":"urn:d",%q:%s}}`, name, json))
		}
	}
}

func TestWarnings(t *testing.T) {
	for in, want := range map[string][]string{
		"<a><x/><x/><y/></a>":                              nil,
		"<a>1<x/>2<y/>3</a>":                               nil,
		"<a>1<x/><y/>2</a>":                                nil,
		"<r>\n<a><x/><y/><x/></a></r>":                     {"2:1 $.r.a order"},
		"<a><x/>1</a>":                                     {"1:1 $.a order"},
		"<a>1<x/>2<y/></a>":                                {"1:1 $.a order"},
		"<a>1<x/><y/>2<z/>3</a>":                           {"1:1 $.a order"},
		"<a><s:signedMark><x/><y/><x/></s:signedMark></a>": {"1:4 $.a['s:signedMark'] signature"},
	} {
		var got []string
		o := convert.Options{Warn: func(w *convert.Error) {
			kind := "order"
			if !strings.Contains(w.Message, kind) {
				kind = "signature"
			}
			got = append(got, fmt.Sprintf("%d:%d %s %s", w.Line, w.Column, w.Path, kind))
		}}
		toJSON(t, o, in)
		o.Lossless = true
		toJSON(t, o, in)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", in, diff)
		}
	}
}
