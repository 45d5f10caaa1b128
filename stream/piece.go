package stream

import (
	"context"
	"errors"
	"math"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// A worker gives up a piece whose results or faults are out of proportion, as a crew holds many pieces.
const (
	maxPieceOutput = 3 * pieceSize
	maxPieceFaults = 500
)

// A piece is some text of the input, and what a worker has made of its middle.
type piece struct {
	text     []byte
	from, to int // the likely seams around the middle, or 0
	read     int // how far the crew's job has come

	busy   bool // the workers have it, until done says otherwise
	done   chan struct{}
	agreed bool // the middle starts at a seam, in the state that was guessed

	job        *job      // converts the middle as a stream of its own, which counts from line 1 and message 1
	start, end divisible // its splitter as it began, and as it is
	remarks    []remark
	warnings   []*Error // of the current message
	complete   bool     // the middle ends at a seam, and all before has been converted
	// learned says that job has given a warning that is said once in a stream. Only the crew's job knows whether that
	// was the first, so it converts the piece again. After that, neither repeats the warning.
	learned bool
}

// A remark is what the caller has to be told of a message.
type remark struct {
	messages, results int // in the piece, up to and with that message
	warnings          []*Error
	fault             *Error
}

// prepare looks for a middle, and reports whether there is one to convert for j.
func (p *piece) prepare(j *job, split divisible) bool {
	from, to := split.nextSeam(p.text), 0
	// Any seam near the end will do for the last.
	for tail, start := len(p.text)/128+1, len(p.text); from > 0 && to == 0 && start > from; tail *= 2 {
		start = max(from, len(p.text)-tail)
		if n := split.nextSeam(p.text[start:]); n > 0 {
			to = start + n
		}
	}
	if to == 0 || p.job == nil && !p.hire(j) {
		return false
	}
	p.from, p.to, p.agreed = from, to, false

	r := p.job.reader
	c := &r.cutter
	c.in.reset(nil)
	c.in.raw.buf, c.in.err = p.text[from:to:to], errSeam // so it starves if it reads on
	c.err, c.started, c.seam, c.rescanned = nil, 1, true, 0
	p.start, p.end = split.fork(c), split.fork(c)
	r.split, r.count = p.end, 0
	return true
}

// hire gives p a job like j, which keeps its results and warnings.
func (p *piece) hire(j *job) bool {
	o := j.Options
	if o.Warn != nil {
		o.Warn = func(e *Error) { p.warnings = append(p.warnings, e) }
	}
	var err error
	p.job, err = newJob(o, j.reader.cutter.settings, nil, j.reader.source.r)
	if err == nil {
		p.job.out.flushSize = math.MaxInt
	}
	return err == nil
}

// convert is a worker's task. Whatever is in the way, it leaves to the crew's job: a fault in splitting, a fault that
// ends the stream, and a panic, which will then happen on the caller's goroutine.
func (p *piece) convert() {
	defer func() {
		if recover() != nil {
			p.job = nil
		}
		p.done <- struct{}{}
	}()
	j := p.job
	in := &j.reader.cutter.in
	// Another core has read the last results. Taking their memory back at once is far faster than store by store.
	clear(j.out.buf)
	j.out.clear()
	p.remarks, p.warnings, p.complete, p.learned = p.remarks[:0], nil, false, false
	for faults := 0; faults < maxPieceFaults && len(j.out.buf) < maxPieceOutput; {
		m, err := j.next(context.Background())
		if err != nil || in.starved {
			p.complete = err == errSeam && !in.starved
			in.position() // counts the lines here, not on the job's goroutine
			return
		}
		bad, _ := j.convert(m).(*Error)
		if bad == nil && p.warnings == nil {
			continue
		}
		if bad != nil {
			if faults += len(bad.Faults); j.Skip == nil {
				return
			}
		}
		for _, w := range p.warnings {
			p.learned = p.learned || errors.Is(w, fault.ErrNoSchema)
			faults++
		}
		p.remarks = append(p.remarks, remark{j.reader.count, len(j.out.ends), p.warnings, bad})
		p.warnings = nil
	}
}

// adopt does all that converting the middle of p would have done.
func (j *job) adopt(ctx context.Context, p *piece) error {
	in := &j.reader.cutter.in
	origin, before, results := in.position(), j.reader.count, 0
	in.pos = origin.plus(p.job.reader.cutter.in.pos)
	whole := remark{messages: p.job.reader.count, results: len(p.job.out.ends)}
	for _, r := range append(p.remarks, whole) {
		if err := ctx.Err(); err != nil {
			return err
		}
		j.reader.count = before + r.messages
		if j.sourcer != nil {
			for i := results; i < r.results; i++ {
				j.out.end(appendMovedDown(j.out.begin(), p.job.out.result(i), origin.line-1))
			}
		} else {
			j.out.add(&p.job.out, results, r.results)
		}
		if results = r.results; j.out.settle() != nil {
			return j.out.err
		}
		for _, w := range r.warnings {
			j.Warn(w.moved(origin, before))
		}
		if r.fault != nil {
			if err := j.skip(r.fault.moved(origin, before)); err != nil {
				return err
			}
		}
	}
	return nil
}

// moved gives an error of a piece its place in a stream where the piece starts at origin, after some messages.
func (e *Error) moved(origin position, messages int) *Error {
	e.Number += messages
	for _, f := range e.Faults {
		pos := origin.plus(position{line: f.Line, column: f.Column, offset: f.Offset})
		f.Line, f.Column, f.Offset = pos.line, pos.column, pos.offset
	}
	return e
}
