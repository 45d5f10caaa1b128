package differential

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/testkit/xmllint"
	"github.com/epp2json/epp2json/schema"
)

// canonicalMark cuts the signed mark from the canonical form of a message. No ancestor
// uses its namespaces, so that is also the canonical form of the mark alone.
func canonicalMark(t *testing.T, message []byte) string {
	t.Helper()
	_, rest, opened := strings.Cut(xmllint.Canonical(t, message), "<s:signedMark ")
	mark, _, closed := strings.Cut(rest, "</s:signedMark>")
	if !opened || !closed {
		t.Fatalf("no signed mark in %s", message)
	}
	return mark
}

func TestLosslessKeepsWhatASignatureCovers(t *testing.T) {
	s := suite{set: schema.EPP()}
	message := testenv.ReadFile(t, filepath.Join("testdata", "signed-mark.xml"))
	if err := s.set.Validate(message); err != nil {
		t.Fatal(err)
	}
	want := canonicalMark(t, message)
	for name, options := range map[string]convert.Options{
		"plain":    {},
		"lossless": {Lossless: true},
		"pretty":   {Lossless: true, Pretty: true},
		"stable":   {Lossless: true, Stable: true},
		"numbers":  {Lossless: true, Numbers: true},
	} {
		c := s.converter(t, options)
		out := toJSON(t, c, message)
		for _, input := range [][]byte{out, rewrite(out, sorted), rewrite(out, reversed)} {
			back, err := c.AppendXML(nil, input)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if got := canonicalMark(t, back); (got == want) != options.Lossless {
				t.Errorf("%s: got\n%s\nfrom\n%s", name, got, want)
			}
		}
	}
}
