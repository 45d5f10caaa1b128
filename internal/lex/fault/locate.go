package fault

import (
	"bytes"
	"unicode/utf8"
)

// A PathFinder returns the JSONPath of each offset in a text.
type PathFinder func(src []byte, offsets []int) []string

// located has the fields of schema.Error, which this package cannot import.
type located = struct {
	Line, Column int
	Offset       int64
	Path         string
	Code         int
	Message      string
	Err          error
}

// Locate gives each fault its line, column and path.
func Locate[E ~located](faults []Fault, src []byte, paths PathFinder) []*E {
	if len(faults) == 0 {
		return nil
	}
	offsets := make([]int, len(faults))
	for i, f := range faults {
		offsets[i] = f.Offset
	}
	errs, cursor := make([]*E, len(faults)), NewCursor(src)
	for i, path := range paths(src, offsets) {
		f := faults[i]
		line, column := cursor.Position(f.Offset)
		e := located{Line: line, Column: column, Offset: int64(f.Offset), Path: path, Code: f.Code, Message: f.Message}
		if f.Namespace != "" {
			e.Err = ErrNoSchema
		}
		errs[i] = new(E(e))
	}
	return errs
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
	// Without a CR before the offset, whole lines can be counted at once.
	if passed := c.src[c.offset:offset]; bytes.IndexByte(passed, '\r') < 0 {
		if last := bytes.LastIndexByte(passed, '\n'); last >= 0 {
			c.offset, c.line, c.column = c.offset+last+1, c.line+bytes.Count(passed, []byte("\n")), 1
		}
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
