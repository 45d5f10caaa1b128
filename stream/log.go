package stream

import (
	"bytes"
	"io"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// maxLead bounds what may stand before a message on its line and still be
// taken for the prefix of every line.
const maxLead = 256

// logState is what the noise before a message says about that message.
type logState struct {
	lead        []byte // the line so far, up to one byte more than maxLead
	declaration []byte
}

// startLog settles the encoding of the log as a whole.
func (r *Reader) startLog() {
	form := r.in.sniff()
	r.in.skipUnseen(form.Mark, "")
	r.marked = form.Mark > 0
	if form.Width > 1 {
		r.in.startDecoding(form.NewDecoder())
	} else if r.encoding.IsLegacy() && !r.marked {
		r.in.startDecoding(r.encoding.NewDecoder())
	}
}

// nextLogged finds the next element named epp, under any prefix.
func (r *Reader) nextLogged() (*Message, error) {
	in := &r.in
	for in.limit = r.markupLimit(); in.need(1); in.limit = r.markupLimit() {
		text := in.text()
		if i := bytes.IndexByte(text, '<'); i != 0 {
			if i < 0 {
				i = len(text)
			}
			r.skipNoise(i)
			continue
		}
		if in.isDeclaration(0) {
			end := max(in.specialEnd(0), 1)
			r.log.declaration = append(r.log.declaration[:0], in.text()[:end]...)
			in.skip(end)
			continue
		}
		if in.has(0, "</") { // that declaration belonged to some other XML
			r.log.declaration = r.log.declaration[:0]
		}
		nameEnd := in.nameEnd(1, maxRootName)
		if isEPP(in.text()[1:nameEnd]) && !in.isMention(nameEnd) {
			in.limit = r.maxSize
			if e := r.rootExtent(); e.closed || !r.wasMention(e) {
				return r.takeLogged(e)
			}
		}
		r.skipNoise(1)
	}
	return nil, io.EOF
}

func (r *Reader) skipNoise(n int) {
	line := lastLine(r.in.win.unread()[:n])
	if len(line) < n {
		r.log.lead = r.log.lead[:0]
	}
	r.log.lead = append(r.log.lead, line[:min(len(line), maxLead+1-len(r.log.lead))]...)
	r.in.skip(n)
}

// isMention reports whether a tag is part of a sentence, as in "the <epp>
// element". A message has a namespace, or at least goes on with a tag.
func (in *input) isMention(nameEnd int) bool {
	if !in.has(nameEnd, ">") || !in.need(nameEnd+2) {
		return false
	}
	if next := in.text()[nameEnd+1]; next != ' ' {
		return strings.IndexByte(",.:;)]\"'`", next) >= 0
	}
	text := in.peek(nameEnd + 3)
	return len(text) == nameEnd+3 && text[nameEnd+2] != '<' && !xmlscan.IsSpace(text[nameEnd+2])
}

// wasMention is like isMention for a tag at the end of a line, where only the
// lack of an end tag tells.
func (r *Reader) wasMention(e extent) bool {
	rest, bare := bytes.CutPrefix(r.in.text()[e.name.to:e.end], []byte(">"))
	text := bytes.TrimLeft(rest, " \t\r\n")
	if !bare || len(text) == 0 || len(text) == len(rest) || text[0] == '<' || !startsName(text[0]) || isTranscript(r.log.lead) {
		return false
	}
	return r.mayRescan(e.end)
}

func (r *Reader) takeLogged(e extent) (*Message, error) {
	r.documents++
	m := r.begin(r.in.text()[:e.end])
	if e.closed {
		r.in.skip(e.end)
	} else {
		r.passUnclosed(e, e.name.to)
	}
	lead, declaration := r.log.lead, r.log.declaration
	// What follows on this line is no prefix of its lines.
	r.log.lead, r.log.declaration = lead[:0], declaration[:0]

	forced := r.encoding
	if forced == nil && !r.marked && !r.in.decoding() {
		declared, f := charset.Declared(declaration)
		if f != nil {
			return nil, m.fail(0, f.Message, nil)
		}
		forced = declared
	}
	f := r.toUTF8(m, forced)
	if prefix, sure := linePrefix(lead, m.Data); sure && f == nil {
		r.edited = stripPrefixes(r.edited[:0], m, prefix)
		m.Data = r.edited
	} else if prefix != nil {
		m.stray = lineLength(m.Data)
	}
	if f != nil || !e.closed {
		return nil, r.refuse(m, e, f)
	}
	if m.stray == 0 {
		m.stray = findStray(m.Data)
	}
	return m, nil
}
