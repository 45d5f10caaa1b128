package stream

import (
	"context"
	"errors"
	"io"
	"sort"

	"github.com/epp2json/epp2json/convert"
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
	s, err := newSettings(o)
	if err != nil {
		return nil, err
	}
	// The Reader has decoded each message and applied the limit. Decoding and
	// added declarations may since have made the message longer.
	o.Convert.Encoding, o.Convert.MaxSize = "", sizeCeiling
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
func (t *Transcoder) Transcode(ctx context.Context, w io.Writer, r io.Reader) (Counts, error) {
	j := job{Options: t.options, reader: newReader(r, t.settings), out: sink{w: w, frames: t.options.Frames}}
	j.reader.source.idle = j.out.flush
	err := j.run(ctx)
	if flushErr := j.out.flush(); flushErr != nil {
		err = flushErr
	}
	return Counts{Messages: j.reader.count, Written: j.out.written, Skipped: j.skipped}, err
}

// A job is one call of Transcode.
type job struct {
	Options
	reader  *Reader
	current *Message
	out     sink
	skipped int
}

func (j *job) run(ctx context.Context) error {
	process, err := j.processor()
	if err != nil {
		return err
	}
	for {
		if j.current, err = j.reader.Next(ctx); err == nil {
			err = j.out.keep(process(j.current), j.current)
		}
		switch {
		case err == nil:
			if m := j.current; m.stray > 0 && j.Warn != nil {
				j.Warn(m.fail(m.stray, "the text here seems to be the log's own, yet it was converted as part of the message", nil))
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

// processor returns the function that adds a message's results to the output.
func (j *job) processor() (func(*Message) error, error) {
	out := &j.out
	if j.Transform != nil {
		emit := func(result []byte) { out.end(append(out.begin(), result...)) }
		return func(m *Message) error { return j.Transform(m, emit) }, nil
	}
	if j.Warn != nil {
		j.Convert.Warn = func(warning *convert.Error) { j.Warn(j.current.Locate(warning)) }
	}
	c, err := convert.New(j.Convert)
	if err != nil {
		return nil, err
	}
	appendResult := c.AppendJSON
	if j.ToXML {
		appendResult = c.AppendXML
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
	fault, ok := err.(*Error)
	if !ok || j.Skip == nil || err == j.reader.cutter.err {
		return err
	}
	if err := j.out.flush(); err != nil {
		return err
	}
	j.skipped++
	j.Skip(fault)
	return nil
}

func (c *cutter) refuseEmpty() *Error {
	cause := "the input is empty"
	if c.isLog {
		cause = "no message in the log: nothing in it is an element named epp"
	}
	return c.begin(nil).fail(0, cause, nil).outside()
}

// flushSize is how much output is gathered while input is at hand.
const flushSize = 128 << 10

// A sink gathers whole results and counts those that reach the writer.
type sink struct {
	w       io.Writer
	frames  bool
	buf     []byte
	ends    []int // of the results in buf
	kept    int   // how many of them belong to messages that succeeded
	unfit   error // a result of the current message fits no frame
	written int
	err     error
}

// begin returns the buffer to append a result to.
func (s *sink) begin() []byte {
	if s.frames {
		return append(s.buf, 0, 0, 0, 0)
	}
	return s.buf
}

// end takes the buffer back, with the result.
func (s *sink) end(buf []byte) {
	if !s.frames {
		buf = append(buf, '\n')
	} else if err := putHeader(buf[len(s.buf):]); err != nil {
		s.unfit = err
	}
	s.buf, s.ends = buf, append(s.ends, len(buf))
}

// keep settles the results of m, whose conversion ended with err.
func (s *sink) keep(err error, m *Message) error {
	if err == nil {
		err = s.unfit
	}
	if err != nil {
		s.buf, s.ends, s.unfit = s.buf[:0], s.ends[:s.kept], nil
		if s.kept > 0 {
			s.buf = s.buf[:s.ends[s.kept-1]]
		}
		return m.Locate(err)
	}
	if s.kept = len(s.ends); len(s.buf) >= flushSize {
		return s.flush()
	}
	return nil
}

func (s *sink) flush() error {
	if len(s.buf) == 0 || s.err != nil {
		return s.err
	}
	var n int
	if n, s.err = s.w.Write(s.buf); s.err == nil && n < len(s.buf) {
		s.err = io.ErrShortWrite
	}
	s.written += sort.SearchInts(s.ends, n+1)
	s.buf, s.ends, s.kept = s.buf[:0], s.ends[:0], 0
	return s.err
}
