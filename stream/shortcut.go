package stream

import (
	"bytes"
	"slices"

	"github.com/epp2json/epp2json/internal/tojson"
	"github.com/epp2json/epp2json/internal/xmlns"
)

// A shortcut finds the end of a message by converting it, so that plain
// conversion, which is as fast as a search, scans the input only once. It takes
// a sound message that has been read whole, and leaves any other to xmlend.go.
type shortcut struct {
	converter tojson.Leading
	out       *sink
	text      []byte // the current message, if it was taken
	buf       []byte // the sink's buffer with the result for text, not yet handed back
	needed    []binding
}

// allowsShortcut reports whether the options ask for nothing but plain JSON.
func allowsShortcut(o Options) bool {
	c := o.Convert
	return !o.ToXML && o.Transform == nil && !(c.Stable || c.Numbers || c.Lossless || c.Redact || c.Pretty || c.Validate)
}

// take converts the message that starts the text, and returns its length or 0.
// s may be nil.
func (s *shortcut) take(in *input) (n int) {
	if s == nil || in.decoding() { // a decoder gives one tag at a time
		return 0
	}
	text := in.text()
	// Bounded, since the work is lost when the message goes on beyond text.
	s.buf, n = s.converter.Append(s.out.begin(), text[:min(len(text), maxRead)])
	s.text = text[:n]
	return n
}

// rootExtent returns the extent of the element that starts the text.
func (r *Reader) rootExtent() extent {
	if n := r.shortcut.take(&r.in); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(r.shortcut.converter.Root())}}
	}
	return r.in.element(0)
}

// documentExtent returns the extent of the document that starts the text, and
// notes the name of its root.
func (r *Reader) documentExtent() extent {
	if n := r.shortcut.take(&r.in); n > 0 {
		r.root = append(r.root[:0], r.shortcut.converter.Root()...)
		return extent{end: n, closed: true}
	}
	e := r.in.document()
	if e.name.to > e.name.from {
		r.root = append(r.root[:0], e.name.of(r.in.text())...)
	}
	return e
}

// finish writes the result for m, unless the Reader has had to change the text.
func (s *shortcut) finish(m *Message) bool {
	taken := s != nil && len(s.text) > 0 && len(m.Data) == len(s.text) && &m.Data[0] == &s.text[0]
	if taken {
		s.out.end(s.buf)
	}
	return taken
}

// takeExcerpt is take for an element that may need declarations from outer. It
// adds them to the result, and declines the rare element for which names alone
// do not tell them: one that binds a prefix of outer again, or has an xsi:type.
func (s *shortcut) takeExcerpt(in *input, outer *xmlns.Scope[string]) (n int) {
	if s == nil {
		return 0
	}
	s.converter.KeepNames(true)
	n = s.take(in)
	s.converter.KeepNames(false)
	ok := n > 0 && s.findNeeded(outer)
	start := len(s.out.buf)
	if s.out.frames {
		start += headerSize
	}
	for i := len(s.needed) - 1; ok && i >= 0; i-- {
		s.buf, ok = s.converter.Declare(s.buf, start, s.needed[i].prefix, s.needed[i].uri)
	}
	if !ok {
		s.text = nil
		return 0
	}
	return n
}

type binding struct {
	prefix []byte
	uri    string
}

// fewPrefixes bounds the list that findNeeded searches for each name.
const fewPrefixes = 16

func (s *shortcut) findNeeded(outer *xmlns.Scope[string]) bool {
	s.needed = s.needed[:0]
	var settled []byte // the last element's prefix and colon, which the next is likely to share
	for _, name := range s.converter.Names() {
		if !name.Attribute && len(settled) > 0 && bytes.HasPrefix(name.Text, settled) {
			continue
		}
		prefix, local := xmlns.Split(name.Text)
		if !name.Attribute {
			settled = name.Text[:len(name.Text)-len(local)]
		} else if declared, ok := xmlns.Declared(name.Text); ok {
			if _, bound := outer.Lookup(declared); bound {
				return false
			}
			continue
		} else if len(prefix) == 0 {
			continue
		} else if string(local) == "type" {
			return false
		}
		if slices.ContainsFunc(s.needed, func(b binding) bool { return bytes.Equal(b.prefix, prefix) }) {
			continue
		}
		if uri, _ := outer.Lookup(prefix); uri != "" {
			if s.needed = append(s.needed, binding{prefix, uri}); len(s.needed) > fewPrefixes {
				return false
			}
		}
	}
	return true
}
