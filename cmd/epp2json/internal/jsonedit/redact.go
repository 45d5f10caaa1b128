package jsonedit

import (
	"strings"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/secret"
)

// Redact replaces the text of secrets and their echoes, as the converter does on
// its way to or from XML, and the echoes of the secrets that the message had
// before it was edited. The result is compact.
func Redact(message string, unedited []byte, names secret.Names) string {
	r := redactor{names: names}
	jsonscan.FindSecrets(&r.echoes, unedited, names)
	jsonscan.FindSecrets(&r.echoes, []byte(message), names)
	r.value(gjson.Parse(message), "", false)
	return string(r.out)
}

type redactor struct {
	names  secret.Names
	echoes secret.Echoes
	out    []byte
}

// value writes that of the element or attribute with the given name.
func (r *redactor) value(v gjson.Result, name string, isSecret bool) {
	if v.Type != gjson.JSON {
		r.out = append(r.out, r.scalar(v, isSecret)...)
		return
	}
	r.out = append(r.out, v.Raw[0])
	first := len(r.out)
	v.ForEach(func(key, value gjson.Result) bool {
		if len(r.out) > first {
			r.out = append(r.out, ',')
		}
		if v.IsArray() {
			r.value(value, name, isSecret)
			return true
		}
		r.out = append(append(r.out, key.Raw...), ':')
		if attribute, ok := strings.CutPrefix(key.Str, "@"); key.Str == orderKey || ok && secret.IsMarkup([]byte(attribute)) {
			r.out = append(r.out, value.Get("@ugly").Raw...)
		} else {
			r.value(value, key.Str, isSecret && !ok || r.names.Has([]byte(name), []byte(key.Str)))
		}
		return true
	})
	r.out = append(r.out, v.Raw[0]+2) // the closing bracket
}

func (r *redactor) scalar(v gjson.Result, isSecret bool) string {
	text := v.Raw
	if v.Type == gjson.String {
		text = v.Str
	}
	shown := r.echoes.Replace(text)
	if isSecret {
		shown = secret.Redacted
	}
	if v.Type == gjson.Null || text == "" || shown == text {
		return v.Raw
	}
	return Quote(shown)
}
