package caret

import (
	"io"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// quote points at the ☞ of an input that has come through a pipe.
func quote(input string) string {
	before, after, _ := strings.Cut(input, "☞")
	t := &tail{r: strings.NewReader(before + after)}
	io.Copy(io.Discard, t)
	_, column := fault.Position([]byte(before+after), len(before))
	return (&Quoter{t, []string{"pin"}}).Quote(int64(len(before)), column)
}

func TestQuote(t *testing.T) {
	for input, want := range map[string]string{
		"<a>\n\t <b k='v w'>Tom ☞& Jo</b>\n</a>": "<b k='***'>***☞& ***</b>",
		"<a>x\x1b[2J\u202e☞\f\xff</a>":           `<a>***\u001B***\u202E☞\u000C\xFF</a>`,
		"<a>\n\u00a0☞<b/>":                       `\u00A0☞<b/>`,
		"<a><b k=☞v>":                            "<a><b k=☞***",
		"<a>text☞":                               "<a>***☞",
		"10:00 user=jo got: <epp>☞</ep>":         "***<epp>☞</ep>",
		"<a><pw>x<y z='1'/>\f</pw>☞<b/>":         "<a><pw>***</pw>☞<b/>",
		"<a>☞<b/><pin>x<y>z</a>":                 "<a>☞<b/><pin>***",
		"<a><pw/>☞<b/>":                          "<a><pw/>☞<b/>",
		`☞<a token="x"y="<z>">`:                  `☞<a token="***`,
		`{"a":{"@k":"v:{", "b":12,☞}}`:           `{"a":{"@k":"***", "b":***,☞}}`,
		`{"a":{"pw":{"x":"y"},"b" ☞"c"}}`:        `{"a":{"pw":***,"***" ☞"***"}}`,
		`{☞“a”:1,"pw":"x"y":"z"}`:                `{☞“***:***,"pw":***`,
		strings.Repeat("<abc/>", 20) + "☞" + strings.Repeat("<de/>", 20): "...abc/>" + strings.Repeat("<abc/>", 7) + "☞<de/><de/><de/><de/...",
		strings.Repeat("<a>x</a>\n", 1<<20) + "☞<b>":                     "☞<b>",
	} {
		before, after, _ := strings.Cut(want, "☞")
		if want = "    " + before + after + "\n    " + strings.Repeat(" ", len(before)) + "^\n"; quote(input) != want {
			t.Errorf("%.60q gives\n%swant\n%s", input, quote(input), want)
		}
	}
	if got, want := quote("<名>☞<b>"), "    <名><b>\n        ^\n"; got != want {
		t.Errorf("a wide character gives\n%s", got)
	}
}

func TestNothingIsQuoted(t *testing.T) {
	for name, input := range map[string]string{
		"in a secret":              "<pw>x☞&y</pw>",
		"on a secret's later line": "<authInfo>\n<x>☞<y>",
		"at a secret's end":        "<pw>x☞",
		"in a secret attribute":    `<a token="x☞<y">`,
		"in a secret of JSON":      `{"pw":"x"☞y"}`,
		"gzip":                     "\x1f\x8b☞<a>",
		"UTF-16":                   "<\x00a\x00>\x00☞<\x00b\x00>\x00",
		"a line too long":          strings.Repeat("<a/>", lookBack) + "☞<b>",
		"long ago":                 "<a>\n☞<b>" + strings.Repeat("<a/>\n", tailSize),
	} {
		if got := quote(input); got != "" {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}
