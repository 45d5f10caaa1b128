package stream

import (
	"errors"
	"fmt"
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/stream/internal/logs"
)

// An Error is what is wrong with one message of a stream, or with what stands
// between two. Failures to read or write are never of this type.
type Error struct {
	// Number is that of the message, from 1, or 0 for a fault outside any.
	Number int
	// Faults is never empty. Its lines and columns are those of the whole input,
	// after decompression. Offsets count its bytes, as UTF-8 where the input is not.
	Faults schema.Errors

	inMessage bool // Number is still to be given
	isWarning bool
}

// Error returns "LINE:COLUMN: message NUMBER: cause", a line for each fault.
func (e *Error) Error() string {
	var text []byte
	for i, f := range e.Faults {
		if i > 0 {
			text = append(text, '\n')
		}
		text = fmt.Appendf(text, "%d:%d: ", f.Line, f.Column)
		if e.Number > 0 {
			text = fmt.Appendf(text, "message %d: ", e.Number)
		}
		text = append(text, f.Message...)
	}
	return string(text)
}

// Unwrap returns e.Faults, so that [errors.As] finds the first [convert.Error].
func (e *Error) Unwrap() error { return e.Faults }

// A Message is one message of a stream. It is valid until the next call of
// [Reader.Next].
type Message struct {
	// Data is the XML or JSON, in UTF-8. It has not been checked.
	Data []byte
	// Number counts from 1, and includes the messages that failed.
	Number int

	place  place
	start  int      // index in the input's window
	source []byte   // the text there, as UTF-8
	outer  *Message // the frame or logged message that the input reads
	secret bool     // Data was cut out of a secret

	// How Data departs from source.
	added  span       // the namespace declarations that an element has gained
	logged *logs.Text // Data before its charset was decoded, if a logger had changed it

	// What a log has to say about the message.
	context    []byte
	warnings   []logs.Warning
	declaredAt int // how far before start its declaration stands

	// The last place located, so that ascending offsets take one pass.
	reached int
	pos     position
}

// A place knows the positions in the input's window.
type place interface{ positionAt(index int) position }

// Locate turns an error from converting or validating m.Data into one with the
// message's number and with positions in the whole input. An error without a
// position gets that of the message's start. err must not be nil.
func (m *Message) Locate(err error) *Error {
	if located, ok := errors.AsType[*Error](err); ok {
		return located
	}
	faults, ok := errors.AsType[schema.Errors](err)
	if !ok {
		f, ok := errors.AsType[*convert.Error](err)
		if !ok {
			f = &convert.Error{Path: "$", Code: result.SyntaxError, Message: err.Error(), Err: err}
		}
		faults = schema.Errors{f}
	}
	e := &Error{Number: m.Number, inMessage: true}
	for _, f := range faults {
		located := *f
		if m.secret && f.Err == nil {
			located.Offset, located.Path = 0, "$"
			located.Message = "this element has a fault, which is not shown because it lies inside a secret"
		}
		pos := m.position(int(located.Offset))
		located.Line, located.Column, located.Offset = pos.line, pos.column, pos.offset
		e.Faults = append(e.Faults, &located)
	}
	return e
}

// position returns the place in the whole input of an offset in Data.
func (m *Message) position(offset int) position {
	if m.logged != nil {
		offset = m.offsetInLog(max(offset, 0))
	} else if offset > m.added.from {
		offset = max(m.added.from, offset-(m.added.to-m.added.from))
	}
	offset = max(0, min(offset, len(m.source)))
	if m.reached == 0 || offset < m.reached {
		m.reached, m.pos = 0, m.place.positionAt(m.start)
	}
	m.pos.advance(m.source[m.reached:offset])
	m.reached = offset
	if m.outer != nil {
		return m.outer.position(int(m.pos.offset))
	}
	return m.pos
}

// line returns the line in which the message starts.
func (m *Message) line() int {
	if m.declaredAt > 0 {
		return m.place.positionAt(m.start - m.declaredAt).line
	}
	return m.position(0).line
}

// warning returns a warning at an offset in Data.
func (m *Message) warning(offset int, cause string) *Error {
	e := m.fail(offset, cause, nil)
	e.isWarning = true
	return e
}

func (m *Message) hasWarningAt(offset int64) bool {
	return slices.ContainsFunc(m.warnings, func(w logs.Warning) bool { return int64(w.Offset) == offset })
}

// fail returns an error at an offset in Data.
func (m *Message) fail(offset int, cause string, sentinel error) *Error {
	return m.Locate(&convert.Error{Offset: int64(offset), Path: "$", Code: result.SyntaxError, Message: cause, Err: sentinel})
}

// outside marks e as a fault that belongs to no message.
func (e *Error) outside() *Error {
	e.inMessage = false
	return e
}
