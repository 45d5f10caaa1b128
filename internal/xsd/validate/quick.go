package validate

import (
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/follow"
)

// quick reports whether package follow vouches for a document, which is the way of nearly all valid messages.
func (v *validator) quick(src []byte, o Options) bool {
	v.scan.Reset(src)
	v.cursor.Reset(follow.Options{Grammar: o.Grammar, Validate: true, Lax: o.Lax})
	var document follow.Element
	return v.quickChildren(&document) == xmlscan.Done
}

// quickChildren returns the token after the children of an element, or Failed.
func (v *validator) quickChildren(parent *follow.Element) xmlscan.Kind {
	s, c := &v.scan, &v.cursor
	var e follow.Element
	for c.Valid {
		if kind := s.Next(); kind != xmlscan.Start {
			return kind
		}
		if c.Start(&e, parent, s); v.quickChildren(&e) != xmlscan.End {
			break
		}
		c.End(&e, s)
	}
	return xmlscan.Failed
}
