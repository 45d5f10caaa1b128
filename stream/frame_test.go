package stream

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/epp2json/epp2json/convert"
)

// writeLog records each Write, and fails once it has taken limit bytes.
type writeLog struct {
	writes []string
	limit  int
}

var errDiskFull = errors.New("disk full")

func (w *writeLog) Write(p []byte) (int, error) {
	if room := w.limit - len(w.String()); w.limit > 0 && len(p) > room {
		w.writes = append(w.writes, string(p[:room]))
		return room, errDiskFull
	}
	w.writes = append(w.writes, string(p))
	return len(p), nil
}

func (w *writeLog) String() string { return strings.Join(w.writes, "") }

func TestWriteFrameWritesOnce(t *testing.T) {
	var w writeLog
	if err := WriteFrame(&w, []byte("<a/>")); err != nil {
		t.Fatal(err)
	}
	if len(w.writes) != 1 || w.writes[0] != "\x00\x00\x00\x08<a/>" {
		t.Errorf("writes = %q", w.writes)
	}
	if err := WriteFrame(&w, nil); err == nil {
		t.Error("an empty message was framed")
	}
	if err := WriteFrame(&writeLog{limit: 2}, []byte("<a/>")); err != errDiskFull {
		t.Errorf("error = %v, want the writer's", err)
	}
}

func TestReadFrameReadsNothingPastTheFrame(t *testing.T) {
	messages := []string{"<a/>", strings.Repeat("x", 3*firstBodyRead+1), "<b/>"}
	var wire bytes.Buffer
	for _, m := range messages {
		if err := WriteFrame(&wire, []byte(m)); err != nil {
			t.Fatal(err)
		}
	}
	var buf []byte
	for _, want := range messages {
		var err error
		if buf, err = ReadFrame(iotest.HalfReader(&wire), buf, len(want)); err != nil || string(buf) != want {
			t.Fatalf("got %d bytes and %v, want %d bytes", len(buf), err, len(want))
		}
	}
	if _, err := ReadFrame(&wire, buf, 0); err != io.EOF {
		t.Errorf("error at the end = %v, want io.EOF", err)
	}
}

func TestReadFrameExplainsFaults(t *testing.T) {
	for _, c := range []struct {
		in, want string
		is       error
	}{
		{"\x00\x00", "2 of its 4 bytes", io.ErrUnexpectedEOF},
		{"\x00\x00\x00\x20<a/>", "4 of the 28", io.ErrUnexpectedEOF},
		{"\x00\x00\x00\x20", "0 of the 28", io.ErrUnexpectedEOF},
		{"\x00\x00\x00\x00", "length of 0", nil},
		{"\x00\x00\x00\x04", "length of 4", nil},
		{"\x00\x00\x04\x05", "--max-size", convert.ErrTooLarge},
		{"\xff\xff\xff\xff", "--max-size", convert.ErrTooLarge},
		{"HTTP/1.1 400", "speaks HTTP", convert.ErrTooLarge},
		{"\x15\x03\x01\x00", "TLS", convert.ErrTooLarge},
		{"<?xml", "header is missing", convert.ErrTooLarge},
		{"SSH-2.0", "another protocol", convert.ErrTooLarge},
		{"\x08\x00\x00\x00<a/>", "little-endian", convert.ErrTooLarge},
	} {
		_, err := ReadFrame(strings.NewReader(c.in), nil, 1024)
		if err == nil || !strings.Contains(err.Error(), c.want) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("ReadFrame(%q) = %v, want %q wrapping %v", c.in, err, c.want, c.is)
		}
	}
}
