package main

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	progressSize     = 16 << 20 // a smaller file is done before anyone wonders
	progressInterval = 200 * time.Millisecond
)

// A progress reads a file and shows on a terminal how far it has come.
type progress struct {
	r          io.Reader
	terminal   io.Writer
	read, size int64
	due        time.Time
	width      int // of the line that is showing
}

func newProgress(r io.Reader, size int64, terminal io.Writer) *progress {
	return &progress{r: r, terminal: terminal, size: size}
}

func (p *progress) Read(buf []byte) (int, error) {
	n, err := p.r.Read(buf)
	p.read += int64(n)
	if now := time.Now(); n > 0 && now.After(p.due) {
		p.due = now.Add(progressInterval)
		p.size = max(p.size, p.read) // a log may grow
		line := fmt.Sprintf("%3d%%  %d of %d MB", 100*p.read/p.size, p.read/1e6, p.size/1e6)
		p.width = max(p.width, len(line))
		fmt.Fprintf(p.terminal, "\r%-*s", p.width, line)
	}
	return n, err
}

// clear wipes the line, to make way for other output. p may be nil.
func (p *progress) clear() {
	if p != nil && p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%s\r", strings.Repeat(" ", p.width))
		p.width = 0
	}
}
