// Package bearer checks OAuth 2.0 access tokens in the JWT profile of RFC 9068.
package bearer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// clockSkew is how far the issuer's clock may differ from ours.
const clockSkew = 30 * time.Second

// algorithms has no HMAC: with it, whoever can read the JWKS could sign.
var algorithms = [...]string{"RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"}

// Options configure a Verifier. The first three are required.
type Options struct {
	JWKS     string // the issuer's public keys: an https URL or a file
	Issuer   string // the iss claim, compared exactly
	Audience string // must be among the aud claim

	AllowUntyped bool // also take a token whose typ is JWT, or absent
	Logger       *slog.Logger
	Transport    http.RoundTripper // for a JWKS at a URL
}

// A Verifier checks tokens. It is safe for concurrent use.
type Verifier struct {
	source       *source
	allowUntyped bool
	parser       *jwt.Parser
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
	source, err := openSource(ctx, o)
	if err != nil {
		return nil, fmt.Errorf("JWKS: %w", err)
	}
	return &Verifier{source: source, allowUntyped: o.AllowUntyped, parser: jwt.NewParser(
		jwt.WithValidMethods(algorithms[:]),
		jwt.WithIssuer(o.Issuer),
		jwt.WithAudience(o.Audience),
		jwt.WithExpirationRequired(),
		jwt.WithLeeway(clockSkew),
	)}, nil
}

// Reload reads the keys again. If that fails, those read before stay in use.
func (v *Verifier) Reload(ctx context.Context) error { return v.source.load(ctx) }

var (
	errUntyped  = errors.New("the token's typ must be at+jwt; for an issuer that sends JWT or none, add --allow-untyped-tokens")
	errType     = errors.New("the token is not an access token: its typ must be at+jwt")
	errCritical = errors.New("the token has critical header parameters, which are not supported")
)

// Subject checks a token as RFC 9068 section 4 asks and returns its sub claim.
// An error repeats nothing of the token, so it may be logged.
func (v *Verifier) Subject(ctx context.Context, token string) (string, error) {
	var claims jwt.RegisteredClaims
	_, err := v.parser.ParseWithClaims(token, &claims, func(t *jwt.Token) (any, error) {
		if err := v.checkHeader(t.Header); err != nil {
			return nil, err
		}
		return v.keysFor(ctx, t), nil
	})
	if err != nil {
		return "", explain(err)
	}
	if claims.Subject == "" {
		return "", errors.New("the token has no subject")
	}
	return claims.Subject, nil
}

func (v *Verifier) checkHeader(header map[string]any) error {
	typ, _ := header["typ"].(string)
	typ = strings.TrimPrefix(strings.ToLower(typ), "application/")
	_, critical := header["crit"]
	switch untyped := header["typ"] == nil || typ == "jwt"; {
	case untyped && !v.allowUntyped:
		return errUntyped
	case !untyped && typ != "at+jwt":
		return errType
	case critical:
		return errCritical
	}
	return nil
}

// keysFor returns the keys that may have signed a token: those of its key id, or all if it names none.
func (v *Verifier) keysFor(ctx context.Context, t *jwt.Token) (set jwt.VerificationKeySet) {
	id, named := t.Header["kid"].(string)
	if named {
		v.source.lookUp(ctx, id)
	}
	for _, k := range *v.source.keys.Load() {
		if (!named || k.id == id) && (k.algorithm == "" || k.algorithm == t.Method.Alg()) {
			set.Keys = append(set.Keys, k.public)
		}
	}
	return set
}

// explain replaces the libraries' errors, which quote parts of the token.
func explain(err error) error {
	switch {
	case errors.Is(err, errUntyped):
		return errUntyped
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
