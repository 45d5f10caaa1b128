package middleware_test

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/epp2json/epp2json/middleware"
)

// eventually waits for a condition that another goroutine brings about.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// liveHeap collects once only, so what the pools hold still counts.
func liveHeap() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

// stalled returns a body that sends start and then nothing until ctx ends.
func stalled(ctx context.Context, start string) (body io.Reader, sent <-chan struct{}) {
	r, w := io.Pipe()
	done := make(chan struct{})
	go func() {
		io.WriteString(w, start)
		close(done)
		<-ctx.Done()
		w.CloseWithError(ctx.Err())
	}()
	return r, done
}

func TestSlowBodyIsRefused(t *testing.T) {
	overBothProtocols(t, func(p protocol) {
		// The deadline starts with the handler, so a slow handshake cannot use it up.
		next := must(middleware.New(middleware.Options{Logger: slog.New(slog.DiscardHandler)}))(unreachable(p.T))
		s := p.start(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			http.NewResponseController(w).SetReadDeadline(time.Now().Add(20 * time.Millisecond))
			next.ServeHTTP(w, r)
		}))
		body, _ := stalled(p.Context(), `{"epp":`)
		s.send(s.request("POST", body, "Content-Type: "+eppJSON)).is(408)
	})
}

func TestBadBodiesLeaveNothingBehind(t *testing.T) {
	const rounds, size = 8, 1 << 20
	large := `{"epp":"` + strings.Repeat("x", size)
	bomb := gzipped(strings.Repeat(large, 8))
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, unreachable(p.T))
		goroutines, heap := runtime.NumGoroutine(), liveHeap()
		for round := 1; round <= rounds; round++ {
			s.do("POST", bomb, "Content-Type: "+eppJSON, "Content-Encoding: gzip").is(413)
			s.send(s.request("POST", stream(large), "Content-Type: "+eppJSON)).is(413)

			ctx, abandon := context.WithCancel(p.Context())
			body, sent := stalled(ctx, large[:size-1])
			go func() { <-sent; abandon() }()
			if _, err := s.Client().Do(s.request("POST", body, "Content-Type: "+eppJSON).WithContext(ctx)); !errors.Is(err, context.Canceled) {
				p.Fatalf("abandoned request: %v", err)
			}
			eventually(p.T, "the refusal", func() bool { return strings.Count(s.log.String(), "status=400") == round })
		}
		s.CloseClientConnections()
		eventually(p.T, "goroutines to end", func() bool { return runtime.NumGoroutine() <= goroutines })
		runtime.GC() // net/http has pools of its own
		if grown := liveHeap() - heap; grown > size/2 {
			p.Errorf("the heap grew by %d bytes", grown)
		}
	})
}

func TestLargeBuffersAreNotPooled(t *testing.T) {
	const size = 900 << 10
	h := must(middleware.New(middleware.Options{Logger: slog.New(slog.DiscardHandler)}))(unreachable(t))
	req := httptest.NewRequest("POST", "/", stream(strings.Repeat(" ", size+1<<20)))
	req.Header.Set("Content-Type", eppJSON)
	heap := liveHeap()
	h.ServeHTTP(httptest.NewRecorder(), req)
	if grown := liveHeap() - heap; grown > size/2 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	runtime.KeepAlive(req)
}

func TestKeptBodyCannotReadAnotherRequest(t *testing.T) {
	var kept io.Reader
	req := httptest.NewRequest("POST", "/", strings.NewReader(commandJSON))
	req.Header.Set("Content-Type", eppJSON)
	middleware.AddJSON(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { kept = r.Body })).ServeHTTP(httptest.NewRecorder(), req)
	if got, err := io.ReadAll(kept); len(got) > 0 || err != http.ErrBodyReadAfterClose {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPanicLeavesNoHalfReply(t *testing.T) {
	panicking := middleware.AddJSON(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		replying(200, replyXML[:50], "Content-Type: "+eppXML, "Content-Length: 999", `ETag: "1"`)(w, r)
		w.(http.Flusher).Flush()
		panic("boom")
	}))
	overBothProtocols(t, func(p protocol) {
		s := p.start(panicking)
		if resp, err := s.Client().Do(s.request("GET", nil, "Accept: "+eppJSON)); err == nil {
			resp.Body.Close()
			p.Errorf("got a reply: %s", resp.Status)
		}

		recovering := p.start(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			defer func() {
				w.WriteHeader(500)
				io.WriteString(w, recover().(string))
			}()
			panicking.ServeHTTP(w, r)
		}))
		recovering.do("GET", "", "Accept: "+eppJSON).is(500, "ETag:", "Content-Type: text/plain; charset=utf-8").says("boom")
	})
}
