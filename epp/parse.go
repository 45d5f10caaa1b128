package epp

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
)

// A part tells where in its message a Raw was, so that Get can locate a fault.
type part struct {
	raw   Raw
	name  Name
	start int
}

// Parse reads a message in XML or JSON, and keeps no reference to data. It does not validate, and takes the envelope
// in any namespace.
//
// Without a message, the error is a [*schema.Error]: the input is malformed, or is no EPP. A message comes together
// with an error if a value of the envelope cannot be read, as for [Get]. A failure that a response reports is not
// an error here: see [Message.Err].
func Parse(data []byte) (*Message, error) {
	doc, err := openDocument(data)
	if err != nil {
		return nil, err
	}
	defer doc.release()
	m := &Message{Source: Raw(doc.xml), parsed: doc.source, parts: make([]part, 0, 2)}
	d, envelope := decoder{document: doc, home: doc.root.Space}, eppmsg.Message{Root: doc.root}
	read := func(e *eppmsg.Element, v any) {
		target := reflect.ValueOf(v).Elem()
		d.content(planOf(target.Type()), e, target)
	}
	if e := envelope.Body("response"); e != nil {
		var head responseHead
		read(e, &head)
		m.Results, m.MsgQ, m.ClTRID, m.SvTRID = head.Results, head.MsgQ, envelope.ClTRID(), envelope.SvTRID()
		m.Objects, m.Extensions = m.keepAll(doc, e, "resData"), m.keepAll(doc, e, "extension")
		if envelope.Code() == 0 && d.faults == nil {
			d.fail(e, result.MissingParameter, "the response has no result with a code from 1000 to 2999")
		}
	} else if e := envelope.Body("command"); e != nil {
		m.readVerb(doc, e)
		m.Extensions, m.ClTRID = m.keepAll(doc, e, "extension"), envelope.ClTRID()
	} else if e := envelope.Body("greeting"); e != nil {
		m.Greeting = new(Greeting)
		read(e, m.Greeting)
	} else if e := envelope.Body("hello"); e != nil {
		m.Verb, m.Objects = e.Local, m.keep(doc, nil, e)
	} else if envelope.Body("extension") != nil {
		m.Extensions = m.keepAll(doc, doc.root, "extension")
	} else {
		d.fail(doc.root, result.SyntaxError, "expected the root epp with a greeting, hello, command, response or extension")
		return nil, d.err()
	}
	return m, d.err()
}

func (m *Message) readVerb(doc *document, command *eppmsg.Element) {
	for _, e := range command.Children {
		if e.Local == "extension" || e.Local == "clTRID" {
			continue
		}
		if m.Verb = e.Local; isOwnObject(m.Verb) {
			m.Objects = m.keep(doc, nil, e)
		} else {
			m.Op, m.Objects = TransferOp(e.Attr("op")), m.keep(doc, nil, e.Children...)
		}
		return
	}
}

// keepAll returns what the children of that name hold.
func (m *Message) keepAll(doc *document, parent *eppmsg.Element, local string) (list []Element) {
	for e := range parent.All(local) {
		list = m.keep(doc, list, e.Children...)
	}
	return list
}

func (m *Message) keep(doc *document, list []Element, elements ...*eppmsg.Element) []Element {
	for _, e := range elements {
		r := Raw(doc.outer(e))
		list, m.parts = append(list, r), append(m.parts, part{r, nameOf(e), e.Start})
	}
	return list
}

// Get returns the first object or extension of the type T, such as domain.InfData. Without one, it returns nil and
// [ErrAbsent].
//
// If a value does not fit its field, Get returns all the others together with an error that holds [schema.Errors].
// So it does for a number or a boolean that is required and missing, and for a second value where only one fits.
//
// From a parsed message Get returns a fresh copy. To change the message, put that in the place of its [Raw].
func Get[T Element](m *Message) (*T, error) {
	if t := reflect.TypeFor[T](); t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("epp: Get needs a struct type, not %s", t)
	}
	v := new(T)
	want := (*v).EPPName()
	if m == nil {
		return nil, absent(want, nil)
	}
	var others []Name
	for i, element := range slices.Concat(m.Objects, m.Extensions) {
		switch element := any(element).(type) {
		case *T:
			if element != nil {
				return element, nil
			}
		case T:
			return &element, nil
		case Raw:
			src, p, err := m.locate(i, element)
			if err != nil {
				return nil, err
			}
			// The verbs of the envelope follow it into a registry's namespace.
			if matches(p.name, want) || want.Space == Namespace && p.name.Local == want.Local && p.name.Local == m.Verb {
				return v, src.decode(p.start, cmp.Or(p.name.Space, want.Space), v)
			}
			others = append(others, p.name)
		}
	}
	return nil, absent(want, others)
}

// locate returns the place of r in the parsed message if it is still the part at that index, or else in itself.
func (m *Message) locate(i int, r Raw) (source, part, error) {
	if i < len(m.parts) && m.parts[i].raw == r {
		return m.parsed, m.parts[i], nil
	}
	return r.locate()
}
