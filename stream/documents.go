package stream

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlns"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// nextDocument splits XML documents and JSON objects that follow one another.
func (r *Reader) nextDocument() (*Message, error) {
	if err := r.seekDocument(); err != nil {
		return nil, err
	}
	in := &r.in
	in.limit = r.maxSize
	if in.text()[0] == '{' {
		return r.takeJSON(r.objectExtent())
	}
	forced := r.encoding
	if r.marked {
		forced = charset.Decoded
	}
	if declared := r.declaredEncoding(); declared.HidesMarkup() {
		in.startDecoding(declared.NewDecoder())
	}
	r.marked = false
	e := r.documentExtent()
	m := r.begin(in.text()[:e.end])
	f := r.toUTF8(m, forced)
	if e.closed {
		in.skip(e.end)
	} else {
		r.passUnclosed(e, max(e.name.to, 1))
		r.recover = func() { r.seekXML(false) }
	}
	if f != nil || !e.closed {
		return nil, r.refuse(m, e, f)
	}
	return m, nil
}

func (r *Reader) takeJSON(e extent) (*Message, error) {
	r.root, r.marked, r.legacy = r.root[:0], false, false
	m := r.begin(r.in.text()[:e.end])
	f := r.findDamage(m.Data)
	switch {
	case e.closed:
		r.in.skip(e.end)
	case e.resume > 0:
		r.passUnclosed(e, e.resume-1)
		r.recover = r.seekJSON
	default:
		r.in.skip(max(e.end-1, 1)) // the last byte may be the line break before the next message
		r.recover = r.seekJSON
	}
	if f != nil || !e.closed {
		return nil, r.refuse(m, e, f)
	}
	return m, nil
}

// declaredEncoding returns the legacy encoding that the document at the start
// of the text declares, if that decides how it is read.
func (r *Reader) declaredEncoding() *charset.Encoding {
	in := &r.in
	r.legacy = false
	if r.marked || r.encoding != nil || in.decoding() ||
		bytes.HasPrefix(in.text(), []byte(xmlscan.UsualDeclaration)) || !in.isDeclaration(0) {
		return nil
	}
	end := in.specialEnd(0)
	declared, _ := charset.Declared(in.text()[:max(end, 0)]) // toUTF8 reports an unknown name
	if r.legacy = declared.IsLegacy(); !r.legacy {
		return nil
	}
	return declared
}

// seekDocument passes over what may stand between messages, and stops at '<' or '{'.
func (r *Reader) seekDocument() error {
	in := &r.in
	for {
		if err := r.skipBlanks(); err != nil {
			return err
		}
		switch head := in.peek(1); {
		case len(head) == 0:
			return io.EOF
		case head[0] != '<' && head[0] != '{':
			return r.refuseText()
		case r.documents > 0 && (in.has(0, "<!--") || in.has(0, "<?") && !in.has(0, "<?xml") || in.has(0, "<?xml-")):
			if err := r.skipComment(); err != nil {
				return err
			}
		default:
			r.documents++
			return nil
		}
	}
}

// skipBlanks passes over white space, NULs and byte-order marks, and starts the
// decoder that what follows them needs.
func (r *Reader) skipBlanks() error {
	in := &r.in
	if !in.stopDecoding() {
		return r.skipDecodedBlanks()
	}
	for {
		if r.form.Width > 1 {
			c, ok := r.form.ASCII(in.peek(r.form.Width))
			if ok && isBlank(c) {
				in.skipUnseen(r.form.Width, string(rune(c)))
				continue
			}
			if ok {
				in.startDecoding(r.form.NewDecoder())
				return nil
			}
			r.form = narrow
		}
		if form := in.sniff(); form != narrow {
			in.skipUnseen(form.Mark, "")
			r.form, r.marked = form, form.Width == 1
		} else if head := in.peek(1); len(head) > 0 && isBlank(head[0]) {
			in.skip(1)
		} else {
			break
		}
	}
	if r.encoding.IsLegacy() && !r.marked {
		in.startDecoding(r.encoding.NewDecoder())
	}
	return nil
}

