package convert

import (
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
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

func locate(f *fault.Fault, src []byte, paths fault.PathFinder) *Error {
	return fault.Locate[Error]([]fault.Fault{*f}, src, paths)[0]
}
