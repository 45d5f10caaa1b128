package negotiate

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	const latin1 = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	for _, tt := range []struct{ params, body, wantSuffix string }{
		{"", latin1 + "<a>\xe9</a>", "<a>é</a>"},
		{";charset=utf-8", latin1 + "<a>é</a>", "<a>é</a>"},
		{";charset=latin1", "<a>\xe9</a>", "<a>é</a>"},
		{";charset=latin1", "\ufeff<a>é</a>", "<a>é</a>"},
	} {
		m, _ := ParseMediaType("text/xml" + tt.params)
		encoding, _ := m.Encoding()
		got, err := Decode([]byte(tt.body), XML, encoding)
		if err != nil || !strings.HasSuffix(string(got), tt.wantSuffix) || strings.Contains(string(got), "8859") {
			t.Errorf("%q, %q: got %q, %v", tt.params, tt.body, got, err)
		}
	}
}

func TestDecodeFailures(t *testing.T) {
	m, _ := ParseMediaType("application/json;charset=klingon")
	if _, refusal := m.Encoding(); refusal == nil || refusal.Status != 415 {
		t.Errorf("unknown charset: got %v", refusal)
	}
	m, _ = ParseMediaType("application/json;charset=windows-1252")
	encoding, _ := m.Encoding()
	if _, err := Decode([]byte("{\n\"\x81\""), JSON, encoding); err == nil || err.Line != 2 || err.Code != 2001 {
		t.Errorf("undefined byte: got %+v", err)
	}
}
