// Package caret shows a person the line of an input that has a fault. It shows names and punctuation, and no value.
package caret

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

const (
	lookBack  = 64 << 10 // for the start of the line, and of a secret that is still open
	lookAhead = 1 << 10
	shownHead = 50 // characters before the caret and after it, so that the line fits 80 columns
	shownTail = 22
	masked    = "***"
)

// A Quoter quotes from one input.
type Quoter struct {
	input   io.ReaderAt
	secrets secret.Names
}

// New returns a Quoter for a file, and the reader to take its place.
func New(file *os.File, secrets secret.Names) (*Quoter, io.Reader) {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if start, err := file.Seek(0, io.SeekCurrent); err == nil {
			return &Quoter{io.NewSectionReader(file, start, 1<<62), secrets}, file
		}
	}
	t := &tail{r: file}
	return &Quoter{t, secrets}, t
}

// Quote returns the line at an offset, and under it a caret. It returns "" if the place is inside a secret or is no
// longer at hand, and if offsets do not count the input's own bytes, as in gzip and UTF-16.
func (q *Quoter) Quote(offset int64, column int) string {
	head := q.read(0, headSize)
	if fault.Packed(head) != "" || bytes.Count(head, []byte{0}) > 4 { // a frame's header has fewer
		return ""
	}
	start := max(0, offset-lookBack)
	text, at := q.read(start, int(offset-start)+lookAhead), int(offset-start)
	if len(text) < at {
		return ""
	}
	if _, found := fault.Position(text, at); found != column {
		return ""
	}
	line := bytes.LastIndexAny(text[:at], "\r\n") + 1
	if end := bytes.IndexAny(text[at:], "\r\n"); end >= 0 {
		text = text[:at+end]
	}
	m := marker{text: text, classes: make([]class, len(text)+1), secrets: q.secrets}
	if charset.IsJSON(head) {
		m.json(line)
	} else {
		m.xml()
	}
	if m.classes[at] == inSecret {
		return ""
	}
	return m.render(line, at)
}

func (q *Quoter) read(offset int64, size int) []byte {
	buf := make([]byte, size)
	n, _ := q.input.ReadAt(buf, offset)
	return buf[:n]
}

func (m *marker) render(line, at int) string {
	before := []rune(strings.TrimLeft(m.show(line, at), " "))
	if len(before) > shownHead {
		before = append([]rune("..."), before[len(before)-shownHead+3:]...)
	}
	// The character at fault is often the point, as "&" is.
	if r, size := utf8.DecodeRune(m.text[at:]); !unicode.IsLetter(r) && !unicode.IsNumber(r) {
		m.mark(at, at+size, shown)
	}
	after := []rune(m.show(at, len(m.text)))
	if len(after) > shownTail {
		after = append(after[:shownTail-3], []rune("...")...)
	}
	columns := len(before)
	for _, r := range before {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns++
		}
	}
	return fmt.Sprintf("    %s%s\n    %*s^\n", string(before), string(after), columns, "")
}

// show writes a piece of the text, with one mask for each run of what is hidden.
func (m *marker) show(from, to int) string {
	var b strings.Builder
	for i := from; i < to; {
		r, size := utf8.DecodeRune(m.text[i:to])
		isMasking := strings.HasSuffix(b.String(), masked)
		switch c := m.classes[i]; {
		case c != inSecret && (r == ' ' || r == '\t') && (c == shown || !isMasking):
			b.WriteByte(' ')
		case c != inSecret && r == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02X`, m.text[i])
		case c != inSecret && r != '\t' && !unicode.IsPrint(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		case c == shown:
			b.WriteRune(r)
		case !isMasking:
			b.WriteString(masked)
		}
		i += size
	}
	return b.String()
}
