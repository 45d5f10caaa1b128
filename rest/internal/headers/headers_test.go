package headers

import (
	"strings"
	"testing"
)

func TestParseAuthInfo(t *testing.T) {
	for header, want := range map[string]AuthInfo{
		"authinfo value=c2VjcmV0":                 {"secret", ""},
		"authinfo value=IGEgYg==, roid=REG-X":     {" a b", "REG-X"},
		`authinfo roid="REG-X" ,value = "IGEgYg"`: {" a b", "REG-X"},
		"AuthInfo value=c2VjcmV0":                 {},
		"authinfo Value=c2VjcmV0":                 {},
		"authinfo value=c2VjcmV0, ROID=X":         {},
		"authinfo value=c2VjcmV0, value=c2VjcmV0": {},
		"authinfo value=c2VjcmV0, roid=A, roid=B": {},
		"authinfo value=c2VjcmV0, roid=":          {},
		"authinfo value=c2VjcmV0!":                {},
		"authinfo value=/w==":                     {},
		"authinfo value====":                      {},
		"authinfo roid=REG-X":                     {},
		"Bearer c2VjcmV0":                         {},
	} {
		got, err := ParseAuthInfo(header)
		if got != want || (err == nil) != (want != AuthInfo{}) {
			t.Errorf("%s: got %q, %v", header, got, err)
		}
		if err != nil && strings.Contains(err.Error(), "c2VjcmV0") {
			t.Errorf("%s: the error shows the password", header)
		}
	}
}

func TestParseProfile(t *testing.T) {
	for header, want := range map[string]Profile{
		"profile=urn:a:b;version=1.0":        {"urn:a:b", "1.0"},
		`profile="urn:a:b"; version="10.21"`: {"urn:a:b", "10.21"},
		"profile=urn:a:b":                    {},
		"version=1.0;profile=urn:a:b":        {},
		"profile=;version=1.0":               {},
		"profile=a;version=1":                {},
		"profile=a;version=1.0.0":            {},
		"profile=a;version=1.0;x=y":          {},
	} {
		if got, err := ParseProfile(header); got != want || (err == nil) != (want != Profile{}) {
			t.Errorf("%s: got %q, %v", header, got, err)
		}
	}
}

func TestLanguage(t *testing.T) {
	offered := []string{"en", "nl-NL", "fr-CA", "fr"}
	for header, want := range map[string]string{
		"EN": "en", "nl": "nl-NL", "nl-BE": "nl-NL", "fr-BE": "fr", "fr-ca": "fr-CA",
		"de, fr;q=0.5, en;q=0.4": "fr", "fr, en": "fr", "en;q=x, fr;q=0.1": "fr",
		"fr;q=0": "", "de": "", "*": "", "": "", "e": "", "-": "",
	} {
		if got := Language([]string{header}, offered); got != want {
			t.Errorf("%q: got %q, want %q", header, got, want)
		}
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		" a\r\nSet-Cookie: b\x7f":       "a  Set-Cookie: b",
		"réservé":                       "réservé",
		"x" + strings.Repeat("é", 1000): "x" + strings.Repeat("é", 127),
	} {
		if got := Text(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
