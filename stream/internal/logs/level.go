package logs

import (
	"slices"
)

// A level reads one text: the log itself, or what a channel has decoded.
type level struct {
	*Finder
	outer  *level
	depth  int
	undone uint8 // a bit for each kind of Escapes that has been undone on the way here

	searched int  // how much of the next piece is known not to end it
	midLine  bool // the next piece does not start a line

	// The next text belongs to one of these, or else is the log's own.
	inside  *channel
	current *draft

	channels []*channel // those that wait for further records
	drafts   []*draft
	notes
}

func (l *level) reset(f *Finder, outer *level) {
	*l = level{
		Finder: f, outer: outer, channels: l.channels[:0], drafts: l.drafts[:0],
		notes: notes{own: l.own[:0], last: l.last[:0], declarations: l.declarations[:0]},
	}
	if outer != nil {
		l.depth, l.undone = outer.depth+1, outer.undone
	}
}

func (l *level) isUnescaped() bool { return l.undone&^(1<<None) != 0 }

// read takes the pieces of t, and returns their length. last says that t ends a piece.
func (l *level) read(t Text, last bool) (n int) {
	for n < len(t.Data) {
		size := l.step(t.from(n), last)
		if size == 0 {
			break
		}
		n += size
	}
	return n
}

// step takes the next piece and returns its length, or 0 if it needs more text.
func (l *level) step(t Text, last bool) int {
	if l.searched == 0 && l.inside == nil && len(l.drafts)+len(l.channels)+len(l.declarations) == 0 {
		if !l.midLine && t.Data[0] != '{' && t.Data[0] != '<' {
			if n := l.skipNoise(t.Data); n > 0 {
				return n
			}
		}
		if n := l.takeClean(t); n > 0 {
			return n
		}
	}
	n := l.pieceEnd(t.Data, last)
	if n > 0 {
		l.searched = 0
		l.take(t.to(n))
	}
	return n
}

// take reads a piece.
func (l *level) take(t Text) {
	if has(t.Data, escape) {
		plain := l.scratch()
		plain.addWithoutColour(t)
		if t = *plain; len(t.Data) == 0 {
			return
		}
	}
	line := t.Data
	if !l.midLine {
		t = t.from(l.startLine(line))
	}
	for l.midLine = !ends(line, "\n"); len(t.Data) > 0; {
		switch {
		case l.inside != nil:
			t = t.from(l.unwrap(t, line))
		case l.current != nil:
			t = t.from(l.extend(t))
		default:
			t = t.from(l.search(t))
		}
	}
}

// startLine decides what a line belongs to, and returns the index at which that goes on.
func (l *level) startLine(line []byte) int {
	if c := l.inside; c != nil && c.mayGoOn {
		if at, ok := c.goOn(line); ok {
			return at
		}
		l.endRecord(c)
		l.endLine()
	}
	if c := l.inside; c != nil {
		if c.escapes == Quotes || c.busy() && !startsAnew(line, c.escapes) {
			return 0
		}
		l.leave(c)
	}
	for len(l.drafts) > maxOpen {
		l.current = nil
		l.abandon(l.drafts[0], len(l.drafts[0].text.Data))
	}
	if !slices.ContainsFunc(l.drafts, func(d *draft) bool { return d.bare }) {
		if at, ok := l.enterRecord(line); ok {
			l.note(line[:at])
			l.current = nil
			return at
		}
	}
	l.current = l.owner(line)
	return 0
}

// startsAnew reports whether a message starts in line that is no part of the escaped text before it.
func startsAnew(line []byte, escapes Escapes) bool {
	s := nextSign(line, 0)
	if !s.opens() {
		return false
	}
	o, found := judge(line[:s.at], line[s.at:])
	return o.quote != 0 || found != escapes
}

// search passes over the log's own text up to where a message or a string with one starts, and returns its length.
func (l *level) search(t Text) int {
	text, noted := t.Data, 0
	for s := nextSign(text, 0); s.kind != noSign && s.kind != lineEnd; s = nextSign(text, s.end) {
		if s.kind == endTag {
			l.noteEndTag(t.to(s.end).from(s.at))
			continue
		}
		l.note(text[noted:s.at])
		lead := l.lead()
		o, escapes := judge(lead, text[s.at:])
		if l.Literal || l.depth == maxDepth {
			escapes = None
		}
		inString := min(len(lead)-o.end, s.at-noted) // how much of the string has been noted
		switch noted = s.at; {
		case s.kind == startTag && isMention(text[s.end:]) && (escapes == None || inString > 0):
			l.owed = true
		case escapes != None:
			l.own, l.hasMessage = l.own[:len(l.own)-inString], true
			l.enter(o.wrapping(escapes))
			return s.at - inString
		case text[s.at] != '<':
		case s.kind == xmlDeclaration:
			s.end = s.at + declarationLength(text[s.at:])
			l.noteDeclaration(t.to(s.end).from(s.at), o)
			noted = s.end
		default:
			l.open(t.from(s.at), s.end-s.at, o)
			return s.at
		}
	}
	l.note(text[noted:])
	return len(text)
}

// oldest returns the offset in the log of the first text that may yet be part of a message, or never.
func (l *level) oldest() int64 {
	offset := int64(never)
	for _, d := range l.drafts {
		offset = min(offset, d.start)
	}
	for i := range l.declarations {
		if d := &l.declarations[i]; d.fresh() {
			offset = min(offset, d.start)
		}
	}
	for _, c := range l.channels {
		offset = min(offset, c.oldest())
	}
	if c := l.inside; c != nil && !slices.Contains(l.channels, c) {
		offset = min(offset, c.oldest())
	}
	return offset
}

func (c *channel) oldest() int64 {
	if c.read < len(c.text.Data) {
		return min(c.inner.oldest(), c.text.Source(c.read))
	}
	return c.inner.oldest()
}
