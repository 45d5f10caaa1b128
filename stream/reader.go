package stream

import (
	"context"
	"io"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// A Reader splits an input into messages. It holds one message at a time and is
// not safe for concurrent use.
type Reader struct {
	source source
	cutter cutter
	split  splitter // nil until the input's start has told which
	count  int      // messages so far
}

// NewReader returns a Reader of r. Of the options it uses Log, Unescape and Each,
// and of Convert the fields Encoding, MaxSize, Redact, Secrets and Schema.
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
	for {
		m, err := r.next(ctx)
		if e, ok := err.(*Error); !ok || !e.isWarning || err == r.cutter.err {
			return m, err
		}
	}
}

// next is Next with the warnings that belong to no message.
func (r *Reader) next(ctx context.Context) (*Message, error) {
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
	if cause := in.packed(); cause != "" {
		return refusal{c, cause}
	}
	var split divisible
	switch framed := in.startsWithFrame(); {
	case c.isLog:
		split = newLogged(c, framed)
	case framed:
		split = &frames{cutter: c}
	case c.each != nil:
		return newElements(c)
	default:
		return newDocuments(c)
	}
	if c.each != nil {
		return newElementsOf(split, c.settings)
	}
	return split
}

// packed returns the cause for an input that is compressed or an archive, or "".
func (in *input) packed() string {
	const firstBytes, longestMagic = "\x1f\x28\xfd\x04P7B", 10 // no message is as short, so none is held up
	if head := in.peek(1); len(head) == 0 || strings.IndexByte(firstBytes, head[0]) < 0 {
		return ""
	}
	return fault.Packed(in.peek(longestMagic))
}

// A refusal stands in for the splitter of an input that cannot be read at all.
type refusal struct {
	*cutter
	cause string
}

func (r refusal) next() (*Message, error) {
	return nil, r.stop(r.begin(nil).fail(0, r.cause, nil).outside())
}
