package logs

import (
	"bytes"
	"slices"
)

// A channel is text that a level's records carry: that of one string, or of one field in the records of one writer.
type channel struct {
	wrapping
	inner level
	text  Text // decoded
	read  int  // how much of text inner has taken

	container bool     // Docker or Kubernetes wrote the records, so all of them are read
	partial   bool     // the present record ends in the middle of a line
	ownBreaks bool     // its text brings its line breaks, so the record's end is none
	endedAt   int64    // the offset in the log of the present record's closing quote
	mayGoOn   bool     // that quote ended its line, so the next line may go on with the string
	quoted    wrapping // that of the first record; later ones may do without quotes
	key       []byte   // the name of the field, or empty
	lead      []byte   // without a key, what stands before the string
	writer    uint64
}

// enterRecord enters the channel for which a line is a record, and returns the index of its text. It reports whether
// there is one.
func (l *level) enterRecord(line []byte) (at int, ok bool) {
	if l.depth == maxDepth {
		return 0, false
	}
	if n, stream, partial := criHeader(line); n > 0 {
		l.enterContainer(criKey, hash(0, stream), wrapping{quote: '\n'}).partial = partial
		return n, true
	}
	if starts(line, dockerStart) && !l.Literal {
		if r := dockerRecord(line); r.text.quoted {
			l.enterContainer("log", r.writer, wrapping{escapes: Backslash, quote: '"'}).partial = r.partial
			return r.text.at, true
		}
	}
	for _, c := range l.channels {
		if at, ok := c.resume(line); ok {
			l.inside = c
			return at, true
		}
	}
	if line[0] == '{' && !l.Literal {
		if at = journalBytes(line); at > 0 {
			l.enter(wrapping{escapes: byteArray, quote: ']'})
			return at, true
		}
	}
	return 0, false
}

// container returns the channel of a container's writer, or nil.
func (l *level) container(key string, writer uint64) *channel {
	for _, c := range l.channels {
		if c.container && c.writer == writer && string(c.key) == key {
			return c
		}
	}
	return nil
}

func (l *level) enterContainer(key string, writer uint64, w wrapping) *channel {
	if c := l.container(key, writer); c != nil {
		l.inside = c
		return c
	}
	c := l.enter(w)
	c.container, c.key, c.writer, c.inner.undone = true, append(c.key, key...), writer, l.undone
	l.suspend(c)
	return c
}

// resume reports whether a line is the channel's next record, and returns the index of its text.
func (c *channel) resume(line []byte) (at int, ok bool) {
	if c.container {
		return 0, false
	}
	if len(c.key) == 0 {
		at = compare(line, c.lead).length
		c.wrapping = c.quoted
		if at == 0 && c.escapes == Quotes && ends(c.lead, `,"`) { // CSV has quotes only where it must
			at, c.wrapping = compare(line, c.lead[:len(c.lead)-1]).length, wrapping{quote: ','}
		} else if at == 0 && c.escapes == Backslash && isAnyQuote(lastByte(c.lead)) { // Python picks a quote for each string
			if n := compare(line, c.lead[:len(c.lead)-1]).length; n > 0 && isAnyQuote(byteAt(line, n)) {
				at, c.quote = n+1, line[n]
			}
		}
		return at, at > 0
	}
	r := readRecord(line, c.key)
	if !r.found || r.writer != c.writer || hasOpening(line[:r.text.at]) {
		return 0, false
	}
	switch c.partial = r.partial; {
	case r.text.quoted:
		c.wrapping = wrapping{escapes: Backslash, quote: '"'}
	case starts(r.text.value, "["):
		c.wrapping = wrapping{escapes: byteArray, quote: ']'}
		return r.text.at + 1, true
	default:
		c.wrapping = wrapping{quote: ' '}
	}
	return r.text.at, true
}

// identify notes how the channel's further records are known, from its first: line, where its text follows lead.
func (c *channel) identify(line, lead []byte) {
	fields(lead, func(f field) {
		if f.quoted && f.at == len(lead) && c.escapes == Backslash || c.escapes == byteArray && f.at == len(lead)-1 {
			c.key = append(c.key[:0], f.name...)
		}
	})
	if len(c.key) == 0 {
		c.lead = append(c.lead, lead...)
	}
	r := readRecord(line, c.key)
	c.quoted, c.writer, c.partial = c.wrapping, r.writer, r.partial
}

