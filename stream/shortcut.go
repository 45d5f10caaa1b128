package stream

import (
	"bytes"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/rules/tojson"
)

// A shortcut finds the end of a message by converting it, so that plain
// conversion, which is as fast as a search, scans the input only once. It takes
// a sound message that has been read whole, and leaves any other to xmlend.go
// and jsonend.go.
type shortcut struct {
	converter tojson.Leading
	toXML     *convert.Converter // set in that direction
	out       *sink
	text      []byte // the current message, if it was taken
	buf       []byte // the sink's buffer with the result for text, not yet handed back
}

// allowsShortcut reports whether the options ask for nothing but plain JSON.
func allowsShortcut(c convert.Options) bool {
	return !(c.Stable || c.Numbers || c.Lossless || c.KeepOrder || c.Redact || c.Pretty || c.Validate)
}

// take converts the message that starts the text, and returns its length or 0.
// It adds the declarations needed from outer. s and outer may be nil.
func (s *shortcut) take(in *input, outer *xmlns.Scope[string]) (n int) {
	if s == nil || s.toXML != nil || in.decoding() { // a decoder gives one tag at a time
		return 0
	}
	return s.takeText(in.text(), outer)
}

func (s *shortcut) takeText(text []byte, outer *xmlns.Scope[string]) (n int) {
	// Bounded, since the work is lost when the message goes on beyond text.
	text = text[:min(len(text), maxRead)]
	if outer == nil {
		s.buf, n = s.converter.Append(s.out.begin(), text)
	} else {
		s.buf, n = s.converter.AppendExcerpt(s.out.begin(), text, outer)
	}
	s.text = text[:n]
	return n
}

// takeLine is take for a JSON object that fills its line. Trying only at the
// start of a line keeps time linear.
func (s *shortcut) takeLine(in *input) (n int) {
	if w := in.win; s == nil || s.toXML == nil || w.start == 0 || w.buf[w.start-1] != '\n' {
		return 0
	}
	line, _, _ := bytes.Cut(in.text(), []byte("\n"))
	if line = bytes.TrimSuffix(line, []byte("\r")); line[len(line)-1] != '}' {
		return 0
	}
	buf, err := s.toXML.AppendXML(s.out.begin(), line)
	if err != nil {
		return 0
	}
	s.buf, s.text = buf, line
	return len(line)
}

// objectExtent returns the extent of the JSON object that starts the text.
func (d *documents) objectExtent() extent {
	if n := d.shortcut.takeLine(&d.in); n > 0 {
		return extent{end: n, closed: true}
	}
	return d.in.object()
}

// rootExtent returns the extent of the element that starts the text.
func (c *cutter) rootExtent() extent {
	if n := c.shortcut.take(&c.in, nil); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(c.shortcut.converter.Root())}}
	}
	return c.in.element(0)
}

// documentExtent returns the extent of the document that starts the text, and
// notes the name of its root.
func (d *documents) documentExtent() extent {
	if n := d.shortcut.take(&d.in, nil); n > 0 {
		d.root = append(d.root[:0], d.shortcut.converter.Root()...)
		return extent{end: n, closed: true}
	}
	e := d.in.document()
	if e.name.to > e.name.from {
		d.root = append(d.root[:0], e.name.of(d.in.text())...)
	}
	return e
}

// forget drops the result for the last message.
func (s *shortcut) forget() {
	if s != nil {
		s.text = nil
	}
}

// finish writes the result for m, unless the Reader has had to change the text.
func (s *shortcut) finish(m *Message) bool {
	taken := s != nil && len(s.text) > 0 && len(m.Data) == len(s.text) && &m.Data[0] == &s.text[0]
	if taken {
		s.out.end(s.buf)
	}
	return taken
}
