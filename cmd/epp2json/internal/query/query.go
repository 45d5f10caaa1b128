// Package query converts a message with the steps that --xpath, --set,
// --delete and --get add, in that order. It stands apart from package stream
// so that users of the library do not depend on gjson, sjson and xmlquery.
package query

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/tidwall/gjson"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/schema"
)

// Options are those of the command line.
type Options struct {
	// Convert's Validate checks the XML side: the whole input, or the output of
	// ToXML. Encoding and MaxSize are left to the caller's reader.
	Convert convert.Options
	ToXML   bool
	XPath   string
	Edits   []jsonedit.Edit
	Get     string
}

// A Query is not safe for concurrent use.
type Query struct {
	Options
	converter *convert.Converter // nil with XPath
	selector  *selector          // nil without XPath
	get       *jsonedit.Path     // nil without Get

	index    jsonscan.Index
	buf      []byte
	indented bytes.Buffer
}

// New checks the options and returns a Query.
func New(o Options) (*Query, error) {
	q := &Query{Options: o}
	if o.Get != "" {
		path, err := jsonedit.ParsePath(o.Get)
		if err != nil {
			return nil, fmt.Errorf("--get %s: %w", o.Get, err)
		}
		q.get = &path
	}
	c := o.Convert
	c.Encoding, c.MaxSize = "", jsonscan.MaxSize
	c.Pretty = c.Pretty && o.ToXML // JSON is indented last
	var err error
	if o.XPath != "" {
		if o.ToXML {
			return nil, errors.New("--xpath reads XML, so it does not go with --to-xml; --get reads JSON")
		}
		if q.selector, err = newSelector(o.XPath, c); err != nil {
			return nil, err
		}
		return q, nil
	}
	q.converter, err = convert.New(c)
	return q, err
}

// Apply calls emit with each result for a message in UTF-8. A result is valid
// during that call. The offsets in errors and warnings are within the message.
func (q *Query) Apply(message []byte, emit func([]byte)) error {
	switch {
	case q.ToXML:
		return q.toXML(message, emit)
	case q.selector == nil:
		return q.toJSON(message, emit)
	}
	matches, err := q.selector.find(message)
	if err != nil {
		return err
	}
	for _, m := range matches {
		if m.element == nil {
			q.finish(m.value, emit)
			continue
		}
		if q.buf, err = q.selector.appendJSON(q.buf[:0], message, m.element); err != nil {
			return err
		}
		if err := q.finishJSON(emit); err != nil {
			return err
		}
	}
	return nil
}

func (q *Query) toJSON(message []byte, emit func([]byte)) (err error) {
	if q.buf, err = q.converter.AppendJSON(q.buf[:0], message); err != nil {
		return err
	}
	return q.finishJSON(emit)
}

// finishJSON edits and emits the JSON in q.buf.
func (q *Query) finishJSON(emit func([]byte)) error {
	edited, err := q.edit(string(q.buf))
	if err != nil {
		return err
	}
	if q.Convert.Redact && len(q.Edits) > 0 {
		edited = jsonedit.Redact(edited)
	}
	q.finish(edited, emit)
	return nil
}

func (q *Query) toXML(message []byte, emit func([]byte)) error {
	// gjson and sjson check nothing, so an edit could hide a fault or go astray.
	if q.index.Scan(message) != nil || q.index.Nodes[0].Kind != jsonscan.Object {
		_, err := q.converter.AppendXML(nil, message)
		return err
	}
	edited, err := q.edit(string(message))
	if err != nil {
		return err
	}
	if q.buf, err = q.converter.AppendXML(q.buf[:0], []byte(edited)); err != nil {
		return q.traceBack(err, message)
	}
	switch {
	case q.get == nil:
		emit(q.buf)
	case q.Convert.Redact:
		q.finish(jsonedit.Redact(edited), emit)
	default:
		q.finish(edited, emit)
	}
	return nil
}

func (q *Query) edit(message string) (_ string, err error) {
	for _, e := range q.Edits {
		if message, err = e.Apply(message); err != nil {
			return "", err
		}
	}
	return message, nil
}

// traceBack gives the faults of an edited message their positions in the
// original. One that the edits caused has none there.
func (q *Query) traceBack(err error, original []byte) error {
	type identity struct{ path, message string }
	before := map[identity]*convert.Error{}
	_, originalErr := q.converter.AppendXML(nil, original)
	for _, f := range faults(originalErr) {
		before[identity{f.Path, f.Message}] = f
	}
	var traced schema.Errors
	for _, f := range faults(err) {
		if old, ok := before[identity{f.Path, f.Message}]; ok {
			f = old
		} else {
			f = &convert.Error{Line: 1, Column: 1, Path: f.Path, Code: f.Code, Err: f.Err, Message: "after --set and --delete: " + f.Message}
		}
		traced = append(traced, f)
	}
	if traced == nil {
		return err
	}
	return traced
}

func faults(err error) schema.Errors {
	if list, ok := errors.AsType[schema.Errors](err); ok {
		return list
	}
	if one, ok := errors.AsType[*convert.Error](err); ok {
		return schema.Errors{one}
	}
	return nil
}

// finish emits a JSON value, or what Get finds in it.
func (q *Query) finish(value string, emit func([]byte)) {
	if q.get != nil {
		found := q.get.Get(value)
		if !found.Exists() {
			return
		}
		if found.Type == gjson.String {
			emit([]byte(found.Str))
			return
		}
		value = found.Raw
	}
	q.indented.Reset()
	var err error
	if q.Convert.Pretty {
		err = json.Indent(&q.indented, bytes.TrimSpace([]byte(value)), "", "  ")
	} else {
		err = json.Compact(&q.indented, []byte(value))
	}
	if err != nil { // one of gjson's modifiers made something other than JSON
		emit([]byte(value))
		return
	}
	emit(q.indented.Bytes())
}
