package rest

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

// secrets returns what a reply must not repeat from the registry's words: the
// login's password, and the secrets of the last command.
func (x *exchange) secrets() *secret.Echoes {
	echoes := new(secret.Echoes)
	command, _ := x.message.Reparse(x.sent)
	for _, m := range [...]*eppmsg.Message{command, x.message} {
		if m != nil {
			m.Root.AddSecrets(echoes)
		}
	}
	// The holder of a token does not know the password. Replacing the echo of a guess would confirm that.
	if _, given, _ := x.r.BasicAuth(); given == x.creds.Password || !mentions(command, x.creds.Password) {
		eppmsg.AddSecret(echoes, x.creds.Password)
	}
	return echoes
}

// mentions reports whether a registry could find text in a command, which may be nil.
func mentions(command *eppmsg.Message, text string) bool {
	if command == nil {
		return false
	}
	var wanted secret.Echoes
	eppmsg.AddSecret(&wanted, strings.ToLower(text)) // registries change the case of names
	has := func(s string) bool {
		s = strings.ToLower(s)
		return wanted.Replace(s) != s
	}
	var holds func(*eppmsg.Element) bool
	holds = func(e *eppmsg.Element) bool {
		return has(e.Text) || has(e.Token()) || has(e.Space) || slices.ContainsFunc(e.Children, holds) ||
			slices.ContainsFunc(e.Attrs, func(a eppmsg.Attr) bool { return has(a.Value) })
	}
	return has(command.Source()) || holds(command.Root)
}

// redacted returns the content of a response's epp element as JSON without secrets, or nil.
func (x *exchange) redacted(response *eppmsg.Message) json.RawMessage {
	var root map[string]json.RawMessage
	whole, err := x.form().redactedJSON(response.XML)
	if err != nil || json.Unmarshal(hideEchoes(whole, x.secrets()), &root) != nil {
		return nil
	}
	return root["epp"]
}

// hideEchoes replaces secrets in the values of valid JSON, and keeps its keys and their order.
func hideEchoes(document []byte, secrets *secret.Echoes) (out []byte) {
	decoder, copied := json.NewDecoder(bytes.NewReader(document)), 0
	for {
		before := int(decoder.InputOffset())
		token, err := decoder.Token()
		if err != nil {
			return append(out, document[copied:]...)
		}
		end := int(decoder.InputOffset())
		if text, ok := token.(string); ok && document[end] != ':' {
			if hidden := secrets.Replace(text); hidden != text {
				start := before + bytes.IndexByte(document[before:], '"')
				out, copied = append(append(out, document[copied:start]...), marshal(hidden)...), end
			}
		}
	}
}
