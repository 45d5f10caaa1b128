package stream

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/stream/internal/logs"
)

// logged splits a log. Its finder decides what is a message; it only feeds that, and keeps the input's text for as long
// as a position may be asked of it.
type logged struct {
	*cutter
	finder *logs.Finder
	marked bool // the log has a byte-order mark

	kept, scanned int64 // the offsets, as the finder counts, of the input's text and of what it has not yet read
	cursor        int64 // the offset that was last located, or -1
	pos           position
}

// newLogged settles the encoding of the log as a whole. To a log, the headers of frames are noise like any other.
func newLogged(c *cutter, framed bool) *logged {
	l := startLog(c)
	if framed {
		return l
	}
	form := c.in.sniff()
	c.in.skipUnseen(form.Mark, "")
	l.marked = form.Mark > 0
	if form.Width > 1 {
		c.in.startDecoding(form.NewDecoder())
	} else if c.encoding.IsLegacy() && !l.marked {
		c.in.startDecoding(c.encoding.NewDecoder())
	}
	return l
}

func startLog(c *cutter) *logged {
	o := c.log
	o.MaxSize, o.Reach = c.maxSize, 2*int64(c.markupLimit())
	if c.shortcut != nil {
		o.Measure = func(text []byte) int { return c.shortcut.takeText(text, nil) }
	}
	return &logged{cutter: c, finder: logs.NewFinder(o), cursor: -1}
}

func (l *logged) next() (*Message, error) {
	in := &l.in
	in.limit = int(l.finder.Reach)
	for ended := false; ; {
		if found := l.finder.Next(); found != nil {
			return l.take(found)
		}
		text := in.win.unread()[l.scanned-l.kept:]
		l.scanned += int64(l.finder.Scan(text, ended))
		switch {
		case l.finder.Waiting():
		case ended:
			l.release()
			return nil, io.EOF
		default:
			if l.release(); l.atSeam() && l.finder.Rests() {
				return nil, errSeam
			}
			ended = !in.fill()
		}
	}
}

// release consumes the text in which no further message can start.
func (l *logged) release() {
	needed := l.finder.Needed()
	l.in.skip(int(needed - l.kept))
	l.kept = needed
}

func (l *logged) take(found *logs.Message) (*Message, error) {
	root := found.Source(0)
	m := l.begin(found.Data)
	m.place, m.start = l, l.in.win.start+int(root-l.kept)
	if found.Orphan {
		return nil, m.warning(0, fmt.Sprintf("the end tag </%s> has no start, so a message is lost here", found.RootName())).outside()
	}
	l.started++
	m.context, m.warnings, m.declaredAt = found.Context, found.Warnings, int(root-found.Start)

	forced := l.encoding
	if found.Unescaped && utf8.Valid(m.Data) { // the logger has decoded it
		forced = charset.Decoded
	} else if forced == nil && !l.marked && !l.in.decoding() {
		declared, f := charset.Declared(found.Declaration)
		if f != nil {
			return nil, m.fail(0, f.Message, nil)
		}
		forced = declared
	}
	f := l.toUTF8(m, forced)
	if !found.Verbatim() {
		m.logged, m.source = &found.Text, l.in.win.buf[m.start:]
	}
	if f != nil || found.Unclosed {
		return nil, l.refuse(m, extent{end: found.Size, closed: !found.Unclosed}, f)
	}
	return m, nil
}

// positionAt is like that of the input, but also goes back: messages end in another order than they start.
func (l *logged) positionAt(index int) position {
	text, to := l.in.win.unread(), index-l.in.win.start
	from := int(l.cursor - l.kept)
	if from > to {
		lineStart := to - len(lastLine(text[:to]))
		if l.pos.retreat(text[lineStart:from]); lineStart == 0 {
			lineStart = -1
		}
		from = lineStart
	}
	if from < 0 {
		from, l.pos = 0, l.in.position()
	}
	l.pos.advance(text[from:to])
	l.cursor = l.kept + int64(to)
	return l.pos
}

// offsetInLog returns how far from the start of a logged message the log has the byte at an offset in its Data.
func (m *Message) offsetInLog(offset int) int {
	if found := m.logged.Data; len(found) != len(m.Data) { // decoding a charset has moved all but the tags' order
		before, at := m.Data[:min(offset, len(m.Data))], -1
		for range bytes.Count(before, []byte("<")) {
			at += 1 + bytes.IndexByte(found[at+1:], '<')
		}
		offset = min(max(at, 0)+utf8.RuneCount(before[max(bytes.LastIndexByte(before, '<'), 0):]), len(found))
	}
	return int(m.logged.Source(offset) - m.logged.Source(0))
}
