package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/configfile"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/httpserve"
	"github.com/epp2json/epp2json/rest"
)

// tokenFlags say which access tokens serve accepts.
type tokenFlags struct {
	bearer  bearer.Options
	logins  string
	noBasic bool
}

func (f *tokenFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.bearer.JWKS, "jwks", "", "accept RFC 9068 access tokens signed with the keys at this https `URL`, or in this file")
	flags.StringVar(&f.bearer.Issuer, "issuer", "", "the `ISS` claim that a token must have")
	flags.StringVar(&f.bearer.Audience, "audience", "", "the `AUD` claim that a token must have")
	flags.StringVar(&f.logins, "logins", "", "JSON `FILE` that maps the subjects of tokens to EPP logins")
	flags.BoolVar(&f.bearer.AllowUntyped, "allow-untyped-tokens", false, "also accept tokens whose typ is JWT or absent, not only at+jwt")
	flags.BoolVar(&f.noBasic, "no-basic", false, "accept tokens only, not Basic credentials")
}

func (f *tokenFlags) check() error {
	values := []string{f.bearer.JWKS, f.bearer.Issuer, f.bearer.Audience, f.logins}
	switch {
	case strings.Join(values, "") != "" && slices.Contains(values, ""):
		return errors.New("--jwks, --issuer, --audience and --logins go together")
	case f.noBasic && f.logins == "":
		return errors.New("--no-basic needs --jwks, or nobody could log in")
	case f.bearer.AllowUntyped && f.logins == "":
		return errors.New("--allow-untyped-tokens needs --jwks")
	}
	return nil
}

// authenticators also adds to server what it is to reload.
func (f *tokenFlags) authenticators(ctx context.Context, server *httpserve.Options) ([]rest.Authenticator, error) {
	var accepted []rest.Authenticator
	if !f.noBasic {
		accepted = append(accepted, rest.Basic())
	}
	if f.logins == "" {
		return accepted, nil
	}
	var logins atomic.Pointer[map[string]rest.Credentials]
	loadLogins := func() error {
		read, err := readLogins(f.logins)
		if err == nil {
			logins.Store(&read)
		}
		return err
	}
	if err := loadLogins(); err != nil {
		return nil, err
	}
	f.bearer.Logger = server.Logger
	verifier, err := bearer.New(ctx, f.bearer)
	if err != nil {
		return nil, err
	}
	server.Reload = append(server.Reload, loadLogins, func() error { return verifier.Reload(ctx) })
	authenticate := func(r *http.Request) (rest.Credentials, error) {
		_, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		subject, err := verifier.Subject(r.Context(), strings.TrimLeft(token, " "))
		if err != nil {
			return rest.Credentials{}, err
		}
		creds, ok := (*logins.Load())[subject]
		if !ok {
			return creds, fmt.Errorf("the token's subject %q is not in %s", subject, f.logins)
		}
		return creds, nil
	}
	return append(accepted, rest.Authenticator{Scheme: "Bearer", Authenticate: authenticate}), nil
}

// loginsFile is a stored format: a key may be added, but never renamed or made required.
type loginsFile struct {
	Logins []struct {
		Subject  string `json:"subject"`
		ClientID string `json:"client_id"`
		Password string `json:"password"`
	} `json:"logins"`
}

// readLogins returns the EPP logins of a --logins file by subject.
func readLogins(path string) (map[string]rest.Credentials, error) {
	var file loginsFile
	if err := configfile.Read(path, &file); err != nil {
		return nil, err
	}
	if file.Logins == nil {
		return nil, fmt.Errorf("%s: the key logins is missing", path)
	}
	logins := map[string]rest.Credentials{}
	for i, l := range file.Logins {
		if l.Subject == "" || l.ClientID == "" || l.Password == "" {
			return nil, fmt.Errorf("%s: logins[%d] needs a subject, a client_id and a password", path, i)
		}
		if _, repeated := logins[l.Subject]; repeated {
			return nil, fmt.Errorf("%s: logins[%d] repeats the subject %q", path, i, l.Subject)
		}
		logins[l.Subject] = rest.Credentials{ClientID: l.ClientID, Password: l.Password}
	}
	return logins, nil
}
