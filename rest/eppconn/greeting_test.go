package eppconn_test

import (
	"errors"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/rest"
)

func TestPingAsksForTheGreeting(t *testing.T) {
	var refusal atomic.Int32 // in place of the greeting
	f := start(t, setup{intercept: func(x *turn) bool {
		return x.is("greeting") && refusal.Load() != 0 && x.reply(response(`<result code="`+strconv.Itoa(int(refusal.Load()))+`"/>`, ""))
	}})
	f.pool.Hurry(0)
	ping := func(code int32, want error) {
		t.Helper()
		refusal.Store(code)
		if err := f.pool.Ping(t.Context()); !errors.Is(err, want) {
			t.Errorf("with %d in place of the greeting: got %v, want %v", code, err, want)
		}
	}
	ping(0, nil)
	ping(2500, rest.ErrUnreachable)
	ping(2502, rest.ErrBusy)
	ping(0, nil)
	f.wantSent("login", 0)

	f.wantCode(registrarA, check("a.example"), 1000)
	ping(2502, nil)
	ping(2500, rest.ErrUnreachable)
	f.pool.Shutdown(t.Context())
	ping(0, rest.ErrUnreachable)
}

func TestPingsAreNoLoad(t *testing.T) {
	f := start(t, setup{})
	f.pool.Hurry(time.Hour)
	ping := func(connections int32) {
		t.Helper()
		if err := f.pool.Ping(t.Context()); err != nil || f.connections.Load() != connections {
			t.Errorf("%d connections, want %d; the error is %v", f.connections.Load(), connections, err)
		}
	}
	ping(1)
	ping(1)
	f.wantCode(registrarA, check("a.example"), 1000)
	f.pool.ForgetGreeting()
	ping(2)
}
