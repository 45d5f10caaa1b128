package epp

import (
	"crypto/rand"
	"slices"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// A Message is a command, a response or a greeting. It is a response if it has Results, and a protocol extension if it
// has only Extensions. Its fields may be changed before it is written, also after [Parse].
type Message struct {
	Greeting *Greeting // nil in any other message

	Verb string     // of a command, such as "create", "poll" or "hello"
	Op   TransferOp // of a transfer

	Results []Result // of a response; see Code and Err
	MsgQ    *MsgQ    // the state of the poll queue, if the response tells it

	// Objects are what the verb or resData holds, or else a Hello, Login, Logout or Poll.
	// After Parse, these and the Extensions are Raw, and Get gives them their types.
	Objects    []Element
	Extensions []Element

	ClTRID, SvTRID string // the client's and the server's id for the transaction

	// SkipValidation lets XML and JSON write what the schemas do not allow, for a peer that departs from them.
	// A required element that is unset is then left out.
	SkipValidation bool

	// Source is the whole XML that Parse read, with all that has no field. Writing does not use it.
	Source Raw

	parsed source
	parts  []part // the objects, then the extensions, as Parse made them
}

// TransferOp says what a transfer command does.
type TransferOp string

// The operations of a transfer.
const (
	TransferRequest TransferOp = "request"
	TransferQuery   TransferOp = "query"
	TransferApprove TransferOp = "approve"
	TransferReject  TransferOp = "reject"
	TransferCancel  TransferOp = "cancel"
)

// A Result tells how a command went.
type Result struct {
	Code     int        `epp:"@code,required"`
	Msg      string     `epp:"msg,required,spaces"`
	MsgLang  string     `epp:"msg/@lang"`
	Value    []Raw      `epp:"value,inner"` // the parts of the command that caused a failure
	ExtValue []ExtValue `epp:"extValue"`
}

// An ExtValue is a part of the command that caused a failure, with the reason.
type ExtValue struct {
	Value      Raw    `epp:"value,inner"`
	Reason     string `epp:"reason,required,spaces"`
	ReasonLang string `epp:"reason/@lang"`
}

// A MsgQ tells how many messages wait in the poll queue, and describes the oldest.
type MsgQ struct {
	Count   uint64    `epp:"@count,required"`
	ID      string    `epp:"@id"`
	QDate   time.Time `epp:"qDate"`            // when it was queued
	Msg     string    `epp:"msg/#text,spaces"` // its text, up to the first element
	MsgXML  Raw       `epp:"msg/*"`            // the rest, where a registry puts elements in it
	MsgLang string    `epp:"msg/@lang"`
}

// NewCommand returns the command for an object, whose name gives the verb: a domain.Create makes a create.
// Extensions that are nil are left out. A transfer needs [NewTransfer].
//
// An object named "command" makes a protocol extension. For any other name that is no verb, set the Verb.
func NewCommand(object Element, extensions ...Element) *Message {
	m := &Message{Objects: present(object), Extensions: present(extensions...)}
	if len(m.Objects) > 0 {
		switch local := object.EPPName().Local; local {
		case "check", "create", "delete", "info", "renew", "transfer", "update", "hello", "login", "logout", "poll":
			m.Verb = local
		case "command":
			m.Objects, m.Extensions = nil, append(m.Objects, m.Extensions...)
		}
	}
	return m
}

// NewTransfer is [NewCommand] for a transfer.
func NewTransfer(op TransferOp, object Element, extensions ...Element) *Message {
	m := NewCommand(object, extensions...)
	m.Op = op
	return m
}

// NewResponse returns a response with the code's usual text and a random svTRID. The data goes into resData.
// What is nil is left out.
func NewResponse(code int, data Element, extensions ...Element) *Message {
	return &Message{
		Results: []Result{{Code: code, Msg: result.Text(code)}},
		Objects: present(data), Extensions: present(extensions...),
		SvTRID: rand.Text(),
	}
}

func present(elements ...Element) []Element { return slices.DeleteFunc(slices.Clone(elements), isNil) }

// Code returns the code of a response's first result, and 0 for any other message.
func (m *Message) Code() int {
	if len(m.Results) == 0 {
		return 0
	}
	return m.Results[0].Code
}

// Err returns an [*Error] if a result has a code of 2000 or more, and otherwise nil.
func (m *Message) Err() error {
	first := slices.IndexFunc(m.Results, func(r Result) bool { return r.Code >= result.UnknownCommand })
	if first < 0 {
		return nil
	}
	e := &Error{Code: m.Results[first].Code, Msg: m.Results[first].Msg, SvTRID: m.SvTRID}
	for _, r := range m.Results[first:] {
		if r.Msg != e.Msg && r.Msg != "" {
			e.Reasons = append(e.Reasons, r.Msg)
		}
		for _, v := range r.ExtValue {
			if v.Reason != "" {
				e.Reasons = append(e.Reasons, v.Reason)
			}
		}
	}
	return e
}
