package bearer_test

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"encoding/base64"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer/bearertest"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

// A web answers every URL in memory, so that no test here connects anywhere.
type web struct {
	document atomic.Value // a JWKS, a URL to redirect to, or nothing for a failure
	keys     []byte       // at the end of a redirect
	fetches  atomic.Int32
	log      testenv.Log
}

func (w *web) RoundTrip(r *http.Request) (*http.Response, error) {
	w.fetches.Add(1)
	reply := httptest.NewRecorder()
	switch document, _ := w.document.Load().(string); {
	case r.Response != nil:
		reply.Write(w.keys)
	case document == "":
		return nil, errors.New("no connection")
	case strings.Contains(document, "://"):
		http.Redirect(reply, r, document, http.StatusFound)
	default:
		reply.WriteString(document)
	}
	return reply.Result(), nil
}

func (w *web) open(t *testing.T, url, document string) (*bearer.Verifier, error) {
	w.document.Store(document)
	o := options(url)
	o.Transport, o.Logger = w, slog.New(slog.NewTextHandler(&w.log, nil))
	return bearer.New(t.Context(), o)
}

const keysURL = "https://issuer.example/keys"

func TestKeysTravelOverTLSOrLoopback(t *testing.T) {
	keys := bearertest.New(t, "first").JWKS()
	for url, want := range map[string]bool{
		keysURL:                         true,
		"http://127.0.0.1:9000/keys":    true,
		"http://[::1]/keys":             true,
		"http://localhost/keys":         true,
		"http://issuer.example/keys":    false,
		"http://localhost.example/keys": false,
		"ftp://127.0.0.1/keys":          false,
	} {
		if _, err := new(web).open(t, url, string(keys)); (err == nil) != want {
			t.Errorf("%s: %v", url, err)
		}
		if _, err := (&web{keys: keys}).open(t, keysURL, url); (err == nil) != want {
			t.Errorf("a redirect to %s: %v", url, err)
		}
	}
}

func TestAPasswordInTheURLIsNeverShown(t *testing.T) {
	for _, url := range []string{
		"https://user:hunter22@issuer.example/keys", "http://user:hunter22@issuer.example/keys", "https://hunter22@issuer.example/keys",
		"https://user:hunter22%@issuer.example/keys", "https://user:hunter22/x@issuer.example/keys", "https://user:1/hunter22@issuer.example/keys",
		"https://issuer.example/keys?key=hunter22", "user:hunter22@issuer.example/keys", "https:/user:hunter22@issuer.example/keys",
	} {
		for _, document := range []string{"", "{}", "<html>", "http://user:hunter22@issuer.example/"} {
			if _, err := new(web).open(t, url, document); err == nil || strings.Contains(err.Error(), "hunter22") {
				t.Errorf("%s with %q: %v", url, document, err)
			}
		}
	}
}

func TestKeysAreRefreshedButNeverLost(t *testing.T) {
	first, second := bearertest.New(t, "first"), bearertest.New(t, "second")
	synctest.Test(t, func(t *testing.T) {
		var w web
		v, err := w.open(t, "https://user:hunter22@issuer.example/keys", string(first.JWKS()))
		if err != nil {
			t.Fatal(err)
		}
		// With its key id known, a token causes no fetch: only the clock does.
		for i, document := range []string{"", "{}", `{"keys":[]}`, `{"keys":[{"kty":"new"}]}`, "<html>", string(second.JWKS())} {
			w.document.Store(document)
			time.Sleep(15 * time.Minute)
			synctest.Wait()
			if n := int(w.fetches.Load()); n != i+2 {
				t.Fatalf("%d fetches after %d intervals", n, i+1)
			}
			if _, err := v.Subject(t.Context(), first.Token("billing")); (err == nil) != (i < 5) {
				t.Errorf("after %q: %v", document, err)
			}
		}
		if log := w.log.String(); strings.Count(log, "cannot refresh") != 5 || strings.Contains(log, "hunter22") {
			t.Error(log)
		}
	})
}

