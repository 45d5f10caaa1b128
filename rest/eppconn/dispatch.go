package eppconn

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/epp2json/epp2json/rest"
)

// maxWaiters bounds the queue, which every change to the pool walks.
const maxWaiters = 1024

// A waiter is a command in the queue for a session.
type waiter struct {
	creds   rest.Credentials
	owner   owner
	overdue bool // it has waited for MaxWait

	done    chan struct{} // closed once session or err is set
	session *session
	err     error
}

func (w *waiter) finish(s *session, err error) {
	w.session, w.err = s, err
	close(w.done)
}

// acquire returns a busy session that is logged in with creds.
func (p *Pool) acquire(ctx context.Context, creds rest.Credentials) (*session, error) {
	if err := ctx.Err(); err != nil {
		return nil, harmlessFailure(err)
	}
	w := &waiter{creds: creds, owner: p.ownerOf(creds), done: make(chan struct{})}
	p.update(func() {
		w.overdue = len(p.waiters) >= maxWaiters
		p.waiters = append(p.waiters, w)
	})
	patience := time.NewTimer(p.options.MaxWait)
	defer patience.Stop()
	for {
		select {
		case <-w.done:
			return w.session, w.err
		case <-patience.C:
			p.update(func() { w.overdue = true })
		case <-ctx.Done():
			p.update(func() {
				p.waiters = slices.DeleteFunc(p.waiters, func(other *waiter) bool { return other == w })
				if w.session != nil {
					w.session.state = idle
				}
			})
			return nil, harmlessFailure(ctx.Err())
		}
	}
}

// update changes the pool's state, and then does whatever has become possible.
func (p *Pool) update(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	change()
	p.dispatch()
}

// dispatch makes every decision about who gets, opens or ends a session.
// It needs p.mu, as do the methods below it.
func (p *Pool) dispatch() {
	p.round++
	p.sessions = slices.DeleteFunc(p.sessions, func(s *session) bool { return s.state == idle && s.closed() })
	finishing := p.closing && p.inFlight == 0
	now := time.Now()
	for _, s := range p.sessions {
		if s.state == idle && (finishing || s.spent() || now.After(s.expires)) {
			s.state = leaving
			go func() {
				s.end(p.life)
				p.update(func() { p.remove(s) })
			}()
		}
	}
	p.waiters = slices.DeleteFunc(p.waiters, p.serve)
	if finishing && len(p.sessions) == 0 {
		p.markDrained()
	}
}

// serve does what can be done for a waiter now, and reports whether its wait is over.
func (p *Pool) serve(w *waiter) bool {
	if refusal := p.refusals[w.owner]; refusal != nil {
		w.finish(nil, refusal)
		return true
	}
	var unpromised *session
	for _, s := range p.sessions {
		switch {
		case !s.owner.is(w.owner):
		case s.state == idle && s.speaks(w.creds.Language):
			s.state = busy
			w.finish(s, nil)
			return true
		case s.state == opening && s.promised != p.round:
			unpromised = s
		}
	}
	count := p.census(w.owner)
	// A slow first login is no shortage of sessions: its outcome is worth waiting for.
	firstLogin := count.loggedIn == 0 && count.opening > 0
	switch {
	case w.overdue && !firstLogin:
		w.finish(nil, fmt.Errorf("%w for %q", rest.ErrBusy, w.owner.clientID))
		return true
	case unpromised != nil:
		unpromised.promised = p.round
	case !firstLogin:
		p.grow(w, count)
	}
	return false
}

// A census counts sessions from the point of view of one owner.
type census struct {
	owned, loggedIn, opening int
	ofClient                 int // with any password
	clientTrials, trials     int // on trial: of the client id, and in all
}

func (p *Pool) census(o owner) (c census) {
	for _, s := range p.sessions {
		if s.onTrial {
			c.trials++
		}
		if s.owner.clientID != o.clientID {
			continue
		}
		c.ofClient++
		if s.onTrial {
			c.clientTrials++
		}
		if !s.owner.is(o) {
			continue
		}
		c.owned++
		if s.state == opening {
			c.opening++
		} else if s.state != leaving {
			c.loggedIn++
		}
	}
	return c
}

// grow opens a session for w, if the limits allow one or an idle one can make way.
func (p *Pool) grow(w *waiter, count census) {
	// Anyone can send credentials. Unproved ones are tried one at a time for
	// each client id, and get a quarter of the pool, so they cannot crowd out the rest.
	onTrial := count.loggedIn == 0
	if onTrial && (count.clientTrials > 0 || count.trials > (p.options.MaxTotalSessions-1)/4) {
		return
	}
	var replaced *session
	if makesWay := p.whoMakesWay(w.owner, count); makesWay != nil {
		for _, s := range p.sessions {
			if s.state == idle && makesWay(s) && (replaced == nil || s.idleSince.Before(replaced.idleSince)) {
				replaced = s
			}
		}
		if replaced == nil {
			return
		}
		p.remove(replaced)
	}
	s := &session{owner: w.owner, state: opening, onTrial: onTrial, promised: p.round}
	p.sessions = append(p.sessions, s)
	go p.open(s, w.creds, count.owned > count.opening, replaced)
}

// whoMakesWay returns nil when there is room for a further session of o, and
// otherwise a test for the sessions whose end would make room.
func (p *Pool) whoMakesWay(o owner, count census) func(*session) bool {
	switch limit := p.limits[o.clientID]; {
	case count.owned >= p.options.MaxSessions:
		return func(s *session) bool { return s.owner.is(o) } // in another language
	case limit != nil && count.ofClient >= *limit:
		return func(s *session) bool { return s.owner.clientID == o.clientID }
	case len(p.sessions) >= p.options.MaxTotalSessions:
		// Between equals, taking turns with a login each is slower than queueing.
		return func(s *session) bool {
			return count.owned == 0 || s.owner.is(o) || p.census(s.owner).owned > count.owned+1
		}
	}
	return nil
}

// turnAway fails every waiter of one owner, so that a wrong password is not tried once for each.
func (p *Pool) turnAway(o owner, err error) {
	p.waiters = slices.DeleteFunc(p.waiters, func(w *waiter) bool {
		if !w.owner.is(o) {
			return false
		}
		w.finish(nil, err)
		return true
	})
}
