package eppconn

import (
	"cmp"
	"context"
	"time"
)

// greetingLifetime keeps callers without credentials from driving connections to the registry.
const greetingLifetime = time.Minute

type recentGreeting struct {
	*message
	received time.Time
}

func (p *Pool) remember(greeting *message) {
	p.greeting.Store(&recentGreeting{greeting, time.Now()})
}

func (p *Pool) freshGreeting() *message {
	if g := p.greeting.Load(); g != nil && time.Since(g.received) < greetingLifetime {
		return g.message
	}
	return nil
}

// publicGreeting returns the latest greeting, or connects for one without logging in.
func (p *Pool) publicGreeting(ctx context.Context) (*message, error) {
	if greeting := p.freshGreeting(); greeting != nil {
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
	if greeting := p.freshGreeting(); greeting != nil {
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
