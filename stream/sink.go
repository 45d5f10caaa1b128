package stream

import (
	"io"
	"sort"
)

// flushSize is how much output is gathered while input is at hand.
const flushSize = 128 << 10

// A sink gathers whole results and counts those that reach the writer.
type sink struct {
	w         io.Writer
	frames    bool
	flushSize int
	buf       []byte
	ends      []int // of the results in buf
	kept      int   // how many of them belong to messages that succeeded
	unfit     error // a result of the current message fits no frame
	written   int
	err       error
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
		s.buf, s.ends, s.unfit = s.buf[:s.start(s.kept)], s.ends[:s.kept], nil
		return m.Locate(err)
	}
	return s.settle()
}

// settle keeps all results, and writes them if they are enough.
func (s *sink) settle() error {
	if s.kept = len(s.ends); len(s.buf) >= s.flushSize {
		return s.flush()
	}
	return nil
}

// start returns the index in buf of result i.
func (s *sink) start(i int) int {
	if i == 0 {
		return 0
	}
	return s.ends[i-1]
}

// result returns result i without its header or line break.
func (s *sink) result(i int) []byte {
	if s.frames {
		return s.buf[s.start(i)+headerSize : s.ends[i]]
	}
	return s.buf[s.start(i) : s.ends[i]-1]
}

// add appends some results of another sink, after those that are kept.
func (s *sink) add(other *sink, from, to int) {
	if from == 0 && to == len(other.ends) && len(other.buf) >= s.flushSize/4 { // worth a write of its own, which spares the copy
		if s.flush() == nil {
			s.write(other)
		}
		return
	}
	shift := len(s.buf) - other.start(from)
	s.buf = append(s.buf, other.buf[other.start(from):other.start(to)]...)
	for _, end := range other.ends[from:to] {
		s.ends = append(s.ends, end+shift)
	}
}

func (s *sink) clear() { s.buf, s.ends, s.kept = s.buf[:0], s.ends[:0], 0 }

func (s *sink) flush() error {
	if len(s.buf) > 0 && s.err == nil {
		s.write(s)
		s.clear()
	}
	return s.err
}

// write gives the writer the results of a sink.
func (s *sink) write(results *sink) {
	var n int
	if n, s.err = s.w.Write(results.buf); s.err == nil && n < len(results.buf) {
		s.err = io.ErrShortWrite
	}
	s.written += sort.SearchInts(results.ends, n+1)
}
