// Package rdaptest checks RDAP XML against its JSON with the standard library's parsers.
package rdaptest

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Check fails unless the XML is well formed and has the JSON's values, in the
// same order and under the same keys.
func Check(t testing.TB, jsonText, xmlText []byte) {
	t.Helper()
	d := json.NewDecoder(bytes.NewReader(jsonText))
	d.UseNumber()
	want, err := jsonValues(nil, d, "/response")
	if err != nil {
		t.Fatalf("JSON: %v", err)
	}
	got, err := xmlValues(xmlText)
	if err != nil {
		t.Fatalf("XML: %v", err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("values (-JSON +XML):\n%s", diff)
	}
}

// jsonValues appends "path=text" for each string, number and boolean that has text.
func jsonValues(values []string, d *json.Decoder, path string) ([]string, error) {
	token, err := d.Token()
	if _, nested := token.(json.Delim); !nested {
		if token != nil && token != "" {
			values = append(values, redact(fmt.Sprint(path, "=", token)))
		}
		return values, err
	}
	for err == nil && d.More() {
		inner := path
		if token == json.Delim('{') {
			key, _ := d.Token() // an error comes again with the value
			inner += fmt.Sprint("/", key)
		}
		values, err = jsonValues(values, d, inner)
	}
	if err == nil {
		_, err = d.Token()
	}
	return values, err
}

func redact(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && !strings.ContainsRune("\t\r\n", r) || r == 0xFFFE || r == 0xFFFF {
			return 0xFFFD
		}
		return r
	}, s)
}

func xmlValues(text []byte) (values []string, err error) {
	var path []string
	for d := xml.NewDecoder(bytes.NewReader(text)); err == nil; {
		var token xml.Token
		switch token, err = d.Token(); token := token.(type) {
		case xml.StartElement:
			step := "/" + token.Name.Local
			switch {
			case step == "/_item":
				step = ""
			case step == "/_member" && len(token.Attr) == 1:
				step = "/" + token.Attr[0].Value
			}
			path = append(path, step)
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.CharData:
			values = append(values, strings.Join(path, "")+"="+string(token))
		}
	}
	if err == io.EOF {
		err = nil
	}
	return values, err
}
