package headers_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/net/http/httpguts"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/headers"
)

// FuzzRESTHeaders gives one value to every REPP and RPP header parser. What
// parses must be written as a legal header that parses to the same.
func FuzzRESTHeaders(f *testing.F) {
	for _, seed := range []string{
		"authinfo value=c2VjcmV0, roid=REG-X-123", `authinfo roid="R-1",value="IGEgYg=="`,
		"profile=urn:ietf:params:rpp:profile:epp-compatibility;version=1.0", `profile="a"; version="2.10"`,
		"nl-BE, fr;q=0.8, *;q=0", "urn:a, urn:b,,", "in use\r\nSet-Cookie: a=b",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, value string) {
		legal := func(header string) string {
			if !httpguts.ValidHeaderFieldValue(header) || !utf8.ValidString(header) {
				t.Fatalf("%q is not a header value", header)
			}
			return header
		}
		if a, err := headers.ParseAuthInfo(value); err == nil {
			if again, err := headers.ParseAuthInfo(legal(a.Header())); err != nil || again != a {
				t.Errorf("%q came back as %q, %v", a, again, err)
			}
		}
		if value != "" && utf8.ValidString(value) {
			a := headers.AuthInfo{Password: value}
			if again, err := headers.ParseAuthInfo(legal(a.Header())); err != nil || again != a {
				t.Errorf("the password came back as %q, %v", again, err)
			}
		}
		if p, err := headers.ParseProfile(value); err == nil {
			if again, err := headers.ParseProfile(legal(p.Header())); err != nil || again != p {
				t.Errorf("%q came back as %q, %v", p, again, err)
			}
			m, _ := negotiate.ParseMediaType(legal("application/rpp+json" + p.Params()))
			if m.Param("profile") != p.ID || m.Param("version") != p.Version {
				t.Errorf("%q does not survive as media type parameters", p)
			}
		}
		offered := []string{"en", "nl-NL", "fr"}
		if got := headers.Language([]string{value}, offered); got != "" && !slices.Contains(offered, got) {
			t.Errorf("chose %q, which is not offered", got)
		}
		items := headers.List([]string{value})
		if again := headers.List([]string{strings.Join(items, ", ")}); !slices.Equal(again, items) {
			t.Errorf("%q came back as %q", items, again)
		}
		text := legal(headers.Text(value))
		if headers.Text(text) != text || headers.Carries(value) && !strings.HasPrefix(value, text) {
			t.Errorf("harmless text was changed to %q", text)
		}
	})
}
