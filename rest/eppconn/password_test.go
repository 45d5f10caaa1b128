package eppconn_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/rest/resttest"
)

const newPassword = "next-secret"

func TestChangePassword(t *testing.T) {
	f := start(t, setup{})
	if err := eppconn.ChangePassword(t.Context(), f.options, registrarA, newPassword); err != nil {
		t.Fatal(err)
	}
	f.wantSent("logout", 1)
	f.wantCode(rest.Credentials{ClientID: registrarA.ClientID, Password: newPassword}, check("a.example"), 1000)
	if login := f.sent("login")[1]; strings.Contains(login, "newPW") {
		t.Errorf("an ordinary login has a newPW: %s", login)
	}
	f.wantError(registrarA, check("a.example"), rest.ErrLoginRefused)
}

func TestChangeToALongPassword(t *testing.T) {
	const long = "seventeen letters"
	f := start(t, setup{registry: resttest.Options{Extensions: []string{loginSecURI}},
		intercept: once("login", func(x *turn) bool { return x.refuse(1000, "Welcome") })})
	if err := eppconn.ChangePassword(t.Context(), f.options, registrarA, long); err != nil {
		t.Fatal(err)
	}
	wantText(t, f.sent("login")[0], "<pw>[LOGIN-SECURITY]</pw><newPW>[LOGIN-SECURITY]</newPW>", "<pw>password-a</pw><newPW>"+long+"</newPW></loginSec>")
}

func TestChangePasswordFails(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, c := range map[string]struct {
		ctx     context.Context
		answer  func(*turn) bool
		unknown bool
	}{
		`2306 "REDACTED is too weak"`: {t.Context(), func(x *turn) bool { return x.refuse(2306, newPassword+" is too weak") }, false},
		"outcome is unknown":          {t.Context(), (*turn).hangUp, true},
		"no result code":              {t.Context(), func(x *turn) bool { return x.reply([]byte("<epp><response/></epp>")) }, true},
		"context canceled":            {ctx, func(*turn) bool { cancel(); return true }, true},
	} {
		f := start(t, setup{intercept: once("login", c.answer)})
		err := eppconn.ChangePassword(c.ctx, f.options, registrarA, newPassword)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, rest.ErrOutcomeUnknown) != c.unknown {
			t.Errorf("got %v, want %s", err, want)
		}
		f.wantSent("login", 1)
	}
	f := start(t, setup{})
	for ctx, password := range map[context.Context]string{ctx: newPassword, t.Context(): "", context.Background(): "next\x00secret"} {
		if err := eppconn.ChangePassword(ctx, f.options, registrarA, password); err == nil || errors.Is(err, rest.ErrOutcomeUnknown) {
			t.Errorf("%q: got %v", password, err)
		}
	}
	f.wantSent("login", 0)
}
