package eppconn

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/epp2json/epp2json/rest/internal/receipt"
)

// paceWindow has a second to spare, since the registry counts a command when it arrives.
const paceWindow = time.Minute + time.Second

var errPaced = errors.New("the limit on commands a minute is reached")

// A pacer keeps each owner to a number of commands in any window of time. A wrong
// password is another owner, and so cannot use up a registrar's allowance.
type pacer struct {
	limit           int
	window, maxWait time.Duration

	mu    sync.Mutex
	turns map[owner][]time.Time // the latest, at most limit, in order
}

// wait returns when o may send a command, or fails at once if that is too far off.
func (p *pacer) wait(ctx context.Context, o owner) error {
	if p.limit == 0 {
		return nil
	}
	delay, ok := p.reserve(o, time.Now())
	if !ok {
		return &receipt.Explained{Reason: errPaced.Error(), Wait: delay,
			Err: fmt.Errorf("%w for %q, for another %v", errPaced, o.clientID, delay.Round(time.Second))}
	}
	select {
	case <-time.After(delay):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// reserve returns how far off the next turn of o is, and takes it if that is within maxWait.
func (p *pacer) reserve(o owner, now time.Time) (delay time.Duration, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	turns := p.turns[o]
	if len(turns) == p.limit {
		if delay = max(turns[0].Add(p.window).Sub(now), 0); delay > p.maxWait {
			return delay, false
		}
		turns = turns[1:]
	}
	p.turns[o] = append(turns, now.Add(delay))
	return delay, true
}

// forget drops the owners who have sent nothing for a whole window.
func (p *pacer) forget(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	maps.DeleteFunc(p.turns, func(_ owner, turns []time.Time) bool {
		return now.Sub(turns[len(turns)-1]) > p.window
	})
}
