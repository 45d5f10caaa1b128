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

// frames splits RFC 5734 frames.
type frames struct {
	*cutter
	refused bool // the header that starts the text has been reported
}

func (f *frames) next() (*Message, error) {
	in := &f.in
	if f.refused {
		f.passBadFrame()
		f.refused = false
	}
	if f.atSeam() {
		return nil, errSeam
	}
	header := in.peek(headerSize)
	if len(header) < headerSize {
		if len(bytes.Trim(header, "\r\n")) == 0 { // as an editor or echo adds
			return nil, io.EOF
		}
		return nil, f.stop(f.refuseFrame(shortHeader(len(header))))
	}
	f.started++
	size, bad := messageSize(header, f.maxSize)
	if bad != nil {
		f.refused = true
		return nil, f.refuseFrame(bad)
	}
	frame := in.peek(headerSize + size)
	if len(frame) < headerSize+size {
		return nil, f.stop(f.refuseFrame(shortBody(len(frame)-headerSize, size)))
	}
	in.skipHeader()
	m := f.begin(frame[headerSize:])
	in.skip(size)
	var undecodable *fault.Fault
	if charset.IsJSON(m.Data) {
		m.Data, undecodable = charset.JSON(m.Data, f.encoding, &f.transcoded)
		m.Data, m.source = m.Data[:len(m.Data):len(m.Data)], m.Data
	} else {
		undecodable = f.toUTF8(m, f.encoding)
	}
	if undecodable != nil {
		return nil, m.fail(undecodable.Offset, undecodable.Message, nil)
	}
	return m, nil
}

// skipHeader counts a header as four characters, though its bytes may be line breaks.
func (in *input) skipHeader() { in.skipUnseen(headerSize, "....") }

func (f *frames) refuseFrame(e *containerError) *Error {
	return f.begin(nil).fail(0, e.cause, e.sentinel)
}

// passBadFrame drops a frame that is merely too large. After a header that makes
// no sense it looks for one that does: UTF-8 has no zeros, so little else looks like one.
func (f *frames) passBadFrame() {
	in := &f.in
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
