package httpserve

import (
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

// logAccess logs a line per request. Queries and headers stay out of it, since
// both can hold passwords.
func logAccess(logger *slog.Logger, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		reply := httpsnoop.Metrics{Code: http.StatusOK}
		message := "request aborted" // stays when the handler panics
		defer func() {
			logger.LogAttrs(r.Context(), slog.LevelInfo, message,
				slog.String("remote", r.RemoteAddr),
				slog.String("proto", r.Proto),
				slog.String("method", r.Method),
				slog.String("path", r.URL.Path),
				slog.Int("status", reply.Code),
				slog.Int64("bytes", reply.Written),
				slog.Float64("ms", float64(time.Since(start).Microseconds())/1000))
		}()
		reply.CaptureMetrics(w, func(w http.ResponseWriter) { next.ServeHTTP(w, r) })
		message = "request"
	})
}
