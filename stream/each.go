package stream

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/excerpt"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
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

func (w *walker) push(name []byte, failed bool, secrets secret.Names) {
	parent := w.top()
	from := len(w.names)
	w.names = append(w.names, name...)
	w.open = append(w.open, ancestor{
		name: span{from, len(w.names)}, mark: w.scope.Mark(),
		secret: parent.secret || secrets.Has(parent.name.of(w.names), name), failed: parent.failed || failed,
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

	seamName  []byte // of the elements whose ends are likely seams
	seamDepth int
}

func newElements(c *cutter) *elements { return &elements{documents: newDocuments(c)} }

func (s *elements) next() (*Message, error) {
	in, w := &s.in, &s.walker
	for s.err == nil {
		if s.atSeam() {
			return nil, errSeam
		}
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
			if !w.retreat && s.isWanted(nameEnd) {
				return s.takeElement(nameEnd)
			}
			failure = s.passStartTag(nameEnd)
		}
		if w.begun = true; failure != nil {
			return nil, failure
		}
	}
	return nil, s.err
}

// isWanted reports whether the start tag that starts the text has a wanted name, as written or with the usual prefix
// of its namespace.
func (s *elements) isWanted(nameEnd int) bool {
	for _, wanted := range s.each {
		name := s.in.text()[1:nameEnd]
		if string(name) == wanted {
			return true
		}
		if prefix, local, ok := strings.Cut(wanted, ":"); ok && xmlns.HasLocal(name, local) && s.hasUsualPrefix(nameEnd, prefix) {
			return true
		}
	}
	return false
}

func (s *elements) hasUsualPrefix(nameEnd int, usual string) bool {
	end, _ := s.in.tagEnd(nameEnd)
	if s.scanner.Reset(s.in.text()[:max(end, 0)]); s.scanner.Next() != xmlscan.Start {
		return false
	}
	scope := &s.walker.scope
	defer scope.Unwind(scope.Mark())
	excerpt.Bind(scope, s.scanner.Attrs)
	prefix, _ := xmlns.Split(s.scanner.Name)
	uri, _ := scope.Lookup(prefix)
	if known := (*grammar.Grammar)(cmp.Or(s.schema, schema.EPP())).Namespace([]byte(uri)); known != nil && known.Prefix == usual {
		return true
	}
	return slices.ContainsFunc(pack.Namespaces[:], func(ns pack.Namespace) bool { return ns.URI == uri && ns.Prefix == usual })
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
	s.root = append(s.root[:0], s.each[0]...) // anything but empty, which stands for JSON
	s.marked, s.walker.inDocument, s.walker.begun = false, true, false
	return nil
}

func (s *elements) takeElement(nameEnd int) (*Message, error) {
	in, w := &s.in, &s.walker
	// An element without an end is taken to end where the next one starts.
	for len(w.open) > 1 && w.top().failed && !w.top().secret {
		w.popTo(len(w.open) - 1)
	}
	in.limit = s.maxSize
	e, declarations := s.elementExtent(nameEnd)
	text := in.text()[:e.end]
	m := s.begin(text)
	// The converter sees no parent, so it cannot tell a name that is a secret only there.
	name := text[1:min(nameEnd, len(text))]
	m.secret = w.top().secret || s.secrets.Has(w.top().name.of(w.names), name) && !s.secrets.Has(nil, name)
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
	s.noteEnd(name, true)
	w.inDocument = len(w.open) > 0
	if f != nil {
		return nil, s.refuse(m, e, f)
	}
	if len(declarations) > 0 {
		s.edited = append(append(append(s.edited[:0], text[:e.name.to]...), declarations...), text[e.name.to:]...)
		m.Data = s.edited
		m.added = span{e.name.to, e.name.to + len(declarations)}
	}
	if m.secret && s.redact {
		m.Data = excerpt.Redact(m.Data)
	}
	return m, nil
}

// elementExtent returns the extent of the element that starts the text, and the
// declarations that it needs, unless the shortcut has put them in its result.
func (s *elements) elementExtent(nameEnd int) (extent, []byte) {
	in, w := &s.in, &s.walker
	if w.scope.Mark() == 0 {
		return s.rootExtent(), nil
	}
	if n := s.shortcut.take(in, &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, nameEnd}}, nil
	}
	// The scan for prefixes also finds the end of an element that has been read whole.
	text := in.text()
	if declarations, n := w.cutter.Declarations(text[:min(len(text), maxRead)], &w.scope); n > 0 {
		return extent{end: n, closed: true, name: span{1, nameEnd}}, declarations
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
	messages divisible
	inner    *elements
	text     bytes.Reader   // what inner reads
	doubts   []logs.Warning // about that text, and still to be told
}

func newElementsOf(messages divisible, s settings) *elementsOf {
	s.encoding, s.isLog = charset.Decoded, false
	return &elementsOf{messages: messages, inner: newElements(&cutter{settings: s, err: io.EOF})}
}

func (s *elementsOf) next() (*Message, error) {
	for inner := s.inner; ; {
		if len(s.doubts) > 0 {
			w := s.doubts[0]
			if s.doubts = s.doubts[1:]; s.inner.strict {
				inner.err = io.EOF
			}
			return nil, inner.outer.warning(w.Offset, w.Cause).outside()
		}
		if m, err := inner.cut(inner); err != io.EOF {
			return m, err
		}
		outer, err := s.messages.next()
		if err != nil {
			return nil, err
		}
		s.doubts = outer.warnings
		s.text.Reset(outer.Data)
		inner.in.reset(&s.text)
		inner.walker.popTo(0)
		inner.walker.retreat = false
		inner.outer, inner.form, inner.err, inner.started, inner.rescanned = outer, narrow, nil, 0, 0
	}
}
