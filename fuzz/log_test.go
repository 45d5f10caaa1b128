package fuzz

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/stream"
)

var logModes = []stream.Options{
	{Log: true},
	{Log: true, Source: true, Convert: convert.Options{Redact: true}},
	{Log: true, Unescape: "backslash", Convert: convert.Options{MaxSize: 40}},
	{Log: true, Unescape: "none", Each: "a"},
}

var logFragments = []string{
	"<epp>", "</epp>", "<epp/>", "<epp ><a/></epp>", "<epp >\n<a/>", "\n</epp>", `<epp a="1">`, `<epp a=\"1\">`, `<epp a=""1"">`, "<epp a='1'", "<e:epp>", "<a>", "</a>", "<a/>", "<pw>", "<!--", "-->", "<![CDATA[", ">",
	`\u003cepp\u003e`, `\u003c/epp\u003e`, `<\/epp>`, "&lt;epp&gt;", "&lt;/epp&gt;", "%3Cepp%3E", "%3C%2Fepp%3E", "<?xml version='1.0'?>", `<?xml version="1.0"?>`, "<?xml encoding='latin1'?>",
	"\n", "\n", "\n", "\r", " ", "\t", `\n`, `\\`, `\`, `\"`, `\xc3`, `\xb6`, `\ud83d`, "#012", "&amp;", "<br>", "\x1b[1m", "é", "\xe9", "x", "[] []",
	`"`, `'`, "''", "b'", ",", `m="`, `{"m":"`, `","pid":1}`, "\"}\n", "\n{\"log\":\"", "\n{\"MESSAGE\":[60,101,112,112,62", "]}", "COPY t FROM stdin;\n",
	"\n2026-01-02T10:00:00Z stdout P ", "\n2026-01-02T10:00:00Z stdout F ", "\n1:00 (1) C: ", "\n1:01 (2) C: ", "\n1:02 tick", "\n<1> ",
	"\\n' +\n '", " '\n b\"", "\"\n '", "replace('", `'\''`, ` >> "`, "[0xc3]",
}

// FuzzLog checks that the results, faults, warnings and positions of a log do not depend on where reads are cut, and
// that any text comes back from a JSON string, as encoding/json writes it, inside Docker's records.
func FuzzLog(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(logOfFragments(rand.New(rand.NewPCG(seed, 0))), seed)
	}
	f.Fuzz(checkLog)
}

// TestLogOfFragments reaches, in few runs, the mixtures that mutating bytes rarely builds.
func TestLogOfFragments(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for seed := range uint64(1500) {
		checkLog(t, logOfFragments(random), seed)
	}
}

func logOfFragments(random *rand.Rand) (in []byte) {
	for range 1 + random.IntN(24) {
		in = append(in, logFragments[random.IntN(len(logFragments))]...)
	}
	return in
}

func checkLog(t *testing.T, in []byte, seed uint64) {
	for _, o := range logModes {
		whole := logOutcome(t, o, bytes.NewReader(in))
		for _, r := range []io.Reader{iotest.OneByteReader(bytes.NewReader(in)), &choppedReader{in, rand.New(rand.NewPCG(seed, 0))}} {
			if cut := logOutcome(t, o, r); cut != whole {
				t.Fatalf("%q with %+v: one read gives\n%s\nand cut reads give\n%s", in, o, whole, cut)
			}
		}
	}

	value := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(string(in))
	message := `<epp xmlns="u"><a>` + value + "</a></epp>"
	want, err := convert.ToJSON([]byte(message))
	if err != nil || !utf8.Valid(in) {
		return
	}
	line, _ := json.Marshal(map[string]string{"xml": message})
	var log bytes.Buffer
	for at := int(seed % uint64(len(line))); ; at++ {
		if utf8.RuneStart(line[at]) {
			json.NewEncoder(&log).Encode(map[string]string{"log": string(line[:at])})
			json.NewEncoder(&log).Encode(map[string]string{"log": string(line[at:]) + "\n"})
			break
		}
	}
	if got := streamOutcome(t, stream.Options{Log: true}, &log); got != string(want)+"\n" {
		t.Fatalf("%q comes back as\n%s", message, got)
	}
}

func logOutcome(t *testing.T, o stream.Options, r io.Reader) string {
	var warnings strings.Builder
	o.Warn = func(e *stream.Error) { fmt.Fprintf(&warnings, "warning %v at %d\n", e, e.Faults[0].Offset) }
	return streamOutcome(t, o, r) + warnings.String()
}
