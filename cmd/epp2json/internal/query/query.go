// Package query converts a message with the steps that --xpath, --set,
// --delete and --get add, in that order, and to the format that --to names. It
// stands apart from package stream so that users of the library do not depend
// on gjson and sjson.
package query

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/jsonscan"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// Options are those of the command line.
type Options struct {
	// Convert's Validate checks the XML side: the input, or what the edits make of it
	// on its way to XML. Encoding and MaxSize are left to the caller's reader.
	Convert convert.Options
	ToXML   bool
	Either  bool // a message may already be in the format of the output

	XPaths []string
	Edits  []jsonedit.Edit
	Gets   []string

	Raw   bool                // strings are emitted without quotes, as those of Gets always are
	Paint func([]byte) []byte // if set, colours JSON
}

// A Query is not safe for concurrent use, but is cheap to make.
type Query struct {
	Options
	selector *selector // nil without XPaths
	gets     []jsonedit.Path

	toJSON, toXML *convert.Converter
	detour        *convert.Converter // makes XML of JSON that is to be selected from or reshaped
	quiet         *convert.Converter // makes XML of JSON whose order is known to be right, or does not matter
	unchecked     *convert.Converter // makes XML of JSON that has been checked, and then redacted
	direct        *convert.Converter // set if a message in the other format needs nothing but converting

	displaced bool // what is being converted is not the message itself, so offsets in it mean nothing
	muted     bool
	index     jsonscan.Index
	json, xml []byte
	indented  bytes.Buffer
}

// New checks the options and returns a Query.
func New(o Options) (*Query, error) {
	q := &Query{Options: o}
	for _, text := range o.Gets {
		path, err := jsonedit.ParsePath(text)
		if err != nil {
			return nil, fmt.Errorf("--get %s: %w", text, err)
		}
		q.gets = append(q.gets, path)
	}
	if len(o.XPaths) > 0 && o.ToXML && !o.Either {
		return nil, errors.New("--xpath reads XML, so it does not go with --to-xml; use --get, or --to xml")
	}

	c := o.Convert
	c.Encoding, c.MaxSize, c.Pretty, c.Repair, c.Warn = "", jsonscan.MaxSize, false, false, q.warn
	toJSON, toXML, detour := c, c, c
	toXML.Pretty, detour.Redact = o.Convert.Pretty, false
	quiet := toXML
	quiet.Warn, quiet.Strict = nil, false
	if len(o.Gets) > 0 { // no XML is written, so its order is nothing to warn of
		toXML = quiet
	}
	unchecked := convert.Options{Schema: c.Schema, MaxSize: c.MaxSize, Pretty: toXML.Pretty}
	if o.ToXML {
		quiet.Validate = c.Validate && len(o.Edits) > 0 && len(o.XPaths) == 0
		toJSON.Lossless, toJSON.Validate = c.Lossless || len(o.Gets) == 0, c.Validate && !quiet.Validate
	}
	var err error
	if len(o.XPaths) > 0 {
		if q.selector, err = newSelector(o.XPaths, toJSON); err != nil {
			return nil, err
		}
	}
	toJSON.Redact = c.Redact && !o.ToXML && len(o.Edits) == 0 // or else last, after validation and edits
	converter := func(o convert.Options) (c *convert.Converter) {
		if err == nil {
			c, err = convert.New(o)
		}
		return c
	}
	q.toJSON, q.toXML, q.detour = converter(toJSON), converter(toXML), converter(detour)
	q.quiet, q.unchecked = converter(quiet), converter(unchecked)
	if len(o.XPaths)+len(o.Edits)+len(o.Gets) == 0 && (o.Paint == nil || o.ToXML) {
		c.Pretty, c.Repair = o.Convert.Pretty, o.Convert.Repair
		q.direct = converter(c)
	}
	return q, err
}

// Apply calls emit with each result for a message in UTF-8. A result is valid
// during that call. The offsets in errors and warnings are within the message.
func (q *Query) Apply(message []byte, emit func([]byte)) (err error) {
	isJSON, repair := q.ToXML, xmlscan.Repair
	if q.displaced = false; q.Either {
		isJSON = charset.IsJSON(message)
	}
	if q.direct != nil && isJSON == q.ToXML {
		return q.convert(message, emit)
	}
	if isJSON {
		repair = jsonscan.Repair
	}
	if q.Convert.Repair {
		if message, err = q.repaired(repair(message)); err != nil {
			return err
		}
	}
	c := &q.Convert
	reshapes := !q.ToXML && (c.Stable || c.Numbers || c.Lossless || c.KeepOrder)
	switch {
	case !isJSON:
		return q.fromXML(message, emit)
	case q.selector == nil && !reshapes:
		return q.fromJSON(message, emit)
	}
	xml, err := q.detour.AppendXML(nil, message)
	if err != nil {
		return err
	}
	q.displaced = true
	return atStart(q.fromXML(xml, emit), "")
}

func (q *Query) convert(message []byte, emit func([]byte)) (err error) {
	appendResult, result := q.direct.AppendJSON, &q.json
	if q.ToXML {
		appendResult, result = q.direct.AppendXML, &q.xml
	}
	if *result, err = appendResult((*result)[:0], message); err == nil {
		emit(*result)
	}
	return err
}

func (q *Query) fromXML(message []byte, emit func([]byte)) (err error) {
	if q.selector == nil {
		if q.json, err = q.toJSON.AppendJSON(q.json[:0], message); err != nil {
			return err
		}
		return q.finishConverted(emit)
	}
	matches, err := q.selector.find(message)
	if err != nil {
		return err
	}
	for _, m := range matches {
		if m.element == nil {
			q.print(m.value, emit)
			continue
		}
		if q.json, err = q.selector.appendJSON(q.json[:0], message, m.element); err != nil {
			return err
		}
		if err := q.finishConverted(emit); err != nil {
			return err
		}
	}
	return nil
}

// finishConverted edits and emits the JSON in q.json, which was made from XML.
func (q *Query) finishConverted(emit func([]byte)) error {
	edited, err := q.edit(string(q.json))
	if err != nil {
		return err
	}
	if q.ToXML {
		if q.xml, err = q.quiet.AppendXML(q.xml[:0], []byte(edited)); err != nil {
			if len(q.Edits) > 0 {
				return atStart(err, afterEdits)
			}
			return atStart(err, "on the way back from JSON: ")
		}
	} else if len(q.Edits) == 0 { // the converter has redacted it
		q.print(edited, emit)
		return nil
	}
	return q.finish(q.json, edited, emit)
}

// fromJSON always converts, if only to check the message.
func (q *Query) fromJSON(message []byte, emit func([]byte)) error {
	converter := q.quiet
	if q.ToXML {
		converter = q.toXML
	}
	// gjson and sjson check nothing, so an edit could hide a fault or go astray.
	if q.index.Scan(message) != nil || q.index.Nodes[0].Kind != jsonscan.Object {
		_, err := converter.AppendXML(nil, message)
		return err
	}
	edited, err := q.edit(string(message))
	if err != nil {
		return err
	}
	q.displaced = edited != string(message)
	if q.xml, err = converter.AppendXML(q.xml[:0], []byte(edited)); err != nil {
		return q.traceBack(err, converter, message)
	}
	return q.finish(message, edited, emit)
}

func (q *Query) edit(message string) (_ string, err error) {
	for _, e := range q.Edits {
		if message, err = e.Apply(message); err != nil {
			return "", err
		}
	}
	return message, nil
}
