package schema

import (
	"fmt"
	"strings"
)

// An Error is one fault in a message: it is malformed, too large or invalid.
// Find it with [errors.As]. No field ever holds the text of a secret.
type Error struct {
	// Line and Column start at 1. Columns count characters.
	Line, Column int
	// Offset counts bytes from 0, in the message as UTF-8 without a byte-order mark.
	Offset int64
	// Path is an RFC 9535 JSONPath into the message, or for XML into its plain JSON form.
	Path string
	// Code is the EPP result code with which a server would answer.
	Code int
	// Message names the cause and the way out.
	Message string
	// Err is the sentinel error for this kind of fault, if there is one.
	Err error
}

// Error returns "LINE:COLUMN: message".
func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// Errors holds all the faults that validation found in one message. It is never empty.
type Errors []*Error

// Error returns a line for each fault.
func (list Errors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the faults, so that [errors.As] finds the first [*Error].
func (list Errors) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}
