package eppconn

import (
	"context"
	"crypto/rand"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/rest"
)

const (
	// maxPlainPassword is the most that RFC 5730 allows. RFC 8807 moves a longer one to an extension.
	maxPlainPassword    = 16
	loginSecURI         = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
	loginSecPlaceholder = "[LOGIN-SECURITY]"
)

var (
	errSessionLimit    = errors.New("the registry allows no further session")
	errAlreadyLoggedIn = errors.New("the registry answered the login with 2002")
)

// An envelope is one of the messages that the pool sends of its own accord.
type envelope struct {
	XMLName xml.Name        `xml:"urn:ietf:params:xml:ns:epp-1.0 epp"`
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
	ClientID   string         `xml:"clID"`
	Password   string         `xml:"pw"`
	Version    string         `xml:"options>version"`
	Language   string         `xml:"options>lang"`
	Objects    []string       `xml:"svcs>objURI"`
	Extensions *extensionList `xml:"svcs>svcExtension"` // nil when empty, which the schema forbids
}

type extensionList struct {
	URIs []string `xml:"extURI"`
}

type loginExtension struct {
	Security struct {
		Password string `xml:"pw"`
	} `xml:"urn:ietf:params:xml:ns:epp:loginSec-1.0 loginSec"`
}

// send gives a command its clTRID, and exchanges the message.
func (c *connection) send(ctx context.Context, e envelope) (*message, error) {
	m := &message{kind: "hello"}
	if e.Command != nil {
		e.Command.ClTRID = rand.Text()
		m = &message{clTRID: e.Command.ClTRID}
	}
	body, err := xml.Marshal(e)
	if err != nil {
		return nil, err
	}
	m.xml = append([]byte(xml.Header), body...)
	return c.exchange(ctx, m)
}

// login shows only the code of a refusal, because registries quote the values that they refuse.
func (c *connection) login(ctx context.Context, creds rest.Credentials) error {
	offered := c.greeting.offered
	login := &loginCommand{ClientID: creds.ClientID, Password: creds.Password,
		Version: "1.0", Language: c.greeting.language(creds.Language), Objects: offered.Objects}
	if len(offered.Extensions) > 0 {
		login.Extensions = &extensionList{offered.Extensions}
	}
	command := &sessionCommand{Login: login}
	if utf8.RuneCountInString(creds.Password) > maxPlainPassword && slices.Contains(offered.Extensions, loginSecURI) {
		command.Extension = new(loginExtension)
		command.Extension.Security.Password, login.Password = creds.Password, loginSecPlaceholder
	}
	reply, err := c.send(ctx, envelope{Command: command})
	if err != nil {
		return fmt.Errorf("login: %w", err)
	}
	switch reply.code {
	case result.OK:
		return nil
	case result.SessionLimit:
		return errSessionLimit
	case result.UseError:
		return errAlreadyLoggedIn
	case result.AuthenticationError, result.AuthorizationError, result.InvalidAuthInfo, result.AuthenticationClosing,
		// The rest of the login comes from the greeting, so these mean credentials of the wrong length or form.
		result.SyntaxError, result.MissingParameter, result.ValueRange, result.ValueSyntax, result.ValuePolicy:
		return fmt.Errorf("%w: %d %s", rest.ErrLoginRefused, reply.code, result.Text(reply.code))
	}
	return fmt.Errorf("the registry answered the login with %d %s", reply.code, result.Text(reply.code))
}

// logout ends a session politely, if it is still there, and closes the connection.
func (c *connection) logout(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, logoutTimeout)
	defer cancel()
	c.send(ctx, envelope{Command: &sessionCommand{Logout: &struct{}{}}}) // whatever the answer, the session is over
	c.close(errLoggedOut)
}

// fitsXML reports whether s can be sent unchanged. encoding/xml would replace what cannot.
func fitsXML(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !xmlscan.IsChar(r) })
}