func (r *Reader) skipDecodedBlanks() error {
	const mark = "\uFEFF"
	for in := &r.in; ; {
		switch head := in.peek(1); {
		case len(head) == 0:
			return nil
		case isBlank(head[0]):
			in.skip(1)
		case in.has(0, mark):
			in.skipUnseen(len(mark), "")
		case r.legacy:
			const cause = "cannot go on after the fault: the rest may be in another encoding than the document before; if all of the input has one, name it with --encoding"
			return r.stop(r.begin(nil).fail(0, cause, nil).outside())
		default:
			return nil
		}
	}
}

func isBlank(c byte) bool { return c == 0 || xmlscan.IsSpace(c) }

// skipComment checks and drops a comment or processing instruction after a
// root. It is not kept for the next document, as there may be none.
func (r *Reader) skipComment() error {
	in := &r.in
	end := in.specialEnd(0)
	if end < 0 {
		end = len(in.text())
	}
	m := r.begin(in.text()[:end])
	in.skip(end)
	const root = "<a/>"
	r.edited = append(append(r.edited[:0], root...), m.Data...)
	if r.legacy {
		for i, c := range r.edited {
			if c >= utf8.RuneSelf {
				r.edited[i] = '*' // a character of that document's encoding
			}
		}
	}
	if f := r.checkXML(r.edited); f != nil {
		return m.fail(f.Offset-len(root), f.Message, nil).outside()
	}
	return nil
}

// refuseText reports what starts neither XML nor JSON. It shows none of it,
// since a capture may start in the middle of a password.
func (r *Reader) refuseText() error {
	first := r.in.peek(1)[0]
	cause := `expected "<" or "{" to start a message; to find the messages in a log, use --log`
	switch f := r.findDamage([]byte{first}); {
	case f != nil:
		cause = f.Message
	case first == '[':
		cause += `; to take a JSON array apart, jq -c '.[]'`
	case first == '`':
		cause = "a Markdown code fence is no part of a message; remove it"
	case first == '/' || first == '#':
		cause += "; JSON has no comments"
	case first < ' ':
		cause = fmt.Sprintf("character U+%04X cannot start a message; the input is not XML, JSON, RFC 5734 frames or gzip", first)
	}
	if r.documents > 0 {
		cause = "content after the end of a message: " + cause
	}
	r.recover = func() { r.seekXML(true) }
	if r.documents > 0 && len(r.root) == 0 {
		r.recover = r.seekJSON
	}
	return r.begin(nil).fail(0, cause, nil).outside()
}

// skipTo consumes the text before the next of chars, and reports whether there is one.
func (in *input) skipTo(chars string) bool {
	for in.need(1) {
		text := in.text()
		if i := bytes.IndexAny(text, chars); i >= 0 {
			in.skip(i)
			return true
		}
		in.skip(len(text))
	}
	return false
}

// seekJSON goes to the next line that starts with '{'.
func (r *Reader) seekJSON() {
	for r.in.skipTo("\n") {
		if r.in.skip(1); r.in.has(0, "{") {
			return
		}
	}
}

// maxRootName bounds the names that are compared while looking for a message.
const maxRootName = 256

// seekXML goes to the next declaration, the next start tag named epp or like the
// last root, or past the last root's end tag. After stray text any start tag
// will do, until an end tag shows that this is the middle of a message.
func (r *Reader) seekXML(afterText bool) {
	in := &r.in
	stops := "<"
	if afterText && r.documents == 0 {
		stops = "<\n" // the input may yet be JSON Lines
	}
	for ; in.skipTo(stops); in.skip(1) {
		if in.has(0, "\n{") || in.isDeclaration(0) {
			return
		}
		if in.has(0, "\n") {
			continue
		}
		from := 1
		if in.has(0, "</") {
			from, afterText = 2, false
		}
		to := in.nameEnd(from, maxRootName)
		switch name := in.text()[from:to]; {
		case !xmlscan.IsName(name):
		case from == 1 && (afterText || isEPP(name) || bytes.Equal(name, r.root)):
			return
		case from == 2 && bytes.Equal(name, r.root):
			end, _ := in.tagEnd(to)
			in.skip(max(end, to))
			return
		}
	}
}

func isEPP(name []byte) bool {
	_, local := xmlns.Split(name)
	return string(local) == "epp" && xmlscan.IsName(name)
}
