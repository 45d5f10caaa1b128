package jsonedit

import (
	"strings"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// Redact replaces the text of secrets, as the converter does on its way to or
// from XML. The result is compact.
func Redact(message string) string {
	return string(appendRedacted(nil, gjson.Parse(message), false))
}

func appendRedacted(dst []byte, v gjson.Result, secret bool) []byte {
	if v.Type != gjson.JSON {
		if secret && v.Type != gjson.Null && v.Raw != `""` {
			return append(dst, `"`+fault.Redacted+`"`...)
		}
		return append(dst, v.Raw...)
	}
	object := v.IsObject()
	dst = append(dst, v.Raw[0])
	first := len(dst)
	v.ForEach(func(key, value gjson.Result) bool {
		if len(dst) > first {
			dst = append(dst, ',')
		}
		hide := secret
		if object {
			dst = append(append(dst, key.Raw...), ':')
			isText := !strings.HasPrefix(key.Str, "@") && key.Str != orderKey
			hide = isText && (secret || fault.IsSecret([]byte(key.Str)))
		}
		dst = appendRedacted(dst, value, hide)
		return true
	})
	if object {
		return append(dst, '}')
	}
	return append(dst, ']')
}
