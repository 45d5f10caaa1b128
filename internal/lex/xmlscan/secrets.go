package xmlscan

import (
	"github.com/epp2json/epp2json/internal/lex/pool"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

var scanners pool.Of[Scanner]

// FindSecrets adds the secrets of a document to found, as far as it is well-formed.
func FindSecrets(found *secret.Echoes, src []byte, names secret.Names) {
	s := scanners.Get()
	defer scanners.Put(s, len(src))
	s.Reset(src)
	depth := 0 // of the outermost open secret
	for kind := s.Next(); kind == Start || kind == End; kind = s.Next() {
		if depth > 0 {
			found.Add(s.Text)
		}
		if kind == End {
			if s.Depth() < depth {
				depth = 0
			}
			continue
		}
		if depth == 0 && names.Has(s.Parent(), s.Name) {
			depth = s.Depth()
		}
		for i := range s.Attrs {
			if names.Has(nil, s.Attrs[i].Name) {
				found.Add(s.Attrs[i].Value)
			}
		}
	}
}

// Parent returns the name of the parent of the element that has just started, or nil.
func (s *Scanner) Parent() []byte {
	if len(s.open) < 2 {
		return nil
	}
	return s.openName(len(s.open) - 2)
}

// InSecret reports whether an open element is a secret.
func (s *Scanner) InSecret() bool { return s.openSecret() != nil }

// openSecret returns the name of the outermost open secret, or nil.
func (s *Scanner) openSecret() []byte {
	var parent []byte
	for depth := range s.open {
		name := s.openName(depth)
		if secret.Names(nil).Has(parent, name) {
			return name
		}
		parent = name
	}
	return nil
}
