package main

import (
	"log/slog"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer/bearertest"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/httpserve"
)

func TestLoginsAndKeysAreReloaded(t *testing.T) {
	first, second := bearertest.New(t, "first"), bearertest.New(t, "second")
	logins := func(password string) string {
		return `{"logins":[{"subject":"shop","client_id":"registrar-a","password":"` + password + `"}]}`
	}
	f := tokenFlags{noBasic: true, logins: fileWith(t, logins("old")),
		bearer: bearer.Options{JWKS: fileWith(t, string(first.JWKS())), Issuer: bearertest.IssuerURL, Audience: bearertest.Audience}}
	server := httpserve.Options{Logger: slog.New(slog.DiscardHandler)}
	authenticators, err := f.authenticators(t.Context(), &server)
	if err != nil {
		t.Fatal(err)
	}
	for i, files := range []map[string]string{{f.logins: logins("new"), f.bearer.JWKS: string(second.JWKS())}, {f.logins: "{", f.bearer.JWKS: "{}"}} {
		for path, content := range files {
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		for _, reload := range server.Reload {
			if err := reload(); (err == nil) != (i == 0) {
				t.Errorf("round %d: %v", i, err)
			}
		}
		r := httptest.NewRequest("GET", "/", nil)
		r.Header.Set("Authorization", "Bearer "+second.Token("shop"))
		if creds, err := authenticators[0].Authenticate(r); creds.Password != "new" {
			t.Errorf("round %d: the password is %q: %v", i, creds.Password, err)
		}
	}
}

func TestServeAllowsUntypedTokensOnRequest(t *testing.T) {
	issuer := bearertest.New(t, "first")
	flags := []string{"--demo", "--jwks", fileWith(t, string(issuer.JWKS())), "--issuer", bearertest.IssuerURL, "--audience", bearertest.Audience,
		"--logins", fileWith(t, `{"logins":[{"subject":"shop","client_id":"registrar-a","password":"password-a"}]}`)}
	token := "Bearer " + issuer.Changed("shop", "typ", "JWT")
	startGateway(t, flags...).want(401, "GET /rpp/v1/messages", token, "")
	startGateway(t, append(flags, "--allow-untyped-tokens")...).want(200, "GET /rpp/v1/messages", token, "")
}
