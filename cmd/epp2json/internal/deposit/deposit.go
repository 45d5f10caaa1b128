// Package deposit validates an escrow deposit (RFC 8909) of any size in constant memory.
//
// A deposit is a small envelope around two lists, deletes and contents, whose objects may come in any number and order.
// So it is valid exactly when its objects are, and what remains without them. The checker reads a window of the text,
// validates that as a message, cuts the objects out, and reads on.
package deposit

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/internal/xsd/validate"
	"github.com/epp2json/epp2json/schema"
)

// Namespace is that of a deposit's envelope.
const Namespace = "urn:ietf:params:xml:ns:rde-1.0"

// windowSize is how much is read at a time. It stays in the processor's cache between the scan and the validation.
const windowSize = 128 << 10

// ReadHead reads until it knows whether text starts with a deposit that is longer than size. It returns what it has read.
func ReadHead(text io.Reader, size int) (head []byte, isLong bool) {
	var s xmlscan.Scanner
	var err error
	// A message on a live pipe must not wait for the next one, so each read is looked at.
	for piece := make([]byte, 32<<10); ; {
		s.Reset(head)
		if s.Next() == xmlscan.Start {
			break
		} else if !s.Fault().Truncated || err != nil || len(head) > windowSize {
			return head, false
		}
		var n int
		n, err = text.Read(piece)
		head = append(head, piece[:n]...)
	}
	prefix, local := xmlns.Split(s.Name)
	isDeposit := string(local) == "deposit" && slices.ContainsFunc(s.Attrs, func(a xmlscan.Attr) bool {
		declared, ok := xmlns.Declared(a.Name)
		return ok && string(declared) == string(prefix) && string(a.Value) == Namespace
	})
	if !isDeposit {
		return head, false
	}
	head, _ = readMore(text, head, max(0, size+1-len(head)))
	s.Reset(head[:min(len(head), size)])
	for s.Next() != xmlscan.Failed && s.Depth() > 0 {
	}
	return head, len(head) > size && s.Depth() > 0
}

// readMore appends n bytes to buf, or fewer with an error.
func readMore(r io.Reader, buf []byte, n int) (_ []byte, err error) {
	for end := len(buf) + n; len(buf) < end && err == nil; buf = buf[:len(buf)+n] {
		buf = slices.Grow(buf, min(end-len(buf), windowSize))
		n, err = r.Read(buf[len(buf):min(end, cap(buf))])
	}
	return buf, err
}

// Check returns the faults that validateMessage would find in the whole of a UTF-8 text, or the error of a failed read.
// maxSize bounds what cannot be cut out: the envelope, and the object being read.
func Check(text io.Reader, validateMessage func([]byte) error, maxSize int) (schema.Errors, error) {
	c := checker{validateMessage: validateMessage, maxSize: maxSize}
	return c.run(text, windowSize)
}

type checker struct {
	validateMessage func([]byte) error
	maxSize         int

	window window
	faults []located
	piece  []byte // the window with its open elements closed
}

func (c *checker) run(text io.Reader, step int) (schema.Errors, error) {
	w := &c.window
	for {
		var err error
		w.text, err = readMore(text, w.text, max(step, len(w.text)))
		damage, isDamaged := errors.AsType[damagedError](err)
		if err != nil && err != io.EOF && !isDamaged {
			return nil, err
		}
		switch f := w.scan(); {
		case isDamaged:
			return c.alone(len(w.text), damage.Error(), err), nil
		case err == io.EOF || f != nil && !f.Truncated && f.Offset+longestMarkup < len(w.text):
			faults := c.validate(w.text)
			if f != nil {
				c.faults = nil // a malformed message has its syntax fault alone
			}
			c.keep(faults)
			return c.result(), nil
		}
		if c.checkObjects(); len(c.faults) >= validate.MaxFaults {
			return c.result(), nil
		}
		if w.cutObjects(); len(w.text) > c.maxSize {
			w.scan()
			message := fmt.Sprintf("one object of the deposit, with the envelope, is larger than the limit of %s; %s", fault.Size(c.maxSize), fault.RaiseLimit(c.maxSize))
			return c.alone(w.lastObject(), message, convert.ErrTooLarge), nil
		}
	}
}

// longestMarkup is how close to the end of the window a syntax fault may be no more than a character or keyword cut in two.
const longestMarkup = len("<![CDATA[")

// checkObjects keeps the faults of the objects that are about to be cut out. The others will be found again.
func (c *checker) checkObjects() {
	w := &c.window
	if len(w.cuts) == 0 {
		return
	}
	c.piece = w.appendClosed(c.piece[:0])
	faults := c.validate(c.piece)
	within := slices.DeleteFunc(slices.Clone(faults), func(f *schema.Error) bool { return !w.isCut(int(f.Offset)) })
	if len(c.faults)+len(within) >= validate.MaxFaults {
		// The check ends here, so the envelope's faults will not be found again.
		end := w.cuts[len(w.cuts)-1].to
		within = slices.DeleteFunc(faults, func(f *schema.Error) bool { return int(f.Offset) >= end })
	}
	c.keep(within)
}

func (c *checker) validate(text []byte) schema.Errors {
	var scratch []byte
	text, _ = charset.XML(text, charset.Decoded, &scratch) // blanks out a declared encoding, which no longer holds
	faults, _ := errors.AsType[schema.Errors](c.validateMessage(text))
	return faults
}

func (c *checker) keep(faults schema.Errors) {
	for _, f := range faults {
		c.faults = append(c.faults, c.window.locate(f))
	}
}

// alone returns one fault that ends the reading.
func (c *checker) alone(offset int, message string, cause error) schema.Errors {
	c.faults = nil
	path := xmlscan.Paths(c.window.text, []int{offset})[0]
	c.keep(schema.Errors{{Offset: int64(offset), Path: path, Code: result.SyntaxError, Message: message, Err: cause}})
	return c.result()
}

func (c *checker) result() (faults schema.Errors) {
	for _, f := range c.faults {
		faults = append(faults, f.withPath())
	}
	slices.SortStableFunc(faults, func(a, b *schema.Error) int { return cmp.Compare(a.Offset, b.Offset) })
	return faults[:min(len(faults), validate.MaxFaults)]
}
