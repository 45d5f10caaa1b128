package query

import (
	"errors"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

const afterEdits = "after --set and --delete: "

func (q *Query) warn(warning *convert.Error) {
	if q.displaced {
		warning = movedToStart(warning, "")
	}
	if q.Convert.Warn != nil && !q.muted {
		q.Convert.Warn(warning)
	}
}

// report hands on a warning that no converter has seen. With Strict, it returns it as an error.
func report(warning *fault.Fault, offset int, strict bool, warn func(*convert.Error)) error {
	e := &convert.Error{Offset: int64(offset), Path: "$", Message: warning.Message}
	if warning.Namespace != "" {
		e.Err = fault.ErrNoSchema
	}
	if strict {
		e.Code = result.SyntaxError
		return e
	}
	warn(e)
	return nil
}

func (q *Query) repaired(message []byte, warning *fault.Fault) ([]byte, error) {
	if warning == nil {
		return message, nil
	}
	return message, report(warning, warning.Offset, q.Convert.Strict, q.warn)
}

// traceBack gives the faults of an edited message their positions in the
// original. One that the edits caused has none there.
func (q *Query) traceBack(err error, c *convert.Converter, original []byte) error {
	type identity struct{ path, message string }
	before := map[identity]*convert.Error{}
	q.muted = true
	_, originalErr := c.AppendXML(nil, original)
	q.muted = false
	for _, f := range faults(originalErr) {
		before[identity{f.Path, f.Message}] = f
	}
	return mapFaults(err, func(f *convert.Error) *convert.Error {
		if old, ok := before[identity{f.Path, f.Message}]; ok {
			return old
		}
		return movedToStart(f, afterEdits)
	})
}

// atStart places the faults of some text that was made from a message at the start of that message.
func atStart(err error, label string) error {
	return mapFaults(err, func(f *convert.Error) *convert.Error { return movedToStart(f, label) })
}

func movedToStart(f *convert.Error, label string) *convert.Error {
	return &convert.Error{Line: 1, Column: 1, Path: f.Path, Code: f.Code, Err: f.Err, Message: label + f.Message}
}

func mapFaults(err error, change func(*convert.Error) *convert.Error) error {
	var changed schema.Errors
	for _, f := range faults(err) {
		changed = append(changed, change(f))
	}
	if changed == nil {
		return err
	}
	return changed
}

func faults(err error) schema.Errors {
	if list, ok := errors.AsType[schema.Errors](err); ok {
		return list
	}
	if one, ok := errors.AsType[*convert.Error](err); ok {
		return schema.Errors{one}
	}
	return nil
}
