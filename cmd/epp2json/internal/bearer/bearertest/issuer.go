// Package bearertest issues access tokens, good and bad, for tests.
package bearertest

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/base64"
	"fmt"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// The claims of a good token.
const (
	IssuerURL = "https://issuer.example"
	Audience  = "https://rpp.example"
)

// An Issuer has one RSA key.
type Issuer struct {
	t     testing.TB
	keyID string
	key   *rsa.PrivateKey
}

// New makes a key.
func New(t testing.TB, keyID string) *Issuer { return NewOfSize(t, keyID, 2048) }

// NewOfSize makes a key of that many bits.
func NewOfSize(t testing.TB, keyID string, bits int) *Issuer {
	key, err := rsa.GenerateKey(rand.Reader, bits)
	if err != nil {
		t.Fatal(err)
	}
	return &Issuer{t, keyID, key}
}

// JWKS returns the public key as a key set. It names no algorithm, as is allowed.
func (i *Issuer) JWKS() []byte {
	return fmt.Appendf(nil, `{"keys":[{"kty":"RSA","kid":%q,"e":"AQAB","n":%q}]}`, i.keyID, base64.RawURLEncoding.EncodeToString(i.key.N.Bytes()))
}

// Token returns a good token.
func (i *Issuer) Token(subject string) string {
	return i.sign(i.draft(jwt.SigningMethodRS256, subject), i.key)
}

// Changed returns a properly signed token with one claim or header parameter
// (typ, kid or crit) set to a value, or removed for nil.
func (i *Issuer) Changed(subject, name string, value any) string {
	token := i.draft(jwt.SigningMethodRS256, subject)
	fields := map[string]any(token.Claims.(jwt.MapClaims))
	if name == "typ" || name == "kid" || name == "crit" {
		fields = token.Header
	}
	if fields[name] = value; value == nil {
		delete(fields, name)
	}
	return i.sign(token, i.key)
}

// A Bad token has one fault, and Reason is a part of the error that names it.
type Bad struct{ Name, Token, Reason string }

// BadTokens returns tokens that must be refused.
func (i *Issuer) BadTokens(subject string) []Bad {
	return []Bad{
		{"expired", i.Changed(subject, "exp", time.Now().Add(-time.Minute).Unix()), "expired"},
		{"never expires", i.Changed(subject, "exp", nil), "lacks"},
		{"early", i.Changed(subject, "nbf", time.Now().Add(time.Hour).Unix()), "not valid yet"},
		{"unsigned", i.sign(i.draft(jwt.SigningMethodNone, subject), jwt.UnsafeAllowNoneSignatureType), "not signed"},
		{"wrongly signed", New(i.t, i.keyID).Token(subject), "not signed"},
		{"HMAC with the public key", i.sign(i.draft(jwt.SigningMethodHS256, subject), i.key.N.Bytes()), "not signed"},
		{"unknown key", i.Changed(subject, "kid", "unknown"), "not signed"},
		{"wrong audience", i.Changed(subject, "aud", "https://other.example"), "another audience"},
		{"no audience", i.Changed(subject, "aud", nil), "lacks"},
		{"wrong issuer", i.Changed(subject, "iss", IssuerURL+"/"), "another issuer"},
		{"wrong type", i.Changed(subject, "typ", "JWT"), "at+jwt"},
		{"no type", i.Changed(subject, "typ", nil), "at+jwt"},
		{"critical header", i.Changed(subject, "crit", []string{"exp"}), "critical"},
		{"no subject", i.Changed(subject, "sub", nil), "no subject"},
		{"opaque", "b3BhcXVl", "not a JWT"},
	}
}

func (i *Issuer) draft(method jwt.SigningMethod, subject string) *jwt.Token {
	token := jwt.NewWithClaims(method, jwt.MapClaims{
		"iss": IssuerURL, "aud": Audience, "sub": subject, "client_id": "test", "jti": rand.Text(),
		"iat": time.Now().Unix(), "exp": time.Now().Add(time.Hour).Unix(),
	})
	token.Header["typ"], token.Header["kid"] = "at+jwt", i.keyID
	return token
}

func (i *Issuer) sign(token *jwt.Token, key any) string {
	signed, err := token.SignedString(key)
	if err != nil {
		i.t.Fatal(err)
	}
	return signed
}
