package stream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/epp2json/epp2json/convert"
)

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
		})
	}
}

// Each of these depends on what a worker cannot see. It is moved along, so that it meets the start of a piece.
func TestWrongGuessesLeaveNoTrace(t *testing.T) {
	const plain, unknown = "<epp></epp>", `<epp><h:a xmlns:h="urn:hidden"><h:b/><h:c/></h:a></epp>`
	for name, trap := range map[string]string{
		"a namespace that was only in a comment": "<!--" + strings.Repeat(unknown, 120) + "-->" + strings.Repeat(plain, 200) + unknown,
		"a comment in the last charset":          strings.Repeat(declared("ISO-8859-1")+"<epp>"+strings.Repeat("<a/>", 50)+"</epp>", 60) + plain + "<!--\xe9-->",
	} {
		for shift := 0; shift < 900; shift += 10 {
			text := strings.Repeat(plain, 500) + strings.Repeat(" ", shift) + trap + strings.Repeat(plain, 200)
			o := Options{Convert: convert.Options{Stable: true}}
			want, _ := observe(t, 1, o, strings.NewReader(text), true, 0)
			got, _ := observe(t, 2, o, strings.NewReader(text), true, 0)
			if !slices.Equal(got, want) || !strings.Contains(want[0], ": []") {
				t.Fatalf("%s, moved by %d: got %s, want %s", name, shift, got[0], want[0])
			}
		}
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
