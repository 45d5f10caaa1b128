package eppmsg

import (
	"strings"

	"github.com/epp2json/epp2json/internal/lex/secret"
)

// AddSecrets notes the text of each secret in and below e.
func (e *Element) AddSecrets(to *secret.Echoes) {
	for _, text := range e.Secrets() {
		AddSecret(to, text)
	}
}

// AddSecret notes a secret, also as XML writers escape it, since a registry may quote the XML that it got.
func AddSecret(to *secret.Echoes, text string) {
	to.Add([]byte(text))
	if !strings.ContainsAny(text, `&<>"'`) {
		return
	}
	for _, style := range [...][3]string{
		{">", `"`, "'"}, {"&gt;", `"`, "'"}, {"&gt;", "&quot;", "'"}, {"&gt;", "&quot;", "&apos;"}, {"&gt;", "&#34;", "&#39;"},
	} {
		to.Add([]byte(strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", style[0], `"`, style[1], "'", style[2]).Replace(text)))
	}
}

// Secrets returns the text of each secret in and below e, which may be empty.
func (e *Element) Secrets() []string { return e.appendSecrets(nil, nil, false) }

func (e *Element) appendSecrets(texts []string, parent []byte, inside bool) []string {
	var rule secret.Names
	name := []byte(strings.TrimPrefix(e.Prefix+":"+e.Local, ":"))
	if inside = inside || rule.Has(parent, name); inside {
		texts = append(texts, e.Text, e.Token()) // the second as it is read again from a reply
	}
	for _, a := range e.Attrs {
		if rule.Has(name, []byte("@"+a.Name)) {
			texts = append(texts, a.Value)
		}
	}
	for _, child := range e.Children {
		texts = child.appendSecrets(texts, name, inside)
	}
	return texts
}
