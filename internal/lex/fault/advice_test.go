package fault_test

import (
	"testing"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

func TestAdviceFitsItsReader(t *testing.T) {
	for _, c := range []struct{ message, commandLine, client string }{
		{
			`prefix x is not declared; add an "@xmlns:x" key, or load its schema with --xsd (Options.Schema)`,
			`prefix x is not declared; add an "@xmlns:x" key, or load its schema with --xsd`,
			`prefix x is not declared; add an "@xmlns:x" key`,
		},
		{
			"no schema (yet); add it with --with fee (schema.Load), or pass over it with --lax (Options.Lax, ValidateLax)",
			"no schema (yet); add it with --with fee, or pass over it with --lax",
			"no schema (yet)",
		},
		{
			fault.NotUTF8,
			"the input is not valid UTF-8; name its charset with --encoding, such as windows-1252",
			"the input is not valid UTF-8; send UTF-8",
		},
		{`expected ">": a comment cannot hold "--" (not shown); see <a--b> (U+000C`, "", ""},
	} {
		if c.commandLine == "" {
			c.commandLine, c.client = c.message, c.message
		}
		if got := fault.ForCommandLine(c.message); got != c.commandLine {
			t.Errorf("\n got %s\nwant %s", got, c.commandLine)
		}
		if got := fault.ForClient(c.message); got != c.client {
			t.Errorf("\n got %s\nwant %s", got, c.client)
		}
	}
}

func TestNearest(t *testing.T) {
	for word, want := range map[string]string{
		"domian": "domain", "secdns": "secDNS", "hosts": "host", "contct": "contact", "fe": "", "ext": "", "host": "", "nominet": "",
	} {
		if got := fault.Nearest(word, []string{"contact", "domain", "fee", "host", "secDNS"}); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
