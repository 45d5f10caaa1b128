package stream

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/epp2json/epp2json/convert"
)

// A shape is a way to hold messages in an input.
type shape struct {
	name       string
	options    Options
	isJSON     bool
	head, tail string
	hold       func(r *rand.Rand, message string) string
	stray      []string // what may stand between messages; some of it looks like a seam and is none
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func inJSON(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func eachLine(message string, hold func(line string) string) (text string) {
	for line := range strings.Lines(message + "\n") {
		text += hold(line)
	}
	return text
}

func shapes() []shape {
	spaced := func(r *rand.Rand, m string) string { return m + pick(r, "\n", "\n", "\r\n", " ", "") }
	inFrame := func(_ *rand.Rand, m string) string { return framed(m) }
	logLine := func(r *rand.Rand, m string) string {
		return pick(r, "10:00 got: ", "10:00 got: ", "", fmt.Sprintf("10:00 reply %d\n", r.IntN(99))) + m + "\n"
	}
	hidden := strings.Repeat(`<epp xmlns:h="urn:hidden"><h:a><h:b/><h:c/></h:a></epp>`+"\n", 20)
	strayXML := []string{"<!--" + hidden + "-->", "<epp><![CDATA[" + hidden + "]]></epp>", "<epp>" + hidden + "</epp>", "text", "</epp>", "<a/>",
		bom, le(bom + "<epp/>"), declared("ISO-8859-1") + "<epp>\xe9</epp>", "<!--\xe9-->", "<?\xc3\xa9?>", `{"a":1}`}
	strayLog := []string{"noise\n", "INSERT INTO t VALUES (1, 'a\n", "<epp>\n", "</epp>\n", "the <epp> element\n", declared("ISO-8859-1") + "\n",
		"<epp>\xe9</epp>\n", "<epp>it''s</epp>\n", "COPY t FROM stdin;\n", "\\.\n", "1\t<epp>a\\tb</epp>\n", "<epp>" + hidden + "</epp>\n"}
	log := Options{Log: true}
	return []shape{
		{name: "documents", hold: spaced, stray: strayXML},
		{name: "JSON", options: Options{ToXML: true}, isJSON: true, hold: spaced, stray: []string{`{"a":"` + strings.Repeat("} {", 300) + `"}`, "text\n", "<a/>"}},
		{name: "frames", hold: inFrame, stray: []string{"\x00\x00\x00\x02", framed(le(bom + "<epp/>")), framed(strings.Repeat(framed("<epp/>"), 99)), framed("<a/>\r")}},
		{name: "frames of JSON", options: Options{ToXML: true}, isJSON: true, hold: inFrame, stray: []string{"x"}},
		{name: "each", options: Options{Each: "epp"}, head: `<all xmlns:o="urn:0"><in>`, tail: "</in></all>", hold: spaced,
			stray: []string{strayXML[0], strayXML[1], "<other>a</other>", `</in><in xmlns:o="urn:1">`, "</in><in>", "</in><pw><in>", "</in></pw><in>", "&"}},
		{name: "each of documents", options: Options{Each: "o:x,command"}, hold: spaced, stray: strayXML[:3]},
		{name: "each of frames", options: Options{Each: "o:x,command"}, hold: inFrame, stray: []string{"x"}},
		{name: "each of a log", options: Options{Each: "o:x,command", Log: true}, hold: logLine, stray: strayLog},
		{name: "log", options: log, hold: logLine, stray: strayLog},
		{name: "log with prefixes", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string {
			return eachLine(m, func(line string) string { return "10:00 (7) C: " + line })
		}},
		{name: "log in JSON", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string { return `{"xml":` + inJSON(m) + "}\n" }},
		{name: "log in HTML", options: log, stray: strayLog, hold: func(_ *rand.Rand, m string) string { return "got " + html.EscapeString(m) + "\n" }},
		{name: "log of Docker", options: log, stray: strayLog, hold: func(r *rand.Rand, m string) string {
			stream := pick(r, "stdout", "stderr")
			return eachLine(strings.TrimSuffix(logLine(r, m), "\n"), func(line string) string { return `{"log":` + inJSON(line) + `,"stream":"` + stream + "\"}\n" })
		}},
	}
}

// input returns some hundred messages. One in rarity is faulty or has stray text before it.
func (s shape) input(r *rand.Rand, rarity int) string {
	text := []string{s.head}
	for i := range 300 {
		uri := fmt.Sprintf("urn:%d", r.IntN(1+i/100))
		if i > 250 && r.IntN(9) == 0 {
			uri = "urn:hidden"
		}
		message := pick(r,
			fmt.Sprintf("%s\n<epp xmlns=\"urn:ietf:params:xml:ns:epp-1.0\">\n <command><logout/><clTRID>é-%03d</clTRID></command>\n</epp>", declared("UTF-8"), i),
			fmt.Sprintf(`<epp><o:x><pw>%d</pw></o:x></epp>`, i),
			fmt.Sprintf(`<epp xmlns:o=%q><o:x><o:a/><o:b/></o:x></epp>`, uri),
			`<epp><command><a/><b/><a/></command></epp>`)
		if strings.HasPrefix(s.head, "<") {
			message = strings.TrimPrefix(message, declared("UTF-8"))
		}
		if s.isJSON {
			asJSON, _ := convert.ToJSON([]byte(message))
			message = string(asJSON)
		}
		switch at := r.IntN(len(message)); r.IntN(4 * rarity) {
		case 0:
			message = message[:at]
		case 1:
			message = message[:at] + pick(r, "&", "\x01", "\xff", "<", `"`, "\n") + message[at:]
		case 2, 3:
			text = append(text, pick(r, s.stray...))
		}
		text = append(text, s.hold(r, message))
	}
	return strings.Join(text, "") + s.tail
}

// vary sets some of the options that a shape leaves open.
func vary(r *rand.Rand, o Options) Options {
	for _, flag := range []*bool{&o.Source, &o.Frames, &o.Convert.Stable, &o.Convert.Pretty, &o.Convert.Redact, &o.Convert.Repair} {
		*flag = r.IntN(4) == 0
	}
	o.Convert.Validate, o.Convert.Strict, o.Convert.MaxSize = r.IntN(8) == 0, r.IntN(8) == 0, pick(r, 0, 0, 0, 150)
	if r.IntN(5) == 0 {
		o.NewTransform = func(warn func(*convert.Error)) func([]byte, func([]byte)) error {
			c, _ := convert.New(convert.Options{Stable: true, Warn: warn})
			return func(message []byte, emit func([]byte)) error {
				result, err := c.AppendJSON(nil, message)
				for range len(message) % 3 {
					emit(result)
				}
				return err
			}
		}
	}
	return o
}

// A choppy reader gives pieces of any size, and then its error.
type choppy struct {
	text string
	r    *rand.Rand
	end  error
}

func (c *choppy) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, c.end
	}
	n := copy(p, c.text[:min(len(c.text), 1+c.r.IntN(pick(c.r, 9, 900, 9000, 9000)))])
	c.text = c.text[n:]
	return n, nil
}

