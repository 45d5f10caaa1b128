package logs

import (
	"bytes"

	"github.com/epp2json/epp2json/internal/lex/xmlscan"
)

// A draft is a message whose end is still to come.
type draft struct {
	origin
	text Text // its lines as they stand in the level, from the root's start tag
	end  ender

	lines   int  // after the first
	bare    bool // they have no prefix, so it was written in one go and takes every line
	matched bool // one of them had the very lead of the first
	varied  bool // one with a tag had another: the prefix changes, as with a line number
	doubt   int  // the offset in text of a line that might as well be another draft's, or 0

	judged, cutShort bool // see awaitsLines, which every line of another writer calls

	rescued  bool // it was found in the text of an abandoned one
	warnings []Warning
}

// newDraft starts a message at t, whose root's name ends at index nameEnd.
func (l *level) newDraft(t Text, nameEnd int, o opener) *draft {
	d := l.draftPool.get()
	*d = draft{origin: d.origin, text: d.text, end: newEnder(nameEnd), warnings: d.warnings[:0]}
	d.text.reset()
	l.setOrigin(&d.origin, t, o)
	l.adoptDeclaration(&d.origin)
	if d.quote == 0 && len(d.lead) == 0 {
		if o = findOpener(l.last, 0); o.isCell && o.quote == '\'' { // a string of SQL that starts with a line of other text
			d.opener = o
		}
	}
	d.bare, d.rescued, l.owed = len(trimLeft(d.lead)) == 0, l.again > 0, false
	return d
}

func (l *level) open(t Text, nameEnd int, o opener) {
	l.current = l.newDraft(t, nameEnd, o)
	l.drafts = append(l.drafts, l.current)
}

// owner returns the draft that a line goes on with, or nil if the line starts another writer's message.
func (l *level) owner(line []byte) *draft {
	var best, bare *draft
	var bestFit fit
	tied := false
	for _, d := range l.drafts {
		if d.lines == 0 && startsBare(line) && d == l.current && compare(line, d.lead).length == 0 {
			d.bare = true
		}
		if d.bare {
			bare = d
		} else if f := compare(line, d.lead); best == nil || !bestFit.beats(f) {
			best, bestFit, tied = d, f, best != nil && !f.beats(bestFit)
		}
	}
	switch exact := bestFit.length > 0 && bestFit.differences == 0; {
	case exact:
		best.matched = true
	case bare != nil:
		best, tied = bare, false
	case best == nil, best.awaitsLines() && (best.matched || !best.varied) && hasOpening(line):
		return nil
	default:
		best.varied = best.varied || has(line, '<')
	}
	if best.lines++; tied && best.doubt == 0 && has(line, '<') {
		best.doubt = len(best.text.Data)
	}
	return best
}

// startsBare reports whether a line starts as one of an XML document does.
func startsBare(line []byte) bool {
	return len(line) > 0 && (xmlscan.IsSpace(line[0]) || line[0] == '<')
}

// awaitsLines tells a message that is logged line by line from one that was cut short.
func (d *draft) awaitsLines() bool {
	if !d.judged {
		first := bytes.TrimSpace(d.text.Data[:lineLength(d.text.Data)])
		d.judged, d.cutShort = true, !ends(first, ">") && has(first[1:], '<')
	}
	return d.matched || !d.cutShort
}

// awaitsLines reports whether the open messages have had only their first line, and more may follow.
func (l *level) awaitsLines() bool {
	for _, d := range l.drafts {
		if d.lines > 0 || !d.awaitsLines() {
			return false
		}
	}
	return true
}

// extend adds the start of t to the current draft, and returns how much that was.
func (l *level) extend(t Text) int {
	d := l.current
	had := len(d.text.Data)
	if step := max(had, 1<<10); d.lines == 0 && len(t.Data) > step { // a long line may hold many messages
		if i := bytes.IndexByte(t.Data[step:], '>'); i >= 0 {
			t = t.to(step + i + 1)
		}
	}
	d.text.add(t)
	text := d.text.Data[:min(len(d.text.Data), l.MaxSize)]
	switch state := d.end.find(text); {
	case state == closed:
		l.drafts, l.current = without(l.drafts, d), nil
		l.finish(d, d.text.to(d.end.at), true)
		return max(d.end.at-had, 0)
	case state == broken:
		l.abandon(d, d.end.at)
	case len(text) == l.MaxSize:
		l.abandon(d, len(text))
	case ends(t.Data, "\n"):
		l.endLine()
	}
	return len(t.Data)
}
