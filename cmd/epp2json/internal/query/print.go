package query

import (
	"bytes"
	"encoding/json"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
)

// finish emits a message, whose XML is in q.xml if that is asked for.
func (q *Query) finish(message string, redacted bool, emit func([]byte)) {
	if q.ToXML && q.gets == nil {
		emit(q.xml)
		return
	}
	if q.Convert.Redact && !redacted {
		message = jsonedit.Redact(message, q.Convert.Secrets)
	}
	q.print(message, emit)
}

// print emits a JSON value, or what each of Gets finds in it.
func (q *Query) print(value string, emit func([]byte)) {
	if q.gets == nil {
		emit(q.format(gjson.Parse(value), q.Raw))
	}
	for _, path := range q.gets {
		if found := path.Get(value); found.Exists() {
			emit(q.format(found, true))
		}
	}
}

func (q *Query) format(value gjson.Result, raw bool) []byte {
	if raw && value.Type == gjson.String {
		return []byte(value.Str)
	}
	q.indented.Reset()
	var err error
	if text := bytes.TrimSpace([]byte(value.Raw)); q.Convert.Pretty {
		err = json.Indent(&q.indented, text, "", "  ")
	} else {
		err = json.Compact(&q.indented, text)
	}
	switch {
	case err != nil: // one of gjson's modifiers made something other than JSON
		return []byte(value.Raw)
	case q.Paint != nil:
		return q.Paint(q.indented.Bytes())
	}
	return q.indented.Bytes()
}
