package stream

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// documents splits XML documents and JSON objects that follow one another.
type documents struct {
	*cutter
	recover func() // if set, goes from the last fault to the next message

	form   charset.Form // of the last document
	marked bool         // the next document has a byte-order mark
	legacy bool         // the last document declared a legacy encoding
	root   []byte       // name of the last document's root; empty for JSON
}

func newDocuments(c *cutter) *documents { return &documents{cutter: c, form: narrow} }

func (d *documents) next() (*Message, error) {
	if d.atSeam() {
		return nil, errSeam
	}
	if err := d.seekDocument(); err != nil {
		return nil, err
	}
	in := &d.in
	in.limit = d.maxSize
	if in.text()[0] == '{' {
		return d.takeJSON(d.objectExtent())
	}
	forced := d.encoding
	if d.marked {
		forced = charset.Decoded
	}
	if declared := d.declaredEncoding(); declared.HidesMarkup() {
		in.startDecoding(declared.NewDecoder())
	}
	d.marked = false
	e := d.documentExtent()
	m := d.begin(in.text()[:e.end])
	f := d.toUTF8(m, forced)
	if e.closed {
		in.skip(e.end)
	} else {
		d.passUnclosed(e, max(e.name.to, 1))
		d.recover = func() { d.seekXML(false) }
	}
	if f != nil || !e.closed {
		return nil, d.refuse(m, e, f)
	}
	return m, nil
}

func (d *documents) takeJSON(e extent) (*Message, error) {
	d.root, d.marked, d.legacy = d.root[:0], false, false
	m := d.begin(d.in.text()[:e.end])
	f := d.findDamage(m.Data)
	switch {
	case e.closed:
		d.in.skip(e.end)
	case e.resume > 0:
		d.passUnclosed(e, e.resume-1)
		d.recover = d.seekJSON
	default:
		d.in.skip(max(e.end-1, 1)) // the last byte may be the line break before the next message
		d.recover = d.seekJSON
	}
	if f != nil || !e.closed {
		return nil, d.refuse(m, e, f)
	}
	return m, nil
}

// declaredEncoding returns the legacy encoding that the document at the start
// of the text declares, if that decides how it is read.
func (d *documents) declaredEncoding() *charset.Encoding {
	in := &d.in
	d.legacy = false
	if d.marked || d.encoding != nil || in.decoding() ||
		bytes.HasPrefix(in.text(), []byte(xmlscan.UsualDeclaration)) || !in.isDeclaration(0) {
		return nil
	}
	end := in.specialEnd(0)
	declared, _ := charset.Declared(in.text()[:max(end, 0)]) // toUTF8 reports an unknown name
	if d.legacy = declared.IsLegacy(); !d.legacy {
		return nil
	}
	return declared
}

// seekDocument passes over what may stand between messages, and stops at '<' or '{'.
func (d *documents) seekDocument() error {
	in := &d.in
	if d.recover != nil {
		d.recover()
		d.recover = nil
	}
	for {
		if err := d.skipBlanks(); err != nil {
			return err
		}
		switch head := in.peek(1); {
		case len(head) == 0:
			return io.EOF
		case head[0] != '<' && head[0] != '{':
			return d.refuseText()
		case d.started > 0 && (in.has(0, "<!--") || in.has(0, "<?") && !in.has(0, "<?xml") || in.has(0, "<?xml-")):
			if err := d.skipComment(); err != nil {
				return err
			}
		default:
			d.started++
			return nil
		}
	}
}

// skipBlanks passes over white space, NULs and byte-order marks, and starts the
// decoder that what follows them needs.
func (d *documents) skipBlanks() error {
	in := &d.in
	if !in.stopDecoding() {
		return d.skipDecodedBlanks()
	}
	for {
		if d.form.Width > 1 {
			c, ok := d.form.ASCII(in.peek(d.form.Width))
			if ok && isBlank(c) {
				in.skipUnseen(d.form.Width, string(rune(c)))
				continue
			}
			if ok {
				in.startDecoding(d.form.NewDecoder())
				return nil
			}
			d.form = narrow
		}
		if form := in.sniff(); form != narrow {
			in.skipUnseen(form.Mark, "")
			d.form, d.marked = form, form.Width == 1
		} else if head := in.peek(1); len(head) > 0 && isBlank(head[0]) {
			in.skip(1)
		} else {
			break
		}
	}
	if d.encoding.IsLegacy() && !d.marked {
		in.startDecoding(d.encoding.NewDecoder())
	}
	return nil
}

func (d *documents) skipDecodedBlanks() error {
	const mark = "\uFEFF"
	for in := &d.in; ; {
		switch head := in.peek(1); {
		case len(head) == 0:
			return nil
		case isBlank(head[0]):
			in.skip(1)
		case in.has(0, mark):
			in.skipUnseen(len(mark), "")
		case d.legacy:
			const cause = "cannot go on after the fault: the rest may be in another encoding than the document before; if all of the input has one, name it with --encoding"
			return d.stop(d.begin(nil).fail(0, cause, nil).outside())
		default:
			return nil
		}
	}
}

func isBlank(c byte) bool { return c == 0 || xmlscan.IsSpace(c) }

// skipComment checks and drops a comment or processing instruction after a
// root. It is not kept for the next document, as there may be none.
func (d *documents) skipComment() error {
	in := &d.in
	end := in.specialEnd(0)
	if end < 0 {
		end = len(in.text())
	}
	m := d.begin(in.text()[:end])
	in.skip(end)
	const root = "<a/>"
	d.edited = append(append(d.edited[:0], root...), m.Data...)
	if d.legacy {
		for i, c := range d.edited {
			if c >= utf8.RuneSelf {
				d.edited[i] = '*' // a character of that document's encoding
			}
		}
	}
	if f := d.checkXML(d.edited); f != nil {
		return m.fail(f.Offset-len(root), f.Message, nil).outside()
	}
	return nil
}

// refuseText reports what starts neither XML nor JSON. It shows none of it,
// since a capture may start in the middle of a password.
func (d *documents) refuseText() error {
	first := d.in.peek(1)[0]
	cause := `expected "<" or "{" to start a message; to find the messages in a log, use --log`
	r, _ := utf8.DecodeRune(d.in.text())
	switch f := d.findDamage([]byte{first}); {
	case f != nil:
		cause = f.Message
	case fault.Packed(d.in.text()) != "":
		cause = fault.Packed(d.in.text())
	case fault.IsInvisible(r):
		cause = fault.Expected(`"<" or "{" to start a message`, r, false)
	case first == '[':
		cause += `; to take a JSON array apart, jq -c '.[]'`
	case first == '`':
		cause = "a Markdown code fence is no part of a message; remove it"
	case first == '/' || first == '#':
		cause += "; JSON has no comments"
	case first < ' ':
		cause = fmt.Sprintf("character U+%04X cannot start a message; the input is not XML, JSON, RFC 5734 frames or gzip", first)
	}
	if d.started > 0 {
		cause = "content after the end of a message: " + cause
	}
	d.recover = func() { d.seekXML(true) }
	if d.started > 0 && len(d.root) == 0 {
		d.recover = d.seekJSON
	}
	return d.begin(nil).fail(0, cause, nil).outside()
}
