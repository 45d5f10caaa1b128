package jsonedit

import (
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// A field is one path of a multipath. gjson would take the prefix in
// {domain:name} for the field's name, and cannot name one after @code or #text.
type field struct {
	name    string // as JSON
	path    Path
	literal string // JSON in place of a path
}

// fields reads what stands between the brackets of a multipath.
func (p parser) fields(list string) (fields []field, err error) {
	for list = strings.TrimSpace(list); list != ""; {
		var f field
		if name, err := strconv.QuotedPrefix(list); err == nil && gjson.Valid(name) && strings.HasPrefix(list[len(name):], ":") {
			f.name, list = name, strings.TrimSpace(list[len(name)+1:])
		}
		end, err := indexOutside(list, ",")
		if err != nil {
			return nil, err
		}
		text := strings.TrimSpace(list[:end])
		if literal, ok := strings.CutPrefix(text, "!"); ok && gjson.Valid(literal) {
			f.literal = literal
		} else if f.path, err = p.path(text, false); err != nil {
			return nil, err
		}
		if steps := f.path.steps; f.name == "" {
			f.name = `"_"`
			if n := len(steps); n > 0 && steps[n-1].kind <= indexStep {
				f.name = string(gjson.AppendJSONString(nil, steps[n-1].text))
			}
		}
		fields = append(fields, f)
		list = strings.TrimSpace(list[min(end+1, len(list)):])
	}
	return fields, nil
}

// gather returns the object or array of the fields that v has.
func (s step) gather(v gjson.Result) gjson.Result {
	var raws []string
	for _, f := range s.fields {
		raw := f.literal
		if raw == "" {
			raw = f.path.from(v).Raw
		}
		if raw != "" && s.kind == objectStep {
			raws = append(raws, f.name+":"+raw)
		} else if raw != "" {
			raws = append(raws, raw)
		}
	}
	if s.kind == objectStep {
		return gjson.Parse("{" + strings.Join(raws, ",") + "}")
	}
	return gjson.Parse(array(raws))
}
