package bearer_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer/bearertest"
)

func options(jwks string) bearer.Options {
	return bearer.Options{JWKS: jwks, Issuer: bearertest.IssuerURL, Audience: bearertest.Audience}
}

func file(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "jwks.json")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSubject(t *testing.T) {
	issuer := bearertest.New(t, "first")
	v, err := bearer.New(t.Context(), options(file(t, issuer.JWKS())))
	if err != nil {
		t.Fatal(err)
	}
	for name, token := range map[string]string{
		"plain":             issuer.Token("billing"),
		"long type":         issuer.Changed("billing", "typ", "application/AT+JWT"),
		"several audiences": issuer.Changed("billing", "aud", []string{"other", bearertest.Audience}),
		"no key id":         issuer.Changed("billing", "kid", nil),
	} {
		if subject, err := v.Subject(t.Context(), token); subject != "billing" || err != nil {
			t.Errorf("%s: got %q, %v", name, subject, err)
		}
	}
	for _, bad := range issuer.BadTokens("billing") {
		if subject, err := v.Subject(t.Context(), bad.Token); subject != "" || err == nil || !strings.Contains(err.Error(), bad.Reason) {
			t.Errorf("%s: got %q, %v; want %q", bad.Name, subject, err, bad.Reason)
		}
	}
}

func TestClocksMayDifferByHalfAMinute(t *testing.T) {
	issuer := bearertest.New(t, "first")
	v, err := bearer.New(t.Context(), options(file(t, issuer.JWKS())))
	if err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		for skew, want := range map[int64]bool{29: true, 31: false} {
			now := time.Now().Unix()
			for claim, value := range map[string]int64{"exp": now - skew, "nbf": now + skew} {
				if _, err := v.Subject(t.Context(), issuer.Changed("billing", claim, value)); (err == nil) != want {
					t.Errorf("%s off by %d seconds: %v", claim, skew, err)
				}
			}
		}
	})
}

func TestUntypedTokensOnRequest(t *testing.T) {
	issuer := bearertest.New(t, "first")
	o := options(file(t, issuer.JWKS()))
	o.AllowUntyped = true
	v, err := bearer.New(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	for typ, want := range map[any]bool{"at+jwt": true, "JWT": true, nil: true, "logout+jwt": false, 7: false} {
		if _, err := v.Subject(t.Context(), issuer.Changed("billing", "typ", typ)); (err == nil) != want {
			t.Errorf("%v: %v", typ, err)
		}
	}
}

func TestKeysAreFetchedAgainAfterARotation(t *testing.T) {
	first, second := bearertest.New(t, "first"), bearertest.New(t, "second")
	var fetches atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if fetches.Add(1) == 1 {
			w.Write(first.JWKS())
		} else {
			w.Write(second.JWKS())
		}
	}))
	defer server.Close()
	v, err := bearer.New(t.Context(), options(server.URL))
	if err != nil {
		t.Fatal(err)
	}
	for i, step := range []struct {
		issuer *bearertest.Issuer
		valid  bool
	}{{first, true}, {second, true}, {first, false}, {first, false}} {
		if _, err := v.Subject(t.Context(), step.issuer.Token("billing")); (err == nil) != step.valid {
			t.Errorf("step %d: %v", i, err)
		}
	}
	if n := fetches.Load(); n != 2 {
		t.Errorf("%d fetches, want 2: unknown keys must not drive requests", n)
	}
}

func TestBadKeySourcesFailAtOnce(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	noIssuer := options(file(t, bearertest.New(t, "first").JWKS()))
	noIssuer.Issuer = ""
	for want, o := range map[string]bearer.Options{
		"an issuer":     noIssuer,
		"404":           options(server.URL),
		"no keys":       options(file(t, []byte(`{}`))),
		"not a key set": options(file(t, []byte(`-----BEGIN`))),
		"no such file":  options(filepath.Join(t.TempDir(), "absent")),
	} {
		if _, err := bearer.New(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
