package stream

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"golang.org/x/text/encoding"
)

// A testCase gives an input and all that comes of it when faults are skipped: a
// line for each result, and for each fault "! " and the start of its text.
// " ... " in a fault stands for any text.
type testCase struct {
	name    string
	options Options
	in      string
	want    []string
}

func runCases(t *testing.T, cases []testCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got := transcript(t, c.options, strings.NewReader(c.in))
			if !matches(got, c.want) {
				t.Errorf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(c.want, "\n\t"))
			}
			for name, r := range map[string]io.Reader{
				"one byte at a time": iotest.OneByteReader(strings.NewReader(c.in)),
				"EOF with the data":  iotest.DataErrReader(strings.NewReader(c.in)),
				"gzip":               strings.NewReader(zipped(c.in)),
			} {
				if strings.HasPrefix(c.in, gzipMagic) && name == "gzip" {
					continue
				}
				if other := transcript(t, c.options, r); fmt.Sprint(other) != fmt.Sprint(got) {
					t.Errorf("%s gives\n\t%s", name, strings.Join(other, "\n\t"))
				}
			}
		})
	}
}

func transcript(t *testing.T, o Options, r io.Reader) []string {
	t.Helper()
	var out strings.Builder
	o.Skip = func(e *Error) { fmt.Fprintf(&out, "! %v\n", e) }
	if _, err := mustNew(t, o).Transcode(t.Context(), &out, r); err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(out.String(), `<?xml version="1.0" encoding="UTF-8"?>`, "")
	text = strings.ReplaceAll(text, `<?xml version="1.0" encoding="UTF-8" standalone="no"?>`, "")
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

func matches(got, want []string) bool {
	if len(got) != len(want) {
		return false
	}
	for i, line := range got {
		start, part, _ := strings.Cut(want[i], " ... ")
		if line != want[i] && !(strings.HasPrefix(line, "! ") && strings.HasPrefix(line, start) && strings.Contains(line, part)) {
			return false
		}
	}
	return true
}

func mustNew(t testing.TB, o Options) *Transcoder {
	t.Helper()
	transcoder, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	return transcoder
}

func framed(messages ...string) string {
	var wire []byte
	for _, m := range messages {
		wire = append(binary.BigEndian.AppendUint32(wire, uint32(len(m)+headerSize)), m...)
	}
	return string(wire)
}

func zipped(text string) string {
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	io.WriteString(w, text)
	w.Close()
	return b.String()
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func le(text string) string { return inUTF16(binary.LittleEndian, text) }
func be(text string) string { return inUTF16(binary.BigEndian, text) }

func inUTF32(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, r := range text {
		b = order.AppendUint32(b, uint32(r))
	}
	return string(b)
}

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

func declared(charset string) string { return `<?xml version="1.0" encoding="` + charset + `"?>` }

const bom = "\uFEFF"

// An endless reader gives head and then body for ever, and counts the bytes.
type endless struct {
	head, body string
	read       int
}

func (e *endless) Read(p []byte) (n int, err error) {
	if e.read < len(e.head) {
		n = copy(p, e.head[e.read:])
	} else {
		n = copy(p, e.body[(e.read-len(e.head))%len(e.body):])
	}
	e.read += n
	return n, nil
}
