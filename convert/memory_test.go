package convert_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestMessageInTheArrayOfDst(t *testing.T) {
	const xml, json = `<a><b>one</b><c>two</c><d>three</d><b>four</b><e>and the fifth is the longest</e></a>`, `{"a":{"b":"one","c":"two"}}`
	for _, o := range []convert.Options{{}, {Pretty: true}, {Stable: true}} {
		c, err := convert.New(o)
		if err != nil {
			t.Fatal(err)
		}
		for message, convert := range map[string]func(dst, message []byte) ([]byte, error){xml: c.AppendJSON, json: c.AppendXML} {
			want, _ := convert(nil, []byte(message))
			for start := range 200 {
				array := make([]byte, 400)
				end := start + copy(array[start:], message)
				got, err := convert(array[10:10], array[start:end:end])
				if err != nil || !bytes.Equal(got, want) || string(array[start:end]) != message {
					t.Fatalf("%+v, at %d: %s became %s and gave %s, %v", o, start, message, array[start:end], got, err)
				}
			}
		}
	}
}

// The fast path to XML holds 64 KiB on either side, and 255 keys.
func TestAroundTheLimitsOfTheFastPath(t *testing.T) {
	const declaration, domain = `<?xml version="1.0" encoding="UTF-8"?>`, `"urn:ietf:params:xml:ns:domain-1.0"`
	check := func(json, want string) {
		t.Helper()
		if got, err := convert.ToXML([]byte(json)); err != nil || string(got) != declaration+want {
			t.Fatalf("%d bytes, %.60s: %.100s, %v", len(json), json, got, err)
		}
	}
	for n := 1<<16 - 200; n < 1<<16+10; n++ {
		text := strings.Repeat("x", n)
		check(`{"a":"`+text+`"}`, "<a>"+text+"</a>")
		if _, err := convert.ToXML([]byte(`{"a":"` + text[:n-1] + `\`)); err == nil {
			t.Fatalf("%d bytes: no error for a string without an end", n)
		}
		// Only the XML is too long.
		escaped, rest := strings.Repeat("&amp;", 100), text[500:]
		check(`{"a":{"b":"`+rest+`","c":"`+strings.Repeat("&", 100)+`","d":"x"}}`, "<a><b>"+rest+"</b><c>"+escaped+"</c><d>x</d></a>")
		check(`{"domain:info":{"domain:authInfo":"`+rest+`","domain:name":"`+strings.Repeat("&", 100)+`"}}`,
			"<domain:info xmlns:domain="+domain+"><domain:name>"+escaped+"</domain:name><domain:authInfo>"+rest+"</domain:authInfo></domain:info>")
	}
	for keys := range 48 {
		var json, xml string
		for i := range keys {
			json, xml = json+fmt.Sprintf(`"k%d":"v",`, i), xml+fmt.Sprintf("<k%d>v</k%d>", i, i)
		}
		check(`{"a":`+strings.Repeat("{"+json+`"a":`, 8)+"null"+strings.Repeat("}", 9), strings.Repeat("<a>"+xml, 8)+"<a/>"+strings.Repeat("</a>", 8))
	}
}

// What one message leaves in the pooled memory must not complete the next.
func TestNothingIsLeftFromTheLastMessage(t *testing.T) {
	c, err := convert.New(convert.Options{Validate: true})
	if err != nil {
		t.Fatal(err)
	}
	const json = `{"epp":{"command":{"info":{"d:info":{"@xmlns:d":"urn:ietf:params:xml:ns:domain-1.0","d:name":{"@hosts":"all","#text":"a\u002eb"}}}}}}`
	xml, err := c.AppendXML(nil, []byte(json))
	if err != nil {
		t.Fatal(err)
	}
	for message, convert := range map[string]func(dst, message []byte) ([]byte, error){string(xml): c.AppendJSON, json: c.AppendXML} {
		others := []string{strings.Replace(message, "xmlns:d", "xmlns:e", 1)}
		for end := range len(message) {
			others = append(others, message[:end])
		}
		for _, other := range others {
			if _, err := convert(nil, []byte(message)); err != nil {
				t.Fatal(err)
			}
			if got, err := convert(nil, []byte(other)); err == nil {
				t.Errorf("%s gave %s", other, got)
			}
		}
	}
}
