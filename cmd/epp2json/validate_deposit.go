package main

import (
	"bytes"
	"context"
	"io"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/deposit"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/stream"
)

// longDeposit is the size from which an escrow deposit is checked piece by piece.
const longDeposit = 1 << 20

// A depositChecker validates an input that is one long escrow deposit, and leaves any other to the next transcoder.
type depositChecker struct {
	next     transcoder
	options  stream.Options // of next
	long     int
	validate func([]byte) error
	valid    func() // tells of a deposit without faults
}

func (d *depositChecker) Transcode(ctx context.Context, w io.Writer, r io.Reader) (stream.Counts, error) {
	var forced *charset.Encoding
	if name := d.options.Convert.Encoding; name != "" {
		forced, _ = charset.Lookup(name) // stream.New has checked it
	}
	input := &rewinder{r: r, seen: new(bytes.Buffer)}
	text, err := deposit.Text(input, forced)
	if err != nil {
		return d.next.Transcode(ctx, w, input.rewound()) // which says what is wrong, and where
	}
	head, isLong := deposit.ReadHead(text, d.long)
	if !isLong {
		return d.next.Transcode(ctx, w, input.rewound())
	}
	input.seen = nil
	faults, err := deposit.Check(io.MultiReader(bytes.NewReader(head), text), d.validate, d.options.Convert.MaxSize)
	if faults != nil {
		d.options.Skip(&stream.Error{Number: 1, Faults: faults})
	} else if err == nil {
		d.valid()
	}
	return stream.Counts{Messages: 1}, err
}

// A rewinder keeps what is read from it, until seen is set to nil.
type rewinder struct {
	r    io.Reader
	seen *bytes.Buffer
	err  error // a terminal would not repeat its end
}

func (r *rewinder) Read(p []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.r.Read(p)
	}
	if r.seen != nil {
		r.seen.Write(p[:n])
	}
	return n, r.err
}

func (r *rewinder) rewound() io.Reader {
	seen := r.seen
	r.seen = nil
	return io.MultiReader(seen, r)
}
