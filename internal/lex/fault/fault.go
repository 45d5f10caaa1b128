// Package fault describes what is wrong with an input, and where, without showing its secrets.
package fault

import (
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// A Fault knows only its offset. Line, column and path cost another pass,
// so the public packages add them when they report it.
type Fault struct {
	Offset    int
	Code      int
	Message   string
	Truncated bool   // the input ended too early; more of it might mend the fault
	Namespace string // the one that lacks a schema, in a warning about that
}

func (f *Fault) Error() string { return f.Message }

// Syntax returns a fault with the result code of a malformed message.
func Syntax(offset int, format string, args ...any) *Fault {
	return &Fault{Offset: offset, Code: result.SyntaxError, Message: fmt.Sprintf(format, args...)}
}

// maxShown keeps a hostile name from flooding a log.
const maxShown = 80

// Clip shortens a name for use in a message.
func Clip(name []byte) string {
	if len(name) <= maxShown {
		return string(name)
	}
	end := maxShown
	for end > 0 && !utf8.RuneStart(name[end]) {
		end--
	}
	return string(name[:end]) + "..."
}

// Namespace shows a namespace by its name, unless that may be a piece of a secret.
func Namespace(uri []byte, inSecret bool) string {
	if inSecret {
		return "namespace " + Hidden
	}
	return fmt.Sprintf("namespace %.200q", uri)
}

// Size spells a limit in the largest unit that divides it.
func Size(n int) string {
	unit := "bytes"
	for _, larger := range []string{"KiB", "MiB", "GiB"} {
		if n == 0 || n%1024 != 0 {
			break
		}
		n, unit = n/1024, larger
	}
	return fmt.Sprintf("%d %s", n, unit)
}

// Sort puts faults in the order of their offsets.
func Sort(faults []Fault) {
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Compare(a.Offset, b.Offset) })
}
