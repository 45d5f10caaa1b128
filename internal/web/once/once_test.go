package once_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/epp2json/epp2json/internal/testkit/dropper"
	"github.com/epp2json/epp2json/internal/web/once"
)

func echo(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	w.Write(body)
}

// A wrapper hides that its base is net/http's.
type wrapper func(*http.Request) (*http.Response, error)

func (w wrapper) RoundTrip(r *http.Request) (*http.Response, error) { return w(r) }

func send(rt http.RoundTripper, method, url, body string) error {
	r, _ := http.NewRequest(method, url, strings.NewReader(body))
	r.Header.Set("Idempotency-Key", "1")
	resp, err := rt.RoundTrip(r)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if got, err := io.ReadAll(resp.Body); err != nil || string(got) != body {
		return errors.Join(errors.New("the body did not come back"), err)
	}
	return nil
}

func TestDroppedRequest(t *testing.T) {
	guarded := func(base http.RoundTripper) http.RoundTripper { return once.Transport{Base: base} }
	wrapped := func(base http.RoundTripper) http.RoundTripper { return guarded(wrapper(base.RoundTrip)) }
	for name, c := range map[string]struct {
		wrap         func(http.RoundTripper) http.RoundTripper
		method, body string
		hint         bool
		runs         int32
	}{
		"net/http alone repeats it": {func(base http.RoundTripper) http.RoundTripper { return base }, "POST", "", false, 2},
		"a GET may be repeated":     {guarded, "GET", "", false, 2},
		"without a body":            {guarded, "POST", "", false, 1},
		"with a body":               {guarded, "PUT", "renew", false, 1},
		"through a wrapper":         {wrapped, "POST", "renew", false, 1},
		"after a 103":               {guarded, "DELETE", "", true, 1},
	} {
		t.Run(name, func(t *testing.T) {
			dropper.Each(t, echo, func(t *testing.T, s *dropper.Server) {
				rt := c.wrap(s.Client().Transport)
				if err := send(rt, c.method, s.URL, c.body); err != nil {
					t.Fatal(err)
				}
				s.Drop.Store(true)
				s.Hint.Store(c.hint)
				if err := send(rt, c.method, s.URL, c.body); (err == nil) != (c.runs == 2) || errors.Is(err, once.ErrNotSent) {
					t.Errorf("the error is %v", err)
				}
				s.WantRan(t, 1+c.runs)
			})
		})
	}
}

// With a connection at hand, HTTP/1 writes a replay although its context has ended.
func TestReplayGetsNoIdleConnection(t *testing.T) {
	const connections = 32
	var together sync.WaitGroup
	together.Add(connections)
	s := dropper.Start(t, false, func(_ http.ResponseWriter, r *http.Request) {
		if r.Method == "GET" {
			together.Done()
			together.Wait()
		}
	})
	plain := httptest.NewServer(s.Config.Handler)
	base := &http.Transport{MaxIdleConnsPerHost: connections, DialContext: func(_ context.Context, network, addr string) (net.Conn, error) {
		conn, err := net.Dial(network, addr)
		return slowToClose{conn}, err
	}}
	var clients sync.WaitGroup
	for range connections {
		clients.Go(func() { send(base, "GET", plain.URL, "") })
	}
	clients.Wait()
	for range connections / 2 {
		s.Drop.Store(true)
		if send(once.Transport{Base: base}, "POST", plain.URL, "") == nil {
			t.Error("no error")
		}
	}
	plain.Close() // which waits for the handlers
	s.WantRan(t, connections+connections/2)
}

// slowToClose lets a write win its race with a cancellation.
type slowToClose struct{ net.Conn }

func (c slowToClose) Close() error {
	time.Sleep(5 * time.Millisecond)
	return c.Conn.Close()
}

func TestRequestThatWasTurnedAwayIsSentAgain(t *testing.T) {
	s := dropper.Start(t, true, echo)
	for _, turnAway := range []bool{false, true} {
		s.TurnAway.Store(turnAway)
		if err := send(once.Transport{Base: s.Client().Transport}, "POST", s.URL, "renew"); err != nil {
			t.Error(err)
		}
	}
	s.WantRan(t, 2)
}

func TestBaseMayAskMoreAfterAnAnswer(t *testing.T) {
	dropper.Each(t, echo, func(t *testing.T, s *dropper.Server) {
		withToken := wrapper(func(r *http.Request) (*http.Response, error) {
			token, _ := http.NewRequestWithContext(r.Context(), "POST", s.URL, nil)
			if resp, err := s.Client().Do(token); err == nil {
				resp.Body.Close()
			}
			return s.Client().Transport.RoundTrip(r)
		})
		if err := send(once.Transport{Base: withToken}, "POST", s.URL, "renew"); err != nil {
			t.Error(err)
		}
	})
}

func TestNotSent(t *testing.T) {
	s := dropper.Start(t, false, echo)
	if err := send(once.Transport{Base: new(http.Transport)}, "POST", s.URL, ""); !errors.Is(err, once.ErrNotSent) {
		t.Errorf("with an unknown authority: %v", err)
	}
	opaque := wrapper(func(*http.Request) (*http.Response, error) { return nil, io.EOF })
	if err := send(once.Transport{Base: opaque}, "POST", s.URL, ""); err != io.EOF {
		t.Errorf("with a base that shows nothing: %v", err)
	}

	// The server goes down with the request, so that a replay cannot connect.
	rt := once.Transport{Base: s.Client().Transport}
	send(rt, "POST", s.URL, "")
	s.Listener.Close()
	s.Drop.Store(true)
	if err := send(rt, "POST", s.URL, ""); err == nil || errors.Is(err, once.ErrNotSent) {
		t.Errorf("after it was written: %v", err)
	}
	if err := send(rt, "POST", s.URL, ""); !errors.Is(err, once.ErrNotSent) {
		t.Errorf("with the server down: %v", err)
	}
}
