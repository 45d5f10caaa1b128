package stream

import (
	"bufio"
	"context"
	"io"
	"io/fs"
	"slices"
	"sync"
)

const (
	// pieceSize is how much a worker converts at a time. With its results, it stays in the processor's cache.
	pieceSize = 256 << 10
	// maxCores bounds memory. More would only wait for the one goroutine that reads and writes.
	maxCores = 8
	// After maxMisses pieces in a row that were of no use, only one in retryEvery is tried.
	maxMisses, retryEvery = 8, 32
)

// A crew puts further cores to work for a job. It stands between the job and its input, reads ahead, and has the
// middle of each piece converted on the guess that it lies between two seams. When the job comes there and the guess
// proves right, it takes the results and passes over the text. Any other text it reads as it would without a crew,
// so no result depends on a guess.
//
// Reading, writing and the caller's functions stay on the job's goroutine. Workers touch only their piece.
type crew struct {
	job       *job
	split     divisible // the job's
	cores     int
	pieceSize int

	src    io.Reader
	staged *bufio.Reader // src, if a read of the input may wait
	share  int           // how much of what is staged makes a piece
	err    error         // of src, and due after the queue

	queue, spare []*piece
	todo         chan *piece // nil until the workers start
	workers      sync.WaitGroup
	misses       int // pieces in a row
	taken        int // pieces in all
}

// newCrew takes over the input of a job.
func newCrew(j *job, split divisible) *crew {
	in := &j.reader.cutter.in
	c := &crew{job: j, split: split, cores: min(j.cores, maxCores), pieceSize: j.pieceSize, src: in.src}
	if !neverWaits(j.reader.source.r) {
		c.staged = bufio.NewReaderSize(c.src, maxCores*c.pieceSize)
	}
	in.src = c
	return c
}

// neverWaits reports whether r has all its bytes at hand, as a regular file and a [bytes.Reader] have.
// Only such an input may be read while results are outstanding.
func neverWaits(r io.Reader) bool {
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		info, err := r.Stat()
		return err == nil && info.Mode().IsRegular() && info.Size() > 0 // the size rules out the likes of /proc/kmsg
	case interface {
		io.Seeker
		Len() int
	}:
		return true
	}
	return false
}

// Read gives the job the text of the pieces, and stops at each likely seam.
func (c *crew) Read(buf []byte) (int, error) {
	if len(c.queue) > 0 && c.queue[0].read == len(c.queue[0].text) {
		c.retire()
	}
	for c.err == nil && len(c.queue) < c.depth() && (len(c.queue) == 0 || c.staged == nil || c.staged.Buffered() > 0) {
		c.load()
	}
	c.job.reader.cutter.seam = false
	if err := c.job.out.err; err != nil { // of the flush before a read
		return 0, err
	} else if len(c.queue) == 0 {
		return 0, c.err
	}
	p := c.queue[0]
	text := p.text[p.read:]
	if p.read < p.from {
		text = p.text[p.read:p.from]
	}
	n := copy(buf, text)
	p.read += n
	c.job.reader.cutter.seam = p.read == p.from
	return n, nil
}

// depth is how many pieces are in hand, so that no worker runs dry while the job is busy with one.
func (c *crew) depth() int { return c.cores + 4 }

// load reads a piece, and hands it to the workers if that seems worthwhile.
func (c *crew) load() {
	if len(c.spare) == 0 {
		c.spare = append(c.spare, &piece{text: make([]byte, c.pieceSize), done: make(chan struct{}, 1)})
	}
	p := c.spare[len(c.spare)-1]
	if p.text = p.text[:c.read(p.text[:c.pieceSize])]; len(p.text) == 0 {
		return
	}
	c.queue, c.spare = append(c.queue, p), c.spare[:len(c.spare)-1]
	p.read, p.from, p.to = 0, 0, 0
	if len(p.text) < c.leastShare() {
		return
	}
	if c.misses++; c.misses > c.depth()+maxMisses && c.misses%retryEvery != 0 || !p.prepare(c.job, c.split) {
		return
	}
	if c.todo == nil {
		c.startWorkers()
	}
	p.busy = true
	c.todo <- p
}

// leastShare is the text that is worth waking a worker for.
func (c *crew) leastShare() int { return c.pieceSize / 8 }

// read fills buf from an input that never waits. From any other it takes a share of what one read has brought.
func (c *crew) read(buf []byte) (n int) {
	if c.staged == nil {
		for more := 0; n < len(buf) && c.err == nil; n += more {
			more, c.err = c.src.Read(buf[n:])
		}
		return n
	}
	if c.staged.Buffered() == 0 {
		if _, c.err = c.staged.Peek(1); c.err != nil {
			return 0
		}
		c.share = min(max(c.staged.Buffered()/c.depth()+1, 2*c.leastShare()), len(buf))
	}
	n, _ = c.staged.Read(buf[:c.share])
	return n
}

// startWorkers starts one less than there are cores, as the job converts too while it waits.
func (c *crew) startWorkers() {
	c.todo = make(chan *piece, c.depth())
	for range c.cores - 1 {
		c.workers.Go(func() {
			for p := range c.todo {
				p.convert()
			}
		})
	}
}

// await returns when no worker has p.
func (c *crew) await(p *piece) {
	for p.busy {
		if len(p.done) > 0 { // before any other work
			<-p.done
			break
		}
		select {
		case <-p.done:
			p.busy = false
		case other := <-c.todo:
			other.convert()
		}
	}
	p.busy = false
}

// crossSeam is called when the job has come to the first seam of a piece. It leaves the job at the last, if it can.
func (c *crew) crossSeam(ctx context.Context) error {
	p := c.queue[0]
	c.job.reader.cutter.seam = false
	c.await(p)
	if p.agreed = p.job != nil && c.split.agrees(p.start, p.end); !p.agreed || !p.complete {
		return nil
	}
	if c.misses = 0; p.learned {
		return nil
	}
	c.split.follow(p.end)
	p.read = p.to
	c.taken++
	return c.job.adopt(ctx, p)
}

// retire makes the first piece, which the job has passed, a spare one.
func (c *crew) retire() {
	p := c.queue[0]
	if c.await(p); p.from > 0 && !p.agreed {
		p.job = nil // it may have spent a warning on text that was no message
	}
	c.queue, c.spare = slices.Delete(c.queue, 0, 1), append(c.spare, p)
}

// dismiss ends the workers, and waits for them. c may be nil.
func (c *crew) dismiss() {
	if c == nil || c.todo == nil {
		return
	}
	close(c.todo)
	for range c.todo { // nobody needs these
	}
	c.workers.Wait()
}
