package eppconn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest"
)

const (
	// logoutTimeout is short, because shutdown or another registrar is waiting.
	logoutTimeout = 2 * time.Second

	// The lengths that RFC 5730 allows. RFC 8807 moves a longer password to an extension.
	minClientID, maxClientID = 3, 16
	minPassword, maxPassword = 6, 16

	loginSecURI         = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
	loginSecPlaceholder = "[LOGIN-SECURITY]"
)

var (
	errSessionLimit    = errors.New("the registry allows no further session")
	errAlreadyLoggedIn = errors.New("the registry answered the login with 2002")
	// errLoginFaulted is in a refusal that is not about the credentials, and that the same login would get again.
	errLoginFaulted = errors.New("the registry finds fault with the login")
)

// login logs in. Credentials are proved if the registry has taken them for another session.
func (c *connection) login(ctx context.Context, creds rest.Credentials, proved bool) error {
	command, secure := c.loginCommand(creds, "")
	reply, err := c.exchange(ctx, command)
	if err == nil && reply.code == 0 {
		err = reply.unreadable
	}
	if err != nil {
		return unanswered("the login", err)
	}
	return c.judgeLogin(command, reply, creds, secure, proved)
}

// judgeLogin starts the session, or says why the registry refused it.
func (c *connection) judgeLogin(command, reply *message, creds rest.Credentials, secure, proved bool) error {
	c.logEvents(creds.ClientID, command, reply)
	code := reply.code
	if code != 0 && code < result.UnknownCommand {
		c.sent = 1
		c.loggedIn.Store(true)
		return nil
	}

	outcome := reply.outcome(command)
	reason := fmt.Sprintf("the registry refused the login with %d %s", code, result.Text(code))
	refusal := explained(reason, "the registry refused the login with %s", outcome)
	switch code {
	case result.SessionLimit:
		return fmt.Errorf("%w: %s", errSessionLimit, outcome)
	case result.UseError:
		return &reworded{refusal.Error(), []error{errAlreadyLoggedIn, refusal}}
	case result.AuthenticationClosing:
		if proved { // as .ee says it
			return fmt.Errorf("%w: %s", errSessionLimit, outcome)
		}
		fallthrough
	case result.AuthenticationError, result.AuthorizationError, result.InvalidAuthInfo:
		return fmt.Errorf("%w: %s", rest.ErrLoginRefused, outcome)
	case result.SyntaxError, result.MissingParameter, result.ValueRange, result.ValueSyntax, result.ValuePolicy:
		if !wellFormed(creds, secure) || blamesCredentials(reply.parsed) {
			return fmt.Errorf("%w: %s", rest.ErrLoginRefused, outcome)
		}
	case result.CommandFailed, result.FailedClosing:
		return refusal
	}
	return &reworded{refusal.Error(), []error{errLoginFaulted, refusal}}
}

// loginCommand also reports whether the passwords go as RFC 8807 describes. newPassword is usually empty.
func (c *connection) loginCommand(creds rest.Credentials, newPassword string) (_ *message, secure bool) {
	chosen, offered := c.options.Login, c.greeting.offered
	login := &loginCommand{ClientID: creds.ClientID, Password: creds.Password, NewPassword: newPassword, Version: "1.0",
		Language: c.greeting.language(creds.Language), Objects: services(chosen.Objects, offered.Objects)}
	command := &sessionCommand{Login: login}
	extensions := services(chosen.Extensions, offered.Extensions)

	long := max(utf8.RuneCountInString(creds.Password), utf8.RuneCountInString(newPassword)) > maxPassword
	if secure = chosen.Security || long && slices.Contains(offered.Extensions, loginSecURI); secure {
		command.Extension = new(loginExtension)
		command.Extension.Security.Password, login.Password = creds.Password, loginSecPlaceholder
		if newPassword != "" {
			command.Extension.Security.NewPassword, login.NewPassword = newPassword, loginSecPlaceholder
		}
		extensions = services(append(extensions, loginSecURI), nil)
	}
	if len(extensions) > 0 {
		login.Extensions = &extensionList{extensions}
	}
	return c.compose(envelope{Command: command}), secure
}

// services names each once, since a registry may refuse a repetition that its own greeting has.
func services(chosen, offered []string) (distinct []string) {
	if chosen == nil {
		chosen = offered
	}
	for _, uri := range chosen {
		if !slices.Contains(distinct, uri) {
			distinct = append(distinct, uri)
		}
	}
	return distinct
}

func wellFormed(creds rest.Credentials, secure bool) bool {
	id, password := utf8.RuneCountInString(creds.ClientID), utf8.RuneCountInString(creds.Password)
	return minClientID <= id && id <= maxClientID && minPassword <= password && (secure || password <= maxPassword)
}

// blamesCredentials reports whether a response names the client id or the password as the value at fault.
func blamesCredentials(response *eppmsg.Message) bool {
	for r := range response.Results() {
		for _, detail := range r.Elements() {
			value := cmp.Or(detail.Child("value"), detail).First()
			if value != nil && (value.Local == "clID" || value.Local == "pw") {
				return true
			}
		}
	}
	return false
}

// logEvents logs the security events of RFC 8807, such as a password that is about to expire.
func (c *connection) logEvents(clientID string, login, reply *message) {
	for _, data := range reply.parsed.Body("response").Child("extension").Elements() {
		if data.Space != loginSecURI {
			continue
		}
		for event := range data.All("event") {
			level, attrs := slog.LevelWarn, []any{"client", clientID}
			if event.Attr("level") == "error" {
				level = slog.LevelError
			}
			for _, name := range []string{"type", "name", "exDate", "value", "duration"} {
				if value := event.Attr(name); value != "" {
					attrs = append(attrs, name, login.hide(value))
				}
			}
			c.options.Logger.Log(c.life, level, "login security event", append(attrs, "text", login.hide(event.Token()))...)
		}
	}
}

// logout ends a session politely, if it is still there, and closes the connection.
func (c *connection) logout(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, logoutTimeout)
	defer cancel()
	c.loggedIn.Store(false)
	if _, err := c.exchange(ctx, c.logoutCommand()); err != nil { // any answer closes it
		c.close(fmt.Errorf("logout: %w", err))
	}
}
