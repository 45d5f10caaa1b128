package stream

import (
	"bytes"
	"errors"
	"slices"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A seam is a place in the input where a splitter has done with all that lies before, so that another can go on from
// there. This file says for each splitter where one is likely, and proves afterwards that it was one.

// errSeam is a splitter's answer when it has come to the place that cutter.seam marks, and that is a seam.
var errSeam = errors.New("at a seam")

// A divisible splitter can leave the text between two seams to a fork of itself.
type divisible interface {
	splitter
	// nextSeam returns the index of the first likely seam of text, or 0.
	nextSeam(text []byte) int
	// fork returns a splitter of c in the state that this one is likely to have at such a seam.
	fork(c *cutter) divisible
	// agrees reports whether a fork that went from start to end has found what this one would find next.
	agrees(start, end divisible) bool
	// follow takes on the state of a fork that agrees, and has come to its seam.
	follow(end divisible)
}

// atSeam is the part of the proof that all splitters share.
func (c *cutter) atSeam() bool {
	return c.seam && len(c.in.raw.unread()) == 0 && !c.in.decoding() && c.started > 0
}

// afterEndTag returns the index after the first end tag of that name, or 0.
func afterEndTag(text, name []byte) int {
	tag := slices.Concat([]byte("</"), name, []byte(">"))
	if i := bytes.Index(text, tag); i >= 0 {
		return i + len(tag)
	}
	return 0
}

func (d *documents) atSeam() bool {
	return d.cutter.atSeam() && d.recover == nil && d.form.Width == 1 && !d.marked
}

func (d *documents) nextSeam(text []byte) int {
	if len(d.root) > 0 {
		return afterEndTag(text, d.root)
	}
	for i := 0; ; { // within an object, only a string can hold "} {"
		n := bytes.IndexByte(text[i:], '}')
		if n < 0 {
			return 0
		}
		if i += n + 1; bytes.HasPrefix(bytes.TrimLeft(text[i:], " \t\r\n"), []byte("{")) {
			return i
		}
	}
}

func (d *documents) fork(c *cutter) divisible {
	fork := newDocuments(c)
	fork.follow(d)
	return fork
}

// The root's name need not agree: it matters only after a fault in splitting, at which a fork gives up.
func (d *documents) agrees(start, _ divisible) bool { return d.legacy == start.(*documents).legacy }

func (d *documents) follow(end divisible) {
	e := end.(*documents)
	d.root, d.legacy = append(d.root[:0], e.root...), e.legacy
}

func (f *frames) nextSeam(text []byte) int {
	for i := 1; i+headerSize < len(text); i++ {
		n := bytes.IndexByte(text[i:len(text)-headerSize], 0)
		if n < 0 {
			break
		}
		if i += n; text[i-1] != 0 && opensMessage(text[i+headerSize]) {
			return i
		}
	}
	return 0
}

func (f *frames) fork(c *cutter) divisible   { return &frames{cutter: c} }
func (f *frames) agrees(_, _ divisible) bool { return true }
func (f *frames) follow(divisible)           {}

// nextSeam looks for the end of a line with the likes of "/epp>", "/epp&gt;" or "/epp\u003e".
func (l *logged) nextSeam(text []byte) int {
	for i := 0; ; {
		n := bytes.Index(text[i:], []byte("epp"))
		if n < 0 {
			return 0
		}
		before, after := text[:i+n], text[i+n+len("epp"):]
		if i += n + len("epp"); !endsInEndTag(before) || len(after) == 0 || bytes.IndexByte([]byte(`>&\%`), after[0]) < 0 {
			continue
		}
		if n := bytes.IndexByte(after, '\n'); n >= 0 {
			return i + n + 1
		}
		return 0
	}
}

// endsInEndTag reports whether text ends in the slash of an end tag, and perhaps a prefix.
func endsInEndTag(text []byte) bool {
	const longestPrefix = 16
	text = text[max(0, len(text)-longestPrefix):]
	slash := bytes.LastIndexByte(text, '/')
	prefix, hasPrefix := bytes.CutSuffix(text[slash+1:], []byte(":"))
	return bytes.HasSuffix(text, []byte("%2F")) || slash >= 0 && (len(prefix) == 0 || hasPrefix && xmlscan.IsName(prefix))
}

func (l *logged) fork(c *cutter) divisible {
	fork := startLog(c)
	fork.marked = l.marked
	return fork
}

func (l *logged) agrees(_, end divisible) bool { return l.finder.Agrees(end.(*logged).finder) }

func (l *logged) follow(end divisible) { l.finder.Follow(end.(*logged).finder) }

func (s *elements) atSeam() bool {
	w := &s.walker
	return s.documents.atSeam() && !w.retreat && w.inDocument == (len(w.open) > 0)
}

// noteEnd notes an element that has ended, if the ends of its like are the seams to look for: those of the elements
// taken and their siblings, or in a stream of documents those of the roots.
func (s *elements) noteEnd(name []byte, taken bool) {
	if depth := len(s.walker.open); depth <= s.seamDepth || taken && s.started == 1 {
		s.seamName, s.seamDepth = append(s.seamName[:0], name...), depth
	}
}

func (s *elements) nextSeam(text []byte) int { return afterEndTag(text, s.seamName) }

func (s *elements) fork(c *cutter) divisible {
	fork := newElements(c)
	fork.follow(s)
	fork.walker.popTo(min(s.seamDepth, len(s.walker.open)))
	return fork
}

func (s *elements) agrees(start, _ divisible) bool {
	a, b := &s.walker, &start.(*elements).walker
	return s.documents.agrees(start.(*elements).documents, nil) &&
		slices.Equal(a.open, b.open) && bytes.Equal(a.names, b.names) && xmlns.Equal(&a.scope, &b.scope)
}

func (s *elements) follow(end divisible) {
	s.documents.follow(end.(*elements).documents)
	w, e := &s.walker, &end.(*elements).walker
	w.inDocument, w.open, w.names, w.scope = e.inDocument, slices.Clone(e.open), slices.Clone(e.names), e.scope.Clone()
}

func (s *elementsOf) nextSeam(text []byte) int { return s.messages.nextSeam(text) }

func (s *elementsOf) fork(c *cutter) divisible { return newElementsOf(s.messages.fork(c), c.settings) }

func (s *elementsOf) agrees(start, end divisible) bool {
	return s.messages.agrees(start.(*elementsOf).messages, end.(*elementsOf).messages)
}

func (s *elementsOf) follow(end divisible) { s.messages.follow(end.(*elementsOf).messages) }
