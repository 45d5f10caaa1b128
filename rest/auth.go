package rest

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
)

// Credentials are the EPP login that a command runs under. Printing or
// logging them shows only the client id.
type Credentials struct {
	ClientID string
	Password string

	// Language is the language of the session: one that the greeting offers,
	// or empty for the registry's default. The handler sets it from
	// Accept-Language.
	Language string
}

// Format prints the client id, whatever the verb.
func (c Credentials) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "%q", c.ClientID) }

// LogValue gives the client id.
func (c Credentials) LogValue() slog.Value { return slog.StringValue(c.ClientID) }

// An Authenticator is one way for a request to say who sends it.
type Authenticator struct {
	// Scheme is the scheme of the Authorization header that it reads, such as
	// "Bearer". It is offered in WWW-Authenticate and in discovery. With an
	// empty Scheme, Authenticate gets the requests that no other one matches,
	// which suits client certificates.
	Scheme string

	// Authenticate returns the request's EPP login. An error gives 401, or 503
	// if it wraps [ErrBusy] or [ErrUnreachable], and the request goes no
	// further. The error is logged, so it must hold no secret.
	Authenticate func(*http.Request) (Credentials, error)
}

// Basic returns the default [Authenticator], which takes HTTP Basic
// credentials as the EPP login and leaves it to the backend to check them.
func Basic() Authenticator {
	return Authenticator{Scheme: "Basic", Authenticate: func(r *http.Request) (Credentials, error) {
		id, password, ok := r.BasicAuth()
		if !ok || id == "" {
			return Credentials{}, errors.New("malformed Basic credentials")
		}
		return Credentials{ClientID: id, Password: password}, nil
	}}
}
