package logs

import (
	"bytes"
	"math"
	"slices"
)

// Options configure a [Finder].
type Options struct {
	MaxSize int // of a message
	// Reach is how far a message may stretch in the log, with its escapes and the lines between its own.
	Reach int64

	Literal bool    // undo no escapes
	Escapes Escapes // undo these too where they are not proved
	Context bool    // set Message.Context

	// Measure, if set, may spare the search for the end of the element that starts a text. It returns its length, or 0.
	// It is not called while a message waits to be taken.
	Measure func(text []byte) int
}

// A Message is what a Finder finds. It is valid until the next call of [Finder.Scan].
type Message struct {
	Text               // from the root's start tag to its end tag
	Start       int64  // the offset in the log of its declaration, or else of its root
	Declaration []byte // the last one before it, if any
	Context     []byte // the log's own text before Start
	Unescaped   bool
	Warnings    []Warning

	Unclosed bool // its end is missing, or lies beyond MaxSize
	Size     int  // of an unclosed message, before it was tidied
	Orphan   bool // it is no message, but an end tag whose start is missing
}

// RootName returns the name in the tag of an orphan.
func (m *Message) RootName() []byte { return m.Data[bytes.LastIndexAny(m.Data, "/;")+1:] }

// A Warning is a doubt about the text at an offset in a message.
type Warning struct {
	Offset int
	Cause  string
}

const (
	// maxDepth bounds the levels. Docker's record of a JSON line with a Python literal that holds JSON takes four.
	maxDepth = 6
	// maxOpen bounds the messages, and the channels, that a level has open at once.
	maxOpen = 128
	// maxCredit bounds the text that is searched a third time or more, after messages without an end.
	maxCredit = 1 << 20

	never = math.MaxInt64 // as an offset
)

// A Finder finds the messages of one log.
type Finder struct {
	Options
	top    level
	offset int64 // of the text that Scan gets next
	origin [1]shift
	credit int // see maxCredit
	again  int // the calls of abandon in progress

	found []Message
	taken int

	textPool    pool[Text]
	draftPool   pool[draft]
	channelPool pool[channel]
}

// NewFinder returns a Finder at the start of a log.
func NewFinder(o Options) *Finder {
	f := &Finder{Options: o, credit: maxCredit}
	f.top.reset(f, nil)
	return f
}

// Scan reads the log from where the last call stopped, until it has found something or needs more text. It returns
// how much of text it has read. All that was found before must have been taken with [Finder.Next].
func (f *Finder) Scan(text []byte, last bool) (n int) {
	f.found, f.taken = f.found[:0], 0
	for len(f.found) == 0 {
		f.textPool.recycle()
		f.draftPool.recycle()
		f.channelPool.recycle()
		if n == len(text) {
			if last {
				f.top.abandonBefore(never)
			}
			break
		}
		f.origin[0].source = f.offset
		size := f.top.step(Text{Data: text[n:], shifts: f.origin[:]}, last)
		if size == 0 {
			break
		}
		n, f.offset = n+size, f.offset+int64(size)
		f.credit = min(f.credit+2*size, maxCredit)
		if limit := f.offset - f.Reach; f.top.oldest() < limit {
			f.top.abandonBefore(limit)
		}
	}
	return n
}

// Waiting reports whether Next has something.
func (f *Finder) Waiting() bool { return f.taken < len(f.found) }

// Next returns the next thing that Scan has found, or nil.
func (f *Finder) Next() *Message {
	if !f.Waiting() {
		return nil
	}
	f.taken++
	return &f.found[f.taken-1]
}

// Needed returns the lowest offset in the log that a later message may have.
func (f *Finder) Needed() int64 { return min(f.top.oldest(), f.offset) }

// A pool reuses values, but only once the messages that may point into them have been taken.
type pool[T any] struct{ free, retired []*T }

func (p *pool[T]) get() *T {
	if len(p.free) == 0 {
		return new(T)
	}
	v := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	return v
}

func (p *pool[T]) put(v *T) { p.retired = append(p.retired, v) }

func (p *pool[T]) recycle() {
	const kept = 8 // each may hold a large buffer
	if len(p.retired) > 0 {
		p.free = append(p.free, p.retired[:min(len(p.retired), kept-len(p.free))]...)
		clear(p.retired)
		p.retired = p.retired[:0]
	}
}

// scratch returns an empty text that lasts as long as the messages that are found next.
func (f *Finder) scratch() *Text {
	t := f.textPool.get()
	f.textPool.put(t)
	t.reset()
	return t
}

func without[T comparable](list []T, v T) []T {
	if i := slices.Index(list, v); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return list
}
