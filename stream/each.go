package stream

import (
	"bytes"
	"io"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/stream/internal/logs"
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

// elements splits documents into the elements that Options.Each names, and checks all on the way.
type elements struct {
	*documents
	walker walker
}

func newElements(c *cutter) *elements { return &elements{documents: newDocuments(c)} }

func (s *elements) next() (*Message, error) {
	in, w := &s.in, &s.walker
	for s.err == nil {
		in.limit = s.markupLimit()
		if !w.inDocument {
			if err := s.enterDocument(); err != nil {
				return nil, err
			}
		}
		var failure *Error
		switch head := in.peek(2); {
		case len(head) > 0 && head[0] != '<':
			failure = s.passText()
		case len(head) < 2:
			failure = s.passRest()
		case head[1] == '!' || head[1] == '?':
			failure = s.passSpecial()
		case head[1] == '/':
			failure = s.passEndTag()
		default:
			nameEnd := in.nameEnd(1, in.limit)
			if string(in.text()[1:nameEnd]) == s.each && !w.retreat {
				return s.takeElement()
			}
			failure = s.passStartTag(nameEnd)
		}
		if w.begun = true; failure != nil {
			return nil, failure
		}
	}
	return nil, s.err
}

func (s *elements) enterDocument() error {
	if err := s.seekDocument(); err != nil {
		return err
	}
	in := &s.in
	if in.has(0, "{") {
		return s.stop(s.begin(nil).fail(0, "the input is JSON, and --each takes XML apart", nil).outside())
	}
	if declared := s.declaredEncoding(); declared != nil {
		in.startDecoding(declared.NewDecoder())
	} else if s.encoding == nil && !s.marked && !in.decoding() && in.isDeclaration(0) {
		end := max(in.specialEnd(0), 0)
		if _, f := charset.Declared(in.text()[:end]); f != nil {
			return s.stop(s.begin(in.text()[:end]).fail(f.Offset, f.Message, nil).outside())
		}
	}
	s.root = append(s.root[:0], s.each...) // anything but empty, which stands for JSON
	s.marked, s.walker.inDocument, s.walker.begun = false, true, false
	return nil
}

func (s *elements) takeElement() (*Message, error) {
	in, w := &s.in, &s.walker
	// An element without an end is taken to end where the next one starts.
	for len(w.open) > 1 && w.top().failed && !w.top().secret {
		w.popTo(len(w.open) - 1)
	}
	in.limit = s.maxSize
	e, declarations := s.elementExtent()
	text := in.text()[:e.end]
	m := s.begin(text)
	m.secret = w.top().secret
	f := s.findDamage(text)
	if !e.closed {
		w.retreat = true
		failure := s.refuse(m, e, f)
		if !s.mayRescan(e.end) {
			s.stop(failure)
		}
		return nil, failure
	}
	in.skip(e.end)
	w.inDocument = len(w.open) > 0
	if f != nil {
		return nil, s.refuse(m, e, f)
	}
	if len(declarations) > 0 {
		s.edited = append(append(append(s.edited[:0], text[:e.name.to]...), declarations...), text[e.name.to:]...)
		m.Data = s.edited
		m.shifts = append(m.shifts, logs.Shift{Data: e.name.to + len(declarations), Source: e.name.to})
	}
	if m.secret && s.redact {
		m.Data = excerpt.Redact(m.Data)
	}
	return m, nil
}

// elementExtent returns the extent of the element that starts the text, and the
// declarations that it needs, unless the shortcut has put them in its result.
func (s *elements) elementExtent() (extent, []byte) {
	in, w := &s.in, &s.walker
	if w.scope.Mark() == 0 {
		return s.rootExtent(), nil
	}
	if n := s.shortcut.take(in, &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(s.each)}}, nil
	}
	// The scan for prefixes also finds the end of an element that has been read whole.
	text := in.text()
	if declarations, n := w.cutter.Declarations(text[:min(len(text), maxRead)], &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, 1 + len(s.each)}}, declarations
	}
	e := in.element(0)
	if !e.closed {
		return e, nil
	}
	declarations, _ := w.cutter.Declarations(in.text()[:e.end], &w.scope)
	return e, declarations
}

// elementsOf splits each message of another splitter into elements.
type elementsOf struct {
	messages splitter
	inner    *elements
	text     bytes.Reader // what inner reads
}

func newElementsOf(messages splitter, s settings) *elementsOf {
	s.encoding, s.isLog = charset.Decoded, false
	return &elementsOf{messages: messages, inner: newElements(&cutter{settings: s, err: io.EOF})}
}

func (s *elementsOf) next() (*Message, error) {
	for inner := s.inner; ; {
		if m, err := inner.cut(inner); err != io.EOF {
			return m, err
		}
		outer, err := s.messages.next()
		if err != nil {
			return nil, err
		}
		s.text.Reset(outer.Data)
		inner.in.reset(&s.text)
		inner.walker.popTo(0)
		inner.walker.retreat = false
		inner.outer, inner.form, inner.err, inner.started, inner.rescanned = outer, narrow, nil, 0, 0
	}
}
