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

// requester returns a function that makes one request of a handler whose registry answers at once.
func requester(t testing.TB, name string) func() {
	read := func(name string) []byte { return testenv.ReadFile(t, filepath.Join(testenv.Root(), "testdata", name)) }
	method, path, body, answer := "GET", "/rpp/v1/domains/bakery.example", "", read("domain-"+name+"-response.xml")
	if name == "create" {
		method, path, body = "POST", "/rpp/v1/domains", string(read("domain-create.json"))
	}
	handler := must(rest.New(rest.BackendFunc(func(context.Context, rest.Credentials, []byte) ([]byte, error) {
		return answer, nil
	}), rest.Options{}))
	return func() {
		r, w := httptest.NewRequest(method, path, strings.NewReader(body)), httptest.NewRecorder()
		r.SetBasicAuth("registrar-a", "password-a")
		r.Header.Set("Content-Type", rppType)
		if handler.ServeHTTP(w, r); w.Code >= 300 {
			t.Fatal(w.Body)
		}
	}
}

// BenchmarkHandler measures what the handler adds to a registry, with the making of request and recorder.
func BenchmarkHandler(b *testing.B) {
	for _, name := range []string{"info", "create"} {
		b.Run(name, func(b *testing.B) {
			request := requester(b, name)
			b.ReportAllocs()
			for b.Loop() {
				request()
			}
		})
	}
}
