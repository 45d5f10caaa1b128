package negotiate

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"
	"testing/iotest"
)

func deflated(s string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	io.WriteString(z, s)
	z.Close()
	return b.String()
}

func TestReadBody(t *testing.T) {
	const limit = 2000
	full := strings.Repeat("x", limit)
	for _, tt := range []struct {
		name, coding, body, want string
		status                   int
	}{
		{name: "empty"},
		{name: "empty but declared gzip", coding: "gzip"},
		{name: "at the limit", body: full, want: full},
		{name: "past the limit", body: full + "x", status: 413},
		{name: "identity", coding: "Identity", body: "a", want: "a"},
		{name: "gzip at the limit", coding: "GZIP", body: deflated(full), want: full},
		{name: "gzip past the limit", coding: "gzip", body: deflated(full + "x"), status: 413},
		{name: "endless empty members", coding: "gzip", body: strings.Repeat(deflated(""), 200), status: 413},
		{name: "cut gzip", coding: "gzip", body: deflated(full)[:20], status: 400},
		{name: "not gzip", coding: "gzip", body: full, status: 400},
		{name: "gzip twice", coding: "gzip, gzip", body: deflated(deflated("a")), status: 415},
		{name: "brotli", coding: "br", body: "a", status: 415},
	} {
		for _, length := range []int64{-1, int64(len(tt.body))} {
			body := iotest.OneByteReader(strings.NewReader(tt.body))
			got, refusal := ReadBody([]byte("old"), body, length, http.Header{"Content-Encoding": {tt.coding}}, limit)
			status := 0
			if refusal != nil {
				status = refusal.Status
			}
			if string(got) != tt.want || status != tt.status {
				t.Errorf("%s, length %d: got %d bytes, status %d", tt.name, length, len(got), status)
			}
		}
	}
}

func TestReadBodyFailures(t *testing.T) {
	for _, tt := range []struct {
		err    error
		length int64
		status int
	}{
		{os.ErrDeadlineExceeded, 5, 408},
		{io.ErrUnexpectedEOF, 5, 400},
		{&http.MaxBytesError{Limit: 3}, 5, 413},
		{io.ErrUnexpectedEOF, 11, 413}, // refused before the read that would fail
	} {
		if _, refusal := ReadBody(nil, iotest.ErrReader(tt.err), tt.length, nil, 10); refusal == nil || refusal.Status != tt.status {
			t.Errorf("%v: got %+v, want status %d", tt.err, refusal, tt.status)
		}
	}
}
