package eppconn

import (
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
)

// A message is an EPP message, with the little that a session must know of it.
type message struct {
	xml     []byte
	kind    string // hello, greeting or response; empty for any other
	verb    string // of a command
	op      string // of a poll or transfer
	code    int    // of a response's first result
	clTRID  string
	offered eppmsg.Services // by a greeting
}

// readMessage gives only the place of a fault, since the text there may be a secret.
func readMessage(xml []byte) (*message, error) {
	parsed, bad := eppmsg.Parse(xml)
	if bad != nil {
		return nil, fmt.Errorf("is not well-formed XML at byte %d", bad.Offset)
	}
	m := &message{xml: xml, code: parsed.Code(), clTRID: parsed.ClTRID()}
	m.offered, _ = parsed.Services()
	if verb := parsed.Verb(); verb != nil {
		m.verb, m.op = verb.Local, verb.Attr("op")
		return m, nil
	}
	for _, kind := range [...]string{"hello", "greeting", "response"} {
		if parsed.Body(kind) != nil {
			m.kind = kind
		}
	}
	return m, nil
}

// isQuery reports whether a command changes nothing (RFC 5730, section 2.9.2).
func (m *message) isQuery() bool {
	return m.kind == "hello" || m.verb == "check" || m.verb == "info" ||
		m.verb == "poll" && m.op == "req" || m.verb == "transfer" && m.op == "query"
}

// answers reports whether m can be the reply to command. A reply may lack the
// clTRID: a registry cannot repeat what it could not parse.
func (m *message) answers(command *message) bool {
	if m.kind == "greeting" {
		return command.kind == "hello"
	}
	return m.kind == "response" && (m.clTRID == "" || m.clTRID == command.clTRID)
}

// language returns the language of a greeting that is wanted, or else English, or else the first.
func (m *message) language(wanted string) string {
	for _, candidate := range [...]string{wanted, "en"} {
		for _, offered := range m.offered.Languages {
			if strings.EqualFold(offered, candidate) {
				return offered
			}
		}
	}
	if len(m.offered.Languages) > 0 {
		return m.offered.Languages[0]
	}
	return "en"
}
