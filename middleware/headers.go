package middleware

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/epp2json/epp2json/internal/web/negotiate"
)

// first is Header.Get for a canonical key.
func first(h http.Header, key string) string {
	if values := h[key]; len(values) > 0 {
		return values[0]
	}
	return ""
}

func hasBody(status int) bool {
	return status >= http.StatusOK && status != http.StatusNoContent && status != http.StatusNotModified
}

// declaredLength returns the Content-Length, or -1.
func declaredLength(h http.Header) int64 {
	if value := first(h, "Content-Length"); value != "" {
		if n, err := strconv.ParseInt(value, 10, 64); err == nil {
			return n
		}
	}
	return -1
}

func isDigest(key string) bool {
	switch key {
	case "Content-Digest", "Repr-Digest", "Unencoded-Digest", "Digest", "Content-Md5":
		return true
	}
	return false
}

// dropByteClaims removes the fields that hold only for a body's exact bytes.
// Headers are few, so one pass over them is cheaper than a delete for each name.
func dropByteClaims(h http.Header) {
	for key := range h {
		if key == "Content-Length" || key == "Accept-Ranges" || isDigest(strings.TrimPrefix(key, http.TrailerPrefix)) {
			delete(h, key)
		}
	}
}

// markRewritten updates a reply's header for a body that is not the one it described.
func markRewritten(h http.Header, suffix string) {
	dropByteClaims(h)
	suffixTag(h, suffix)
}

// dropRepresentation removes all that describes a body which will not be sent, except its coding.
func dropRepresentation(h http.Header) {
	dropByteClaims(h)
	takeTrailers(h)
	for _, key := range [...]string{
		"Cache-Control", "Content-Disposition", "Content-Language", "Content-Location",
		"Content-Range", "Content-Type", "Etag", "ETag", "Expires", "Last-Modified", "Trailer",
	} {
		delete(h, key)
	}
}

// askForWhole makes a request ask for a whole body, in a coding that we can undo.
func askForWhole(h http.Header) {
	delete(h, "Range")
	delete(h, "If-Range")
	switch codings := h["Accept-Encoding"]; {
	case len(codings) == 0, len(codings) == 1 && codings[0] == "gzip":
	case negotiate.AcceptsGzip(codings):
		h.Set("Accept-Encoding", "gzip")
	default:
		h.Set("Accept-Encoding", "identity")
	}
}

// takeTrailers moves out of h the trailers that a handler set after its body,
// which would otherwise go out as headers. It returns nil when there are none.
func takeTrailers(h http.Header) (trailers http.Header) {
	for key, values := range h {
		if name, undeclared := strings.CutPrefix(key, http.TrailerPrefix); undeclared || lists(h["Trailer"], name) {
			if trailers == nil {
				trailers = http.Header{}
			}
			trailers[name] = values
			delete(h, key)
		}
	}
	return trailers
}

// lists reports whether the lines of a comma-separated header hold a name.
func lists(lines []string, name string) bool {
	for _, line := range lines {
		for item := range strings.SplitSeq(line, ",") {
			if strings.EqualFold(strings.TrimSpace(item), name) {
				return true
			}
		}
	}
	return false
}
