package epp

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

// ErrAbsent means that a message does not hold the element that was asked for. Test for it with [errors.Is].
var ErrAbsent = errors.New("epp: the element is absent")

// absent also names a namesake, since the usual cause is a registry that has its own version of a namespace.
func absent(want Name, have []Name) error {
	for _, name := range have {
		if name.Local == want.Local && name.Prefix == want.Prefix {
			return fmt.Errorf("%w: %s is of %q, not of %q", ErrAbsent, want, fault.Clip([]byte(name.Space)), want.Space)
		}
	}
	return fmt.Errorf("%w: %s", ErrAbsent, want)
}

// An Error is a response that reports a failure. Find it with [errors.As].
type Error struct {
	Code    int      // 2000 or more
	Msg     string   // empty means the code's usual text
	Reasons []string // what more the server said, in its reasons and further results
	SvTRID  string
}

func (e *Error) Error() string {
	text := strings.TrimSpace(fmt.Sprint("epp: ", e.Code, " ", cmp.Or(e.Msg, result.Text(e.Code))))
	if len(e.Reasons) > 0 {
		text += ": " + strings.Join(e.Reasons, "; ")
	}
	if e.SvTRID != "" {
		text += " (svTRID " + e.SvTRID + ")"
	}
	return text
}

// Response returns the response that reports e.
func (e *Error) Response() *Message {
	m := NewResponse(e.Code, nil)
	m.SvTRID = cmp.Or(e.SvTRID, m.SvTRID)
	r := &m.Results[0]
	r.Msg = cmp.Or(e.Msg, r.Msg)
	for _, reason := range e.Reasons {
		// The schema wants an element in value; undef is the customary "none".
		r.ExtValue = append(r.ExtValue, ExtValue{Value: "<undef/>", Reason: reason})
	}
	return m
}

// faults shows each fault with its path, which tells a programmer which field is meant.
type faults struct{ list schema.Errors }

func (f faults) Unwrap() error { return f.list }

func (f faults) Error() string {
	lines := make([]string, len(f.list))
	for i, e := range f.list {
		position := ""
		if e.Line > 0 {
			position = fmt.Sprintf("%d:%d: ", e.Line, e.Column)
		}
		lines[i] = "epp: " + position + e.Path + ": " + e.Message
	}
	return strings.Join(lines, "\n")
}

// withoutPositions is for faults in a text that the caller never sees.
func withoutPositions(err error) error {
	list, ok := errors.AsType[schema.Errors](err)
	if !ok {
		one, ok := errors.AsType[*schema.Error](err)
		if !ok {
			return err
		}
		list = schema.Errors{one}
	}
	for _, e := range list {
		e.Line, e.Column, e.Offset = 0, 0, 0
	}
	return faults{list}
}
