package stream

import (
	"bytes"
	"io"

	"github.com/epp2json/epp2json/internal/lex/charset"
)

// Reads start small, so that one short message costs little, and grow to a
// size that still stays in the processor's cache.
const (
	firstRead = 4 << 10
	maxRead   = 128 << 10
)

// A window holds bytes that have been read and not yet consumed: buf[start:].
type window struct {
	buf   []byte
	start int
}

func (w *window) unread() []byte { return w.buf[w.start:] }

// room returns space for n more bytes, and may move the unread ones. The buffer
// is kept at twice their size, so that moving takes linear time in all, but not
// much larger than the longest text that may be needed.
func (w *window) room(n, longest int) []byte {
	if cap(w.buf)-len(w.buf) < n {
		unread := w.unread()
		if size := max(min(2*len(unread), longest+2*maxRead), len(unread)+n); size > cap(w.buf) {
			w.buf = make([]byte, 0, size+n/4)
		}
		w.buf, w.start = append(w.buf[:0], unread...), 0
	}
	return w.buf[len(w.buf) : len(w.buf)+n]
}

// An input is the text of a stream, from the first byte not yet consumed.
//
// Its methods take and return indexes into that text, which stay true when
// more is read; slices do not. They block only for bytes that they need, so
// their results do not depend on how the reads are cut.
type input struct {
	src      io.Reader
	readSize int
	err      error // from src
	starved  bool  // more bytes were needed after err

	raw     window
	decoded window
	decoder charset.Decoder
	paused  bool    // decoder stopped where a message may end
	win     *window // raw or decoded

	limit int // the most that text shows

	pos     position // of win.buf[counted]
	counted int
}

func (in *input) reset(src io.Reader) {
	*in = input{
		src: src, readSize: max(in.readSize, firstRead), limit: in.limit,
		raw: window{buf: in.raw.buf[:0]}, win: &in.raw, pos: position{line: 1, column: 1},
	}
}

// text returns what has been read, up to the limit.
func (in *input) text() []byte {
	text := in.win.unread()
	return text[:min(len(text), in.limit)]
}

func (in *input) full() bool { return len(in.win.unread()) >= in.limit }

// more makes text longer. It fails at the limit and at the end of the input.
func (in *input) more() bool { return !in.full() && in.fill() }

// need reports whether text is, or can be made, n bytes long.
func (in *input) need(n int) bool {
	for len(in.text()) < n {
		if !in.more() {
			return false
		}
	}
	return true
}

// peek returns the next n bytes whatever the limit, or fewer at the end.
func (in *input) peek(n int) []byte {
	for len(in.win.unread()) < n && in.fill() {
	}
	unread := in.win.unread()
	return unread[:min(n, len(unread))]
}

// has reports whether the text goes on with s at index i. It reads no further
// than the first byte that differs.
func (in *input) has(i int, s string) bool {
	if unread := in.win.unread(); len(unread) >= i+len(s) {
		return unread[i] == s[0] && string(unread[i:i+len(s)]) == s
	}
	for j := range len(s) {
		if text := in.peek(i + j + 1); len(text) <= i+j || text[i+j] != s[j] {
			return false
		}
	}
	return true
}

// after returns the index after the first sep at or past i, or -1.
func (in *input) after(i int, sep string) int {
	for in.need(i + len(sep)) {
		text := in.text()
		if j := bytes.Index(text[i:], []byte(sep)); j >= 0 {
			return i + j + len(sep)
		}
		i = len(text) - len(sep) + 1
	}
	return -1
}

// skip consumes n bytes. They stay in place until the next read.
func (in *input) skip(n int) { in.win.start += n }

// skipUnseen consumes n bytes that are not UTF-8 text, such as a byte-order
// mark, and counts lines and columns as if they were the text given.
func (in *input) skipUnseen(n int, as string) {
	offset := in.position().offset
	in.pos.advance([]byte(as))
	in.pos.offset = offset + int64(n)
	in.skip(n)
	in.counted = in.win.start
}

// position returns the position of the first byte of text.
func (in *input) position() position { return in.positionAt(in.win.start) }

// positionAt takes an index into the window's buffer. Lines are counted only
// here, in bulk, so calls must come in the order of the text.
func (in *input) positionAt(index int) position {
	in.pos.advance(in.win.buf[in.counted:index])
	in.counted = index
	return in.pos
}

func (in *input) decoding() bool { return in.win == &in.decoded }

// fill adds at least one byte to the window, unless the input has ended.
func (in *input) fill() bool {
	in.position()
	var ok bool
	if in.decoding() {
		ok = in.decodeMore()
	} else {
		ok = in.readMore()
	}
	in.counted = in.win.start
	in.starved = in.starved || !ok
	return ok
}

func (in *input) readMore() bool {
	if in.err != nil {
		return false
	}
	size := in.readSize
	if spare := cap(in.raw.buf) - len(in.raw.buf); spare >= firstRead/4 {
		size = min(size, spare)
	}
	var n int
	n, in.err = in.src.Read(in.raw.room(size, in.limit))
	in.raw.buf = in.raw.buf[:len(in.raw.buf)+n]
	if n == size {
		in.readSize = min(2*in.readSize, maxRead)
	}
	return n > 0
}
