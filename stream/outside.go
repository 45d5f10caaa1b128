package stream

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// This file passes over the parts of a document that lie outside the elements
// wanted, a token at a time. The scanner reads only whole documents, so each
// token that is not plainly right is put into a small one and checked there.
// After a fault the walk goes on as best it can, for a caller that keeps going.

// maxTextPiece is how much of a long text is checked at once.
const maxTextPiece = 32 << 10

// passText passes over text, of any length, up to the next tag.
func (s *elements) passText() *Error {
	in := &s.in
	n := 0
	for n < maxTextPiece && in.need(n+1) {
		text := in.text()
		text = text[:min(len(text), maxTextPiece)]
		if i := bytes.IndexByte(text[n:], '<'); i >= 0 {
			n += i
			break
		}
		n = len(text)
	}
	text := in.text()[:n]
	if n == maxTextPiece {
		text = text[:safeCut(text)]
	}
	for _, c := range text {
		if !xmlscan.IsSpace(c) {
			return s.passContent(len(text))
		}
	}
	in.skip(len(text))
	return nil
}

// safeCut returns a length near that of text which splits no character,
// reference or "]]>".
func safeCut(text []byte) int {
	n := len(text) - 1
	if amp := bytes.LastIndexByte(text, '&'); amp > 0 && bytes.IndexByte(text[amp:n], ';') < 0 {
		return amp
	}
	for stop := n - utf8.UTFMax; n > stop && !utf8.RuneStart(text[n]); {
		n--
	}
	for stop := n - 2; n > stop && text[n-1] == ']'; {
		n--
	}
	return n
}

// passSpecial passes over a comment, CDATA section, processing instruction or declaration.
func (s *elements) passSpecial() *Error {
	in, w := &s.in, &s.walker
	end := in.specialEnd(0)
	if end < 0 {
		return s.passRest()
	}
	if len(w.open) > 0 && in.isDeclaration(0) {
		failure := s.explain(end, "")
		w.popTo(0) // another document starts here
		return failure
	}
	return s.passContent(end)
}

// passContent checks and passes over n bytes that are not a tag.
func (s *elements) passContent(n int) (failure *Error) {
	before, after := "<a>", "</a>"
	if len(s.walker.open) == 0 {
		before, after = s.walker.prolog(), "<a/>"
	}
	s.edited = append(append(append(s.edited[:0], before...), s.in.text()[:n]...), after...)
	if s.repair {
		s.edited, _ = xmlscan.Repair(s.edited) // without a warning, as none of it is written
	}
	if s.checkXML(s.edited) != nil {
		failure = s.explain(n, "<a/>")
	}
	s.in.skip(n)
	return failure
}

// prolog stands for what has been passed before the root.
func (w *walker) prolog() string {
	if w.begun {
		return "<!---->"
	}
	return ""
}

func (s *elements) passStartTag(nameEnd int) (failure *Error) {
	in, w := &s.in, &s.walker
	end, empty := in.tagEnd(nameEnd)
	if end < 0 {
		return s.passRest()
	}
	tag := in.text()[:end]
	if len(w.open) == xmlscan.MaxDepth {
		w.open[len(w.open)-1].failed = false // the end of the walk must not go unreported
		return s.stop(s.explain(end, "<"))
	}
	s.scanner.Reset(tag)
	sound := s.scanner.Next() == xmlscan.Start
	if !sound && !w.retreat {
		failure = s.explain(end, "<")
	}
	if depth := len(w.open); empty {
		w.popTo(depth)
	} else if nameEnd > 1 {
		w.push(tag[1:nameEnd], w.retreat, s.secrets)
		if sound {
			excerpt.Bind(&w.scope, s.scanner.Attrs)
		}
	}
	w.retreat = false
	in.skip(end)
	return failure
}

func (s *elements) passEndTag() (failure *Error) {
	in, w := &s.in, &s.walker
	nameEnd := in.nameEnd(2, in.limit)
	end, _ := in.tagEnd(nameEnd)
	if end < 0 {
		return s.passRest()
	}
	tag := in.text()[:end]
	depth := len(w.open) - 1
	for depth >= 0 && !bytes.Equal(w.open[depth].name.of(w.names), tag[2:nameEnd]) {
		depth--
	}
	if depth < 0 || depth < len(w.open)-1 || string(bytes.TrimLeft(tag[nameEnd:], " \t\r\n")) != ">" {
		failure = s.explain(end, "<")
	}
	if depth >= 0 {
		w.popTo(depth)
		s.noteEnd(tag[2:nameEnd], false)
	}
	in.skip(end)
	return failure
}

// passRest reports a document that ends, or reaches the limit, inside a token or element.
func (s *elements) passRest() *Error {
	s.err = io.EOF
	if s.in.full() {
		cause := fmt.Sprintf("a tag, comment or CDATA section is larger than the limit of %s; %s", fault.Size(s.in.limit), fault.RaiseLimit(s.in.limit))
		return s.begin(nil).fail(0, cause, convert.ErrTooLarge).outside()
	}
	return s.explain(len(s.in.text()), "")
}

// explain reports the fault in the next n bytes. It checks them again inside
// their real ancestors, which give the cause its names and keep secrets hidden.
// It returns nil for what follows from a fault that has been reported.
func (s *elements) explain(n int, after string) *Error {
	w := &s.walker
	if w.top().failed {
		return nil
	}
	m := s.begin(s.in.text()[:n])
	m.secret = w.top().secret && len(s.secrets) > 0 // the scanner knows only the built-in ones
	var document []byte
	if len(w.open) == 0 {
		s.err = io.EOF // without a sound prolog and root, nothing after them can be trusted
		document = []byte(w.prolog())
	}
	for _, a := range w.open {
		document = append(append(append(document, '<'), a.name.of(w.names)...), '>')
	}
	f := s.findDamage(m.Data)
	if f == nil {
		if f = s.checkXML(append(append(document, m.Data...), after...)); f == nil {
			return m.fail(0, "the document is malformed here", nil).outside()
		}
		f.Offset -= len(document)
	}
	return m.fail(f.Offset, f.Message, nil).outside()
}
