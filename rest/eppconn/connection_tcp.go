package eppconn

import (
	"bufio"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/epp2json/epp2json/stream"
)

var errHungUp = errors.New("the registry closed the connection")

// openTCP connects as RFC 5734 describes, and returns the first message. A
// goroutine then reads all the time, so that a close is noticed at once, and not
// by writing a command that then has an unknown outcome.
func (c *connection) openTCP(ctx context.Context) (*message, error) {
	o := c.options
	conn, err := dial(ctx, o)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(c.life, func() { conn.Close() })
	r := bufio.NewReader(conn)
	next := func() (*message, error) {
		frame, err := stream.ReadFrame(r, nil, o.MaxSize)
		if err != nil {
			return nil, explainEOF(err)
		}
		conn.SetDeadline(time.Time{})
		return readReply(frame, o.Repair), nil
	}

	conn.SetDeadline(time.Now().Add(o.Timeout))
	if _, err := r.Peek(1); err != nil {
		return nil, fmt.Errorf("no greeting: %w; %s", explainEOF(err), greetingAdvice)
	}
	peeked, _ := r.Peek(r.Buffered())
	firstBytes := head(peeked)
	first, err := next()
	if err != nil {
		return nil, fmt.Errorf("no greeting: %w; the first bytes are %q; %s", err, firstBytes, greetingAdvice)
	}

	c.write = func(command *message) {
		conn.SetDeadline(time.Now().Add(o.Timeout))
		if err := stream.WriteFrame(conn, command.xml); err != nil {
			c.close(err)
		}
	}
	go func() {
		for {
			reply, err := next()
			if err == nil {
				err = c.accept(reply)
			}
			if err != nil {
				c.close(err)
				return
			}
		}
	}()
	return first, nil
}

func dial(ctx context.Context, o *Options) (net.Conn, error) {
	if o.Plaintext {
		return o.dialer().DialContext(ctx, "tcp", o.Addr)
	}
	conn, err := (&tls.Dialer{NetDialer: o.dialer(), Config: o.TLS}).DialContext(ctx, "tcp", o.Addr)
	if op, ok := errors.AsType[*net.OpError](err); err != nil && !(ok && op.Op == "dial") {
		return nil, fmt.Errorf("TLS with %s: %w; %s", o.Addr, err, greetingAdvice)
	}
	return conn, err
}

func explainEOF(err error) error {
	if err == io.EOF {
		return errHungUp
	}
	return err
}
