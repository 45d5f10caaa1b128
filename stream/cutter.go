package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A splitter is one way to split an input: [documents], [frames], [logged] or [elements].
type splitter interface {
	// next returns the next message, an *Error, or io.EOF. It goes from a fault to the next message only at the
	// following call, so that an endless message is refused at once.
	next() (*Message, error)
}

// A cutter is what all splitters share: the input, and the means to make a message or a fault of its text.
type cutter struct {
	settings
	in       input
	outer    *Message  // what in reads, when elements are looked for in a message
	shortcut *shortcut // nil unless a Transcoder writes XML or plain JSON
	seam     bool      // what has been read ends at a likely seam; see seams.go

	err       error // the answer from now on
	started   int   // documents, frames or logged messages
	rescanned int64

	message            Message
	transcoded, edited []byte // storage for message.Data
	scanner            xmlscan.Scanner
}

// cut returns the next message of s, which must split c.in.
func (c *cutter) cut(s splitter) (*Message, error) {
	if c.err != nil {
		return nil, c.err
	}
	c.in.limit = c.markupLimit()
	m, err := s.next()
	if err == nil || !c.in.starved || c.in.err == io.EOF {
		return m, err
	}
	// What looks like the end of the input is a failure to read it.
	if damage, ok := errors.AsType[*containerError](c.in.err); ok {
		c.in.skip(len(c.in.win.unread()))
		return nil, c.stop(c.begin(nil).fail(0, damage.cause, damage.sentinel).outside())
	}
	c.err = c.in.err
	return nil, c.err
}

// markupLimit bounds a tag or comment that belongs to no message, and so is
// not subject to a small MaxSize.
func (s *settings) markupLimit() int { return max(s.maxSize, convert.DefaultMaxSize) }

// stop makes e the last thing that the Reader reports.
func (c *cutter) stop(e *Error) *Error {
	c.err = io.EOF
	return e
}

// begin makes text, which starts the input's text, the current message.
func (c *cutter) begin(text []byte) *Message {
	c.message = Message{Data: text[:len(text):len(text)], place: &c.in, start: c.in.win.start, source: text, outer: c.outer}
	return &c.message
}

// toUTF8 makes m.Data UTF-8, with a declaration that does not say otherwise.
func (c *cutter) toUTF8(m *Message, forced *charset.Encoding) *fault.Fault {
	if f := c.findDamage(m.Data); f != nil {
		return f
	}
	if c.in.decoding() {
		forced = charset.Decoded
	}
	text, f := charset.XML(m.Data, forced, &c.transcoded)
	m.Data, m.source = text[:len(text):len(text)], text
	return f
}

// findDamage looks for what the input's decoder could not read.
func (c *cutter) findDamage(text []byte) *fault.Fault {
	if c.in.decoding() {
		if i := bytes.IndexByte(text, charset.Damage); i >= 0 {
			return fault.Syntax(i, "%s", c.in.decoder.DamageCause())
		}
	}
	return nil
}

// checkXML returns the first fault of a document, or nil.
func (c *cutter) checkXML(document []byte) *fault.Fault {
	for c.scanner.Reset(document); ; {
		if kind := c.scanner.Next(); kind == xmlscan.Done || kind == xmlscan.Failed {
			return c.scanner.Fault()
		}
	}
}

// maxDiagnosed is how much of a message at the limit is searched for a better
// cause than its size. Scanning all would take several times its memory.
const maxDiagnosed = 1 << 20

// refuse explains a message that could not be decoded (f is not nil), or whose
// end was not found. The scanners give the cause that convert would give; only
// a message that is sound up to the limit is too large.
func (c *cutter) refuse(m *Message, e extent, f *fault.Fault) *Error {
	text, atLimit := m.Data, !e.closed && e.end >= c.maxSize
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
		f = c.checkXML(text)
	}
	const longestCharacter = 4 // the limit may have cut one in two
	switch {
	case atLimit && (f == nil || f.Truncated || f.Offset >= len(text)-longestCharacter):
		cause := fmt.Sprintf("the message is larger than the limit of %s, or its end is missing; %s", fault.Size(c.maxSize), fault.RaiseLimit(c.maxSize))
		if m.Data[0] == '<' && c.each == nil && !c.isLog {
			cause += ", or take a huge document apart with --each"
		}
		return m.fail(0, cause, convert.ErrTooLarge)
	case f == nil:
		return m.fail(0, "the end of the message is missing", nil)
	}
	cause, path := f.Message, paths(text, []int{f.Offset})[0]
	if cut, name := fault.CutAtSecret(path, c.secrets); name != "" { // the scanners know only the built-in ones
		cause, path = "something is wrong in "+name+", a secret, so the details are not shown", cut
	}
	if !e.closed && (e.resume > 0 || c.isLog) {
		cause += fmt.Sprintf("; the message starts at line %d and has no end", m.position(0).line)
	}
	return m.Locate(&convert.Error{Offset: int64(f.Offset), Path: path, Code: f.Code, Message: cause})
}

// passUnclosed consumes a message without an end up to index restart, from
// where the search for the next goes on.
func (c *cutter) passUnclosed(e extent, restart int) {
	merelyLarge := e.end >= c.maxSize && e.resume == 0
	if merelyLarge || !c.mayRescan(e.end-restart) {
		restart = max(restart, bytes.LastIndexByte(c.in.text()[:e.end], '<')) // the limit may have cut the end tag
	}
	c.in.skip(restart)
}

// mayRescan reports whether n bytes may be searched once more. The budget keeps
// time linear, yet suffices for a log in which every message is cut short.
func (c *cutter) mayRescan(n int) bool {
	if c.rescanned > 2*xmlscan.MaxDepth*c.in.position().offset+16*int64(c.markupLimit()) {
		return false
	}
	c.rescanned += int64(n)
	return true
}
