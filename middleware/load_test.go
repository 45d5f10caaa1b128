package middleware_test

import (
	"flag"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/epp2json/epp2json/middleware"
)

var loadTime = flag.Duration("load", 400*time.Millisecond, "how long TestLoad runs over each protocol")

// TestLoad has each of 64 connections send its own payloads, of changing size,
// format and coding, to a handler that echoes them.
func TestLoad(t *testing.T) {
	const connections = 64
	overBothProtocols(t, func(p protocol) {
		s := p.serve(middleware.Options{}, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			w.Header().Set("Content-Type", eppXML)
			w.Write(body)
		}, func(server *http.Server) {
			// Full-size header tables fill slowly with distinct lengths, which would look like a leak.
			server.HTTP2 = &http.HTTP2Config{MaxDecoderHeaderTableSize: 128, MaxEncoderHeaderTableSize: 128}
		})
		clients := make([]*http.Client, connections)
		for i := range clients {
			clients[i] = &http.Client{Transport: s.Client().Transport.(*http.Transport).Clone()}
			defer clients[i].CloseIdleConnections()
		}
		var requests atomic.Int64
		run := func(d time.Duration) {
			var wg sync.WaitGroup
			end := time.Now().Add(d)
			for _, client := range clients {
				wg.Go(func() {
					for more := true; more; more = time.Now().Before(end) {
						if err := echo(s, client, int(requests.Add(1))); err != nil {
							p.Error(err)
							return
						}
					}
				})
			}
			wg.Wait()
		}
		// Collecting twice empties the pools, whose size depends on the scheduler.
		settledHeap := func() int64 { liveHeap(); return liveHeap() }

		run(*loadTime / 5)
		warm := settledHeap()
		run(*loadTime * 4 / 5)
		end := settledHeap()
		p.Logf("%d requests in %v; live heap %d KiB when warm, %d KiB at the end", requests.Load(), *loadTime, warm>>10, end>>10)
		// The allowance is for each connection's TLS and frame buffers, which grow to its largest message.
		if end-warm > connections*40<<10 {
			p.Errorf("the heap grew from %d to %d bytes", warm, end)
		}
		if log := s.log.String(); log != "" {
			p.Errorf("log:\n%.1000s", log)
		}
	})
}

func echo(s *site, client *http.Client, n int) error {
	id := strings.Repeat(fmt.Sprintf("(%d)", n), 1+n%400)
	forms := [2]struct{ mediaType, body string }{
		{eppJSON, strings.Replace(commandJSON, "café-1", id, 1)},
		{eppXML, strings.Replace(commandXML, "café-1", id, 1)},
	}
	sent, want := forms[n%5/4], forms[n%3/2]
	header := []string{"Content-Type: " + sent.mediaType, "Accept: " + want.mediaType}
	if n%97 == 0 {
		sent.body, header = gzipped(sent.body), append(header, "Content-Encoding: gzip")
	}
	resp, err := client.Do(s.request("POST", strings.NewReader(sent.body), header...))
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	got, err := io.ReadAll(resp.Body)
	if err != nil || resp.StatusCode != 200 || resp.ProtoMajor != s.major || undeclared(string(got)) != want.body {
		return fmt.Errorf("request %d: %s %s, %v: %.200s", n, resp.Proto, resp.Status, err, got)
	}
	return nil
}
