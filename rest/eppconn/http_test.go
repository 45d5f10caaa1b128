package eppconn_test

import (
	"crypto/rand"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/dropper"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/stream"
)

// An httpFront gives the sandbox EPP over HTTP: a cookie stands for a connection to it.
type httpFront struct {
	*fixture
	sessions sync.Map
	fault    func(http.ResponseWriter, *http.Request, []byte) bool // if it returns true, it has answered
}

func (h *httpFront) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	command, _ := io.ReadAll(r.Body)
	h.mu.Lock()
	h.written = append(h.written, string(command))
	h.mu.Unlock()
	if h.fault != nil && h.fault(w, r, command) {
		return
	}
	session, ok := h.sessions.Load(r.Header.Get("Cookie"))
	if !ok {
		conn := must(net.Dial("tcp", h.server.Addr()))
		stream.ReadFrame(conn, nil, 0)
		cookie := "session=" + rand.Text()
		w.Header().Set("Set-Cookie", cookie)
		h.sessions.Store(cookie, conn)
		session = conn
	}
	w.Write((&turn{command, session.(net.Conn), session.(net.Conn)}).forward())
}

// overHTTPS runs a test over HTTP/1.1 and HTTP/2.
func overHTTPS(t *testing.T, o eppconn.Options, test func(*testing.T, *httpFront, *dropper.Server)) {
	for name, useHTTP2 := range map[string]bool{"HTTP1": false, "HTTP2": true} {
		t.Run(name, func(t *testing.T) {
			h := &httpFront{fixture: start(t, setup{})}
			s := dropper.Start(t, useHTTP2, h.ServeHTTP)
			o.Addr, o.TLS = s.URL+"/epp", s.Client().Transport.(*http.Transport).TLSClientConfig
			o.Logger = slog.New(slog.NewTextHandler(&h.log, nil))
			h.pool = newPool(t, o)
			test(t, h, s)
		})
	}
}

func TestHTTPSessions(t *testing.T) {
	overHTTPS(t, eppconn.Options{}, func(t *testing.T, h *httpFront, _ *dropper.Server) {
		wantText(t, string(must(h.pool.Do(t.Context(), rest.Credentials{}, []byte(hello)))), "<svID>")
		h.wantCode(registrarA, create("a.example"), 1000)
		remove := objectCommand("domain", "delete", "<name>a.example</name>")
		h.wantCode(registrarB, remove, 2201)
		h.wantError(rest.Credentials{ClientID: "registrar-a", Password: "a guess"}, remove, rest.ErrLoginRefused)
		h.wantSent("login", 3)

		h.sessions.Clear() // as when they expire
		h.wantCode(registrarA, remove, 1000)
		h.wantSent("login", 4)
		h.pool.Shutdown(t.Context())
		h.wantSent("logout", 2)
		wantText(t, h.log.String(), `client=registrar-a reason="logged out"`)
	})
}

func TestHTTPSessionThatGets2200IsReplaced(t *testing.T) {
	overHTTPS(t, eppconn.Options{}, func(t *testing.T, h *httpFront, _ *dropper.Server) {
		h.fault = func(w http.ResponseWriter, _ *http.Request, command []byte) bool {
			if verbOf(command) == "create" {
				w.Write(response(`<result code="2200"/>`, ""))
			}
			return verbOf(command) == "create"
		}
		wantText(t, string(must(h.pool.Do(t.Context(), registrarA, create("a.example")))), "2200")
		h.wantCode(registrarA, check("a.example"), 1000)
		h.wantSent("create", 1)
		h.wantSent("login", 2)
	})
}

func TestHTTPNeverSendsTwice(t *testing.T) {
	overHTTPS(t, eppconn.Options{}, func(t *testing.T, h *httpFront, s *dropper.Server) {
		h.wantCode(registrarA, check("a.example"), 1000)
		s.Drop.Store(true)
		h.wantError(registrarA, create("a.example"), rest.ErrOutcomeUnknown)
		eventually(t, "the lost session to log out", func() bool { return len(h.sent("logout")) == 1 })
		h.wantCode(registrarA, info("a.example"), 1000)
		h.wantSent("create", 1)

		s.Drop.Store(true)
		h.wantCode(registrarA, info("a.example"), 1000)
		h.wantSent("info", 3)
	})
}

func TestHTTPFailures(t *testing.T) {
	type fault = func(http.ResponseWriter, *http.Request)
	run := func(t *testing.T, o eppconn.Options, f fault) ([]byte, error) {
		h := &httpFront{fixture: start(t, setup{})}
		h.fault = func(w http.ResponseWriter, r *http.Request, command []byte) bool {
			if verbOf(command) == "create" {
				f(w, r)
			}
			return verbOf(command) == "create"
		}
		s := httptest.NewServer(h)
		t.Cleanup(s.Close)
		o.Addr, o.Plaintext = s.URL, true
		reply, err := newPool(t, o).Do(t.Context(), registrarA, create("a.example"))
		h.wantSent("create", 1)
		return reply, err
	}
	for want, f := range map[string]fault{
		"status 503": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "object-secret", http.StatusServiceUnavailable)
		},
		"status 307": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/other", http.StatusTemporaryRedirect)
		},
		"status 200": func(http.ResponseWriter, *http.Request) {},
		"no EPP":     func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, "<!DOCTYPE html><HTML>Log in<br>") },
		"larger":     func(w http.ResponseWriter, _ *http.Request) { w.Write(make([]byte, 1<<15)) },
		"REDACTED": func(w http.ResponseWriter, _ *http.Request) {
			conn, _, _ := http.NewResponseController(w).Hijack()
			io.WriteString(conn, "object-secret\r\n\r\n")
			conn.Close()
		},
	} {
		_, err := run(t, eppconn.Options{MaxSize: 1 << 14}, f)
		if !errors.Is(err, rest.ErrOutcomeUnknown) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "object-secret") {
			t.Errorf("want an unknown outcome with %q, got %v", want, err)
		}
	}
	t.Run("an EPP result counts under any status", func(t *testing.T) {
		reply, err := run(t, eppconn.Options{}, func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(http.StatusConflict)
			w.Write(response(`<result code="2302"/>`, ""))
		})
		if err != nil || parse(reply).Code() != 2302 {
			t.Errorf("got %s, %v", reply, err)
		}
	})
	t.Run("no reply in time", func(t *testing.T) {
		t.Parallel()
		_, err := run(t, eppconn.Options{Timeout: 2 * time.Second}, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
		if !errors.Is(err, rest.ErrOutcomeUnknown) || !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("got %v", err)
		}
	})
}

func TestHTTPCommandThatCannotConnectIsNotSent(t *testing.T) {
	h := &httpFront{fixture: start(t, setup{})}
	s := httptest.NewUnstartedServer(h)
	s.Config.SetKeepAlivesEnabled(false)
	s.Start()
	h.pool = newPool(t, eppconn.Options{Addr: s.URL, Plaintext: true})
	h.wantCode(registrarA, check("a.example"), 1000)
	s.Close()
	h.wantError(registrarA, create("a.example"), rest.ErrUnreachable)
}