// enter starts a channel.
func (l *level) enter(w wrapping) *channel {
	c := l.channelPool.get()
	*c = channel{wrapping: w, text: c.text, inner: c.inner, key: c.key[:0], lead: c.lead[:0]}
	c.text.reset()
	c.inner.reset(l.Finder, l)
	c.inner.undone |= 1 << w.escapes
	l.inside = c
	return c
}

// unwrap passes the start of t to the channel that the level is inside, and returns how much that was.
// line is the piece that t is the rest of.
func (l *level) unwrap(t Text, line []byte) int {
	c := l.inside
	if len(l.found) == 0 { // or else a message that waits may lie in the text
		c.text.drop(c.read)
		c.read = 0
	}
	had := len(c.text.Data)
	n, closed := c.undo(&c.text, t)
	c.ownBreaks = len(c.text.Data) > had && ends(c.text.Data, "\n") || c.ownBreaks && len(c.key) == 0
	c.pass(false)
	switch {
	case closed:
		c.endedAt = t.Source(max(n-1, 0))
		l.endString(c, line, t.Data[n:])
		if l.leadFrom = len(l.own); c.mayGoOn {
			return len(t.Data) // the line stays the context of the whole string
		}
	case c.quote == 0 && c.escapes != percent && !c.busy():
		l.leave(c)
	}
	if !closed && ends(t.Data, "\n") {
		l.endLine()
	}
	return n
}

// endString follows the end of a channel's string, before rest, in line.
func (l *level) endString(c *channel, line, rest []byte) {
	first := !c.container && !slices.Contains(l.channels, c)
	if first && c.read == len(c.text.Data) && !c.busy() {
		l.leave(c)
		return
	}
	if first && l.leadFrom == 0 && len(c.key)+len(c.lead) == 0 { // a line with several messages is no record of one
		c.identify(line, l.lead())
	}
	recent := c.text.Data[max(c.read, len(c.text.Data)-len(line)-maxName):]
	c.mayGoOn = !c.container && c.escapes == Backslash && ends(rest, "\n") && len(bytes.Trim(rest, " +\r\n")) == 0 &&
		c.busy() && !hasClosing(recent) // a whole message must not wait for the next line
	if !c.mayGoOn {
		l.endRecord(c)
	}
}

// goOn reports whether a line is an indented string and so part of the last one, as Node and Python's pprint write a
// long text. It returns the index after the quote.
func (c *channel) goOn(line []byte) (at int, ok bool) {
	text := bytes.TrimPrefix(trimLeft(line), []byte("b"))
	if c.mayGoOn = false; line[0] != ' ' || !isAnyQuote(byteAt(text, 0)) {
		return 0, false
	}
	c.quote = text[0]
	return len(line) - len(text) + 1, true
}

// endRecord leaves a channel, or keeps it for further records.
func (l *level) endRecord(c *channel) {
	first := !c.container && !slices.Contains(l.channels, c)
	if !c.partial && !c.ownBreaks {
		c.text.addAt(c.endedAt, "\n")
		c.pass(false)
	}
	switch l.inside = nil; {
	case c.container:
	case c.escapes == percent, !c.partial && (!c.busy() || first && !c.inner.awaitsLines()), len(c.key)+len(c.lead) == 0:
		l.leave(c)
	case first:
		l.suspend(c)
	}
}

// pass hands the decoded text to the inner level.
func (c *channel) pass(last bool) { c.read += c.inner.read(c.text.from(c.read), last) }

// busy reports whether a message may have started in the channel, and not ended.
func (c *channel) busy() bool { return c.inner.oldest() < never || hasOpening(c.text.Data[c.read:]) }

// suspend keeps a channel for further records.
func (l *level) suspend(c *channel) {
	if l.channels = append(l.channels, c); len(l.channels) > maxOpen {
		l.leave(l.channels[0])
	}
}

// leave ends a channel, and with it the messages that are open there.
func (l *level) leave(c *channel) {
	c.pass(true)
	c.inner.abandonBefore(never)
	if l.channels = without(l.channels, c); l.inside == c {
		l.inside = nil
	}
	l.channelPool.put(c)
}
