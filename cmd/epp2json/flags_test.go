package main

import (
	"io"
	"strings"
	"testing"
)

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"100": 100, "4k": 4 << 10, "64MiB": 64 << 20, "2 MB": 2e6, "1G": 1 << 30,
		"": 0, "0": 0, "-1": 0, "1.5M": 0, "M": 0, "1T": 0, "9999999999999999G": 0,
	} {
		var got byteSize
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestProgressShowsAndClears(t *testing.T) {
	var terminal strings.Builder
	p := newProgress(strings.NewReader(strings.Repeat("x", 4e6)), 4e6, &terminal)
	if _, err := io.ReadFull(p, make([]byte, 1e6)); err != nil {
		t.Fatal(err)
	}
	p.clear()
	const line = " 25%  1 of 4 MB"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; terminal.String() != want {
		t.Errorf("got %q, want %q", &terminal, want)
	}
}
