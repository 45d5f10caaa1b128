package stream

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/convert"
)

func TestSource(t *testing.T) {
	log := Options{Log: true, Source: true}
	at := func(line int, context string) string {
		return fmt.Sprintf(`{"file":"","line":%d,"context":%q,"message":{"epp":null}}`, line, context)
	}
	bare := func(_ *Message, emit func([]byte)) error { emit([]byte("1000")); return nil }
	runCases(t, []testCase{
		{name: "on the line", options: log, in: "a\n 10:00 <sent> <epp/> got <epp/>", want: []string{at(2, "10:00 <sent>"), at(2, "10:00 <sent>  got")}},
		{name: "on the line before", options: log, in: "10:00 sent:\r\n\r\n<epp/>", want: []string{at(3, "10:00 sent:")}},
		{name: "from the declaration", options: log, in: "10:00 got: " + declared("UTF-8") + "\n<epp/>", want: []string{at(1, "10:00 got:")}},
		{name: "not from an old declaration", options: log, in: declared("UTF-8") + "\ntick\n<epp/>", want: []string{at(3, "tick")}},
		{name: "through the levels", options: log, in: `{"log":"\u001b[1m10:00 b'<epp/>'\n"}`, want: []string{at(1, `{"log":"10:00 b'`)}},
		{name: "writers", options: log, in: "\n(1) C: <epp>\né\n(2) C: <epp>\n(2) C: </epp>\n(1) C: </epp>\n<epp/>",
			want: []string{at(4, "(2) C:"), `{"file":"","line":2,"context":"(1) C:","message":{"epp":"é"}}`, at(7, "")}},
		{name: "documents", options: Options{Source: true}, in: "<epp/>\n\n<epp/>", want: []string{at(1, ""), at(3, "")}},
		{name: "elements", options: Options{Log: true, Source: true, Each: "a"}, in: "got <epp>\n<a/></epp>", want: []string{`{"file":"","line":2,"context":"got","message":{"a":null}}`}},
		{name: "not JSON", options: Options{Source: true, Transform: bare}, in: "<a/>", want: []string{`{"file":"","line":1,"context":"","message":"1000"}`}},
	})
}

func TestContextIsRedacted(t *testing.T) {
	o := Options{Log: true, Source: true, Convert: convert.Options{Redact: true, Secrets: []string{"pin"}}}
	for context, want := range map[string]string{
		"login with hunter22 by bob":                 "login with REDACTED by bob",
		"user=bob password=a,b pin: 12 passed=1":     "user=bob password=REDACTED pin: REDACTED passed=1",
		`{"api_key": "a\" b", "n": 1}`:               `{"api_key": "REDACTED", "n": 1}`,
		`{:pw=>'a b'} [["auth_code", "x"]]`:          `{:pw=>'REDACTED'} [["auth_code", "REDACTED"]]`,
		"to tls://bob:a@b@host:700/x http://h:1/a@b": "to tls://bob:REDACTED@host:700/x http://h:1/a@b",
		"[pw] => a b":                               "[pw] => REDACTED",
		`["pw"]=> string(3) "abc"`:                  `["pw"]=> REDACTED`,
		"Authorization: Bearer abc def":             "Authorization: REDACTED",
		"cut: <d:pw roid='1'>a b":                   "cut: <d:pw roid='1'>REDACTED",
		"a b</d:pw> the password has expired; sent": "REDACTED</d:pw> the password has expired; sent",
	} {
		var got struct{ Context string }
		out := transcript(t, o, strings.NewReader(context+"\n<epp><pw>hunter22</pw></epp>"))
		if err := json.Unmarshal([]byte(out[0]), &got); err != nil || got.Context != want {
			t.Errorf("%s: got %s, want %s", context, out, want)
		}
	}
}
