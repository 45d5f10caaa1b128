package negotiate

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
)

// DefaultMaxSize is the limit on a request's body. The largest EPP commands,
// those with signed marks, are some tens of kilobytes.
const DefaultMaxSize = 1 << 20

// firstRead caps what is allocated on the word of a Content-Length alone.
const firstRead = 32 << 10

// A Refusal says why a body was not taken.
type Refusal struct {
	Status  int    // the HTTP status that answers such a request: 400, 408, 413 or 415
	Message string // fit for the sender; never quotes the body
	Err     error  // the failed read, if that was the cause
}

func (r *Refusal) Error() string { return r.Message }
func (r *Refusal) Unwrap() error { return r.Err }

// TooLarge returns the refusal of a body of more than limit bytes.
func TooLarge(limit int) *Refusal {
	return &Refusal{
		Status:  http.StatusRequestEntityTooLarge,
		Message: fmt.Sprintf("the body is larger than the limit of %d bytes; raise it with --max-size (MaxSize)", limit),
	}
}

// Gzipped reports whether h declares a gzip body, and refuses any other coding.
func Gzipped(h http.Header) (bool, *Refusal) {
	gzipped := false
	for _, line := range h["Content-Encoding"] {
		for coding := range strings.SplitSeq(line, ",") {
			switch coding = strings.Trim(coding, " \t"); {
			case coding == "" || strings.EqualFold(coding, "identity"):
			case isGzip(coding) && !gzipped:
				gzipped = true
			default:
				return false, &Refusal{
					Status:  http.StatusUnsupportedMediaType,
					Message: "the Content-Encoding is not supported; use gzip, once, or none",
				}
			}
		}
	}
	return gzipped, nil
}

// ReadBody reads a whole body into buf's storage and undoes the Content-Encoding
// in h. The length is the declared one, or -1. The limit holds both before and
// after decompression, and a body declared too long is refused unread.
func ReadBody(buf []byte, body io.Reader, length int64, h http.Header, limit int) ([]byte, *Refusal) {
	buf = buf[:0]
	if body == nil || body == http.NoBody {
		return buf, nil
	}
	gzipped, refusal := Gzipped(h)
	if refusal != nil {
		return buf, refusal
	}
	if length > int64(limit) {
		return buf, TooLarge(limit)
	}
	buf = slices.Grow(buf, int(min(max(length, 0), firstRead))+1)
	var err error
	if gzipped {
		buf, err = inflate(buf, body, limit)
	} else {
		buf, err = readAll(buf, body, limit)
	}
	if err != nil {
		return buf[:0], refuseRead(err, gzipped, limit)
	}
	return buf, nil
}

func readAll(buf []byte, r io.Reader, limit int) ([]byte, error) {
	for {
		if len(buf) == cap(buf) {
			buf = slices.Grow(buf, max(len(buf)/2, 512))
		}
		n, err := r.Read(buf[len(buf) : min(cap(buf)-1, limit)+1])
		buf = buf[:len(buf)+n]
		switch {
		case len(buf) > limit:
			return buf, &http.MaxBytesError{Limit: int64(limit)}
		case err == io.EOF:
			return buf, nil
		case err != nil:
			return buf, err
		}
	}
}

var inflaters sync.Pool

func inflate(buf []byte, body io.Reader, limit int) ([]byte, error) {
	z, _ := inflaters.Get().(*gzip.Reader)
	if z == nil {
		z = new(gzip.Reader)
	}
	defer func() {
		_ = z.Reset(strings.NewReader("")) // fails, having let go of the body
		inflaters.Put(z)
	}()
	// Empty gzip members inflate to nothing, so the input needs its own bound.
	switch err := z.Reset(http.MaxBytesReader(nil, io.NopCloser(body), int64(limit))); err {
	case nil:
		return readAll(buf, z, limit)
	case io.EOF:
		return buf, nil
	default:
		return buf, err
	}
}

// Unreadable returns the refusal of a streamed body whose read failed with err.
func Unreadable(err error) *Refusal { return refuseRead(err, false, math.MaxInt) }

func refuseRead(err error, gzipped bool, limit int) *Refusal {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return TooLarge(int(min(tooLarge.Limit, int64(limit))))
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return &Refusal{http.StatusRequestTimeout, "the body did not arrive in time", err}
	case gzipped:
		return &Refusal{http.StatusBadRequest, "the body is not complete, valid gzip", err}
	}
	return &Refusal{http.StatusBadRequest, "the body could not be read to its end", err}
}
