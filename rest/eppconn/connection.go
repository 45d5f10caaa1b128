package eppconn

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"sync/atomic"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/stream"
)

const (
	// logoutTimeout is short, because shutdown or another registrar is waiting.
	logoutTimeout = 2 * time.Second
	// shownBytes is how much an error quotes of what came in place of a greeting.
	shownBytes = 64

	greetingAdvice = "check the TLS settings and the client certificate, and that this address is on the registry's allow-list"
)

var (
	errNotRun    = errors.New("the command did not run")
	errLoggedOut = errors.New("logged out")
	errHungUp    = errors.New("the registry closed the connection")
)

// A connection carries one command at a time. A goroutine reads it all the
// time, so that a close is noticed at once, and not by writing a command that
// then has an unknown outcome.
type connection struct {
	conn     net.Conn
	timeout  time.Duration
	greeting *message

	awaited atomic.Pointer[message] // the command that is written and not yet answered
	replies chan *message
	owed    bool // the last exchange was abandoned, and its reply is still to be taken

	life  context.Context // done once closed, with the reason as its cause
	close context.CancelCauseFunc
}

// connect opens a connection and reads its greeting. The connection is closed when ctx ends.
func connect(ctx context.Context, o *Options) (*connection, error) {
	conn, err := dial(ctx, o)
	if err != nil {
		return nil, err
	}
	c := &connection{conn: conn, timeout: o.Timeout, replies: make(chan *message, 1)}
	c.life, c.close = context.WithCancelCause(ctx)
	context.AfterFunc(c.life, func() { conn.Close() })

	r := bufio.NewReader(conn)
	conn.SetDeadline(time.Now().Add(o.Timeout))
	if c.greeting, err = readGreeting(r, o.MaxSize); err != nil {
		c.close(err)
		return nil, err
	}
	conn.SetDeadline(time.Time{})
	go func() { c.close(c.readReplies(r, o.MaxSize)) }()
	return c, nil
}

func dial(ctx context.Context, o *Options) (net.Conn, error) {
	dialer := &net.Dialer{Timeout: o.Timeout}
	if o.Plaintext {
		return dialer.DialContext(ctx, "tcp", o.Addr)
	}
	conn, err := (&tls.Dialer{NetDialer: dialer, Config: o.TLS}).DialContext(ctx, "tcp", o.Addr)
	if op, ok := errors.AsType[*net.OpError](err); err != nil && !(ok && op.Op == "dial") {
		return nil, fmt.Errorf("TLS with %s: %w; %s", o.Addr, err, greetingAdvice)
	}
	return conn, err
}

func readGreeting(r *bufio.Reader, maxSize int) (*message, error) {
	if _, err := r.Peek(1); err != nil {
		return nil, fmt.Errorf("no greeting: %w; %s", explainEOF(err), greetingAdvice)
	}
	// Nothing has been sent yet, so these bytes can hold no secret.
	peeked, _ := r.Peek(min(r.Buffered(), shownBytes))
	first := string(peeked)
	m, err := readReply(r, maxSize)
	switch {
	case err != nil:
		return nil, fmt.Errorf("no greeting: %w; the first bytes are %q; %s", err, first, greetingAdvice)
	case m.code == result.SessionLimit:
		return nil, errSessionLimit
	case m.code != 0:
		return nil, fmt.Errorf("no greeting, but the result %d %s; %s", m.code, result.Text(m.code), greetingAdvice)
	case m.kind != "greeting":
		return nil, fmt.Errorf("no greeting: the first bytes are %q; %s", first, greetingAdvice)
	}
	return m, nil
}

func readReply(r io.Reader, maxSize int) (*message, error) {
	frame, err := stream.ReadFrame(r, nil, maxSize)
	if err != nil {
		return nil, explainEOF(err)
	}
	m, err := readMessage(frame)
	if err != nil {
		return nil, fmt.Errorf("the registry's message %w", err)
	}
	return m, nil
}

func explainEOF(err error) error {
	if err == io.EOF {
		return errHungUp
	}
	return err
}

// readReplies returns the reason why the connection is of no further use.
func (c *connection) readReplies(r io.Reader, maxSize int) error {
	for {
		reply, err := readReply(r, maxSize)
		if err != nil {
			return err
		}
		switch command := c.awaited.Swap(nil); {
		case command == nil:
			return fmt.Errorf("the registry sent a message unasked (result %d)", reply.code)
		case !reply.answers(command):
			return errors.New("the registry's reply is not for this command: its kind or its clTRID differs")
		}
		c.conn.SetDeadline(time.Time{})
		c.replies <- reply
	}
}

// exchange sends a command and returns its reply. An error wraps errNotRun if
// nothing was written. After any other, the connection is closed or owes a reply.
func (c *connection) exchange(ctx context.Context, command *message) (*message, error) {
	if err := cmp.Or(ctx.Err(), context.Cause(c.life)); err != nil {
		return nil, fmt.Errorf("%w: %w", errNotRun, err)
	}
	c.conn.SetDeadline(time.Now().Add(c.timeout))
	c.awaited.Store(command)
	if err := stream.WriteFrame(c.conn, command.xml); err != nil {
		c.close(err)
	}
	return c.receive(ctx)
}

func (c *connection) receive(ctx context.Context) (*message, error) {
	c.owed = false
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
		c.owed = true
		return nil, ctx.Err()
	}
	if reply.code >= result.FailedClosing {
		c.close(fmt.Errorf("the registry ended the session with %d", reply.code))
	}
	return reply, nil
}

func (c *connection) closed() bool { return c.life.Err() != nil }
