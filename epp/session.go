package epp

import (
	"time"

	"github.com/epp2json/epp2json/internal/lex/xmlns"
)

// Namespace is that of the protocol itself.
const Namespace = xmlns.EPP

// Greeting says what a server offers. In one that is written, all but SvID and ObjURI have a default.
type Greeting struct {
	SvID    string    `epp:"svID,spaces"`                 // the server's name
	SvDate  time.Time `epp:"svDate"`                      // the default is now
	Version []string  `epp:"svcMenu/version"`             // the default is 1.0
	Lang    []string  `epp:"svcMenu/lang"`                // the default is en
	ObjURI  []string  `epp:"svcMenu/objURI"`              // the namespaces of objects
	ExtURI  []string  `epp:"svcMenu/svcExtension/extURI"` // the namespaces of extensions

	// DCP is the content of the data collection policy. The default gives access to all data, which the server's
	// operator keeps for as long as administration and provisioning need it.
	DCP Raw `epp:"dcp,inner"`
}

func (g Greeting) withDefaults() *Greeting {
	if g.SvDate.IsZero() {
		g.SvDate = time.Now().Truncate(time.Second)
	}
	if len(g.Version) == 0 {
		g.Version = []string{"1.0"}
	}
	if len(g.Lang) == 0 {
		g.Lang = []string{"en"}
	}
	if g.DCP == "" {
		g.DCP = "<access><all/></access><statement><purpose><admin/><prov/></purpose>" +
			"<recipient><ours/></recipient><retention><stated/></retention></statement>"
	}
	return &g
}

// Hello asks for the greeting.
type Hello struct{}

// Login starts a session.
type Login struct {
	ClID    string   `epp:"clID"`
	PW      string   `epp:"pw"`
	NewPW   string   `epp:"newPW"`                    // changes the password
	Version string   `epp:"options/version"`          // must be 1.0
	Lang    string   `epp:"options/lang"`             // one of the greeting's, such as en
	ObjURI  []string `epp:"svcs/objURI"`              // the namespaces of the objects to use
	ExtURI  []string `epp:"svcs/svcExtension/extURI"` // and of the extensions
}

// Logout ends a session.
type Logout struct{}

// Poll asks for the oldest message of the queue, or removes one from it.
type Poll struct {
	Op    PollOp `epp:"@op"`
	MsgID string `epp:"@msgID"` // the message that PollAck removes
}

// PollOp says what a poll does.
type PollOp string

// The operations of a poll.
const (
	PollReq PollOp = "req"
	PollAck PollOp = "ack"
)

// EPPName makes Hello an [Element].
func (Hello) EPPName() Name { return Name{Space: Namespace, Local: "hello"} }

// EPPName makes Login an [Element].
func (Login) EPPName() Name { return Name{Space: Namespace, Local: "login"} }

// EPPName makes Logout an [Element].
func (Logout) EPPName() Name { return Name{Space: Namespace, Local: "logout"} }

// EPPName makes Poll an [Element].
func (Poll) EPPName() Name { return Name{Space: Namespace, Local: "poll"} }
