package eppconn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/epp2json/epp2json/rest"
)

// greetingLifetime keeps callers without credentials from driving connections to the registry.
const greetingLifetime = time.Minute

type recentGreeting struct {
	xml      []byte
	received time.Time
}

func (p *Pool) remember(greeting *message) {
	p.greeting.Store(&recentGreeting{greeting.xml, time.Now()})
}

func (p *Pool) freshGreeting() []byte {
	if g := p.greeting.Load(); g != nil && time.Since(g.received) < greetingLifetime {
		return g.xml
	}
	return nil
}

// publicGreeting returns the latest greeting, or connects for one without logging in.
func (p *Pool) publicGreeting(ctx context.Context) ([]byte, error) {
	if greeting := p.freshGreeting(); greeting != nil {
		return greeting, nil
	}
	select {
	case p.greetingTurn <- struct{}{}:
		defer func() { <-p.greetingTurn }()
	case <-ctx.Done():
		return nil, openFailure(ctx.Err())
	case <-time.After(p.options.Timeout):
		return nil, openFailure(context.DeadlineExceeded)
	}
	if greeting := p.freshGreeting(); greeting != nil {
		return greeting, nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // which closes the connection
	defer context.AfterFunc(p.life, cancel)()
	c, err := connect(ctx, &p.options)
	if err != nil {
		return nil, openFailure(cmp.Or(ctx.Err(), err))
	}
	p.remember(c.greeting)
	return c.greeting.xml, nil
}

// openFailure puts a failure to connect or log in into the terms of a backend.
func openFailure(err error) error {
	switch {
	case errors.Is(err, rest.ErrLoginRefused):
		return err
	case errors.Is(err, errSessionLimit):
		return fmt.Errorf("%w: %w", rest.ErrBusy, err)
	}
	return fmt.Errorf("%w: %w", rest.ErrUnreachable, err)
}
