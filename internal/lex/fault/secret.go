package fault

import "bytes"

// Hidden stands in a message for a name or character that may be part of a secret.
const Hidden = "(not shown)"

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
