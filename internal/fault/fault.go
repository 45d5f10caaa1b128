// Package fault describes what is wrong with an input, and where, without showing its secrets.
package fault

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/result"
)

// A Fault knows only its offset. Line, column and path cost another pass,
// so the public packages add them when they report it.
type Fault struct {
	Offset    int
	Code      int
	Message   string
	Truncated bool // the input ended too early; more of it might mend the fault
}

func (f *Fault) Error() string { return f.Message }

// Syntax returns a fault with the result code of a malformed message.
func Syntax(offset int, format string, args ...any) *Fault {
	return &Fault{Offset: offset, Code: result.SyntaxError, Message: fmt.Sprintf(format, args...)}
}

// Position returns the line and column of an offset in UTF-8 text. Both start at 1.
// Columns count characters, and LF, CR LF and a lone CR each end a line.
func Position(src []byte, offset int) (line, column int) {
	return NewCursor(src).Position(offset)
}

// A Cursor finds the positions of ascending offsets in one pass.
type Cursor struct {
	src                  []byte
	offset, line, column int
}

// NewCursor returns a cursor at the start of src.
func NewCursor(src []byte) *Cursor { return &Cursor{src: src, line: 1, column: 1} }

// Position is like the function of that name. It starts over when asked to go back.
func (c *Cursor) Position(offset int) (line, column int) {
	offset = max(0, min(offset, len(c.src)))
	if offset < c.offset {
		*c = *NewCursor(c.src)
	}
	for ; c.offset < offset; c.offset++ {
		switch b := c.src[c.offset]; {
		case b == '\n', b == '\r' && !bytes.HasPrefix(c.src[c.offset+1:], []byte("\n")):
			c.line, c.column = c.line+1, 1
		case utf8.RuneStart(b):
			c.column++
		}
	}
	return c.line, c.column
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

// NotUTF8 is the message for bytes that neither scanner can read.
const NotUTF8 = "the input is not valid UTF-8; name its charset with --encoding (Options.Encoding), such as windows-1252"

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
