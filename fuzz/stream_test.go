package fuzz

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/stream"
)

var streamModes = []stream.Options{
	{},
	{ToXML: true},
	{Log: true},
	{Each: "x"},
	{Each: "x", Log: true, Convert: convert.Options{Redact: true}},
	{Convert: convert.Options{MaxSize: 24}},
	{ToXML: true, Frames: true, Convert: convert.Options{MaxSize: 24}},
	{Log: true, Convert: convert.Options{MaxSize: 24}},
	{Each: "x", Convert: convert.Options{MaxSize: 12}},
	{Convert: convert.Options{Encoding: "ISO-2022-JP"}},
	{ToXML: true, Convert: convert.Options{Encoding: "Shift_JIS"}},
}

// FuzzStream checks that in every mode the results, errors and positions do not
// depend on where reads are cut, and that a stream of one message is judged as
// convert judges it.
func FuzzStream(f *testing.F) {
	for _, seed := range []string{
		`<?xml version="1.0"?><a><a/><!--</a>--><![CDATA[</a>]]><?p </a>?></a> <!--c--> <b x='>'/>junk<c>`,
		"\xff\xfe<\x00x\x00/\x00>\x00\n\x00\xfe\xff\x00<\x00a\x00/\x00>\xef\xbb\xbf<b/>\r\n\x00",
		"<?xml version='1.0' encoding='latin1'?><r>\xe9<x>\xe9</x></r><?xml version='1.0' encoding='ISO-2022-JP'?><x>\x1b$B<?\x1b(B</x>",
		"{\"a\":\"}\\\"\"}\n{\"b\":{\"c\":[1,\n{}]}}{\"d\":\"cut\n{\"e\":\n{\"f\":null}",
		"{\"a\":1}\n{\"b\":2}\r\n{\"c\":3}{\"d\":4}\n{\"e\":{}\n}",
		"\x00\x00\x00\x08<x/>\x00\x00\x00\x07<b>\x00\x00\x00\x0b{\"a\":1}\x00\x00\x00\x00\x00\x00\x00\x09<",
		"an <epp> tag\n C:<?xml version='1.0'?>\n C:<epp>\n\f\n C:<x/>\n C:</epp>\n1 <e:epp><pw><x>s</x></pw>\n2 </e:epp> <epp><a>",
		`<r xmlns="u" xmlns:p="v">t&amp;<p:o k="1"/><x><p:y/></x><authInfo><x>s</x></authInfo><x><a></r>`,
		"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff\xb3\x49\xd4\xb7\x03\x00",
	} {
		f.Add([]byte(seed), uint64(1))
	}
	f.Add(testenv.Testdata(f)[0].XML, uint64(2))

	f.Fuzz(checkStream)
}

// TestStreamOfFragments reaches, in few runs, the mixtures that mutating bytes rarely builds.
func TestStreamOfFragments(t *testing.T) {
	fragments := []string{
		"<epp>", "</epp>", "<epp/>", "<x>", "</x>", "<x/>", "<a>", "</a>", "<p:a xmlns:p='u'>", "</p:a>", "<pw>", "</pw>",
		"<r xmlns='d' xmlns:p='v' xmlns:q='w'>", "<x p:k='1'><q:a/></x>", "<x><p:a/><a xmlns=''/></x>",
		"<x", " k='", "'", ">", "<", "/", "text", "é", "\xe9", "&", "&amp;", " ", "\n", "\r", "\nC:", "\f", "\x00",
		"<!--", "-->", "<![CDATA[", "]]>", "<?p ", "?>", "<!DOCTYPE a>", "<?xml version='1.0'?>", "<?xml version='1.0' encoding='latin1'?>",
		"{", "}", "\n{", `"a":`, `"`, `\`, ",", `{"a":"b"}`, "\xef\xbb\xbf", "\xff\xfe", "\x00\x00\x00\x08",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(1000) {
		var in []byte
		for wide, n := false, random.IntN(14); n >= 0; n-- {
			wide = wide != (random.IntN(12) == 0)
			for _, c := range []byte(fragments[random.IntN(len(fragments))]) {
				if in = append(in, c); wide {
					in = append(in, 0)
				}
			}
		}
		checkStream(t, in, seed)
	}
}

func checkStream(t *testing.T, in []byte, seed uint64) {
	for _, o := range streamModes {
		whole := streamOutcome(t, o, bytes.NewReader(in))
		for _, r := range []io.Reader{
			iotest.OneByteReader(bytes.NewReader(in)),
			&choppedReader{in, rand.New(rand.NewPCG(seed, 0))},
		} {
			if cut := streamOutcome(t, o, r); cut != whole {
				t.Fatalf("%q with %+v: one read gives\n%s\nand cut reads give\n%s", in, o, whole, cut)
			}
		}
	}
	// Only a message that starts like one: other bytes may be a frame or gzip.
	if len(in) > 1 && (in[0] == '<' || in[0] == '{') && in[1] != 0 {
		streamAgreesWithConvert(t, in)
	}
}

func streamAgreesWithConvert(t *testing.T, in []byte) {
	asJSON, jsonErr := convert.ToJSON(in)
	asXML, xmlErr := convert.ToXML(in)
	if jsonErr == nil {
		if got := streamOutcome(t, stream.Options{}, bytes.NewReader(in)); got != string(asJSON)+"\n" {
			t.Fatalf("%q: the stream gives\n%s\nand convert\n%s", in, got, asJSON)
		}
	}
	if xmlErr == nil {
		if got := streamOutcome(t, stream.Options{ToXML: true}, bytes.NewReader(in)); got != string(asXML)+"\n" {
			t.Fatalf("%q: the stream gives\n%s\nand convert\n%s", in, got, asXML)
		}
	}
	// What Each passes over must be checked as strictly as what is converted.
	sound := func(o stream.Options) bool {
		return !strings.Contains("\n"+streamOutcome(t, o, bytes.NewReader(in)), "\nfault ")
	}
	if plain, each := sound(stream.Options{}), sound(stream.Options{Each: "absent"}); plain != each {
		t.Fatalf("%q is accepted as documents: %v, with Each: %v", in, plain, each)
	}
}

// streamOutcome returns all that a stream writes and reports, in order.
func streamOutcome(t *testing.T, o stream.Options, r io.Reader) string {
	var out strings.Builder
	o.Skip = func(e *stream.Error) { fmt.Fprintf(&out, "fault %v at %d\n", e, e.Faults[0].Offset) }
	transcoder, err := stream.New(o)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := transcoder.Transcode(context.Background(), &out, r); err != nil {
		t.Fatalf("with %+v: %v", o, err)
	}
	return out.String()
}

type choppedReader struct {
	rest   []byte
	random *rand.Rand
}

func (r *choppedReader) Read(p []byte) (int, error) {
	n := copy(p, r.rest[:min(len(r.rest), r.random.IntN(24))])
	if r.rest = r.rest[n:]; len(r.rest) == 0 {
		return n, io.EOF
	}
	return n, nil
}
