package stream

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// A mode is a way to hold messages: head, then any number of body, is sound so far.
type mode struct {
	name       string
	options    Options
	head, body string
}

var modes = []mode{
	{"documents", Options{}, "", declared("UTF-8") + "<epp><hello/></epp>"},
	{"UTF-16", Options{}, le(bom), le("<epp><hello/></epp>")},
	{"JSON", Options{ToXML: true}, "", `{"epp":{"hello":null}}`},
	{"frames", Options{}, "", framed("<epp><hello/></epp>")},
	{"log", Options{Log: true}, "", "\nC:<epp>\nC:<hello/></epp>"},
	{"each", Options{Each: "x"}, "<r xmlns='u'>", "<o>text</o><!--c--><x><y/></x>"},
}

// In these, a record goes on after its message.
var recordModes = []mode{
	{"log of literals", Options{Log: true}, "", "\n" + `got b'<epp>\n<hello/></epp>'`},
	{"log of JSON", Options{Log: true}, "", `{"xml":"\u003cepp>\u003c/epp>"}` + "\n"},
	{"log of Docker", Options{Log: true}, "", `{"log":"<epp><a"}` + "\n" + `{"log":"/></epp>"}` + "\n" + `{"log":"\n"}` + "\n"},
	{"log of Kubernetes", Options{Log: true}, "", "2026-01-02T10:00:00Z stdout F <epp>\n2026-01-02T10:00:00Z stdout F </epp>\n"},
}

func TestResultComesBeforeTheNextByte(t *testing.T) {
	for _, m := range append(slices.Concat(modes, recordModes), mode{name: "gzip members", body: zipped("<epp><hello/></epp>")},
		mode{"another writer waits", Options{Log: true}, "(1) <epp>\n", "(2) <epp>\n(2) </epp>\n"}) {
		// In the bubble, waiting for a result that is held back is a deadlock, not a timeout.
		synctest.Test(t, func(t *testing.T) {
			in, send := io.Pipe()
			receive, out := io.Pipe()
			go mustNew(t, m.options).Transcode(t.Context(), out, in)
			results := bufio.NewReader(receive)
			for _, text := range []string{m.head + m.body, m.body} {
				io.WriteString(send, text)
				if line, err := results.ReadString('\n'); err != nil || len(line) < 5 {
					t.Errorf("%s: got %q, %v", m.name, line, err)
				}
			}
			send.Close()
		})
	}
}

func TestBulkOutputIsBuffered(t *testing.T) {
	var w writeLog
	counts, err := mustNew(t, Options{}).Transcode(t.Context(), &w, strings.NewReader(strings.Repeat("<a>1</a>", 10_000)))
	if err != nil || counts != (Counts{Messages: 10_000, Written: 10_000}) || len(w.writes) > 10 {
		t.Errorf("%+v, %v, in %d writes", counts, err, len(w.writes))
	}
}

func TestCancelEndsABlockedRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, send := io.Pipe()
		defer send.Close()
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			io.WriteString(send, "<a/><b>")
			synctest.Wait()
			cancel()
		}()
		var out bytes.Buffer
		_, err := mustNew(t, Options{Skip: func(e *Error) { t.Error(e) }}).Transcode(ctx, &out, in)
		if err != context.Canceled || out.String() != "{\"a\":null}\n" {
			t.Errorf("got %q, %v", out.String(), err)
		}
	})
}

func TestFailingReaderGivesItsError(t *testing.T) {
	failure := errors.New("cable cut")
	for _, m := range modes {
		m.options.Skip = func(e *Error) { t.Errorf("%s: skipped %v", m.name, e) }
		for cut := range len(m.body) {
			text := m.head + m.body + m.body[:cut]
			counts, err := mustNew(t, m.options).Transcode(t.Context(), io.Discard, io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)))
			if err != failure || counts.Written != 1 {
				t.Errorf("%s, cut at %d: %+v, %v", m.name, cut, counts, err)
			}
		}
	}
	_, err := mustNew(t, Options{}).Transcode(t.Context(), io.Discard, io.MultiReader(strings.NewReader(zipped("<a/>")[:12]), iotest.ErrReader(failure)))
	if err != failure {
		t.Errorf("under gzip: %v", err)
	}
}

