package epp_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/internal/testkit/roundtrip"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

// FuzzParseAndGet wants each fault located, Get and Decode to agree, and what can be written to read back the same.
func FuzzParseAndGet(f *testing.F) {
	for _, m := range testenv.Testdata(f) {
		f.Add(m.XML)
	}
	for _, xml := range roundtrip.Generate(schema.EPP(), []string{epp.Namespace}, 100) {
		f.Add(xml)
	}
	f.Add([]byte(`{"epp":{"response":{"result":{"@code":1000},"resData":{"domain:infData":{"domain:exDate":"2030-04-03"}}}}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := epp.Parse(data)
		if err != nil && !errors.As(err, new(*schema.Error)) || m == nil && err == nil {
			t.Fatalf("got %v, %v", m, err)
		} else if m == nil {
			return
		}
		if got, err := epp.Get[domain.InfData](m); got == nil && !errors.Is(err, epp.ErrAbsent) {
			t.Fatalf("no value, and %v", err)
		} else if again, _ := epp.Get[domain.InfData](&epp.Message{Objects: m.Objects, Extensions: m.Extensions}); !cmp.Equal(got, again) {
			t.Fatalf("cut out of the message, it differs:\n%s", cmp.Diff(got, again))
		}

		m, _, _ = parseTyped(data)
		first, err := m.XML()
		if err != nil {
			return
		}
		if m, _, err = parseTyped(first); err != nil {
			t.Fatalf("%v\n%s", err, first)
		}
		second, err := m.XML()
		if err != nil {
			t.Fatalf("%v\n%s", err, first)
		}
		if schema.EPP().Validate(first) == nil {
			roundtrip.Same(t, schema.EPP(), first, second)
		}
	})
}
