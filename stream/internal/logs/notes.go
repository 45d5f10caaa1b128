package logs

import (
	"bytes"
	"slices"
)

// notes are what a level keeps of the log's own text, for what it says about the next message.
type notes struct {
	own        []byte // of the present line, or its last maxOwn bytes
	leadFrom   int    // the index in own after the line's last message or string
	hasMessage bool   // the present line has one
	last       []byte // the last line without a message
	missedLast bool   // a context needed it before there was one
	inCopy     bool   // the lines are the rows of PostgreSQL's COPY
	owed       bool   // an end tag may come whose start has been dealt with

	declarations []declaration // that wait for their root, one for each writer
}

// maxOwn is enough for the fields that journald writes before a message.
const maxOwn = 4 << 10

// An origin is where a message starts, and what stands before it there.
type origin struct {
	start       int64
	lead        []byte
	context     []byte
	declaration []byte
	opener
	tabbed   bool // a tab stands before it, as in a row of COPY
	indented bool // its lead is blank and as long as its declaration's, and therefore the log's
}

// A declaration is the origin of a message whose root is still to come.
type declaration struct {
	origin
	age int // the lines of the log's own since
}

// fresh reports whether a root that comes now starts at the declaration. Any later one still has its charset.
func (d *declaration) fresh() bool { return d.age == 0 }

// lead returns the log's own text before the present place, back to the start of the line or to a message.
func (n *notes) lead() []byte { return n.own[n.leadFrom:] }

// note passes over text of the log's own, which has no line break before its end.
func (l *level) note(text []byte) {
	if len(l.declarations) > 0 && contains(text, "</") { // they belonged to some other XML
		l.declarations = l.declarations[:0]
	}
	l.own = append(l.own, text[max(0, len(text)-maxOwn):]...)
	if extra := len(l.own) - maxOwn; extra > 0 {
		l.own, l.leadFrom = l.own[:copy(l.own, l.own[extra:])], max(0, l.leadFrom-extra)
	}
	if ends(text, "\n") {
		l.endLine()
	}
}

func (l *level) endLine() {
	if line := bytes.TrimSpace(l.own); len(line) > 0 && !l.hasMessage {
		l.inCopy = l.inCopy && string(line) != `\.` || starts(line, "COPY ") && ends(line, " FROM stdin;")
		for i := range l.declarations {
			if d := &l.declarations[i]; !contains(line, "<!--") && compare(line, d.lead).length < len(line) {
				d.age++
			}
		}
		l.own, l.last = l.last, l.own
	}
	l.own, l.leadFrom, l.hasMessage = l.own[:0], 0, false
}

// noteEndTag reports an end tag outside any message.
func (l *level) noteEndTag(tag Text) {
	if !l.owed {
		l.found = append(l.found, Message{Text: tag, Start: tag.Source(0), Orphan: true})
	}
	l.owed = false
}

// declarationLength returns the length of the declaration that text starts with, or of as much as is one.
func declarationLength(text []byte) int {
	text = text[:min(len(text), maxName)]
	if n := bytes.IndexByte(text, '>') + 1; n > 0 && !has(text[1:n], '<') && !has(text[:n], '\n') {
		return n
	}
	return len("<?xml")
}

func (l *level) noteDeclaration(t Text, o opener) {
	i := len(l.declarations) - 1
	if !l.hasMessage { // or else that one stands on this line
		i = l.declarationOfWriter()
	}
	if i < 0 {
		i = slices.IndexFunc(l.declarations, func(d declaration) bool { return !d.fresh() })
	}
	if i < 0 {
		i = min(len(l.declarations), maxOpen)
		l.declarations = slices.Grow(l.declarations[:i], 1)[:i+1] // with the buffers of an earlier one
	}
	d := &l.declarations[i]
	l.setOrigin(&d.origin, t, o)
	d.declaration, d.age = append(d.declaration, t.Data...), 0
}

// declarationOfWriter returns the index of the declaration that had the same lead as the present place, or -1.
func (l *level) declarationOfWriter() int {
	for i := range l.declarations {
		if f := compare(l.lead(), l.declarations[i].lead); f.length > 0 && f.differences == 0 {
			return i
		}
	}
	return -1
}

// setOrigin makes o the origin of a message that starts at t, and keeps its buffers.
func (l *level) setOrigin(o *origin, t Text, quote opener) {
	lead := l.lead()
	if lead = lead[max(0, len(lead)-maxLead-1):]; has(lead, '\r') {
		lead = lastLine(lead)
	}
	o.start, o.opener, o.indented = t.Source(0), quote, false
	o.tabbed = ends(lead, "\t") && len(trimLeft(lead)) > 0
	o.lead, o.context, o.declaration = append(o.lead[:0], lead...), o.context[:0], o.declaration[:0]
	if l.hasMessage = true; l.Context {
		o.context = l.appendContext(o.context, true)
	}
}

// adoptDeclaration moves the origin of a root back to its declaration, if it has one.
func (l *level) adoptDeclaration(o *origin) {
	last := len(l.declarations) - 1
	if last < 0 {
		return
	}
	i := last
	if last > 0 {
		if own := l.declarationOfWriter(); own >= 0 {
			i = own
		}
	}
	d := &l.declarations[i]
	o.declaration, d.declaration = d.declaration, o.declaration
	if d.fresh() {
		o.start, o.tabbed = d.start, d.tabbed
		o.indented = len(o.lead) > 0 && len(trimLeft(o.lead)) == 0 && len(o.lead) == len(d.lead)
		o.context, d.context = d.context, o.context
		if o.quote == 0 && len(trimLeft(o.lead)) == 0 { // a string of several lines
			o.opener = d.opener
		}
	}
	l.declarations[i], l.declarations[last] = l.declarations[last], l.declarations[i]
	l.declarations = l.declarations[:last]
}

// appendContext appends the log's own text on the present line, through all levels. Where the innermost has none, its
// last line stands in.
func (l *level) appendContext(dst []byte, innermost bool) []byte {
	if l.outer != nil {
		dst = l.outer.appendContext(dst, false)
	}
	if innermost && len(bytes.TrimSpace(l.own)) == 0 {
		l.missedLast = l.missedLast || len(l.last) == 0
		return append(dst, l.last...)
	}
	return append(dst, l.own...)
}
