package eppconn

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/epp2json/epp2json/rest"
)

const (
	// limitMemory is how long the pool keeps to the number of sessions at which the registry said 2502.
	limitMemory = 10 * time.Second
	// loginPause is how long it waits after a failure before it tries a further session.
	loginPause = time.Second
	// refusalMemory is how long a refused login is not tried again, so that a busy client does not lock its account.
	refusalMemory = 5 * time.Second
)

// An owner is a client id with its password. The digest has a secret key, so the
// time that a map takes to find it tells nothing of the password.
type owner struct {
	clientID string
	digest   [sha256.Size]byte
}

func (p *Pool) ownerOf(creds rest.Credentials) owner {
	mac := hmac.New(sha256.New, []byte(p.hashKey))
	mac.Write([]byte(creds.Password))
	return owner{creds.ClientID, [sha256.Size]byte(mac.Sum(nil))}
}

func (o owner) is(other owner) bool {
	return o.clientID == other.clientID && hmac.Equal(o.digest[:], other.digest[:])
}

type state int

const (
	opening state = iota
	idle
	busy
	leaving // logging out
)

// A session is a place in the pool. Its connection is nil while it is opening,
// and belongs to one goroutine while it is busy. Pool.mu guards the other fields.
type session struct {
	*connection
	owner    owner
	language string
	state    state
	logClose func() // once, however often it is called

	onTrial   bool // opening, with credentials that no other session has proved
	promised  int  // the round of dispatch in which a waiter counted on it
	idleSince time.Time
	expires   time.Time
}

func (s *session) speaks(language string) bool {
	return s.greeting.language(language) == s.language
}

// end logs out, and has logged that when it returns, since the process may be about to end.
func (s *session) end(ctx context.Context) {
	s.logout(ctx)
	s.logClose()
}

// open connects and logs in. It does not belong to the request that caused it,
// which may be served by another session first. The session that it replaces,
// if any, logs out before, so that the registry never sees one too many.
func (p *Pool) open(s *session, creds rest.Credentials, proved bool, replaced *session) {
	if replaced != nil {
		replaced.end(p.life)
	}
	c, err := p.logIn(s.owner, creds, proved)
	if err != nil {
		p.options.Logger.Warn("cannot open an EPP session", "client", creds.ClientID, "error", err)
		p.update(func() { p.failed(s, err) })
		return
	}
	p.options.Logger.Info("EPP session opened", "client", creds.ClientID)
	s.logClose = sync.OnceFunc(func() {
		p.options.Logger.Info("EPP session closed", "client", s.owner.clientID, "reason", context.Cause(c.life))
	})
	p.update(func() {
		if c.closed() { // or a registry that hangs up after each login would get a stream of them
			const reason = "the registry ended the session right after the login"
			p.failed(s, explained(reason, "%s: %w", reason, context.Cause(c.life)))
			return
		}
		s.connection, s.language, s.onTrial = c, c.greeting.language(creds.Language), false
		s.state, s.idleSince, s.expires = idle, time.Now(), time.Now().Add(p.options.MaxLifetime)
	})
	context.AfterFunc(c.life, func() {
		s.logClose()
		p.update(func() {})
	})
}

func (p *Pool) logIn(o owner, creds rest.Credentials, proved bool) (*connection, error) {
	// The login's turn comes first, so that no connection is opened in vain.
	if err := p.pacer.wait(p.life, o); err != nil {
		return nil, err
	}
	c, err := connect(p.life, &p.options)
	if err != nil {
		return nil, err
	}
	p.remember(c.greeting)
	c.admit = func(ctx context.Context) error { return p.pacer.wait(ctx, o) }
	if err := c.login(p.life, creds, proved); err != nil {
		c.close(err)
		return nil, err
	}
	return c, nil
}

// failed decides what becomes of those who waited for a session that did not open. It needs p.mu.
func (p *Pool) failed(s *session, err error) {
	p.remove(s)
	count := p.census(s.owner)
	switch {
	case errors.Is(err, rest.ErrLoginRefused):
		p.refuse(s.owner, err)
	case errors.Is(err, errLoginFaulted) && count.loggedIn == 0:
		p.refuse(s.owner, harmlessFailure(err))
	case errors.Is(err, errSessionLimit) && count.ofClient > 0:
		p.limit(s.owner.clientID, count.ofClient, limitMemory)
	case errors.Is(err, errSessionLimit) || count.loggedIn > 0:
		p.limit(s.owner.clientID, count.ofClient, loginPause)
	default:
		p.turnAway(s.owner, harmlessFailure(err))
	}
}

// refuse ends the sessions of credentials that the registry does not accept, and
// gives their commands err for a while. It needs p.mu.
func (p *Pool) refuse(o owner, err error) {
	p.refusals[o] = err
	time.AfterFunc(p.refusalMemory, func() { p.update(func() { delete(p.refusals, o) }) })
	for _, s := range p.sessions {
		if s.owner.is(o) {
			s.expires = time.Time{}
		}
	}
}

// limit holds a registrar to a number of sessions for a while. It needs p.mu.
func (p *Pool) limit(clientID string, sessions int, d time.Duration) {
	p.limits[clientID] = &sessions
	time.AfterFunc(d, func() {
		p.update(func() {
			if p.limits[clientID] == &sessions { // and not a later limit
				delete(p.limits, clientID)
			}
		})
	})
}

// remove needs p.mu.
func (p *Pool) remove(s *session) {
	p.sessions = slices.DeleteFunc(p.sessions, func(other *session) bool { return other == s })
}

// release hands back a busy session. If its caller gave up, the late reply is taken first.
func (p *Pool) release(s *session) {
	if command := s.owed; command != nil {
		go func() {
			// This ends with the reply or the connection's deadline.
			if reply, err := s.receive(context.Background(), command); err == nil && !command.isQuery() {
				p.options.Logger.Warn("a reply came after its caller had left",
					"client", s.owner.clientID, "cltrid", command.clTRID, "result", reply.outcome(command))
			}
			p.release(s)
		}()
		return
	}
	p.update(func() { s.state, s.idleSince = idle, time.Now() })
}

// maintain keeps idle sessions alive and ends old ones.
func (p *Pool) maintain() {
	ticker := time.NewTicker(max(min(p.options.KeepAlive, p.options.MaxLifetime)/4, time.Millisecond))
	defer ticker.Stop()
	for {
		select {
		case <-p.life.Done():
			return
		case <-ticker.C:
			p.probeIdle(p.options.KeepAlive)
			p.pacer.forget(time.Now())
		}
	}
}

// probeIdle says hello on the sessions that have been idle for that long.
func (p *Pool) probeIdle(idleFor time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dispatch()
	for _, s := range p.sessions {
		if s.state == idle && time.Since(s.idleSince) >= idleFor {
			s.state = busy
			go p.probe(s)
		}
	}
}

func (p *Pool) probe(s *session) {
	// Any answer shows that the connection lives, and without one it is closed.
	if reply, err := s.exchange(p.life, s.hello()); err == nil && reply.notGreeting() == nil {
		p.remember(reply)
	}
	p.release(s)
}
