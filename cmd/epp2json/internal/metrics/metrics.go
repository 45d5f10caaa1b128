// Package metrics counts a gateway's requests, and writes the text format that Prometheus reads.
// The official library would do that too, but it slows the start of every conversion.
package metrics

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/epp2json/epp2json/rest/eppconn"
)

// bounds are those of the latency histogram, in seconds: from a registry next door to one that times out.
var bounds = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60}

// An outcome has few values, so that no client can make the series grow.
type outcome struct{ status, code int }

// A Gateway holds the figures of one. It is safe for concurrent use.
type Gateway struct {
	Pool *eppconn.Pool // nil in front of the sandbox

	mu       sync.Mutex
	requests map[outcome]uint64
	buckets  [len(bounds) + 1]uint64
	elapsed  float64
}

// Count notes a request, by its HTTP status and EPP result code.
func (g *Gateway) Count(status, code int, elapsed time.Duration) {
	bucket, _ := slices.BinarySearch(bounds[:], elapsed.Seconds())
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.requests == nil {
		g.requests = map[outcome]uint64{}
	}
	g.requests[outcome{status, code}]++
	g.buckets[bucket]++
	g.elapsed += elapsed.Seconds()
}

// ServeHTTP writes the figures.
func (g *Gateway) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	var text bytes.Buffer
	g.writeRequests(&text)
	if g.Pool != nil {
		stats := g.Pool.Stats()
		describe(&text, "epp2json_sessions", "gauge", "EPP sessions, by state.")
		fmt.Fprintf(&text, "epp2json_sessions{state=\"busy\"} %d\nepp2json_sessions{state=\"idle\"} %d\n", stats.Busy, stats.Idle)
		describe(&text, "epp2json_queue_length", "gauge", "Commands that wait for a session.")
		fmt.Fprintf(&text, "epp2json_queue_length %d\n", stats.Waiting)
	}
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	text.WriteTo(w)
}

func (g *Gateway) writeRequests(text *bytes.Buffer) {
	g.mu.Lock()
	defer g.mu.Unlock()
	describe(text, "epp2json_requests_total", "counter", "Requests, by EPP result code and HTTP status.")
	for _, o := range slices.SortedFunc(maps.Keys(g.requests), func(a, b outcome) int { return cmp.Or(a.code-b.code, a.status-b.status) }) {
		fmt.Fprintf(text, "epp2json_requests_total{code=\"%d\",status=\"%d\"} %d\n", o.code, o.status, g.requests[o])
	}

	const duration = "epp2json_request_duration_seconds"
	describe(text, duration, "histogram", "Time to answer a request, with the registry's.")
	var count uint64
	for i, n := range g.buckets {
		bound := "+Inf"
		if count += n; i < len(bounds) {
			bound = fmt.Sprint(bounds[i])
		}
		fmt.Fprintf(text, "%s_bucket{le=%q} %d\n", duration, bound, count)
	}
	fmt.Fprintf(text, "%[1]s_sum %g\n%[1]s_count %[3]d\n", duration, g.elapsed, count)
}

func describe(text *bytes.Buffer, name, kind, help string) {
	fmt.Fprintf(text, "# HELP %[1]s %[2]s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}
