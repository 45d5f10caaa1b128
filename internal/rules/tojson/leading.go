package tojson

import "github.com/epp2json/epp2json/internal/lex/xmlscan"

// A Leading converts the document that a longer text starts with, which spares a stream the search for its end.
// The zero value is ready.
type Leading struct {
	scan   xmlscan.Scanner
	direct direct

	// For AppendExcerpt.
	used         usedPrefixes
	declarations []declaration
	added        []byte
}

// Append appends what [Append] without options gives for src[:n], where n is the end of the root element.
// It declines with n = 0 whatever direct does, and so any document that is cut short or would give a warning.
func (l *Leading) Append(dst, src []byte) (out []byte, n int) {
	l.scan.Reset(src)
	l.direct.scan = &l.scan
	if out = l.direct.root(dst); out == nil {
		return nil, 0
	}
	return out, l.scan.Offset()
}

// Root returns the name of the root after Append has succeeded. It points into src.
func (l *Leading) Root() []byte { return l.scan.Name }
