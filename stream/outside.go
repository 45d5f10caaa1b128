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
func (r *Reader) passText() *Error {
	in := &r.in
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
			return r.passContent(len(text))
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
func (r *Reader) passSpecial() *Error {
	in, w := &r.in, &r.walker
	end := in.specialEnd(0)
	if end < 0 {
		return r.passRest()
	}
	if len(w.open) > 0 && in.isDeclaration(0) {
		failure := r.explain(end, "")
		w.popTo(0) // another document starts here
		return failure
	}
	return r.passContent(end)
}

// passContent checks and passes over n bytes that are not a tag.
func (r *Reader) passContent(n int) (failure *Error) {
	before, after := "<a>", "</a>"
	if len(r.walker.open) == 0 {
		before, after = r.walker.prolog(), "<a/>"
	}
	r.edited = append(append(append(r.edited[:0], before...), r.in.text()[:n]...), after...)
	if r.checkXML(r.edited) != nil {
		failure = r.explain(n, "<a/>")
	}
	r.in.skip(n)
	return failure
}

// prolog stands for what has been passed before the root.
func (w *walker) prolog() string {
	if w.begun {
		return "<!---->"
	}
	return ""
}

func (r *Reader) passStartTag(nameEnd int) (failure *Error) {
	in, w := &r.in, &r.walker
	end, empty := in.tagEnd(nameEnd)
	if end < 0 {
		return r.passRest()
	}
	tag := in.text()[:end]
	if len(w.open) == xmlscan.MaxDepth {
		w.open[len(w.open)-1].failed = false // the end of the walk must not go unreported
		return r.stop(r.explain(end, "<"))
	}
	r.scanner.Reset(tag)
	sound := r.scanner.Next() == xmlscan.Start
	if !sound && !w.retreat {
		failure = r.explain(end, "<")
	}
	if depth := len(w.open); empty {
		w.popTo(depth)
	} else if nameEnd > 1 {
		w.push(tag[1:nameEnd], w.retreat)
		if sound {
			excerpt.Bind(&w.scope, r.scanner.Attrs)
		}
	}
	w.retreat = false
	in.skip(end)
	return failure
}

func (r *Reader) passEndTag() (failure *Error) {
	in, w := &r.in, &r.walker
	nameEnd := in.nameEnd(2, in.limit)
	end, _ := in.tagEnd(nameEnd)
	if end < 0 {
		return r.passRest()
	}
	tag := in.text()[:end]
	depth := len(w.open) - 1
	for depth >= 0 && !bytes.Equal(w.open[depth].name.of(w.names), tag[2:nameEnd]) {
		depth--
	}
	if depth < 0 || depth < len(w.open)-1 || string(bytes.TrimLeft(tag[nameEnd:], " \t\r\n")) != ">" {
		failure = r.explain(end, "<")
	}
	if depth >= 0 {
		w.popTo(depth)
	}
	in.skip(end)
	return failure
}

// passRest reports a document that ends, or reaches the limit, inside a token or element.
func (r *Reader) passRest() *Error {
	r.err = io.EOF
	if r.in.full() {
		cause := fmt.Sprintf("a tag, comment or CDATA section is larger than the limit of %s; raise it with --max-size (MaxSize)", fault.Size(r.in.limit))
		return r.begin(nil).fail(0, cause, convert.ErrTooLarge).outside()
	}
	return r.explain(len(r.in.text()), "")
}

// explain reports the fault in the next n bytes. It checks them again inside
// their real ancestors, which give the cause its names and keep secrets hidden.
// It returns nil for what follows from a fault that has been reported.
func (r *Reader) explain(n int, after string) *Error {
	w := &r.walker
	if w.top().failed {
		return nil
	}
	m := r.begin(r.in.text()[:n])
	var document []byte
	if len(w.open) == 0 {
		r.err = io.EOF // without a sound prolog and root, nothing after them can be trusted
		document = []byte(w.prolog())
	}
	for _, a := range w.open {
		document = append(append(append(document, '<'), a.name.of(w.names)...), '>')
	}
	f := r.findDamage(m.Data)
	if f == nil {
		if f = r.checkXML(append(append(document, m.Data...), after...)); f == nil {
			return m.fail(0, "the document is malformed here", nil).outside()
		}
		f.Offset -= len(document)
	}
	return m.fail(f.Offset, f.Message, nil).outside()
}
