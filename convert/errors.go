package convert

import (
	"errors"
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/schema"
)

// An Error is a fault in a message, with its position, path and EPP result code. Find it with [errors.As].
type Error = schema.Error

// ErrTooLarge is the cause of the [Error] for a message over the size limit. Test for it with [errors.Is].
var ErrTooLarge = errors.New("message too large")

func tooLarge(limit int) *Error {
	message := fmt.Sprintf("the message is larger than the limit of %s; %s", fault.Size(limit), fault.RaiseLimit(limit))
	return &Error{Line: 1, Column: 1, Path: "$", Code: result.SyntaxError, Message: message, Err: ErrTooLarge}
}

func (c *Converter) locate(f *fault.Fault, src []byte, paths fault.PathFinder) *Error {
	e := fault.Locate[Error]([]fault.Fault{*f}, src, paths)[0]
	c.conceal(e)
	return e
}

// conceal hides what errors show of Options.Secrets. The scanners and the validator know only the built-in rule.
func (c *Converter) conceal(errs ...*Error) {
	for _, e := range errs {
		cut, name := fault.CutAtSecret(e.Path, c.options.Secrets)
		inside := strings.ContainsAny(e.Path[len(cut):], ".'")
		// Faults of a value, and of a missing schema, show nothing from the text.
		if name != "" && (inside || e.Code == result.SyntaxError || strings.Contains(e.Message, "U+")) {
			e.Path, e.Message = cut, "something is wrong in "+name+", a secret, so the details are not shown; check how it is escaped"
		}
	}
}

// withRepair adds the warning about a repair to those of the repaired message.
func withRepair(warnings []fault.Fault, repair *fault.Fault) []fault.Fault {
	warnings = append(warnings[:min(len(warnings), fault.MaxWarnings-1)], *repair)
	fault.Sort(warnings)
	return warnings
}

// warn hands on the warnings of a message that has no fault. With Strict, it returns the first as an error.
func (c *Converter) warn(warnings []fault.Fault, said *fault.Once, src []byte, paths fault.PathFinder) error {
	located := fault.Locate[Error](warnings, src, paths)
	c.conceal(located...)
	if c.options.Strict {
		located[0].Code = result.SyntaxError
		return located[0]
	}
	for i, warning := range located {
		if uri := warnings[i].Namespace; uri == "" || said.First(uri) {
			c.options.Warn(warning)
		}
	}
	return nil
}
