package eppconn

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/internal/receipt"
)

var errShutDown = errors.New("the session pool is shut down")

// A Pool runs commands on EPP sessions that it opens as they are needed. It is
// safe for concurrent use.
type Pool struct {
	options       Options
	hashKey       string
	pacer         pacer
	refusalMemory time.Duration
	pingMemory    time.Duration

	life        context.Context // ending it cuts every connection
	abort       context.CancelCauseFunc
	drained     context.Context // done when a pool that shuts down has nothing left
	markDrained context.CancelFunc

	greeting     atomic.Pointer[recentGreeting]
	greetingTurn chan struct{} // held while connecting for a greeting alone

	mu       sync.Mutex
	sessions []*session
	waiters  []*waiter       // in order of arrival
	limits   map[string]*int // by client id: fewer sessions than MaxSessions, for a while
	refusals map[owner]error // of recent logins
	round    int             // counts calls of dispatch
	inFlight int             // calls of Do
	closing  bool
}

// New returns a pool. It does not connect before the first command, so the
// registry may be down. Call [Pool.Shutdown] when done with it.
func New(o Options) (*Pool, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	p := &Pool{
		options: o, hashKey: rand.Text(), refusalMemory: refusalMemory, pingMemory: pingMemory, greetingTurn: make(chan struct{}, 1),
		pacer:  pacer{limit: o.CommandsPerMinute, window: paceWindow, maxWait: o.MaxWait, turns: map[owner][]time.Time{}},
		limits: map[string]*int{}, refusals: map[owner]error{},
	}
	p.life, p.abort = context.WithCancelCause(context.Background())
	p.drained, p.markDrained = context.WithCancel(context.Background())
	go p.maintain()
	return p, nil
}

// Do runs one command, as [rest.Backend] describes. A hello without
// credentials gets a greeting that is at most a minute old. A command that is not
// well-formed is not sent, and its error is none of those of a backend.
func (p *Pool) Do(ctx context.Context, creds rest.Credentials, command []byte) ([]byte, error) {
	slip := receipt.From(ctx)
	parsed, bad := slip.Command.Reparse(command)
	if bad != nil {
		return nil, fmt.Errorf("the command is not well-formed XML at %s, so it was not sent", position(command, bad))
	}
	m := newMessage(command, parsed)
	switch {
	case m.verb == "login" || m.verb == "logout":
		return nil, &reworded{"the pool sends login and logout itself", []error{rest.ErrUnreachable}}
	case creds.ClientID == "" && m.kind != "hello", !fitsXML(creds.ClientID), !fitsXML(creds.Password):
		return nil, fmt.Errorf("%w: the credentials are missing, or hold characters that XML cannot", rest.ErrLoginRefused)
	}
	if !p.enter() {
		return nil, fmt.Errorf("%w: %w", rest.ErrUnreachable, errShutDown)
	}
	defer p.leave()

	var reply *message
	var err error
	if creds.ClientID == "" {
		reply, err = p.publicGreeting(ctx, greetingLifetime)
	} else {
		reply, err = p.run(ctx, creds, m.in(p.options.Namespace, eppmsg.Namespace))
	}
	if err != nil {
		return nil, err
	}
	if parsed.Root.Space == eppmsg.Namespace {
		reply = reply.in(eppmsg.Namespace, p.options.Namespace)
	}
	if slip.Repaired = reply.repair != ""; slip.Repaired {
		p.options.Logger.Warn("repaired a reply", "client", creds.ClientID, "cltrid", m.clTRID, "repair", reply.repair)
	}
	if reply.kind == "greeting" { // which the pool keeps
		return bytes.Clone(reply.xml), nil
	}
	slip.Reply = reply.parsed
	return reply.xml, nil
}

// run gives a command at most one second attempt, and only where that cannot make it run twice.
func (p *Pool) run(ctx context.Context, creds rest.Credentials, command *message) (*message, error) {
	for retried := false; ; {
		s, err := p.acquire(ctx, creds)
		if err != nil {
			return nil, err
		}
		reply, err := s.exchange(ctx, command)
		if err == nil && reply.code == result.UseError && !retried {
			reply, retried, err = p.loginAgain(ctx, s, creds, command, reply)
		}
		if err == nil && reply.code == result.AuthenticationError && p.options.overHTTP() {
			// The cookie may have expired, and no closed connection would ever show that.
			s.close(fmt.Errorf("the registry answered a command with %s", reply.outcome(command)))
		}
		broken := err != nil && ctx.Err() == nil && !errors.Is(err, errPaced)
		if broken {
			// What broke this session has probably broken its idle neighbours, unseen.
			p.probeIdle(0)
		}
		p.release(s)

		if err == nil && reply.code == result.SessionLimit {
			return nil, &receipt.Explained{Reason: errSessionLimit.Error(), Sent: true,
				Err: fmt.Errorf("%w: %w: %s", rest.ErrBusy, errSessionLimit, reply.outcome(command))}
		} else if err == nil {
			err = reply.unreadable
		}
		harmless := command.isQuery() || errors.Is(err, errNotRun)
		switch {
		case err == nil:
			return reply, nil
		case errors.Is(err, rest.ErrLoginRefused):
			return nil, err
		case !harmless:
			return nil, failure(rest.ErrOutcomeUnknown, err)
		case !broken || retried || errors.Is(err, os.ErrDeadlineExceeded):
			return nil, harmlessFailure(unanswered("the command", err))
		}
		retried = true
	}
}

// loginAgain finds out what a 2002 meant. A registry that accepts a login on
// the same connection had forgotten the first, and the command is sent again.
func (p *Pool) loginAgain(ctx context.Context, s *session, creds rest.Credentials, command, refusal *message) (reply *message, resent bool, err error) {
	err = s.login(ctx, creds, true)
	if errors.Is(err, errAlreadyLoggedIn) || errors.Is(err, errPaced) {
		return refusal, false, nil
	}
	if err != nil {
		s.close(err)
		if errors.Is(err, rest.ErrLoginRefused) {
			p.update(func() { p.refuse(s.owner, err) })
			return nil, false, err
		}
		return nil, false, fmt.Errorf("%w: %w", errNotRun, err)
	}
	p.options.Logger.Info("the registry had forgotten a login", "client", creds.ClientID)
	reply, err = s.exchange(ctx, command)
	return reply, true, err
}

func (p *Pool) enter() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.closing {
		p.inFlight++
	}
	return !p.closing
}

func (p *Pool) leave() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.inFlight--; p.closing {
		p.dispatch()
	}
}

// Stats is the state of a [Pool] at one moment.
type Stats struct {
	Idle    int // sessions that wait for a command
	Busy    int // sessions that run a command, log in or log out
	Waiting int // commands that wait for a session
}

// Stats counts the sessions and the queue.
func (p *Pool) Stats() Stats {
	p.mu.Lock()
	defer p.mu.Unlock()
	stats := Stats{Waiting: len(p.waiters)}
	for _, s := range p.sessions {
		if s.state == idle {
			stats.Idle++
		} else {
			stats.Busy++
		}
	}
	return stats
}

// Shutdown refuses new commands, lets those in flight finish, and logs out. If
// ctx ends first, it cuts the connections and returns the context's error.
func (p *Pool) Shutdown(ctx context.Context) error {
	defer p.abort(errShutDown)
	p.update(func() { p.closing = true })
	select {
	case <-p.drained.Done():
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
