package rest_test

import (
	"context"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/rest"
)

// BenchmarkHandler measures what the handler adds to a registry that answers at once.
func BenchmarkHandler(b *testing.B) {
	read := func(name string) []byte { return testenv.ReadFile(b, filepath.Join(testenv.Root(), "testdata", name)) }
	for _, c := range []struct{ name, method, path, body, answer string }{
		{"info", "GET", "/rpp/v1/domains/bakery.example", "", "domain-info-response.xml"},
		{"create", "POST", "/rpp/v1/domains", string(read("domain-create.json")), "domain-create-response.xml"},
	} {
		b.Run(c.name, func(b *testing.B) {
			answer := read(c.answer)
			handler := must(rest.New(rest.BackendFunc(func(context.Context, rest.Credentials, []byte) ([]byte, error) {
				return answer, nil
			}), rest.Options{}))
			b.ReportAllocs()
			for b.Loop() {
				r, w := httptest.NewRequest(c.method, c.path, strings.NewReader(c.body)), httptest.NewRecorder()
				r.SetBasicAuth("registrar-a", "password-a")
				r.Header.Set("Content-Type", rppType)
				if handler.ServeHTTP(w, r); w.Code >= 300 {
					b.Fatal(w.Body)
				}
			}
		})
	}
}
