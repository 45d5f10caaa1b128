package negotiate

import (
	"maps"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	eppXML  = "application/epp+xml"
	eppJSON = "application/epp+json"
	rppJSON = "application/rpp+json"
)

func TestParseMediaType(t *testing.T) {
	for _, tt := range []struct {
		in, name string
		params   map[string]string
	}{
		{"Application/EPP+XML", eppXML, map[string]string{}},
		{` text/xml ;; Charset="UTF-8" ;`, "text/xml", map[string]string{"charset": "UTF-8"}},
		{`a/b;p="x;y,\"z\\";v=1.0`, "a/b", map[string]string{"p": `x;y,"z\`, "v": "1.0"}},
		{`a/b;profile=urn:x:y;e=""`, "a/b", map[string]string{"profile": "urn:x:y", "e": ""}},
	} {
		m, ok := ParseMediaType(tt.in)
		if diff := cmp.Diff(tt.params, maps.Collect(m.Params())); !ok || m.Name != tt.name || diff != "" {
			t.Errorf("%q: got %q, %v\n%s", tt.in, m.Name, ok, diff)
		}
	}
	for _, in := range []string{"", "a", "a/", "/b", "a/b/c", "a/b c", "a/b, c/d", "a/b;p", "a/b;p=", `a/b;p="x`, "a/b;p=\"\n\"", "a/b;=x"} {
		if m, ok := ParseMediaType(in); ok {
			t.Errorf("%q parsed as %q", in, m.Name)
		}
	}
}

func TestRetype(t *testing.T) {
	m, _ := ParseMediaType(`text/xml; CHARSET=latin1; profile="a b"`)
	if got, want := m.Retype(eppJSON), eppJSON+`;profile="a b"`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChoose(t *testing.T) {
	offer := Offer{
		Types: []string{eppXML, eppJSON, rppJSON},
		Param: func(name, value string) (bool, bool) { return name == "level", value == "0" },
	}
	for _, tt := range []struct{ accept, prefer, want string }{
		{"", "", eppXML},
		{"", "application/json", eppJSON},
		{"*/*", rppJSON, rppJSON},
		{"garbage", eppJSON, eppJSON},
		{"APPLICATION/JSON", eppXML, eppJSON},
		{"text/xml", eppJSON, eppXML},
		{"text/*", eppJSON, eppXML},
		{"application/*", eppJSON, eppJSON},
		{"application/json, application/rpp+json", eppJSON, rppJSON},
		{"application/json, text/plain, */*", eppXML, eppJSON},
		{"application/json, application/epp+xml", eppJSON, eppJSON},
		{"application/xml, application/epp+json", eppXML, eppXML},
		{"application/epp+xml;q=0.5, application/epp+json;Q=0.501", eppXML, eppJSON},
		{"application/epp+xml;q=0.5\napplication/epp+json", eppXML, eppJSON},
		{"application/epp+xml;q=0, */*", eppXML, eppJSON},
		{"*/*;q=0, application/epp+json;q=0.0001", eppXML, eppJSON},
		{"application/*;q=0, */*", eppXML, ""},
		{"application/xml, application/epp+xml;q=0", eppXML, ""},
		{"application/xml;q=0.1, text/xml, application/json;q=0.5", eppJSON, eppXML},
		{"text/html, image/gif, *; q=.2, */*; q=.2", eppJSON, eppJSON},
		{"application/epp+json;q=2, application/epp+xml;q=0.1", eppJSON, eppXML},
		{`text/html;title="a, application/epp+json"`, eppXML, ""},
		{`bad;title="a, application/epp+json, b", text/xml`, eppJSON, eppXML},
		{"application/epp+json;charset=UTF-8", eppXML, eppJSON},
		{"application/epp+json;other=1", eppXML, eppJSON},
		{"application/epp+json;other=1;q=0, */*", eppJSON, eppJSON},
		{"application/epp+json;level=1", eppXML, ""},
		{"application/epp+json;level=0;q=0, application/epp+json", eppXML, ""},
		{"text/html", eppXML, ""},
	} {
		got, ok := offer.Choose(strings.Split(tt.accept, "\n"), tt.prefer)
		if got.Type != tt.want || ok != (tt.want != "") || got.Format != SuffixFormat(tt.want) {
			t.Errorf("Accept %q, prefer %q: got %+v, %v; want %q", tt.accept, tt.prefer, got, ok, tt.want)
		}
	}
}

func TestChooseIn(t *testing.T) {
	offer := Offer{Types: []string{eppXML, rppJSON}}
	accept := []string{`text/xml, application/rpp+json; profile="urn:a"; q=0.1`}
	if got, _ := offer.ChooseIn(JSON, accept, ""); got.Type != rppJSON || got.Range.Param("profile") != "urn:a" {
		t.Errorf("got %+v", got)
	}
	if got, ok := offer.ChooseIn(JSON, []string{"text/xml"}, ""); ok {
		t.Errorf("got %+v, want nothing", got)
	}
}

func TestChooseDoesNotAllocate(t *testing.T) {
	offer := Offer{Types: []string{eppXML, eppJSON}}
	accept := []string{"application/epp+json;charset=utf-8, application/xml;q=0.9, */*;q=0.1"}
	if n := testing.AllocsPerRun(10, func() { offer.Choose(accept, eppXML) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAcceptsGzip(t *testing.T) {
	for in, want := range map[string]bool{
		"": false, "br": false, "gzip": true, "br, GZIP ;q=0.1": true, "x-gzip": true, "*": true,
		"gzip;q=0": false, "*, gzip;q=0": false, "*;q=0": false, "gzip;q=x": false, "gzip x": false,
	} {
		if got := AcceptsGzip([]string{in}); got != want {
			t.Errorf("%q: got %v", in, got)
		}
	}
}