// onCores transcodes with small pieces, and returns how many of them the job took from its crew.
func onCores(ctx context.Context, t *testing.T, cores int, o Options, w io.Writer, r io.Reader) (_ Counts, taken int, _ error) {
	transcoder := mustNew(t, o)
	j, err := newJob(transcoder.options, transcoder.settings, w, r)
	if err != nil {
		t.Fatal(err)
	}
	j.cores, j.pieceSize = cores, 700+100*cores
	counts, err := j.transcode(ctx)
	if j.crew != nil {
		taken = j.crew.taken
	}
	return counts, taken, err
}

// observe returns all that a caller can tell of a run. With skips, that caller goes on after faults, and ends the
// context at its call number patience.
func observe(t *testing.T, cores int, o Options, r io.Reader, skips bool, patience int) (seen []string, taken int) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out bytes.Buffer
	note := func(what string, e *Error) {
		for _, f := range e.Faults {
			seen = append(seen, fmt.Sprintf("%s %d: %#v", what, e.Number, []any{f.Line, f.Column, f.Offset, f.Code, f.Path, f.Message}))
		}
		if patience--; patience == 0 {
			cancel()
		}
	}
	o.Warn = func(e *Error) { note("warning", e) }
	if skips {
		o.Skip = func(e *Error) { note(fmt.Sprint("after ", out.Len(), " bytes, fault"), e) }
	}
	counts, taken, err := onCores(ctx, t, cores, o, &out, r)
	return append(append(seen, strings.Split(out.String(), "\n")...), fmt.Sprint(counts, err)), taken
}

