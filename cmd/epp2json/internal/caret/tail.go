package caret

import (
	"io"
	"sync"
)

const (
	headSize = 32      // enough to tell the format
	tailSize = 2 << 20 // more than is read ahead of an ordinary message
)

// A tail reads a pipe, and remembers its first bytes and its last.
type tail struct {
	r io.Reader

	mu         sync.Mutex // a stream may read ahead on a goroutine of its own
	head, last []byte
	dropped    int64
}

func (t *tail) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.head = append(t.head, p[:min(n, headSize-len(t.head))]...)
	if extra := len(t.last) - tailSize; extra > tailSize {
		t.last, t.dropped = append(t.last[:0], t.last[extra:]...), t.dropped+int64(extra)
	}
	t.last = append(t.last, p[:n]...)
	return n, err
}

func (t *tail) ReadAt(p []byte, offset int64) (n int, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if at := offset - t.dropped; at >= 0 && at < int64(len(t.last)) {
		n = copy(p, t.last[at:])
	} else if offset == 0 && len(p) <= headSize {
		n = copy(p, t.head)
	}
	if n < len(p) {
		err = io.EOF
	}
	return n, err
}
