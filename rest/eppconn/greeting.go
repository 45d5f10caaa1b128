package eppconn

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"
)

// These keep callers without credentials from driving connections to the registry.
const (
	greetingLifetime = time.Minute
	pingMemory       = time.Second
)

type recentGreeting struct {
	*message
	received time.Time
}

func (p *Pool) remember(greeting *message) {
	p.greeting.Store(&recentGreeting{greeting, time.Now()})
}

func (p *Pool) freshGreeting(maxAge time.Duration) *message {
	if g := p.greeting.Load(); g != nil && time.Since(g.received) < maxAge {
		return g.message
	}
	return nil
}

// Ping reports whether the registry answers. Unless it has done so in the last
// second, Ping connects for a greeting, without logging in.
func (p *Pool) Ping(ctx context.Context) error {
	if !p.enter() {
		return harmlessFailure(errShutDown)
	}
	defer p.leave()
	if p.hasSession(func(s *session) bool { return time.Since(s.idleSince) < p.pingMemory }) {
		return nil
	}
	_, err := p.publicGreeting(ctx, p.pingMemory)
	if errors.Is(err, errSessionLimit) && p.hasSession(func(*session) bool { return true }) {
		return nil // it is full with our own sessions
	}
	return err
}

// hasSession reports whether an open session passes a test.
func (p *Pool) hasSession(test func(*session) bool) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.ContainsFunc(p.sessions, func(s *session) bool { return s.state != opening && !s.closed() && test(s) })
}

// publicGreeting returns the latest greeting, or connects for one without logging in.
func (p *Pool) publicGreeting(ctx context.Context, maxAge time.Duration) (*message, error) {
	if greeting := p.freshGreeting(maxAge); greeting != nil {
		return greeting, nil
	}
	select {
	case p.greetingTurn <- struct{}{}:
		defer func() { <-p.greetingTurn }()
	case <-ctx.Done():
		return nil, harmlessFailure(ctx.Err())
	case <-time.After(p.options.Timeout):
		return nil, harmlessFailure(context.DeadlineExceeded)
	}
	if greeting := p.freshGreeting(maxAge); greeting != nil {
		return greeting, nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // which closes the connection
	defer context.AfterFunc(p.life, cancel)()
	c, err := connect(ctx, &p.options)
	if err != nil {
		return nil, harmlessFailure(cmp.Or(ctx.Err(), err))
	}
	p.remember(c.greeting)
	return c.greeting, nil
}
