package tojson

import (
	"slices"

	"github.com/epp2json/epp2json/internal/xmlscan"
)

// A Leading converts the document that a longer text starts with, which spares a stream the search for its end.
// The zero value is ready.
type Leading struct {
	scan   xmlscan.Scanner
	direct direct
	names  []Name
	member []byte
}

// Append appends what [Append] without options gives for src[:n], where n is the end of the root element.
// It declines with n = 0 whatever direct does, and so any document that is cut short or would give a warning.
func (l *Leading) Append(dst, src []byte) (out []byte, n int) {
	l.scan.Reset(src)
	l.direct.scan, l.direct.names = &l.scan, l.direct.names[:0]
	if l.scan.Next() != xmlscan.Start {
		return nil, 0
	}
	l.names = l.names[:0]
	l.direct.note(l.scan.Name, false)
	if out = l.direct.element(appendKey(append(dst, '{'), l.scan.Name)); out == nil {
		return nil, 0
	}
	return closeWith(out, '}'), l.scan.Offset()
}

// Root returns the name of the root after Append has succeeded. It points into src.
func (l *Leading) Root() []byte { return l.scan.Name }

// A Name is that of an element or attribute. It points into the source.
type Name struct {
	Text      []byte
	Attribute bool
}

// KeepNames says whether Append collects Names from now on.
func (l *Leading) KeepNames(keep bool) {
	if l.direct.log = nil; keep {
		l.direct.log = &l.names
	}
}

// Names returns the names in the last document, in order. Of a run of siblings with one name it has the first.
func (l *Leading) Names() []Name { return l.names }

func (d *direct) note(name []byte, attribute bool) {
	if d.log != nil {
		*d.log = append(*d.log, Name{name, attribute})
	}
}

// Declare gives the root a first attribute that binds prefix to uri, in the last result, which starts at out[start].
// It declines a root that is not an object.
func (l *Leading) Declare(out []byte, start int, prefix []byte, uri string) (_ []byte, ok bool) {
	at := start + len(`{"":`) + len(l.Root())
	if out[at] != '{' {
		return out, false
	}
	l.member = append(l.member[:0], `"@xmlns`...)
	if len(prefix) > 0 {
		l.member = append(append(l.member, ':'), prefix...)
	}
	l.member = append(appendString(append(l.member, '"', ':'), []byte(uri)), ',')
	return slices.Insert(out, at+1, l.member...), true
}
