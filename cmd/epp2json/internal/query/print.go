package query

import (
	"bytes"
	"encoding/json"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
)

// finish redacts and emits a message. If XML is asked for, that of the edited JSON is in q.xml.
func (q *Query) finish(original []byte, edited string, emit func([]byte)) (err error) {
	writesXML := q.ToXML && q.gets == nil
	// The converter has redacted the XML, but has not seen the secrets that an edit removed.
	redacts := q.Convert.Redact && (!writesXML || len(q.Edits) > 0)
	if redacts {
		edited = jsonedit.Redact(edited, original, q.Convert.Secrets)
	}
	if !writesXML {
		q.print(edited, emit)
		return nil
	}
	if redacts {
		if q.xml, err = q.unchecked.AppendXML(q.xml[:0], []byte(edited)); err != nil {
			return atStart(err, afterEdits)
		}
	}
	emit(q.xml)
	return nil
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