func TestManyCoresDoAsOne(t *testing.T) {
	for i, s := range shapes() {
		t.Run(s.name, func(t *testing.T) {
			taken := 0
			for seed := range uint64(60) {
				r := rand.New(rand.NewPCG(seed, uint64(i)))
				text, o := s.input(r, pick(r, 10, 30, 300)), vary(r, s.options)
				if r.IntN(10) == 0 {
					text = zipped(text)
					text = text[:len(text)-pick(r, 0, 99)]
				}
				skips, patience, end := r.IntN(6) > 0, pick(r, 0, 0, 0, 1+r.IntN(99)), pick(r, io.EOF, io.EOF, errors.New("cable cut"))
				want, _ := observe(t, 1, o, &choppy{text, r, end}, skips, patience)
				var in io.Reader = &choppy{text, r, end}
				if end == io.EOF && r.IntN(3) > 0 {
					in = strings.NewReader(text)
				}
				got, n := observe(t, 2+r.IntN(4), o, in, skips, patience)
				for i, line := range want {
					if got[i] != line {
						t.Fatalf("seed %d: got\n\t%s\nwhere one core gives\n\t%s", seed, got[i], line)
					}
				}
				taken += n
			}
			if taken < 100 {
				t.Errorf("only %d pieces were taken from workers", taken)
			}
			t.Log(taken)
		})
	}
}

// The bubble also fails if a worker outlives the call.
func TestCrewHoldsNoResultBack(t *testing.T) {
	for _, s := range shapes() {
		synctest.Test(t, func(t *testing.T) {
			in, send := io.Pipe()
			defer send.Close()
			var out bytes.Buffer
			var taken int
			var err error
			go func() { _, taken, err = onCores(context.Background(), t, 4, s.options, &out, in) }()
			message, bad := "<epp><command>1</command></epp>", "<epp><command>&</command></epp>"
			if s.isJSON {
				message, bad = `{"epp":"1"}`, `{"epp":[[]]}`
			}
			r := rand.New(rand.NewPCG(1, 2))
			io.WriteString(send, s.head+s.hold(r, message))
			sent := 1
			for _, burst := range []int{200, 200, 1, 200} {
				io.WriteString(send, strings.Repeat(s.hold(r, message), burst))
				synctest.Wait()
				if sent += burst; bytes.Count(out.Bytes(), []byte("\n")) != sent {
					t.Fatalf("%s: %d results for %d messages", s.name, bytes.Count(out.Bytes(), []byte("\n")), sent)
				}
			}
			burst := strings.Repeat(s.hold(r, message), 15)
			io.WriteString(send, burst+s.hold(r, bad)+burst)
			if synctest.Wait(); err == nil || taken == 0 {
				t.Errorf("%s: after a fault, error %v with %d pieces taken", s.name, err, taken)
			}
		})
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	sound := strings.Repeat("<epp></epp>", 2000)
	for name, o := range map[string]Options{
		"Skip": {Skip: func(*Error) { panic("Skip") }},
		"Warn": {Warn: func(*Error) { panic("Warn") }},
		"NewTransform": {NewTransform: func(func(*convert.Error)) func([]byte, func([]byte)) error {
			return func(message []byte, _ func([]byte)) error {
				if bytes.Contains(message, []byte("&")) {
					panic("NewTransform")
				}
				return nil
			}
		}},
	} {
		synctest.Test(t, func(t *testing.T) {
			defer func() {
				if got := recover(); got != name {
					t.Errorf("%s: recovered %v", name, got)
				}
			}()
			onCores(t.Context(), t, 4, o, io.Discard, strings.NewReader(sound+"<epp><a/><b/><a/></epp><epp>&</epp>"+sound))
		})
	}
}

func TestCrewStopsAtAFailedWrite(t *testing.T) {
	const line, room = len(`{"epp":null}` + "\n"), 50_000
	counts, taken, err := onCores(t.Context(), t, 4, Options{}, &writeLog{limit: room}, strings.NewReader(strings.Repeat("<epp></epp>", 50_000)))
	if err != errDiskFull || counts.Written != room/line || counts.Messages > 2*counts.Written || taken == 0 {
		t.Errorf("%+v, %v, %d pieces taken", counts, err, taken)
	}
}

func TestWhatNeedsNoCrew(t *testing.T) {
	long := strings.Repeat("<epp></epp>", pieceSize)
	for name, c := range map[string]struct {
		options Options
		in      string
	}{
		"a few messages": {Options{}, "<a/><b/><c/>"},
		"one long one":   {Options{}, "<a>" + long + "</a>"},
		"Transform":      {Options{Transform: func(*Message, func([]byte)) error { return nil }}, long},
	} {
		transcoder := mustNew(t, c.options)
		j, _ := newJob(transcoder.options, transcoder.settings, io.Discard, strings.NewReader(c.in))
		if _, err := j.transcode(t.Context()); err != nil || j.crew != nil {
			t.Errorf("%s: error %v, crew %t", name, err, j.crew != nil)
		}
	}
}
