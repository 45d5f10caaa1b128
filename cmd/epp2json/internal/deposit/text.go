package deposit

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"

	"github.com/epp2json/epp2json/internal/lex/charset"
)

// Text returns the UTF-8 of an input that may be gzipped, or in another encoding. forced may be nil.
func Text(input io.Reader, forced *charset.Encoding) (io.Reader, error) {
	in := bufio.NewReaderSize(input, 64<<10)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		zip, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReader(unzipped{zip})
	}
	head, _ := in.Peek(8)
	form := charset.Detect(head)
	_, _ = in.Discard(form.Mark)
	if form.Width > 1 {
		return &decoded{in: in, decoder: form.NewDecoder()}, nil
	}
	if forced == nil && form.Mark == 0 {
		for err := error(nil); err == nil && bytes.HasPrefix(head, []byte("<?xml")) && bytes.IndexByte(head, '>') < 0; {
			head, err = in.Peek(len(head) + 1)
		}
		declared, f := charset.Declared(head)
		if f != nil {
			return nil, f
		}
		forced = declared
	}
	if form.Mark == 0 && forced.IsLegacy() {
		return &decoded{in: in, decoder: forced.NewDecoder()}, nil
	}
	return in, nil
}

// A damagedError is a fault of the input, not a failure to read it.
type damagedError string

func (e damagedError) Error() string { return string(e) }

type unzipped struct{ *gzip.Reader }

func (u unzipped) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt || err == gzip.ErrChecksum || err == gzip.ErrHeader {
		err = damagedError("the gzip data is damaged: " + err.Error())
	} else if err == io.ErrUnexpectedEOF {
		err = damagedError("the gzip data is cut short")
	}
	return n, err
}

type decoded struct {
	in      *bufio.Reader
	decoder charset.Decoder
	buf     []byte
	unread  []byte // of buf
}

func (d *decoded) Read(p []byte) (int, error) {
	for want := 1; len(d.unread) == 0; {
		raw, err := d.in.Peek(max(want, d.in.Buffered()))
		if len(raw) == 0 || err != nil && err != io.EOF {
			return 0, err
		}
		var taken int
		d.buf, taken = d.decoder.Append(d.buf[:0], raw, err == io.EOF)
		if taken == 0 && err != nil {
			return 0, damagedError(d.decoder.DamageCause())
		}
		_, _ = d.in.Discard(taken)
		if d.unread, want = d.buf, 1; taken == 0 {
			want = len(raw) + 1 // a character is cut in two
		}
	}
	if d.unread[0] == charset.Damage {
		return 0, damagedError(d.decoder.DamageCause())
	}
	sound, _, _ := bytes.Cut(d.unread, []byte{charset.Damage})
	n := copy(p, sound)
	d.unread = d.unread[n:]
	return n, nil
}
