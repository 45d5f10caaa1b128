package stream

import (
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
)

// A Transcoder converts streams of messages. It is safe for concurrent use if
// the functions in its options are.
type Transcoder struct {
	options  Options
	settings settings
}

// New checks the options and returns a Transcoder.
func New(o Options) (*Transcoder, error) {
	if o.Convert.Warn != nil {
		return nil, errors.New("set Options.Warn, not Options.Convert.Warn, to get the warnings of a stream")
	}
	if o.Transform != nil && o.NewTransform != nil {
		return nil, errors.New("Options.Transform and Options.NewTransform exclude each other")
	}
	s, err := newSettings(o)
	if err != nil {
		return nil, err
	}
	// The Reader has decoded each message and applied the limit. Decoding and
	// added declarations may since have made the message longer.
	o.Convert.Encoding, o.Convert.MaxSize = "", fault.SizeCeiling
	return &Transcoder{o, s}, nil
}

// Counts is what became of the messages of a stream.
type Counts struct {
	// Messages were found, good or bad.
	Messages int
	// Written results were taken whole by the writer.
	Written int
	// Skipped faults were passed to [Options.Skip].
	Skipped int
}

// Transcode converts the messages of r and writes them to w, until r ends, ctx
// ends or something fails. An input without any message is a fault.
//
// Results are gathered into large writes, but none is held back while waiting
// for input, so a pipe or socket sees each as soon as its message is complete.
// A message that fails writes nothing. The error for it is an [*Error]; any
// other is that of r, w or ctx.
//
// A long input is converted on up to [runtime.GOMAXPROCS] cores, with the same outcome as on one. Warn, Skip and
// Transform are still called on the caller's goroutine, in order. r may have been read beyond a fault that ends the stream.
func (t *Transcoder) Transcode(ctx context.Context, w io.Writer, r io.Reader) (Counts, error) {
	j, err := newJob(t.options, t.settings, w, r)
	if err != nil {
		return Counts{}, err
	}
	return j.transcode(ctx)
}

// A job is one call of Transcode, or a worker's part in one.
type job struct {
	Options
	reader   *Reader
	process  func(*Message) error // adds a message's results to out
	sourcer  *sourcer             // nil without Source
	out      sink
	warnings []*convert.Error // of the current message, whose conversion may start before it is known
	skipped  int

	cores, pieceSize int
	crew             *crew // nil until the input has proved long
}

func newJob(o Options, s settings, w io.Writer, r io.Reader) (j *job, err error) {
	j = &job{Options: o, reader: newReader(r, s), out: sink{w: w, frames: o.Frames, flushSize: flushSize}, cores: 1, pieceSize: pieceSize}
	j.reader.source.idle = j.out.flush
	if j.Source {
		j.sourcer = newSourcer(j.Convert, r)
	}
	if j.Transform == nil {
		j.cores = runtime.GOMAXPROCS(0)
	}
	j.process, err = j.processor()
	return j, err
}

func (j *job) transcode(ctx context.Context) (Counts, error) {
	err := j.run(ctx)
	if flushErr := j.out.flush(); flushErr != nil {
		err = flushErr
	}
	return Counts{Messages: j.reader.count, Written: j.out.written, Skipped: j.skipped}, err
}

func (j *job) run(ctx context.Context) error {
	defer func() { j.crew.dismiss() }()
	for in := &j.reader.cutter.in; ; {
		if j.cores > 1 && j.crew == nil && in.pos.offset >= int64(j.pieceSize) && j.reader.count > 1 {
			j.crew = newCrew(j, j.reader.split.(divisible))
		}
		m, err := j.next(ctx)
		if err == nil {
			err = j.convert(m)
		}
		switch {
		case err == nil:
		case err == errSeam:
			if err = j.crew.crossSeam(ctx); err != nil {
				return err
			}
		case err != io.EOF:
			if err = j.skip(err); err != nil {
				return err
			}
		case j.reader.cutter.started == 0 && j.skipped == 0:
			return j.skip(j.reader.cutter.refuseEmpty())
		default:
			return nil
		}
	}
}

func (j *job) next(ctx context.Context) (*Message, error) {
	j.warnings = j.warnings[:0]
	return j.reader.next(ctx)
}

// convert adds the results of a message to the output, and tells its warnings.
func (j *job) convert(m *Message) error {
	if len(m.warnings) > 0 && j.Convert.Strict {
		return m.fail(m.warnings[0].Offset, m.warnings[0].Cause, nil)
	}
	err := j.out.keep(j.process(m), m)
	if j.Warn == nil || j.out.err != nil {
		return err
	}
	if err == nil {
		for _, w := range m.warnings {
			j.Warn(m.warning(w.Offset, w.Cause))
		}
	}
	for _, w := range j.warnings { // also of a transform that then fails, since some are not said again
		if err != nil || !m.hasWarningAt(w.Offset) { // the log's tells the cause of stray text
			j.Warn(m.Locate(w))
		}
	}
	return err
}

// processor returns the function that adds a message's results to the output.
func (j *job) processor() (func(*Message) error, error) {
	out := &j.out
	var current *Message
	emit := func(result []byte) {
		if j.sourcer != nil {
			out.end(j.sourcer.append(out.begin(), current, result))
		} else {
			out.end(append(out.begin(), result...))
		}
	}
	warn := func(warning *convert.Error) { j.warnings = append(j.warnings, warning) }
	switch {
	case j.Transform != nil:
		return func(m *Message) error {
			current = m
			return j.Transform(m, emit)
		}, nil
	case j.NewTransform != nil:
		transform := j.NewTransform(warn)
		return func(m *Message) error {
			current = m
			return transform(m.Data, emit)
		}, nil
	}

	o := j.Convert
	if j.Warn != nil {
		o.Warn = warn
	}
	c, err := convert.New(o) // one for the stream, so that it warns of each namespace once
	if err != nil {
		return nil, err
	}
	appendResult := c.AppendJSON
	if j.ToXML {
		appendResult = c.AppendXML
	}
	if j.sourcer != nil {
		var result []byte
		return func(m *Message) (err error) {
			if result, err = appendResult(result[:0], m.Data); err == nil {
				current = m
				emit(result)
			}
			return err
		}, nil
	}

	if j.ToXML {
		j.reader.cutter.shortcut = &shortcut{out: out, toXML: c}
	} else if allowsShortcut(j.Convert) {
		j.reader.cutter.shortcut = &shortcut{out: out}
	}
	return func(m *Message) error {
		if j.reader.cutter.shortcut.finish(m) {
			return nil
		}
		buf, err := appendResult(out.begin(), m.Data)
		if err == nil {
			out.end(buf)
		}
		return err
	}, nil
}

// skip returns nil if the stream goes on after err.
func (j *job) skip(err error) error {
	// A reader or writer may itself fail with an *Error, and that is no fault of this stream.
	bad, ok := err.(*Error)
	switch {
	case !ok || err == j.reader.cutter.err:
		return err
	case bad.isWarning && !j.Convert.Strict:
		if j.Warn != nil {
			j.Warn(bad)
		}
		return nil
	case j.Skip == nil:
		return err
	}
	if err := j.out.flush(); err != nil {
		return err
	}
	j.skipped++
	j.Skip(bad)
	return nil
}

func (c *cutter) refuseEmpty() *Error {
	cause := "the input is empty"
	if c.isLog {
		cause = "no message in the log: nothing in it is an element named epp"
	}
	return c.begin(nil).fail(0, cause, nil).outside()
}
