package convert

import (
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/internal/fault"
	"github.com/epp2json/epp2json/internal/result"
	"github.com/epp2json/epp2json/schema"
)

// An Error is a fault in a message, with its position, path and EPP result code. Find it with [errors.As].
type Error = schema.Error

// ErrTooLarge is the cause of the [Error] for a message over the size limit. Test for it with [errors.Is].
var ErrTooLarge = errors.New("message too large")

func tooLarge(limit int) *Error {
	message := fmt.Sprintf("the message is larger than the limit of %s", fault.Size(limit))
	if limit < sizeCeiling {
		message += "; raise it with --max-size (Options.MaxSize)"
	}
	return &Error{Line: 1, Column: 1, Path: "$", Code: result.SyntaxError, Message: message, Err: ErrTooLarge}
}

// A pathFinder returns the JSONPath of each offset in a text.
type pathFinder func(src []byte, offsets []int) []string

func locate(f *fault.Fault, src []byte, paths pathFinder) *Error {
	return locateAll([]fault.Fault{*f}, src, paths)[0]
}

func locateAll(faults []fault.Fault, src []byte, paths pathFinder) []*Error {
	offsets := make([]int, len(faults))
	for i, f := range faults {
		offsets[i] = f.Offset
	}
	errs, cursor := make([]*Error, len(faults)), fault.NewCursor(src)
	for i, path := range paths(src, offsets) {
		f := faults[i]
		line, column := cursor.Position(f.Offset)
		errs[i] = &Error{Line: line, Column: column, Offset: int64(f.Offset), Path: path, Code: f.Code, Message: f.Message}
	}
	return errs
}
