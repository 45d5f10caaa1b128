package eppconn

import (
	"fmt"
	"strings"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
)

// A message is an EPP message, with the little that a session must know of it.
type message struct {
	xml     []byte
	parsed  *eppmsg.Message
	kind    string // hello, greeting or response; empty for any other
	verb    string // of a command
	op      string // of a poll or transfer
	code    int    // of a response's first result
	clTRID  string
	offered eppmsg.Services // by a greeting

	// A reply that is not well-formed has one of these, and whatever could be read of it.
	unreadable error
	repair     string // what was replaced, and where
}

func newMessage(xml []byte, parsed *eppmsg.Message) *message {
	m := &message{xml: xml, parsed: parsed, code: parsed.Code(), clTRID: parsed.ClTRID()}
	m.offered, _ = parsed.Services()
	if verb := parsed.Verb(); verb != nil {
		m.verb, m.op = verb.Local, verb.Attr("op")
		return m
	}
	for _, kind := range [...]string{"hello", "greeting", "response"} {
		if parsed.Body(kind) != nil {
			m.kind = kind
		}
	}
	return m
}

// readReply never fails: a reply that is not well-formed still ends its exchange, and leaves the session in step.
func readReply(xml []byte, repair bool) *message {
	parsed, bad := eppmsg.Parse(xml)
	if bad == nil {
		return newMessage(xml, parsed)
	}
	mended, replaced := charset.RepairXML(xml)
	parsed, stillBad := eppmsg.Parse(mended)
	if stillBad != nil {
		reason := "the registry's reply is not well-formed XML at " + position(xml, bad)
		return &message{xml: xml, unreadable: explained(reason, "%s", reason)}
	}
	m := newMessage(mended, parsed)
	if repair {
		m.repair = position(xml, bad) + ": " + replaced.Message
		return m
	}
	reason := "the registry's reply has a character that XML forbids at " + position(xml, bad)
	if m.code != 0 {
		reason += fmt.Sprintf(" (its result is %d)", m.code)
	}
	m.unreadable = explained(reason, "%s; replace it with --repair (Options.Repair)", reason)
	return m
}

// position gives only the place of a fault, since the text there may be a secret.
func position(xml []byte, bad *fault.Fault) string {
	text, _ := charset.XML(xml, nil, new([]byte))
	line, column := fault.Position(text, bad.Offset)
	return fmt.Sprintf("line %d, column %d", line, column)
}

// in returns the message with its envelope in another namespace, if it is in from.
func (m *message) in(to, from string) *message {
	if to == from || m.parsed.Root.Space != from {
		return m
	}
	renamed := *m
	renamed.xml = eppmsg.Rename(m.parsed.XML, from, to)
	renamed.parsed, _ = eppmsg.Parse(renamed.xml) // as well-formed as before
	return &renamed
}

// isQuery reports whether a command changes nothing (RFC 5730, section 2.9.2).
func (m *message) isQuery() bool {
	return m.kind == "hello" || m.verb == "check" || m.verb == "info" ||
		m.verb == "poll" && m.op == "req" || m.verb == "transfer" && m.op == "query"
}

// answers reports whether m can be the reply to command. A reply may lack the
// clTRID: a registry cannot repeat what it could not parse.
func (m *message) answers(command *message) bool {
	if m.parsed == nil {
		return true // by its turn, which is all that can be known
	}
	if m.kind == "greeting" {
		return command.kind == "hello"
	}
	return m.kind == "response" && (m.clTRID == "" || m.clTRID == command.clTRID)
}

// ends returns the reason why the session is over after the reply m, or nil.
func (m *message) ends(command *message) error {
	switch {
	case command.verb == "logout" && m.code != 0 && m.code < result.UnknownCommand:
		return errLoggedOut
	case command.verb == "logout" || m.code >= result.FailedClosing:
		return fmt.Errorf("the registry ended the session with %s", m.outcome(command))
	}
	return nil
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
