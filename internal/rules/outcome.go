package rules

import "github.com/epp2json/epp2json/internal/lex/fault"

// An Outcome is what a conversion has found out about its message.
type Outcome struct {
	Fault    *fault.Fault // if set, nothing was written
	Warnings []fault.Fault
	Valid    bool // it was checked on the way, and is valid; false may also mean unchecked
}
