package sample

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"strings"

	"github.com/epp2json/epp2json/stream"
)

// These are the ways in which a stream holds a message. Writing to a buffer cannot fail.

// Line writes a message and a line break.
func Line(w *bytes.Buffer, message []byte) {
	w.Write(bytes.TrimSpace(message))
	w.WriteByte('\n')
}

// Frame writes an RFC 5734 frame.
func Frame(w *bytes.Buffer, message []byte) { _ = stream.WriteFrame(w, message) }

// LogEntry writes a message after the prefix of a plain log.
func LogEntry(w *bytes.Buffer, message []byte) {
	w.WriteString("2026-01-02 03:04:05 DEBUG received: ")
	Line(w, message)
}

// JSONEntry writes a line of log/slog's, which escapes only what JSON must.
func JSONEntry(w *bytes.Buffer, message []byte) {
	slog.New(slog.NewJSONHandler(w, nil)).Info("received", "xml", string(bytes.TrimSpace(message)))
}

// DockerEntry writes a record for each line, with encoding/json's \u003c for "<".
func DockerEntry(w *bytes.Buffer, message []byte) {
	for line := range strings.Lines(string(bytes.TrimSpace(message)) + "\n") {
		_ = json.NewEncoder(w).Encode(map[string]string{"log": line, "stream": "stdout", "time": "2026-01-02T03:04:05.123456789Z"})
	}
}

// TranscriptEntry writes a prefix before each line.
func TranscriptEntry(w *bytes.Buffer, message []byte) {
	for line := range bytes.Lines(bytes.TrimSpace(message)) {
		w.WriteString("Fri Jan  2 03:04:05 2026 (4711): S: ")
		w.Write(line)
	}
	w.WriteByte('\n')
}
