package fault

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/secret"
)

// Hidden stands in a message for a name or character that may be part of a secret.
const Hidden = "(not shown)"

// Redacted is [secret.Redacted].
const Redacted = secret.Redacted

// IsSecret is [secret.Names.Has] for an element of which only the name is known.
func IsSecret(name []byte) bool { return secret.Names(nil).Has(nil, name) }

// IsStructure reports whether a name found inside a secret is one that EPP puts there.
// Any other may be a piece of a password that was pasted in unescaped.
func IsStructure(name []byte) bool {
	switch string(localName(name)) {
	case "pw", "ext", "null", "@roid", "#text":
		return true
	}
	return false
}

func localName(name []byte) []byte { return name[bytes.LastIndexByte(name, ':')+1:] }
