package eppconn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/epp2json/epp2json/internal/lex/result"
)

const greetingAdvice = "check the TLS settings and the client certificate, and that this address is on the registry's allow-list"

var (
	errNotRun    = errors.New("the command did not run")
	errLoggedOut = errors.New("logged out")
)

// A connection carries one command at a time, over TCP or HTTP.
type connection struct {
	options  *Options
	greeting *message

	// write starts a command on its way. What follows is a call of accept or of close.
	write func(command *message)
	// admit waits until the registry's limits allow a further command.
	admit func(context.Context) error

	awaited  atomic.Pointer[message] // the command that is written and not yet answered
	replies  chan *message
	owed     *message // the command of an abandoned exchange, whose reply is still to be taken
	sent     int      // messages since the login, and that one
	loggedIn atomic.Bool

	life  context.Context // done once closed, with the reason as its cause
	close context.CancelCauseFunc
}

// connect opens a connection and reads its greeting. The connection is closed when ctx ends.
func connect(ctx context.Context, o *Options) (*connection, error) {
	c := &connection{options: o, replies: make(chan *message, 1)}
	c.life, c.close = context.WithCancelCause(ctx)
	open := c.openTCP
	if o.overHTTP() {
		open = c.openHTTP
	}
	first, err := open(ctx)
	if err == nil {
		c.greeting, err = first, first.notGreeting()
	}
	if err != nil {
		c.close(err)
		return nil, err
	}
	return c, nil
}

// notGreeting says why the first message of a connection is no greeting, or returns nil.
func (m *message) notGreeting() error {
	switch {
	case m.unreadable != nil:
		return fmt.Errorf("no greeting: %w; the first bytes are %q", m.unreadable, head(m.xml))
	case m.code == result.SessionLimit:
		return errSessionLimit
	case m.code != 0:
		return explained(fmt.Sprintf("the registry refused the connection with %d %s", m.code, result.Text(m.code)),
			"no greeting, but the result %s; %s", m.outcome(nil), greetingAdvice)
	case m.kind != "greeting":
		return explained("the registry sent no greeting", "no greeting: the first bytes are %q; %s", head(m.xml), greetingAdvice)
	}
	return nil
}

// head is as much as an error quotes of what came in place of a greeting. Nothing
// has been sent by then, so it can hold no secret.
func head(data []byte) string { return string(data[:min(len(data), 64)]) }

// accept hands a reply to the exchange that waits for it. An error is the reason
// why the connection is of no further use.
func (c *connection) accept(reply *message) error {
	command := c.awaited.Swap(nil)
	switch {
	case command == nil:
		return fmt.Errorf("the registry sent a message unasked (result %d)", reply.code)
	case !reply.answers(command):
		const reason = "the registry's reply is not for this command"
		return explained(reason, "%s: it has the clTRID %q, not %q, and the result %s",
			reason, command.hide(reply.clTRID), command.clTRID, reply.outcome(command))
	}
	end := reply.ends(command)
	if end != nil {
		c.loggedIn.Store(false)
	}
	c.replies <- reply
	return end
}

// exchange sends a command and returns its reply. An error wraps errNotRun if
// nothing was written. After any other, the connection is closed or owes a reply.
func (c *connection) exchange(ctx context.Context, command *message) (*message, error) {
	var paced error
	if c.sent > 0 && !c.closed() { // the first login had its turn before the connection was opened
		paced = c.admit(ctx)
	}
	if err := cmp.Or(paced, ctx.Err(), context.Cause(c.life)); err != nil {
		return nil, fmt.Errorf("%w: %w", errNotRun, err)
	}
	c.sent++
	c.awaited.Store(command)
	c.write(command)
	if c.options.AwaitReply {
		ctx = context.WithoutCancel(ctx)
	}
	return c.receive(ctx, command)
}

func (c *connection) receive(ctx context.Context, command *message) (*message, error) {
	c.owed = nil
	var reply *message
	select {
	case reply = <-c.replies:
	case <-c.life.Done():
		select {
		case reply = <-c.replies: // it came just before the close
		default:
			return nil, context.Cause(c.life)
		}
	case <-ctx.Done():
		c.owed = command
		return nil, ctx.Err()
	}
	if end := reply.ends(command); end != nil {
		c.close(end) // before anyone else can take the session
	}
	return reply, nil
}

func (c *connection) closed() bool { return c.life.Err() != nil }

// spent reports whether the limit on a session's commands leaves room only for
// the logout. However low the limit is, a session runs one command.
func (c *connection) spent() bool {
	limit := c.options.CommandsPerSession
	return limit > 0 && c.sent >= max(limit-1, 2)
}
