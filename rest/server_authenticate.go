package rest

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/result"
)

func (h *Handler) authenticatorFor(scheme string) *Authenticator {
	for i, a := range h.authenticators {
		if strings.EqualFold(a.Scheme, scheme) {
			return &h.authenticators[i]
		}
	}
	return nil
}

func (h *Handler) schemes() (schemes []string) {
	for _, a := range h.authenticators {
		if a.Scheme != "" {
			schemes = append(schemes, a.Scheme)
		}
	}
	return schemes
}

func (x *exchange) authenticate() *failure {
	scheme, _, _ := strings.Cut(x.r.Header.Get("Authorization"), " ")
	a := cmp.Or(x.authenticatorFor(scheme), x.authenticatorFor(""))
	if a == nil {
		return x.challenge("the request has no credentials of an accepted kind", "")
	}
	creds, err := a.Authenticate(x.r)
	switch {
	case errors.Is(err, ErrBusy), errors.Is(err, ErrUnreachable):
		x.warn("cannot check credentials", err)
		return unavailable("the credentials cannot be checked now; try again")
	case err != nil:
		return x.unauthorized(err, a.Scheme)
	case creds.ClientID == "":
		return x.unauthorized(errors.New("the Authenticator gave no client id"), a.Scheme)
	}
	x.creds = creds
	return nil
}

// unauthorized logs why credentials were refused, and does not tell the client.
func (x *exchange) unauthorized(err error, scheme string) *failure {
	x.warn("credentials refused", err)
	return x.challenge("the credentials were refused", scheme)
}

func (x *exchange) challenge(reason, refusedScheme string) *failure {
	for _, scheme := range x.schemes() {
		challenge := scheme + ` realm="EPP"`
		switch {
		case strings.EqualFold(scheme, "Basic"):
			challenge += `, charset="UTF-8"`
		case strings.EqualFold(scheme, "Bearer") && scheme == refusedScheme:
			challenge += `, error="invalid_token"` // RFC 6750, section 3.1
		}
		x.w.Header().Add("WWW-Authenticate", challenge)
	}
	return refuse(http.StatusUnauthorized, result.AuthenticationError, "%s", reason)
}

// refuseForgery stops another site from posting with the Basic credentials or
// the certificate that a browser remembers. Any other change takes a method,
// media type or header that browsers first ask leave for.
func (x *exchange) refuseForgery() *failure {
	plain := x.r.Method == http.MethodPost && (len(x.body) == 0 || x.untyped()) && x.r.Header.Get(x.draft.Prefix+"Cltrid") == ""
	if plain && new(http.CrossOriginProtection).Check(x.r) != nil {
		return refuse(http.StatusForbidden, result.AuthorizationError,
			"a browser's POST from another origin needs a body with its Content-Type, or the header %sCltrid", x.draft.Prefix)
	}
	return nil
}
