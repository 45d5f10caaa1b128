package stream

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// startsWithFrame tells a frame's header from the start of a text, which in
// UTF-16 and UTF-32 may have zeros too.
func (in *input) startsWithFrame() bool {
	if head := in.peek(1); len(head) == 0 || head[0] == '<' || head[0] == '{' || xmlscan.IsSpace(head[0]) {
		return false
	}
	head := in.peek(2 * headerSize)
	opens := len(head) > headerSize && opensMessage(head[headerSize])
	if head[0] == 0 {
		return opens || in.sniff() == narrow
	}
	return opens && !isText(head[:headerSize]) && in.sniff() == narrow
}

// opensMessage reports whether c may be the first byte of XML or JSON.
func opensMessage(c byte) bool {
	return xmlscan.IsSpace(c) || strings.IndexByte("<{\xEF\xFE\xFF", c) >= 0
}

func (r *Reader) nextFrame() (*Message, error) {
	in := &r.in
	header := in.peek(headerSize)
	if len(header) < headerSize {
		if len(bytes.Trim(header, "\r\n")) == 0 { // as an editor or echo adds
			return nil, io.EOF
		}
		return nil, r.stop(r.refuseFrame(shortHeader(len(header))))
	}
	r.documents++
	size, bad := messageSize(header, r.maxSize)
	if bad != nil {
		r.recover = r.passBadFrame
		return nil, r.refuseFrame(bad)
	}
	frame := in.peek(headerSize + size)
	if len(frame) < headerSize+size {
		return nil, r.stop(r.refuseFrame(shortBody(len(frame)-headerSize, size)))
	}
	in.skipHeader()
	m := r.begin(frame[headerSize:])
	in.skip(size)
	var f *fault.Fault
	if charset.IsJSON(m.Data) {
		m.Data, f = charset.JSON(m.Data, r.encoding, &r.transcoded)
		m.Data, m.source = m.Data[:len(m.Data):len(m.Data)], m.Data
	} else {
		f = r.toUTF8(m, r.encoding)
	}
	if f != nil {
		return nil, m.fail(f.Offset, f.Message, nil)
	}
	return m, nil
}

// skipHeader counts a header as four characters, though its bytes may be line breaks.
func (in *input) skipHeader() { in.skipUnseen(headerSize, "....") }

func (r *Reader) refuseFrame(e *containerError) *Error {
	return r.begin(nil).fail(0, e.cause, e.sentinel)
}

// passBadFrame drops a frame that is merely too large. After a header that makes
// no sense it looks for one that does: UTF-8 has no zeros, so little else looks like one.
func (r *Reader) passBadFrame() {
	in := &r.in
	head := in.peek(headerSize + 1)
	total := int(binary.BigEndian.Uint32(head))
	if len(head) > headerSize && total > headerSize && head[0] < '\t' && (head[headerSize] == 0 || opensMessage(head[headerSize])) {
		in.skipHeader()
		for left := total - headerSize; left > 0 && in.need(1); {
			n := min(left, len(in.text()))
			in.skip(n)
			left -= n
		}
		return
	}
	for in.skip(1); in.skipTo("\x00"); in.skip(1) {
		head := in.peek(headerSize + 1)
		if len(head) > headerSize && binary.BigEndian.Uint32(head) > headerSize && (head[headerSize] == '<' || head[headerSize] == '{') {
			return
		}
	}
}