func TestUnknownKeysCauseAFetchEveryFiveMinutes(t *testing.T) {
	first, second := bearertest.New(t, "first"), bearertest.New(t, "second")
	synctest.Test(t, func(t *testing.T) {
		var w web
		v, err := w.open(t, keysURL, string(first.JWKS()))
		if err != nil {
			t.Fatal(err)
		}
		for _, step := range []struct {
			wait    time.Duration
			fetches int32
		}{{0, 2}, {5*time.Minute - time.Second, 2}, {time.Second, 3}} {
			time.Sleep(step.wait)
			_, err := v.Subject(t.Context(), second.Token("billing"))
			if n := w.fetches.Load(); n != step.fetches || (err == nil) != (n == 3) {
				t.Errorf("%d fetches, want %d: %v", n, step.fetches, err)
			}
			w.document.Store(string(second.JWKS()))
		}
	})
}

func TestUnfitKeysAreSkipped(t *testing.T) {
	good, other := bearertest.New(t, "good"), bearertest.New(t, "other")
	keyOf := func(i *bearertest.Issuer, more string) string {
		return strings.TrimSuffix(strings.TrimPrefix(string(i.JWKS()), `{"keys":[`), "}]}") + more + "}"
	}
	weak := bearertest.NewOfSize(t, "other", 2040)
	for _, c := range []struct {
		issuer *bearertest.Issuer
		key    string
		usable bool
	}{
		{other, keyOf(other, `,"use":"sig","alg":"RS256","key_ops":["verify"]`), true},
		{other, keyOf(other, `,"use":"enc"`), false},
		{other, keyOf(other, `,"key_ops":["encrypt"]`), false},
		{other, keyOf(other, `,"alg":"RSA-OAEP"`), false},
		{other, keyOf(other, `,"alg":"PS256"`), false},
		{other, `{"kty":"AKP","kid":"other","pub":"AAAA"}`, false},
		{other, `{"kty":"oct","kid":"other","k":"AAAA"}`, false},
		{other, `7`, false},
		{weak, keyOf(weak, ""), false},
	} {
		v, err := bearer.New(t.Context(), options(file(t, fmt.Appendf(nil, `{"keys":[%s,%s]}`, c.key, keyOf(good, "")))))
		if err != nil {
			t.Fatalf("%s: %v", c.key, err)
		}
		if _, err := v.Subject(t.Context(), good.Token("billing")); err != nil {
			t.Errorf("beside %s: %v", c.key, err)
		}
		for _, token := range []string{c.issuer.Token("billing"), c.issuer.Changed("billing", "kid", nil)} {
			if _, err := v.Subject(t.Context(), token); (err == nil) != c.usable {
				t.Errorf("%s: %v", c.key, err)
			}
		}
	}
}

func TestEllipticKeys(t *testing.T) {
	ec, _ := ecdsa.GenerateKey(elliptic.P256(), nil)
	point, _ := ec.PublicKey.Bytes()
	edPublic, ed, _ := ed25519.GenerateKey(nil)
	encode := base64.RawURLEncoding.EncodeToString
	v, err := bearer.New(t.Context(), options(file(t, fmt.Appendf(nil,
		`{"keys":[{"kty":"EC","crv":"P-256","x":%q,"y":%q},{"kty":"OKP","crv":"Ed25519","x":%q}]}`, encode(point[1:33]), encode(point[33:]), encode(edPublic)))))
	if err != nil {
		t.Fatal(err)
	}
	for method, key := range map[jwt.SigningMethod]any{jwt.SigningMethodES256: ec, jwt.SigningMethodEdDSA: ed} {
		token := jwt.NewWithClaims(method, jwt.MapClaims{"iss": bearertest.IssuerURL, "aud": bearertest.Audience, "sub": "billing", "exp": time.Now().Add(time.Hour).Unix()})
		token.Header["typ"] = "at+jwt"
		signed, _ := token.SignedString(key)
		if _, err := v.Subject(t.Context(), signed); err != nil {
			t.Errorf("%s: %v", method.Alg(), err)
		}
	}
}
