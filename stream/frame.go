package stream

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
)

// headerSize is the length of a frame's header: a big-endian count of the
// bytes in the frame, the header included (RFC 5734, section 4).
const headerSize = 4

// firstBodyRead bounds what a header alone can make ReadFrame allocate.
const firstBodyRead = 64 << 10

// ReadFrame reads one RFC 5734 frame from r and returns its message. It reads
// nothing past the frame, and uses the storage of buf, which may be nil, when
// that is large enough.
//
// The error is io.EOF when r ends before a frame, and wraps
// io.ErrUnexpectedEOF when it ends inside one. A message of more than maxSize
// bytes (0 means [convert.DefaultMaxSize]) is refused before it is read, with
// an error that wraps [convert.ErrTooLarge]. After any error the position of
// the next frame is unknown, so a connection must be closed.
func ReadFrame(r io.Reader, buf []byte, maxSize int) ([]byte, error) {
	if maxSize <= 0 {
		maxSize = convert.DefaultMaxSize
	}
	buf = slices.Grow(buf[:0], headerSize)[:headerSize]
	if n, err := io.ReadFull(r, buf); err == io.ErrUnexpectedEOF {
		return nil, shortHeader(n)
	} else if err != nil {
		return nil, err
	}
	size, bad := messageSize(buf, maxSize)
	if bad != nil {
		return nil, bad
	}
	// Memory follows the bytes that arrive, not the header's promise.
	for buf = buf[:0]; len(buf) < size; {
		buf = slices.Grow(buf, min(size-len(buf), max(len(buf), firstBodyRead)))
		n, err := io.ReadFull(r, buf[len(buf):min(size, cap(buf))])
		buf = buf[:len(buf)+n]
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return nil, shortBody(len(buf), size)
		} else if err != nil {
			return nil, err
		}
	}
	return buf, nil
}

// WriteFrame writes message to w as one RFC 5734 frame. Header and message go
// out in a single Write, because some servers expect both in one TLS record.
func WriteFrame(w io.Writer, message []byte) error {
	frame := append(make([]byte, headerSize, headerSize+len(message)), message...)
	if err := putHeader(frame); err != nil {
		return err
	}
	n, err := w.Write(frame)
	if err == nil && n < len(frame) {
		return io.ErrShortWrite
	}
	return err
}

// putHeader fills in the first four bytes of a whole frame.
func putHeader(frame []byte) error {
	if len(frame) == headerSize {
		return errors.New("an RFC 5734 frame cannot hold an empty message")
	}
	if uint64(len(frame)) > math.MaxUint32 {
		return &containerError{"the message is over 4 GiB, the most that an RFC 5734 frame holds", convert.ErrTooLarge}
	}
	binary.BigEndian.PutUint32(frame, uint32(len(frame)))
	return nil
}

// A containerError is a fault in the framing or compression around the
// messages, with the sentinel it stands for, if any.
type containerError struct {
	cause    string
	sentinel error
}

func (e *containerError) Error() string { return e.cause }
func (e *containerError) Unwrap() error { return e.sentinel }

func shortHeader(have int) *containerError {
	return &containerError{fmt.Sprintf("the input ends inside a frame header, after %d of its 4 bytes", have), io.ErrUnexpectedEOF}
}

func shortBody(have, want int) *containerError {
	return &containerError{fmt.Sprintf("the input ends inside a frame, after %d of the %d message bytes that its header announces", have, want), io.ErrUnexpectedEOF}
}

// messageSize returns the size of the message that follows header.
func messageSize(header []byte, maxSize int) (int, *containerError) {
	total := binary.BigEndian.Uint32(header)
	if total <= headerSize {
		return 0, &containerError{cause: fmt.Sprintf("the frame header gives a length of %d, which leaves no room for a message: the length counts the header's own 4 bytes", total)}
	}
	if size := uint64(total) - headerSize; size > uint64(maxSize) {
		cause := fmt.Sprintf("the frame header announces a message of %d bytes, over the limit of %s: %s", size, fault.Size(maxSize), explainHeader(header, maxSize))
		return 0, &containerError{cause, convert.ErrTooLarge}
	}
	return int(total - headerSize), nil
}

// explainHeader says what an absurd length most likely is. It never quotes the
// bytes, which may be part of a password when the framing has slipped.
func explainHeader(header []byte, maxSize int) string {
	swapped := uint64(binary.LittleEndian.Uint32(header))
	switch {
	case string(header[:headerSize]) == "HTTP":
		return "the peer speaks HTTP, not EPP over TCP"
	case header[0] >= 0x14 && header[0] <= 0x17 && header[1] == 3:
		return "the bytes are a TLS record, so the connection needs TLS, or the capture needs decrypting"
	case header[0] == '<':
		return "the bytes are XML, so the header is missing or the previous length was too short"
	case isText(header[:headerSize]):
		return "the bytes are text, so this is another protocol or the previous length was wrong"
	case header[2] == 0 && header[3] == 0 && swapped > headerSize && swapped <= uint64(maxSize):
		return "the length seems to be little-endian, and RFC 5734 wants big-endian"
	}
	return "raise it with --max-size (MaxSize) if the length is right"
}

func isText(b []byte) bool {
	return !slices.ContainsFunc(b, func(c byte) bool { return c < '\t' || c > '~' })
}
