package stream

import (
	"bytes"
	"io"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// A walker is the place that the search for elements has reached in a document.
type walker struct {
	inDocument bool
	begun      bool // something of the document has been passed
	retreat    bool // the element at the start of the text failed, so go into it
	open       []ancestor
	names      []byte // of the open elements, one after another
	scope      xmlns.Scope[string]
	cutter     excerpt.Cutter
}

// An ancestor is an open element that is passed through, not taken.
type ancestor struct {
	name   span // in walker.names
	mark   int  // of walker.scope
	secret bool // it is a secret, or inside one
	failed bool // it has been reported, or is inside one that has
}

func (w *walker) top() ancestor {
	if len(w.open) == 0 {
		return ancestor{}
	}
	return w.open[len(w.open)-1]
}

func (w *walker) push(name []byte, failed bool) {
	parent := w.top()
	from := len(w.names)
	w.names = append(w.names, name...)
	w.open = append(w.open, ancestor{
		name: span{from, len(w.names)}, mark: w.scope.Mark(),
		secret: parent.secret || fault.IsSecret(name), failed: parent.failed || failed,
	})
}

// popTo closes elements until depth are open. Closing the root ends the document.
func (w *walker) popTo(depth int) {
	if depth < len(w.open) {
		w.scope.Unwind(w.open[depth].mark)
		w.names, w.open = w.names[:w.open[depth].name.from], w.open[:depth]
	}
	w.inDocument = depth > 0
}

// nextElement finds the next element named r.each, and checks all on the way.
func (r *Reader) nextElement() (*Message, error) {
	in, w := &r.in, &r.walker
	for r.err == nil {
		in.limit = r.markupLimit()
		if !w.inDocument {
			if err := r.enterDocument(); err != nil {
				return nil, err
			}
		}
		var failure *Error
		switch head := in.peek(2); {
		case len(head) > 0 && head[0] != '<':
			failure = r.passText()
		case len(head) < 2:
			failure = r.passRest()
		case head[1] == '!' || head[1] == '?':
			failure = r.passSpecial()
		case head[1] == '/':
			failure = r.passEndTag()
		default:
			nameEnd := in.nameEnd(1, in.limit)
			if string(in.text()[1:nameEnd]) == r.each && !w.retreat {
				return r.takeElement()
			}
			failure = r.passStartTag(nameEnd)
		}
		if w.begun = true; failure != nil {
			return nil, failure
		}
	}
	return nil, r.err
}

func (r *Reader) enterDocument() error {
	if err := r.seekDocument(); err != nil {
		return err
	}
	in := &r.in
	if in.has(0, "{") {
		return r.stop(r.begin(nil).fail(0, "the input is JSON, and --each takes XML apart", nil).outside())
	}
	if declared := r.declaredEncoding(); declared != nil {
		in.startDecoding(declared.NewDecoder())
	} else if r.encoding == nil && !r.marked && !in.decoding() && in.isDeclaration(0) {
		end := max(in.specialEnd(0), 0)
		if _, f := charset.Declared(in.text()[:end]); f != nil {
			return r.stop(r.begin(in.text()[:end]).fail(f.Offset, f.Message, nil).outside())
		}
	}
	r.root = append(r.root[:0], r.each...) // anything but empty, which stands for JSON
	r.marked, r.walker.inDocument, r.walker.begun = false, true, false
	return nil
}

func (r *Reader) takeElement() (*Message, error) {
	in, w := &r.in, &r.walker
	// An element without an end is taken to end where the next one starts.
	for len(w.open) > 1 && w.top().failed && !w.top().secret {
		w.popTo(len(w.open) - 1)
	}
	in.limit = r.maxSize
	e, declarations := r.elementExtent()
	text := in.text()[:e.end]
	m := r.begin(text)
	m.secret = w.top().secret
	f := r.findDamage(text)
	if !e.closed {
		w.retreat = true
		failure := r.refuse(m, e, f)
		if !r.mayRescan(e.end) {
			r.stop(failure)
		}
		return nil, failure
	}
	in.skip(e.end)
	w.inDocument = len(w.open) > 0
	if f != nil {
		return nil, r.refuse(m, e, f)
	}
	if len(declarations) > 0 {
		r.edited = append(append(append(r.edited[:0], text[:e.name.to]...), declarations...), text[e.name.to:]...)
		m.Data = r.edited
		m.shifts = append(m.shifts, shift{e.name.to + len(declarations), e.name.to})
	}
	if m.secret && r.redact {
		m.Data = excerpt.Redact(m.Data)
	}
	return m, nil
}

// elementExtent returns the extent of the element that starts the text, and the
// declarations that it needs, unless the shortcut has put them in its result.
func (r *Reader) elementExtent() (extent, []byte) {
	in, w := &r.in, &r.walker
	if w.scope.Mark() == 0 {
		return r.rootExtent(), nil
	}
	if n := r.shortcut.take(in, &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(r.each)}}, nil
	}
	// The scan for prefixes also finds the end of an element that has been read whole.
	text := in.text()
	if declarations, n := w.cutter.Declarations(text[:min(len(text), maxRead)], &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(r.each)}}, declarations
	}
	e := in.element(0)
	if !e.closed {
		return e, nil
	}
	declarations, _ := w.cutter.Declarations(in.text()[:e.end], &w.scope)
	return e, declarations
}

// elementsOf looks for elements in each of the messages that split finds.
func (r *Reader) elementsOf(split func() (*Message, error)) func() (*Message, error) {
	var text bytes.Reader
	inner := &Reader{settings: r.settings, err: io.EOF}
	inner.encoding, inner.isLog, inner.split = charset.Decoded, false, inner.nextElement
	return func() (*Message, error) {
		for {
			if m, err := inner.next(); err != io.EOF {
				return m, err
			}
			outer, err := split()
			if err != nil {
				return nil, err
			}
			text.Reset(outer.Data)
			inner.in.reset(&text)
			inner.walker.popTo(0)
			inner.walker.retreat = false
			inner.outer, inner.form, inner.err, inner.documents, inner.rescanned = outer, narrow, nil, 0, 0
		}
	}
}
