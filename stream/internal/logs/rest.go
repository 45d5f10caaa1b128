package logs

import "slices"

// This file lets a new Finder read a stretch of the log in the place of one that rests.

// Rests reports whether nothing that has been read bears on what follows, except as its context.
func (f *Finder) Rests() bool { return !f.Waiting() && f.credit == maxCredit && f.top.rests() }

func (l *level) rests() bool {
	return l.searched == 0 && !l.midLine && !l.hasMessage && !l.inCopy && !l.owed && l.inside == nil && l.current == nil &&
		len(l.own)+len(l.drafts)+len(l.declarations) == 0 && !findOpener(l.last, 0).isCell &&
		!slices.ContainsFunc(l.channels, func(c *channel) bool { return !c.container || c.read < len(c.text.Data) || !c.inner.rests() })
}

// Agrees reports whether next, a new Finder that has read on from where f rests, has found what f would have.
func (f *Finder) Agrees(next *Finder) bool { return f.top.agrees(&next.top) }

func (l *level) agrees(next *level) bool {
	if next.missedLast && len(l.last) > 0 {
		return false
	}
	return !slices.ContainsFunc(l.channels, func(own *channel) bool {
		c := next.container(string(own.key), own.writer)
		return c != nil && !own.inner.agrees(&c.inner)
	})
}

// Follow takes on what next has noted, which agrees and rests.
func (f *Finder) Follow(next *Finder) { f.top.follow(&next.top) }

func (l *level) follow(next *level) {
	if len(next.last) > 0 {
		l.last = append(l.last[:0], next.last...)
	}
	for _, c := range next.channels {
		l.enterContainer(string(c.key), c.writer, c.wrapping).inner.follow(&c.inner)
		l.inside = nil
	}
}
