package order

import (
	"math"
	"slices"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

// A search walks a content model's automaton depth first, for models in which sorting is not enough, such as (a, b)*.
// The problem is NP-hard in general, so its steps are rationed, which keeps a message's time linear.
type search struct {
	content  *grammar.Content
	children []Child
	queues   []queue
	behind   []int32 // for each child, the next in its queue
	path     []step
	ranks    []int32

	dead   map[position]bool // from which no valid end can be reached
	serial uint64            // of the run, so that dead need not be cleared for each
	spare  int               // steps left for this message
}

// spareSteps is what one message may spend on dead ends, beyond a few steps for each child.
const (
	spareSteps    = 1 << 19
	stepsPerChild = 4
)

// A queue holds the children of one place, which keep their order among themselves.
type queue struct {
	place      *grammar.Child
	name       grammar.NameSet
	head, tail int32
	left       int32
}

type step struct {
	from         position
	queue, child int32
}

type position struct {
	state grammar.State
	taken uint64 // a hash of how many children each queue has given
}

func (s *search) reset() {
	s.spare = spareSteps
	if len(s.dead) > 1024 {
		s.dead = nil
	}
}

// run returns each child's position in a valid order, or nil if it finds none.
func (s *search) run(content *grammar.Content, children []Child) []int32 {
	s.content, s.children = content, children
	// Following the given order can lead far astray, as with (a, b?)* and many of both.
	// Taking from the longest queue first finds those.
	if !s.walk(byGivenOrder, s.spare/2) && !s.walk(byLongestQueue, s.spare/2) {
		return nil
	}
	s.ranks = slices.Grow(s.ranks[:0], len(children))[:len(children)]
	for rank, step := range s.path {
		s.ranks[step.child] = int32(rank)
	}
	return s.ranks
}

// A preference ranks the queues that are not empty. Lower comes first, and no two are equal.
type preference func(q *queue) int64

func byGivenOrder(q *queue) int64   { return int64(q.head) }
func byLongestQueue(q *queue) int64 { return -int64(q.left)<<32 + int64(q.head) }

// fill queues the children that have a place, and returns their number.
func (s *search) fill() (count int) {
	s.queues, s.path = s.queues[:0], s.path[:0]
	s.behind = slices.Grow(s.behind[:0], len(s.children))[:len(s.children)]
	for i, c := range s.children {
		if c.Place == nil {
			continue
		}
		at := slices.IndexFunc(s.queues, func(q queue) bool { return q.place == c.Place })
		if at < 0 {
			at, s.queues = len(s.queues), append(s.queues, queue{place: c.Place, name: s.content.NameSet(c.Namespace, c.Local), head: int32(i), tail: int32(i)})
		}
		q := &s.queues[at]
		s.behind[q.tail], q.tail = int32(i), int32(i)
		q.left++
		count++
	}
	return count
}

// walk leaves a valid order in s.path, or gives up when it has used its allowance of spare steps.
func (s *search) walk(prefer preference, allowance int) bool {
	count := s.fill()
	s.serial++
	here, tried := position{s.content.Start(), mix(s.serial << 32)}, int64(math.MinInt64)
	for steps := -stepsPerChild * count; steps < allowance; steps++ {
		if len(s.path) == count && s.content.Accepts(here.state) {
			return true
		}
		if steps >= 0 {
			s.spare--
		}
		if at, next := s.choose(here, prefer, tried); at >= 0 {
			q := &s.queues[at]
			s.path = append(s.path, step{here, at, q.head})
			q.head, q.left = s.behind[q.head], q.left-1
			here, tried = next, math.MinInt64
			continue
		}

		if len(s.path) == 0 {
			break
		}
		if s.dead == nil {
			s.dead = map[position]bool{}
		}
		if len(s.dead) < spareSteps {
			s.dead[here] = true
		}
		last := s.path[len(s.path)-1]
		s.path = s.path[:len(s.path)-1]
		q := &s.queues[last.queue]
		q.head, q.left = last.child, q.left+1
		here, tried = last.from, prefer(q)
	}
	return false
}

// choose returns the most preferred queue after the one tried whose head may come next, or -1.
func (s *search) choose(here position, prefer preference, tried int64) (best int32, next position) {
	best, bestRank := -1, int64(math.MaxInt64)
	allowed := s.content.StillAllowed(here.state)
	for at := range s.queues {
		q := &s.queues[at]
		if q.left > 0 && allowed&q.name == 0 {
			return -1, next
		}
		rank := prefer(q)
		if q.left == 0 || rank <= tried || rank >= bestRank {
			continue
		}
		c := &s.children[q.head]
		state, matched := s.content.Step(here.state, c.Namespace, c.Local)
		if to := (position{state, here.taken + mix(uint64(at)+1)}); matched != nil && !s.dead[to] {
			best, bestRank, next = int32(at), rank, to
		}
	}
	return best, next
}

// mix spreads a number over all 64 bits, so that different sums of the results do not meet.
func mix(n uint64) uint64 {
	for range 2 {
		n *= 0x9E3779B97F4A7C15
		n ^= n >> 29
	}
	return n
}
