package tojson

import (
	"cmp"

	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// noteSecrets marks an element that is a secret, and notes the secrets among its attributes.
func (t *tree) noteSecrets(s *xmlscan.Scanner, e *element) {
	if t.Secrets.Has(s.Parent(), s.Name) {
		e.flags |= inSecret
	}
	for i := range s.Attrs {
		if t.Secrets.Has(nil, s.Attrs[i].Name) {
			t.found.Add(s.Attrs[i].Value)
		}
	}
}

// redact replaces secret attributes, and each echo of a secret. The secrets in text went while the tree was read.
func (t *tree) redact() {
	echoes := cmp.Or(t.Echoes, &t.found)
	for i := range t.attrs {
		switch a := &t.attrs[i]; {
		case a.value.empty() || secret.IsMarkup(t.get(a.name)):
		case t.Secrets.Has(nil, t.get(a.name)):
			a.value = t.putString(secret.Redacted)
		default:
			t.hide(echoes, &a.value)
		}
	}
	for i := range t.elements {
		e := &t.elements[i]
		if t.hide(echoes, &e.before); t.hide(echoes, &e.last) {
			e.flags &^= asNumber
		}
	}
}

// hide replaces the echoes in a text, and reports whether it had any.
func (t *tree) hide(echoes *secret.Echoes, text *span) bool {
	if echoes.None() {
		return false
	}
	start := len(t.bytes)
	t.bytes = echoes.Append(t.bytes, t.get(*text))
	if string(t.bytes[start:]) == string(t.get(*text)) {
		t.bytes = t.bytes[:start]
		return false
	}
	*text = span{int32(start), int32(len(t.bytes))}
	return true
}
