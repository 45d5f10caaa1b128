package eppmsg

import (
	"strings"

	"github.com/epp2json/epp2json/internal/lex/secret"
)

// AddSecrets notes the text of each secret in and below e.
func (e *Element) AddSecrets(to *secret.Echoes) { e.addSecrets(to, nil, false) }

func (e *Element) addSecrets(to *secret.Echoes, parent []byte, inside bool) {
	var rule secret.Names
	name := []byte(strings.TrimPrefix(e.Prefix+":"+e.Local, ":"))
	if inside = inside || rule.Has(parent, name); inside {
		to.Add([]byte(e.Text))
		to.Add([]byte(e.Token())) // as it is read again from a reply
	}
	for _, a := range e.Attrs {
		if rule.Has(name, []byte("@"+a.Name)) {
			to.Add([]byte(a.Value))
		}
	}
	for _, child := range e.Children {
		child.addSecrets(to, name, inside)
	}
}
