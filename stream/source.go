package stream

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"io"
)

// A source is the caller's reader, made cancellable.
type source struct {
	r   io.Reader
	ctx context.Context
	// idle is called before each read, since any read may block for long.
	idle func() error
	err  error
}

// maxEmptyReads is bufio's patience with a reader that returns nothing.
const maxEmptyReads = 100

// Read returns at least one byte or an error, and repeats that error for good.
func (s *source) Read(p []byte) (n int, err error) {
	if s.err == nil && s.idle != nil {
		s.err = s.idle()
	}
	for tries := 0; n == 0 && s.err == nil; tries++ {
		if tries == maxEmptyReads {
			s.err = io.ErrNoProgress
			break
		}
		n, s.err = s.readOrCancel(p)
	}
	if n > 0 {
		return n, nil
	}
	return 0, s.err
}

// readOrCancel abandons a blocked read when the context ends. That read may
// still fill p later, which is harmless: no byte of p is looked at again.
func (s *source) readOrCancel(p []byte) (int, error) {
	if s.ctx.Done() == nil {
		return s.r.Read(p)
	}
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	type result struct {
		n   int
		err error
	}
	done := make(chan result, 1)
	go func() {
		n, err := s.r.Read(p)
		done <- result{n, err}
	}()
	select {
	case r := <-done:
		return r.n, r.err
	case <-s.ctx.Done():
		return 0, s.ctx.Err()
	}
}

const gzipMagic = "\x1f\x8b"

// An unzipper decompresses a source, and tells damaged data from a failed read.
type unzipper struct {
	source *source
	in     *bufio.Reader // of source
	zip    gzip.Reader
	inside bool // a member has been opened and not finished
}

// newUnzipper takes what has been read from source to recognize gzip.
func newUnzipper(head []byte, source *source) *unzipper {
	return &unzipper{source: source, in: bufio.NewReader(io.MultiReader(bytes.NewReader(bytes.Clone(head)), source))}
}

// Read opens the members one by one. Left to itself, gzip holds back the end of
// each until it has seen what follows, which on a pipe may take long.
func (u *unzipper) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if !u.inside {
			if err = u.zip.Reset(u.in); err != nil {
				break
			}
			u.zip.Multistream(false)
			u.inside = true
		}
		if n, err = u.zip.Read(p); err == io.EOF {
			u.inside, err = false, nil
		}
	}
	switch {
	case err == nil || err == io.EOF || err == u.source.err:
		return n, err
	case err == io.ErrUnexpectedEOF:
		return n, &containerError{"the gzip data is cut short", err}
	}
	return n, &containerError{"the gzip data is damaged: " + err.Error(), err}
}
