package httpserve

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"time"

	"github.com/felixge/httpsnoop"
)

// NewLogger returns the logger of a server command: one JSON object a line.
func NewLogger(w io.Writer) *slog.Logger {
	return slog.New(slog.NewJSONHandler(w, nil))
}

// A line is what a handler has to say about its request's line in the log.
type line struct {
	added   []slog.Attr
	omitted bool
}

type lineKey struct{}

// AddToLog adds to a request's line, if requests are logged. Call it on the handler's goroutine.
func AddToLog(r *http.Request, attrs ...slog.Attr) {
	if l, ok := r.Context().Value(lineKey{}).(*line); ok {
		l.added = append(l.added, attrs...)
	}
}

// OmitFromLog leaves out the line of a request, such as a probe.
func OmitFromLog(r *http.Request) {
	if l, ok := r.Context().Value(lineKey{}).(*line); ok {
		l.omitted = true
	}
}

// logAccess logs a line per request. Queries and headers stay out of it, since
// both can hold passwords.
func logAccess(logger *slog.Logger, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		reply := httpsnoop.Metrics{Code: http.StatusOK}
		message := "request aborted" // stays when the handler panics
		l := new(line)
		r = r.WithContext(context.WithValue(r.Context(), lineKey{}, l))
		defer func() {
			if l.omitted {
				return
			}
			logger.LogAttrs(r.Context(), slog.LevelInfo, message, append([]slog.Attr{
				slog.String("remote", r.RemoteAddr),
				slog.String("proto", r.Proto),
				slog.String("method", r.Method),
				slog.String("path", r.URL.Path),
				slog.Int("status", reply.Code),
				slog.Int64("bytes", reply.Written),
				slog.Float64("ms", float64(time.Since(start).Microseconds())/1000),
			}, l.added...)...)
		}()
		reply.CaptureMetrics(w, func(w http.ResponseWriter) { next.ServeHTTP(w, r) })
		message = "request"
	})
}
