package eppmsg

import (
	"cmp"
	"iter"
	"strconv"
)

// Body returns the child of the root epp element that has that name: "hello",
// "greeting", "command", "response" or "extension". The root may be in any
// namespace, since some registries have their own.
func (m *Message) Body(local string) *Element {
	if m.Root.Local != "epp" {
		return nil
	}
	return m.Root.Child(local)
}

// Verb returns the element that says what a command does, such as create.
func (m *Message) Verb() *Element { return m.Body("command").First() }

// Data returns the first element in a response's resData, such as infData.
func (m *Message) Data() *Element { return m.Body("response").Child("resData").First() }

// Results yields a response's result elements.
func (m *Message) Results() iter.Seq[*Element] { return m.Body("response").All("result") }

// Code returns the code of a response's first result, or 0 if it has none.
func (m *Message) Code() int { return ResultCode(m.Body("response").Child("result")) }

// ResultCode returns the code of a result element, or 0 if it is not an EPP code.
func ResultCode(result *Element) int {
	code, err := strconv.Atoi(result.Attr("code"))
	if err != nil || code < 1000 || code > 2999 {
		return 0
	}
	return code
}

// ClTRID returns the client's transaction id of a command or a response. The
// ids of an earlier transaction, inside a poll message, do not count.
func (m *Message) ClTRID() string {
	if extension := m.Body("extension"); extension != nil {
		return nestedClTRID(extension)
	}
	return cmp.Or(m.Body("command"), m.Body("response").Child("trID")).Child("clTRID").Token()
}

// nestedClTRID looks into a protocol extension, which defines a command element
// of its own that ends in a clTRID of its own. The response repeats that one.
func nestedClTRID(e *Element) string {
	for len(e.Children) > 0 {
		e = e.Children[len(e.Children)-1]
	}
	if e.Local != "clTRID" {
		return ""
	}
	return e.Token()
}

// SvTRID returns the server's transaction id of a response.
func (m *Message) SvTRID() string { return m.Body("response").Child("trID").Child("svTRID").Token() }

// Services are what a greeting offers.
type Services struct{ Languages, Objects, Extensions []string }

// Services returns what a greeting offers, and false for any other message.
func (m *Message) Services() (Services, bool) {
	greeting := m.Body("greeting")
	menu := greeting.Child("svcMenu")
	return Services{
		Languages:  tokens(menu.All("lang")),
		Objects:    tokens(menu.All("objURI")),
		Extensions: tokens(menu.Child("svcExtension").All("extURI")),
	}, greeting != nil
}

func tokens(elements iter.Seq[*Element]) (list []string) {
	for e := range elements {
		if t := e.Token(); t != "" {
			list = append(list, t)
		}
	}
	return list
}
