package fuzz

import (
	"encoding/json"
	"maps"
	"mime"
	"slices"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/rdap"
	"github.com/epp2json/epp2json/internal/web/rdap/rdaptest"
)

// FuzzNegotiate checks the parsers of Content-Type, Accept and Accept-Encoding
// against package mime and against the laws of RFC 9110.
func FuzzNegotiate(f *testing.F) {
	f.Add(`Application/EPP+XML; charset="utf-8"`, "*/*;q=0.1")
	f.Add(`application/json;q=0.5, text/*;q=.2`, `a/b;p="x,\"y";level=0, gzip;q=0`)
	f.Add(`application/epp+json;q=0`, `application/*;profile=urn:a:b;Q=1.000`)
	offer := negotiate.Offer{Types: []string{"application/epp+xml", "application/epp+json", "application/rpp+json"}}

	f.Fuzz(func(t *testing.T, a, b string) {
		checkContentType(t, a)
		negotiate.AcceptsGzip([]string{a, b})

		ranges := slices.Collect(negotiate.Ranges([]string{a, b}))
		var written []string
		for _, r := range ranges {
			if r.Weight < 0 || r.Weight > negotiate.MaxWeight {
				t.Fatalf("weight %d", r.Weight)
			}
			written = append(written, r.Rename(r.Name))
		}
		choice, ok := offer.Choose([]string{a, b}, "")
		if ok != slices.Contains(offer.Types, choice.Type) || !ok && len(ranges) == 0 {
			t.Fatalf("got %+v, %v", choice, ok)
		}
		admits := func(r negotiate.Range) bool { return r.MediaType == choice.Range && r.Weight > 0 }
		if ok && len(ranges) > 0 && !slices.ContainsFunc(ranges, admits) {
			t.Fatalf("no range with a weight admits %+v", choice)
		}
		// Neither the order of the ranges nor their division into lines matters.
		slices.Reverse(written)
		if again, _ := offer.Choose([]string{strings.Join(written, ", ")}, ""); again.Type != choice.Type {
			t.Fatalf("%q gives %q, the original %q", written, again.Type, choice.Type)
		}
	})
}

func checkContentType(t *testing.T, s string) {
	m, ok := negotiate.ParseMediaType(s)
	name, params, err := mime.ParseMediaType(s)
	// Package mime differs on purpose about backslashes, RFC 2231's stars, and characters that a header cannot hold.
	comparable := err == nil && strings.Contains(name, "/") && !strings.ContainsAny(s, `\*{}`) &&
		!strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' })
	if comparable && (!ok || m.Name != name || !maps.Equal(maps.Collect(m.Params()), params)) {
		t.Fatalf("got %+v, %v; mime has %q, %q", m, ok, name, params)
	}
	retyped := m.Retype("a/b")
	if again, ok := negotiate.ParseMediaType(retyped); !ok || again.Param("charset") != "" || strings.ContainsAny(retyped, "\r\n\x00") {
		t.Fatalf("retyped as %q", retyped)
	}
}

// FuzzRDAP checks that only JSON converts, to well-formed XML with every value,
// and that additions keep it JSON.
func FuzzRDAP(f *testing.F) {
	f.Add([]byte(`{"vcardArray":["vcard",[["fn",{"sort-as":"a"},"text","A <&> \u0007\r"]]],"n":-1.0e3}`))
	f.Add([]byte(` {"rdapConformance":["x"],"notices":{"title":null},"":[true]} `))
	additions := rdap.Additions{Conformance: []json.RawMessage{[]byte(`"x"`)}, Notices: []json.RawMessage{[]byte(`{"title":"T"}`)}}

	f.Fuzz(func(t *testing.T, in []byte) {
		xml, err := rdap.AppendXML(nil, in)
		if err != nil {
			return
		}
		if !json.Valid(in) {
			t.Fatal("converted what is not JSON")
		}
		rdaptest.Check(t, in, xml)

		added, err := additions.Apply(in)
		if err != nil {
			return
		}
		var before, after map[string]json.RawMessage
		if json.Unmarshal(in, &before) != nil || json.Unmarshal(added, &after) != nil ||
			!strings.HasSuffix(string(after["notices"]), `{"title":"T"}]`) || after["rdapConformance"] == nil {
			t.Fatalf("with additions: %s", added)
		}
		for key, value := range before {
			if key != "notices" && key != "rdapConformance" && string(after[key]) != string(value) {
				t.Fatalf("%q changed: %s", key, added)
			}
		}
	})
}
