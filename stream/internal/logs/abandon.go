package logs

import "slices"

// This file deals with messages whose end is missing. Their text may hold whole ones, which seemed nested.

// abandon reports the first n bytes of a draft as a message without an end, and searches its text for others.
func (l *level) abandon(d *draft, n int) {
	rest := d.text.from(d.end.nameEnd)
	if wasMention(rest.Data) && !isTranscript(d.lead) {
		l.draftPool.put(d)
	} else {
		l.finish(d, d.text.to(n), false)
	}

	// What else is open has had later text, and must not get this.
	drafts, channels, declarations := without(l.drafts, d), l.channels, l.declarations
	current, inside, midLine, searched := l.current, l.inside, l.midLine, l.searched
	l.drafts, l.channels, l.declarations = nil, nil, nil
	l.current, l.inside, l.midLine, l.searched, l.owed = nil, nil, true, 0, true
	switch l.again++; {
	case !d.rescued:
	case l.credit >= len(rest.Data):
		l.credit -= len(rest.Data)
	default:
		rest = l.readUnnested(rest)
	}
	l.read(rest, true)
	l.again--
	if l.searched, l.midLine = searched, midLine; current != d {
		if l.inside != nil {
			l.leave(l.inside)
		}
		l.current, l.inside = current, inside
	}
	channels = slices.DeleteFunc(channels, func(c *channel) bool { return c != inside && c.oldest() == never })
	l.drafts, l.channels, l.declarations = append(drafts, l.drafts...), append(l.channels, channels...), append(l.declarations, declarations...)
}

// readUnnested reads t up to its last root, and takes each root to end the message before it. That is wrong for a
// nested root, but keeps time linear where many messages lack their end.
func (l *level) readUnnested(t Text) (rest Text) {
	for s := nextSign(t.Data, 0); s.kind != noSign; s = nextSign(t.Data, s.end) {
		if s.kind == startTag && t.Data[s.at] == '<' {
			for l.read(t.to(s.at), true); len(l.drafts) > 0; {
				l.abandon(l.drafts[0], len(l.drafts[0].text.Data))
			}
			t, s.end = t.from(s.at), s.end-s.at
		}
	}
	return t
}

// abandonBefore gives up all that started before an offset and has not ended.
func (l *level) abandonBefore(offset int64) {
	for l.oldest() < offset {
		old := func(c *channel) bool { return c.oldest() < offset }
		if i := slices.IndexFunc(l.drafts, func(d *draft) bool { return d.start < offset }); i >= 0 {
			l.abandon(l.drafts[i], len(l.drafts[i].text.Data))
		} else if i := slices.IndexFunc(l.channels, old); i >= 0 {
			l.leave(l.channels[i])
		} else if l.inside != nil && old(l.inside) {
			l.leave(l.inside)
		} else {
			l.declarations = l.declarations[:0]
		}
	}
}