func TestHalfAResultDoesNotCount(t *testing.T) {
	const line = len(`{"a":null}` + "\n")
	for limit := 1; limit < 3*line; limit++ {
		counts, err := mustNew(t, Options{}).Transcode(t.Context(), &writeLog{limit: limit}, &endless{body: "<a/><a/><a/>"})
		if err != errDiskFull || counts.Written != limit/line {
			t.Errorf("room for %d bytes: %+v, %v", limit, counts, err)
		}
	}
}

func TestStopsAtTheFirstFault(t *testing.T) {
	var out bytes.Buffer
	counts, err := mustNew(t, Options{Frames: true}).Transcode(t.Context(), &out, strings.NewReader("<a/>\n<b><c>&</c></b><d/>"))
	e, _ := errors.AsType[*Error](err)
	f, _ := errors.AsType[*convert.Error](err)
	if e == nil || e.Number != 2 || f.Line != 2 || f.Column != 7 || f.Offset != 11 || f.Code != 2001 || !strings.Contains(f.Path, "c") {
		t.Errorf("error %v, fault %+v", err, f)
	}
	if out.String() != framed(`{"a":null}`) || counts != (Counts{Messages: 2, Written: 1}) {
		t.Errorf("wrote %q, %+v", out.String(), counts)
	}
}

func TestFailedTransformWritesNothing(t *testing.T) {
	twice := func(m *Message, emit func([]byte)) error {
		emit(m.Data)
		if m.Number == 2 {
			return errors.New("no")
		}
		emit(m.Data)
		return nil
	}
	runCases(t, []testCase{{name: "second", options: Options{Transform: twice}, in: "<a/><b/><c/>",
		want: []string{"<a/>", "<a/>", "! 1:5: message 2: no", "<c/>", "<c/>"}}})
}

func TestWarningsHaveTheirPlace(t *testing.T) {
	var got []string
	transcript(t, Options{Warn: func(e *Error) { got = append(got, e.Error()) }}, strings.NewReader("<a/>\n<a><x/><y/>\n<x/></a>"))
	if len(got) != 1 || !strings.HasPrefix(got[0], "2:1: message 2: ") {
		t.Errorf("got %q", got)
	}
}

func TestEndlessMessageIsRefusedAtTheLimit(t *testing.T) {
	const limit = 1 << 20
	for _, m := range []mode{
		{"text", Options{}, "<a>", "text "},
		{"children", Options{}, "<a>", "<b/>"},
		{"name", Options{}, "<", "name"},
		{"comment", Options{}, "<!--", "text "},
		{"UTF-16", Options{}, le("<a>"), le("text ")},
		{"JSON", Options{ToXML: true}, `{"a":"`, "text "},
		{"frame", Options{}, "\x01\x00\x00\x00<a>", "text "},
		{"log", Options{Log: true}, "<epp>", "text "},
		{"each", Options{Each: "x"}, "<r><x>", "text "},
	} {
		m.options.Convert.MaxSize = limit
		in := &endless{head: m.head, body: strings.Repeat(m.body, 1000)}
		_, err := mustNew(t, m.options).Transcode(t.Context(), io.Discard, in)
		if !errors.Is(err, convert.ErrTooLarge) || in.read > 2*limit+maxRead {
			t.Errorf("%s: %v after %d bytes", m.name, err, in.read)
		}
	}
}

