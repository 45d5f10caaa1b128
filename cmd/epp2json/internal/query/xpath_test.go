package query

import (
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestXPath(t *testing.T) {
	const message = `<e:epp xmlns:e="urn:ietf:params:xml:ns:epp-1.0" xmlns:x="urn:x" xmlns:domain="urn:not-domain">
	<e:clTRID> a&#13;<![CDATA[<b>]]><!--c-->&amp; </e:clTRID>
	<name xmlns="urn:ietf:params:xml:ns:domain-1.0" avail="1" x:k="a&#10;b">a.example</name>
	<domain:name>other</domain:name>
	<s:alg xmlns:s="urn:ietf:params:xml:ns:secDNS-1.0">8</s:alg>
	<x:f>
		007
	</x:f><loose:g>1</loose:g><name>plain</name>
</e:epp>`
	for expr, want := range map[string]string{
		"//clTRID":                          `{"e:clTRID":{"@xmlns:e":"urn:ietf:params:xml:ns:epp-1.0","#text":" a\r<b>& "}}`,
		"/epp:epp/e:clTRID/text()":          `" a\r<b>& "`,
		"//domain:name":                     `{"name":{"@xmlns:x":"urn:x","@xmlns":"urn:ietf:params:xml:ns:domain-1.0","@avail":"1","@x:k":"a\nb","#text":"a.example"}}`,
		"//name":                            `{"name":"plain"}`,
		"//domain:name/@*":                  `"1" "a\nb"`,
		"//secDNS:alg/text()":               `"8"`,
		"//loose:g | //x:f | //x:f[.=7]":    `{"x:f":{"@xmlns:x":"urn:x","#text":"007"}} {"loose:g":"1"}`,
		"//x:*/text()":                      `"007"`,
		"//@x:*":                            `"a\nb"`,
		"/*/domain:*[1]/text()":             `"a.example"`,
		"concat('x:*', //x:f)":              `"x:*007"`,
		"count(/*/child::*)":                "7",
		"count(//x:f)-count(//x:f)":         "0",
		"//domain:name/@avail = 1":          "true",
		"number(//name)":                    "null",
		"count(//*[x:f='007'])":             "1",
		"contains(., 'plain')":              "true",
		"//x:f/namespace::x":                `"urn:x"`,
		"count(//domain:name/namespace::*)": "5",
		"-count(//nothing)":                 "0",
		"//nothing | //nobody:here":         "",
	} {
		q, err := New(Options{XPaths: []string{expr}})
		var got []string
		if err == nil {
			err = q.Apply([]byte(message), func(result []byte) { got = append(got, string(result)) })
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s gives %s, %v; want %s", expr, got, err, want)
		}
	}
}

func TestUsualPrefixFindsAVariant(t *testing.T) {
	const message = `<r xml:lang="nl" xmlns:fee="urn:ietf:params:xml:ns:fee-0.6"><fee:fee>9.50</fee:fee><fee:fee>1</fee:fee></r>`
	q, err := New(Options{XPaths: []string{"sum(//fee:fee)", "//@xml:lang"}})
	var got []string
	if err == nil {
		err = q.Apply([]byte(message), func(result []byte) { got = append(got, string(result)) })
	}
	if err != nil || strings.Join(got, " ") != `10.5 "nl"` {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestMatchesKeepTheirTypes(t *testing.T) {
	const message = `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><create><c:create xmlns:c="urn:ietf:params:xml:ns:contact-1.0">
<c:postalInfo type="int"><c:addr><c:street>1</c:street><c:pc>20166</c:pc></c:addr></c:postalInfo></c:create></create></command></epp>`
	const want = `{"contact:postalInfo":{"@xmlns:contact":"urn:ietf:params:xml:ns:contact-1.0","@type":"int","contact:addr":{"contact:street":["1"],"contact:pc":"20166"}}}`
	q, err := New(Options{XPaths: []string{"//contact:postalInfo"}, Convert: convert.Options{Stable: true, Numbers: true}})
	var got string
	if err == nil {
		err = q.Apply([]byte(message), func(result []byte) { got += string(result) })
	}
	if err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestBadXPathIsRefusedAtOnce(t *testing.T) {
	for _, expr := range []string{"//a[", "nosuch()", "//a b", "matches('a', '(')", "/a/", "//a]"} {
		if _, err := New(Options{XPaths: []string{expr}}); err == nil {
			t.Errorf("%s was accepted", expr)
		}
	}
}
