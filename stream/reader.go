package stream

import (
	"context"
	"io"
)

// A Reader splits an input into messages. It holds one message at a time and is
// not safe for concurrent use.
type Reader struct {
	source source
	cutter cutter
	split  splitter // nil until the input's start has told which
	count  int      // messages so far
}

// NewReader returns a Reader of r. Of the options it uses Log and Each, and of
// Convert the fields Encoding, MaxSize and Redact.
func NewReader(r io.Reader, o Options) (*Reader, error) {
	s, err := newSettings(o)
	if err != nil {
		return nil, err
	}
	return newReader(r, s), nil
}

func newReader(src io.Reader, s settings) *Reader {
	r := &Reader{source: source{r: src}, cutter: cutter{settings: s}}
	r.cutter.in.reset(&r.source)
	return r
}

// Next returns the next message as soon as its last byte has been read, or
// io.EOF when there is none.
//
// After an [*Error] the next call resumes at the next message that can be
// found. Any other error is that of the underlying reader or of ctx, and is
// final if it ended a read. A read that ctx ended stays pending until the
// underlying reader returns, so close that reader.
func (r *Reader) Next(ctx context.Context) (*Message, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.source.ctx = ctx
	if r.split == nil {
		r.split = r.chooseSplitter()
	}
	r.cutter.shortcut.forget()
	m, err := r.cutter.cut(r.split)
	if err == nil {
		r.count++
		m.Number = r.count
		return m, nil
	}
	if e, ok := err.(*Error); ok && e.inMessage {
		r.count++
		e.Number = r.count
	}
	return nil, err
}

func (r *Reader) chooseSplitter() splitter {
	c, in := &r.cutter, &r.cutter.in
	in.limit = c.markupLimit()
	if in.has(0, gzipMagic) {
		in.reset(newUnzipper(in.raw.unread(), &r.source))
	}
	var split splitter
	switch framed := in.startsWithFrame(); {
	case c.isLog:
		split = newLogged(c, framed)
	case framed:
		split = &frames{cutter: c}
	case c.each != "":
		return newElements(c)
	default:
		return newDocuments(c)
	}
	if c.each != "" {
		return newElementsOf(split, c.settings)
	}
	return split
}