// Buffers that grew with the input would show as allocations that do.
func TestMemoryIsConstant(t *testing.T) {
	for _, m := range slices.Concat(modes, recordModes) {
		allocated := func(size int64) uint64 {
			r, err := NewReader(io.LimitReader(&endless{head: m.head, body: strings.Repeat(m.body, 5000)}, size), m.options)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for err == nil {
				_, err = r.Next(context.Background())
			}
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if small, large := allocated(1<<20), allocated(4<<20); large > small+maxRead*3 {
			t.Errorf("%s: %d bytes allocated for 1 MiB, %d for 4 MiB", m.name, small, large)
		}
	}
}

// At this size, quadratic time would not end within the test's timeout.
func TestOneByteReadsTakeLinearTime(t *testing.T) {
	long := strings.Repeat("x", 1<<19)
	for _, document := range []string{
		"<" + long + "><a/></" + long + ">", "<a b='" + long + "'/>", "<a><!--" + long + "--><![CDATA[" + long + "]]></a>", `{"a":"` + long + `"}`,
	} {
		r, _ := NewReader(iotest.OneByteReader(strings.NewReader(document)), Options{})
		if m, err := r.Next(context.Background()); err != nil || string(m.Data) != document {
			t.Errorf("%.10s: %v", document, err)
		}
	}
}

func TestStreamEqualsOneByOne(t *testing.T) {
	for name, messages := range map[string]func(testing.TB) []testenv.Message{"testdata": testenv.Testdata, "corpus": testenv.Corpus} {
		t.Run(name, func(t *testing.T) {
			var documents, frames, log, json, xml string
			for _, m := range messages(t) {
				asJSON, err := convert.ToJSON(m.XML)
				if err != nil {
					t.Fatal(m.Name, err)
				}
				documents, frames, json = documents+string(m.XML), frames+framed(string(m.XML)), json+string(asJSON)+"\n"
				log += "12:00:00 got: " + string(m.XML) + " (3 ms)\n"
				asXML, _ := convert.ToXML(asJSON)
				xml += string(asXML) + "\n"
			}
			check := func(mode string, o Options, in, want string) {
				var out strings.Builder
				o.Skip = func(*Error) { out.WriteByte('\n') } // as for the messages that have no XML form
				if _, err := mustNew(t, o).Transcode(t.Context(), &out, iotest.HalfReader(strings.NewReader(in))); err != nil || out.String() != want {
					t.Errorf("%s: error %v, %d bytes, want %d", mode, err, out.Len(), len(want))
				}
			}
			check("documents", Options{}, documents, json)
			check("frames", Options{}, frames, json)
			check("log", Options{Log: true}, log, json)
			check("JSON Lines", Options{ToXML: true}, json, xml)
		})
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []Options{
		{Each: "a b"}, {Each: "a,"}, {Unescape: "html"}, {Log: true, Unescape: "json"}, {Log: true, ToXML: true}, {Each: "x", ToXML: true},
		{Convert: convert.Options{Encoding: "no-such"}}, {Convert: limited(-1)},
		{Convert: convert.Options{Warn: func(*convert.Error) {}}},
	} {
		if _, err := New(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func TestNamespaceIsWarnedOfOnceAtItsPlace(t *testing.T) {
	const sorted = `{"x:f":{"@xmlns:x":"urn:x","x:a":"1","x:z":"2"}}` + "\n"
	var got []string
	transcript(t, Options{ToXML: true, Warn: func(e *Error) { got = append(got, e.Error()) }}, strings.NewReader(`{"a":1}`+"\n"+sorted+sorted))
	if len(got) != 1 || !strings.HasPrefix(got[0], "2:") || !strings.Contains(got[0], "message 2: ") {
		t.Errorf("got %q", got)
	}
}

func TestOptionsOfConvert(t *testing.T) {
	runCases(t, []testCase{
		{name: "strict", options: Options{Convert: convert.Options{Strict: true}}, in: "<a><x/><y/><x/></a><b/>", want: []string{"! 1:1: message 1:", `{"b":null}`}},
		{name: "repair", options: Options{Log: true, Convert: convert.Options{Repair: true}}, in: `{"m":"<epp>\f</epp>"}`, want: []string{"{\"epp\":\"\ufffd\"}"}},
		{name: "secrets", options: Options{Convert: convert.Options{Secrets: []string{"pin"}}}, in: "<a><pin>1<x234", want: []string{"! 1: ... wrong in pin, a secret"}},
		{name: "bzip2", options: Options{Log: true}, in: "BZh91AY&SY<epp/>", want: []string{"! 1:1: the input is compressed with bzip2"}},
		{name: "zstd", in: "\x28\xb5\x2f\xfd<", want: []string{"! 1:1: the input is compressed with zstd"}},
	})
}
