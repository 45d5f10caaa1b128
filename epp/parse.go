package epp

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
)

// parsed keeps the tree behind each Raw that Parse made, so that Get need not read it again.
type parsed struct {
	*document
	parts []part // the objects, then the extensions
}

type part struct {
	raw  Raw
	tree *eppmsg.Element
}

// Parse reads a message in XML or JSON, and keeps no reference to data. It does not validate, and takes the envelope
// in any namespace.
//
// Without a message, the error is a [*schema.Error]: the input is malformed, or is no EPP. A message comes together
// with an error if a value of the envelope cannot be read, as for [Get]. A failure that a response reports is not
// an error here: see [Message.Err].
func Parse(data []byte) (*Message, error) {
	doc, err := parseDocument(data)
	if err != nil {
		return nil, err
	}
	m := &Message{Source: Raw(doc.xml), parsed: &parsed{doc, make([]part, 0, 2)}}
	d, envelope := decoder{document: doc, home: doc.root.Space}, eppmsg.Message{Root: doc.root}
	read := func(e *eppmsg.Element, v any) {
		target := reflect.ValueOf(v).Elem()
		d.content(planOf(target.Type()), e, target)
	}
	if e := envelope.Body("response"); e != nil {
		var head responseHead
		read(e, &head)
		m.Results, m.MsgQ, m.ClTRID, m.SvTRID = head.Results, head.MsgQ, envelope.ClTRID(), envelope.SvTRID()
		m.Objects, m.Extensions = m.keepAll(e, "resData"), m.keepAll(e, "extension")
		if envelope.Code() == 0 && d.faults == nil {
			d.fail(e, result.MissingParameter, "the response has no result with a code from 1000 to 2999")
		}
	} else if e := envelope.Body("command"); e != nil {
		m.readVerb(e)
		m.Extensions, m.ClTRID = m.keepAll(e, "extension"), envelope.ClTRID()
	} else if e := envelope.Body("greeting"); e != nil {
		m.Greeting = new(Greeting)
		read(e, m.Greeting)
	} else if e := envelope.Body("hello"); e != nil {
		m.Verb, m.Objects = e.Local, m.keep(nil, e)
	} else if envelope.Body("extension") != nil {
		m.Extensions = m.keepAll(doc.root, "extension")
	} else {
		d.fail(doc.root, result.SyntaxError, "expected the root epp with a greeting, hello, command, response or extension")
		return nil, d.err()
	}
	return m, d.err()
}

func (m *Message) readVerb(command *eppmsg.Element) {
	for _, e := range command.Children {
		if e.Local == "extension" || e.Local == "clTRID" {
			continue
		}
		if m.Verb = e.Local; isOwnObject(m.Verb) {
			m.Objects = m.keep(nil, e)
		} else {
			m.Op, m.Objects = TransferOp(e.Attr("op")), m.keep(nil, e.Children...)
		}
		return
	}
}

// keepAll returns what the children of that name hold.
func (m *Message) keepAll(parent *eppmsg.Element, local string) (list []Element) {
	for e := range parent.All(local) {
		list = m.keep(list, e.Children...)
	}
	return list
}

func (m *Message) keep(list []Element, elements ...*eppmsg.Element) []Element {
	for _, e := range elements {
		r := Raw(m.parsed.outer(e))
		list, m.parsed.parts = append(list, r), append(m.parsed.parts, part{r, e})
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
			doc, e, err := m.tree(i, element)
			if err != nil {
				return nil, err
			}
			// The verbs of the envelope follow it into a registry's namespace.
			if matches(e, want) || want.Space == Namespace && e.Local == want.Local && e.Local == m.Verb && isOwnObject(m.Verb) {
				return v, doc.decode(e, cmp.Or(e.Space, want.Space), v)
			}
			others = append(others, nameOf(e))
		}
	}
	return nil, absent(want, others)
}

// tree parses r, unless it is still the part that Parse put at that index.
func (m *Message) tree(i int, r Raw) (*document, *eppmsg.Element, error) {
	if p := m.parsed; p != nil && i < len(p.parts) && p.parts[i].raw == r {
		return p.document, p.parts[i].tree, nil
	}
	doc, err := parseDocument([]byte(r))
	if err != nil {
		return nil, nil, err
	}
	return doc, doc.root, nil
}
