package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/bearer"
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
	flags.BoolVar(&f.noBasic, "no-basic", false, "accept tokens only, not Basic credentials")
}

func (f *tokenFlags) check() error {
	values := []string{f.bearer.JWKS, f.bearer.Issuer, f.bearer.Audience, f.logins}
	switch {
	case strings.Join(values, "") != "" && slices.Contains(values, ""):
		return errors.New("--jwks, --issuer, --audience and --logins go together")
	case f.noBasic && f.logins == "":
		return errors.New("--no-basic needs --jwks, or nobody could log in")
	}
	return nil
}

func (f *tokenFlags) authenticators(ctx context.Context, log *slog.Logger) ([]rest.Authenticator, error) {
	var accepted []rest.Authenticator
	if !f.noBasic {
		accepted = append(accepted, rest.Basic())
	}
	if f.logins == "" {
		return accepted, nil
	}
	logins, err := readLogins(f.logins)
	if err != nil {
		return nil, err
	}
	f.bearer.Logger = log
	verifier, err := bearer.New(ctx, f.bearer)
	if err != nil {
		return nil, err
	}
	authenticate := func(r *http.Request) (rest.Credentials, error) {
		_, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		subject, err := verifier.Subject(r.Context(), strings.TrimLeft(token, " "))
		if err != nil {
			return rest.Credentials{}, err
		}
		creds, ok := logins[subject]
		if !ok {
			return creds, fmt.Errorf("the token's subject %q is not in %s", subject, f.logins)
		}
		return creds, nil
	}
	return append(accepted, rest.Authenticator{Scheme: "Bearer", Authenticate: authenticate}), nil
}
