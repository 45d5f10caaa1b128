package epp

import "reflect"

// XML validates the message and returns it on one line. The faults of an invalid one are [schema.Errors], which
// [errors.As] finds. Elements are validated by the schemas that their types were generated from.
func (m *Message) XML() ([]byte, error) { return m.write(new(encoder)) }

// JSON is like [Message.XML] for the JSON form. That is the plain one, unless a signed mark or mixed content needs
// the additions of the lossless form.
func (m *Message) JSON() ([]byte, error) {
	var enc encoder
	xml, err := m.write(&enc)
	if err != nil {
		return nil, err
	}
	return enc.lossless(xml)
}

// The parts of the envelope that tags can describe.
type (
	responseHead struct {
		Results []Result `epp:"result"`
		MsgQ    *MsgQ    `epp:"msgQ"`
	}
	transaction struct {
		ClTRID string `epp:"clTRID"`
		SvTRID string `epp:"svTRID"`
	}
)

func (m *Message) write(enc *encoder) ([]byte, error) {
	enc.skipValidation = m.SkipValidation
	var root, epp, body object
	epp.attribute("xmlns", Namespace)
	bare := len(m.Extensions) == 0 && m.ClTRID == ""
	switch {
	case m.Greeting != nil:
		epp.child("greeting", enc.fields(&body, m.Greeting.withDefaults()))
	case len(m.Results) > 0:
		enc.fields(&body, &responseHead{m.Results, m.MsgQ})
		enc.addList(&body, "resData", m.Objects)
		enc.addList(&body, "extension", m.Extensions)
		body.child("trID", enc.fields(new(object), &transaction{m.ClTRID, m.SvTRID}))
		epp.child("response", &body)
	case m.Verb == "hello" && bare:
		epp.child("hello", &body)
	case m.Verb == "hello":
		enc.fail("a hello can have neither an extension nor a clTRID")
	case m.Verb != "":
		m.addVerb(enc, &body)
		enc.addList(&body, "extension", m.Extensions)
		epp.child("command", enc.fields(&body, &transaction{ClTRID: m.ClTRID}))
	case len(m.Objects) > 0 || bare:
		enc.fail("the message has no Verb, Results or Greeting")
	case m.ClTRID != "":
		enc.fail("a protocol extension has no clTRID but that of its own element")
	default:
		enc.addList(&epp, "extension", m.Extensions)
	}
	root.child("epp", &epp)
	return enc.xml(&root)
}

func (m *Message) addVerb(enc *encoder, command *object) {
	if m.Verb == "transfer" && m.Op == "" {
		enc.fail("the transfer has no Op; make it with NewTransfer")
	}
	var verb object
	if m.Op != "" {
		verb.attribute("op", string(m.Op))
	}
	for _, v := range present(m.Objects...) {
		enc.addElement(&verb, v, Namespace)
	}
	if isOwnObject(m.Verb) && len(verb.content) > 0 {
		command.content = verb.content
	} else {
		command.child(m.Verb, &verb)
	}
}

// isOwnObject reports whether the element of a verb is all that a command says, and holds no object.
func isOwnObject(verb string) bool {
	return verb == "hello" || verb == "login" || verb == "logout" || verb == "poll"
}

// fields adds those of the struct that v points to, in EPP's namespace.
func (enc *encoder) fields(o *object, v any) *object {
	value := reflect.ValueOf(v).Elem()
	enc.content(o, planOf(value.Type()), value, scope{home: Name{Space: Namespace}, unprefixed: Namespace})
	return o
}

func (enc *encoder) addList(parent *object, name string, elements []Element) {
	var list object
	for _, v := range present(elements...) {
		enc.addElement(&list, v, Namespace)
	}
	if len(list.content) > 0 {
		parent.child(name, &list)
	}
}
