package eppconn

import (
	"crypto/rand"
	"encoding/xml"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// An envelope is one of the messages that the pool sends of its own accord.
type envelope struct {
	XMLName xml.Name
	Hello   *struct{}       `xml:"hello"`
	Command *sessionCommand `xml:"command"`
}

type sessionCommand struct {
	Login     *loginCommand   `xml:"login"`
	Logout    *struct{}       `xml:"logout"`
	Extension *loginExtension `xml:"extension"`
	ClTRID    string          `xml:"clTRID"`
}

type loginCommand struct {
	ClientID    string         `xml:"clID"`
	Password    string         `xml:"pw"`
	NewPassword string         `xml:"newPW,omitempty"`
	Version     string         `xml:"options>version"`
	Language    string         `xml:"options>lang"`
	Objects     []string       `xml:"svcs>objURI"`
	Extensions  *extensionList `xml:"svcs>svcExtension"` // nil when empty, which the schema forbids
}

type extensionList struct {
	URIs []string `xml:"extURI"`
}

type loginExtension struct {
	Security struct {
		Password    string `xml:"pw"`
		NewPassword string `xml:"newPW,omitempty"`
	} `xml:"urn:ietf:params:xml:ns:epp:loginSec-1.0 loginSec"`
}

// compose gives a command its clTRID, and writes the message in the registry's namespace.
func (c *connection) compose(e envelope) *message {
	e.XMLName = xml.Name{Space: c.options.Namespace, Local: "epp"}
	if e.Command != nil {
		e.Command.ClTRID = rand.Text()
	}
	body, _ := xml.Marshal(e) // strings and structs always give well-formed XML
	body = append([]byte(xml.Header), body...)
	parsed, _ := eppmsg.Parse(body)
	return newMessage(body, parsed)
}

func (c *connection) hello() *message { return c.compose(envelope{Hello: &struct{}{}}) }

func (c *connection) logoutCommand() *message {
	return c.compose(envelope{Command: &sessionCommand{Logout: &struct{}{}}})
}

// fitsXML reports whether s can be sent unchanged. encoding/xml would replace what cannot.
func fitsXML(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !xmlscan.IsChar(r) })
}
