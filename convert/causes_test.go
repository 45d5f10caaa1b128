package convert_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestErrorsNameTheCause(t *testing.T) {
	jsonToXML.refuse(t, convert.Options{}, []refusal{
		{"{\"a\":1,\n}", "2:1", "trailing comma", "$.a"},
		{`{"a":[1, ]}`, "1:10", "trailing comma", "$.a[1]"},
		{`{"a":1},`, "1:8", "trailing comma", "$.a"},
		{"// note\n{}", "1:1", "no comments", "$"},
		{`{"a":1 /* note */}`, "1:8", "no comments", "$.a"},
		{`{"a":{"pw":"x" # note`, "1:16", "no comments", "$.a.pw"},
		{`{"a":1} // note`, "1:9", "no comments", "$.a"},
		{`{"a":“1”}`, "1:6", "U+201C (a curly quote)", "$.a"},
		{`{"a":'1'}`, "1:6", "single quote", "$.a"},
		{"{\u00a0\"a\":1}", "1:2", "U+00A0 (a no-break space)", "$"},
		{`{"$schema":"x","epp":null}`, "1:16", `"$schema" and "epp"; it has no place`, "$.epp"},
		{`{"?xml":{},"epp":null}`, "1:12", "XML declaration, so remove it", "$.epp"},
		{`{"a":{"-op":"req"}}`, "1:7", `another converter's attribute, so write "@op"`, "$.a['-op']"},
		{`{"a":{"@_xmlns:b":"u"}}`, "1:7", `write "@xmlns:b"`, "$.a['@_xmlns:b']"},
		{`{"a":{"$":{"op":"req"}}}`, "1:7", "group of attributes", "$.a['$']"},
		{`{"a":{"@attributes":{"op":"req"}}}`, "1:7", "group of attributes", "$.a['@attributes']"},
		{`{"a":{"$":"text"}}`, "1:7", `write "#text"`, "$.a['$']"},
		{`{"a":{"#cdata":"text"}}`, "1:7", `write "#text"`, "$.a['#cdata']"},
		{`{"domian:check":null}`, "1:2", "write domain if", "$['domian:check']"},
		{`{"a":{"@xmlns:price":"u","Price:b":1}}`, "1:26", "write price if", "$.a['Price:b']"},
		{`{"namestoreExt:a":null}`, "1:2", `declared; add an "@xmlns:namestoreExt" key, or add its schema with --with verisign`, "$['namestoreExt:a']"},
		{`{"a":"\f"}`, "1:2", "--repair", "$.a"},
		{"\x1f\x8b\x08\x00", "1:1", "gzip", "$"},
		{"7z\xbc\xaf\x27\x1c", "1:1", "7z archive", "$"},
	})
	xmlToJSON.refuse(t, convert.Options{}, []refusal{
		{`<a b=“1”/>`, "1:6", "U+201C (a curly quote)", "$"},
		{"<a\u00a0b='1'/>", "1:3", "U+00A0", "$"},
		{"<a/>\n<x:b/>", "2:1", "a second root, <x:b>", "$"},
		{"<a/>\u200b", "1:5", "U+200B", "$"},
		{"<a>\f</a>", "1:4", "--repair", "$.a"},
		{"\x1f\x8b\x08\x00", "1:1", "gzip", "$"},
		{"PK\x03\x04", "1:1", "ZIP", "$"},
	})
}

func TestSizeOverTheCeiling(t *testing.T) {
	_, err := newConverter(t, convert.Options{MaxSize: 1 << 30}).AppendJSON(nil, make([]byte, 256<<20+1))
	if !errors.Is(err, convert.ErrTooLarge) || !strings.Contains(err.Error(), "256 MiB; that is the ceiling") {
		t.Errorf("got %v", err)
	}
}
