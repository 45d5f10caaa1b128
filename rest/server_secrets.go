package rest

import (
	"bytes"
	"encoding/json"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

// secrets returns those of the request: the login's password and all that the
// last command held. A registry may repeat any of them in its own words.
func (x *exchange) secrets() *secret.Echoes {
	echoes := new(secret.Echoes)
	echoes.Add([]byte(x.creds.Password))
	if command, fault := x.message.Reparse(x.sent); fault == nil {
		command.Root.AddSecrets(echoes)
	}
	if x.message != nil {
		x.message.Root.AddSecrets(echoes)
	}
	return echoes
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
