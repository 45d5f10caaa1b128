// Package bearer checks OAuth 2.0 access tokens in the JWT profile of RFC 9068.
package bearer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
)

// clockSkew is how far the issuer's clock may differ from ours.
const clockSkew = 30 * time.Second

// Options configure a Verifier. All but Logger are required.
type Options struct {
	JWKS     string // the issuer's public keys: an https URL or a file
	Issuer   string // the iss claim, compared exactly
	Audience string // must be among the aud claim
	Logger   *slog.Logger
}

// A Verifier checks tokens. It is safe for concurrent use.
type Verifier struct {
	keys   keyfunc.Keyfunc
	parser *jwt.Parser
}

// New reads the keys. Those from a URL are refreshed until ctx ends.
func New(ctx context.Context, o Options) (*Verifier, error) {
	// The JWT library takes an empty issuer to mean that any will do.
	if o.JWKS == "" || o.Issuer == "" || o.Audience == "" {
		return nil, errors.New("checking tokens needs a JWKS, an issuer and an audience")
	}
	if o.Logger == nil {
		o.Logger = slog.Default()
	}
	keys, err := loadKeys(ctx, o.JWKS, o.Logger)
	if err != nil {
		return nil, fmt.Errorf("JWKS: %w", err)
	}
	return &Verifier{keys: keys, parser: jwt.NewParser(
		// No HMAC: with it, whoever can read the JWKS could sign.
		jwt.WithValidMethods([]string{"RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"}),
		jwt.WithIssuer(o.Issuer),
		jwt.WithAudience(o.Audience),
		jwt.WithExpirationRequired(),
		jwt.WithLeeway(clockSkew),
	)}, nil
}

var (
	errType     = errors.New("the token is not an access token: its typ must be at+jwt")
	errCritical = errors.New("the token has critical header parameters, which are not supported")
)

// Subject checks a token as RFC 9068 section 4 asks and returns its sub claim.
// An error repeats nothing of the token, so it may be logged and shown to the client.
func (v *Verifier) Subject(ctx context.Context, token string) (string, error) {
	var claims jwt.RegisteredClaims
	_, err := v.parser.ParseWithClaims(token, &claims, func(t *jwt.Token) (any, error) {
		typ, _ := t.Header["typ"].(string)
		if strings.TrimPrefix(strings.ToLower(typ), "application/") != "at+jwt" {
			return nil, errType
		}
		if _, ok := t.Header["crit"]; ok {
			return nil, errCritical
		}
		return v.keys.KeyfuncCtx(ctx)(t)
	})
	if err != nil {
		return "", explain(err)
	}
	if claims.Subject == "" {
		return "", errors.New("the token has no subject")
	}
	return claims.Subject, nil
}

// explain replaces the libraries' errors, which quote parts of the token.
func explain(err error) error {
	switch {
	case errors.Is(err, errType):
		return errType
	case errors.Is(err, errCritical):
		return errCritical
	case errors.Is(err, jwt.ErrTokenMalformed):
		return errors.New("the token is not a JWT")
	case errors.Is(err, jwt.ErrTokenExpired):
		return errors.New("the token has expired")
	case errors.Is(err, jwt.ErrTokenNotValidYet):
		return errors.New("the token is not valid yet")
	case errors.Is(err, jwt.ErrTokenInvalidIssuer):
		return errors.New("the token is from another issuer")
	case errors.Is(err, jwt.ErrTokenInvalidAudience):
		return errors.New("the token is for another audience")
	case errors.Is(err, jwt.ErrTokenRequiredClaimMissing):
		return errors.New("the token lacks one of the claims iss, aud and exp")
	}
	return errors.New("the token is not signed with a key of the issuer")
}
