package stream

import (
	"bytes"
	"io"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream/internal/logs"
)

// logged splits a log.
type logged struct {
	*cutter
	marked      bool   // the log has a byte-order mark
	lead        []byte // the line so far, up to one byte more than logs.MaxLead
	declaration []byte
}

// newLogged settles the encoding of the log as a whole. To a log, the headers of frames are noise like any other.
func newLogged(c *cutter, framed bool) *logged {
	l := &logged{cutter: c}
	if framed {
		return l
	}
	form := l.in.sniff()
	l.in.skipUnseen(form.Mark, "")
	l.marked = form.Mark > 0
	if form.Width > 1 {
		l.in.startDecoding(form.NewDecoder())
	} else if l.encoding.IsLegacy() && !l.marked {
		l.in.startDecoding(l.encoding.NewDecoder())
	}
	return l
}

// next finds the next element named epp, under any prefix.
func (l *logged) next() (*Message, error) {
	in := &l.in
	for in.limit = l.markupLimit(); in.need(1); in.limit = l.markupLimit() {
		text := in.text()
		if i := bytes.IndexByte(text, '<'); i != 0 {
			if i < 0 {
				i = len(text)
			}
			l.skipNoise(i)
			continue
		}
		if in.isDeclaration(0) {
			end := max(in.specialEnd(0), 1)
			l.declaration = append(l.declaration[:0], in.text()[:end]...)
			in.skip(end)
			continue
		}
		if in.has(0, "</") { // that declaration belonged to some other XML
			l.declaration = l.declaration[:0]
		}
		nameEnd := in.nameEnd(1, maxRootName)
		if isEPP(in.text()[1:nameEnd]) && !in.isMention(nameEnd) {
			in.limit = l.maxSize
			if e := l.rootExtent(); e.closed || !l.wasMention(e) {
				return l.takeLogged(e)
			}
		}
		l.skipNoise(1)
	}
	return nil, io.EOF
}

func (l *logged) skipNoise(n int) {
	line := lastLine(l.in.win.unread()[:n])
	if len(line) < n {
		l.lead = l.lead[:0]
	}
	l.lead = append(l.lead, line[:min(len(line), logs.MaxLead+1-len(l.lead))]...)
	l.in.skip(n)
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
func (l *logged) wasMention(e extent) bool {
	rest, bare := bytes.CutPrefix(l.in.text()[e.name.to:e.end], []byte(">"))
	text := bytes.TrimLeft(rest, " \t\r\n")
	if !bare || len(text) == 0 || len(text) == len(rest) || text[0] == '<' || !startsName(text[0]) || logs.IsTranscript(l.lead) {
		return false
	}
	return l.mayRescan(e.end)
}

func (l *logged) takeLogged(e extent) (*Message, error) {
	l.started++
	m := l.begin(l.in.text()[:e.end])
	if e.closed {
		l.in.skip(e.end)
	} else {
		l.passUnclosed(e, e.name.to)
	}
	lead, declaration := l.lead, l.declaration
	// What follows on this line is no prefix of its lines.
	l.lead, l.declaration = lead[:0], declaration[:0]

	forced := l.encoding
	if forced == nil && !l.marked && !l.in.decoding() {
		declared, f := charset.Declared(declaration)
		if f != nil {
			return nil, m.fail(0, f.Message, nil)
		}
		forced = declared
	}
	f := l.toUTF8(m, forced)
	if f == nil {
		m.Data, m.shifts, m.stray = logs.Strip(&l.edited, m.shifts, lead, m.Data)
	}
	if f != nil || !e.closed {
		return nil, l.refuse(m, e, f)
	}
	return m, nil
}
