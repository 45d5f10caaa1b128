package metrics

import (
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestLatencyBucketsAreCumulativeAndIncludeTheirBound(t *testing.T) {
	var g Gateway
	for _, elapsed := range []time.Duration{250 * time.Millisecond, time.Second, 2 * time.Minute} {
		g.Count(200, 1000, elapsed)
	}
	w := httptest.NewRecorder()
	g.ServeHTTP(w, nil)
	for _, line := range []string{
		`_bucket{le="0.1"} 0`, `_bucket{le="0.25"} 1`, `_bucket{le="0.5"} 1`, `_bucket{le="1"} 2`, `_bucket{le="60"} 2`, `_bucket{le="+Inf"} 3`,
		"_sum 121.25", "_count 3",
	} {
		if !strings.Contains(w.Body.String(), "\nepp2json_request_duration_seconds"+line+"\n") {
			t.Errorf("%s is missing from\n%s", line, w.Body)
		}
	}
}
