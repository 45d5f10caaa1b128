package stream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A Reader splits an input into messages. It holds one message at a time and is
// not safe for concurrent use.
type Reader struct {
	settings
	source source
	in     input
	outer  *Message // what in reads, when this Reader looks for elements in a message

	split func() (*Message, error) // the way to the next message, once the input's start has told
	// recover, if set, goes from a fault to the next message. It waits for the
	// next call, so that an endless message is refused at once.
	recover   func()
	err       error // the answer from now on
	count     int   // messages so far
	documents int
	rescanned int64

	form   charset.Form // of the last document
	marked bool         // the next document has a byte-order mark
	legacy bool         // the last document declared a legacy encoding
	root   []byte       // name of the last document's root; empty for JSON

	shortcut *shortcut // nil unless a Transcoder writes XML or plain JSON
	log      logState
	walker   walker

	message            Message
	transcoded, edited []byte // storage for message.Data
	scanner            xmlscan.Scanner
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
	r := &Reader{settings: s, source: source{r: src}, form: narrow}
	r.in.reset(&r.source)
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
	if r.shortcut != nil {
		r.shortcut.text = nil
	}
	m, err := r.next()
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

func (r *Reader) next() (*Message, error) {
	if r.err != nil {
		return nil, r.err
	}
	r.in.limit = r.markupLimit()
	if r.split == nil {
		r.split = r.chooseSplit()
	}
	if r.recover != nil {
		r.recover()
		r.recover = nil
	}
	m, err := r.split()
	if err == nil || !r.in.starved || r.in.err == io.EOF {
		return m, err
	}
	// What looks like the end of the input is a failure to read it.
	if damage, ok := errors.AsType[*containerError](r.in.err); ok {
		r.in.skip(len(r.in.win.unread()))
		return nil, r.stop(r.begin(nil).fail(0, damage.cause, damage.sentinel).outside())
	}
	r.err = r.in.err
	return nil, r.err
}

// markupLimit bounds a tag or comment that belongs to no message, and so is
// not subject to a small MaxSize.
func (r *Reader) markupLimit() int { return max(r.maxSize, convert.DefaultMaxSize) }

func (r *Reader) chooseSplit() func() (*Message, error) {
	in := &r.in
	if in.has(0, gzipMagic) {
		in.reset(newUnzipper(in.raw.unread(), &r.source))
	}
	var split func() (*Message, error)
	switch framed := in.startsWithFrame(); {
	case r.isLog:
		if !framed { // to a log, headers are noise like any other
			r.startLog()
		}
		split = r.nextLogged
	case framed:
		split = r.nextFrame
	case r.each != "":
		return r.nextElement
	default:
		split = r.nextDocument
	}
	if r.each != "" {
		return r.elementsOf(split)
	}
	return split
}

// stop makes e the last thing that the Reader reports.
func (r *Reader) stop(e *Error) *Error {
	r.err = io.EOF
	return e
}

// begin makes text, which starts the input's text, the current message.
func (r *Reader) begin(text []byte) *Message {
	r.message = Message{
		Data: text[:len(text):len(text)], in: &r.in, start: r.in.win.start, source: text,
		shifts: r.message.shifts[:0], outer: r.outer,
	}
	return &r.message
}

// toUTF8 makes m.Data UTF-8, with a declaration that does not say otherwise.
func (r *Reader) toUTF8(m *Message, forced *charset.Encoding) *fault.Fault {
	if f := r.findDamage(m.Data); f != nil {
		return f
	}
	if r.in.decoding() {
		forced = charset.Decoded
	}
	text, f := charset.XML(m.Data, forced, &r.transcoded)
	m.Data, m.source = text[:len(text):len(text)], text
	return f
}

// findDamage looks for what the input's decoder could not read.
func (r *Reader) findDamage(text []byte) *fault.Fault {
	if r.in.decoding() {
		if i := bytes.IndexByte(text, charset.Damage); i >= 0 {
			return fault.Syntax(i, "%s", r.in.decoder.DamageCause())
		}
	}
	return nil
}

// checkXML returns the first fault of a document, or nil.
func (r *Reader) checkXML(document []byte) *fault.Fault {
	for r.scanner.Reset(document); ; {
		if kind := r.scanner.Next(); kind == xmlscan.Done || kind == xmlscan.Failed {
			return r.scanner.Fault()
		}
	}
}

// maxDiagnosed is how much of a message at the limit is searched for a better
// cause than its size. Scanning all would take several times its memory.
const maxDiagnosed = 1 << 20

// refuse explains a message that could not be decoded (f is not nil), or whose
// end was not found. The scanners give the cause that convert would give; only
// a message that is sound up to the limit is too large.
func (r *Reader) refuse(m *Message, e extent, f *fault.Fault) *Error {
	text, atLimit := m.Data, !e.closed && e.end >= r.maxSize
	if atLimit {
		text = text[:min(len(text), maxDiagnosed)]
	}
	paths := xmlscan.Paths
	if charset.IsJSON(text) {
		paths = jsonscan.Paths
		if f == nil {
			f = new(jsonscan.Index).Scan(text)
		}
	} else if f == nil {
		f = r.checkXML(text)
	}
	const longestCharacter = 4 // the limit may have cut one in two
	switch {
	case atLimit && (f == nil || f.Truncated || f.Offset >= len(text)-longestCharacter):
		cause := fmt.Sprintf("the message is larger than the limit of %s, or its end is missing; raise the limit with --max-size (MaxSize)", fault.Size(r.maxSize))
		if m.Data[0] == '<' && r.each == "" && !r.isLog {
			cause += ", or take a huge document apart with --each"
		}
		return m.fail(0, cause, convert.ErrTooLarge)
	case f == nil:
		return m.fail(0, "the end of the message is missing", nil)
	}
	cause := f.Message
	if !e.closed && (e.resume > 0 || r.isLog) {
		cause += fmt.Sprintf("; the message starts at line %d and has no end", m.position(0).line)
	}
	return m.Locate(&convert.Error{Offset: int64(f.Offset), Path: paths(text, []int{f.Offset})[0], Code: f.Code, Message: cause})
}

// passUnclosed consumes a message without an end up to index restart, from
// where the search for the next goes on.
func (r *Reader) passUnclosed(e extent, restart int) {
	merelyLarge := e.end >= r.maxSize && e.resume == 0
	if merelyLarge || !r.mayRescan(e.end-restart) {
		restart = max(restart, bytes.LastIndexByte(r.in.text()[:e.end], '<')) // the limit may have cut the end tag
	}
	r.in.skip(restart)
}

// mayRescan reports whether n bytes may be searched once more. The budget keeps
// time linear, yet suffices for a log in which every message is cut short.
func (r *Reader) mayRescan(n int) bool {
	if r.rescanned > 2*xmlscan.MaxDepth*r.in.position().offset+16*int64(r.markupLimit()) {
		return false
	}
	r.rescanned += int64(n)
	return true
}
