package eppclient

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/internal/lex/result"
)

// Poll yields the messages of the queue, oldest first, until it is empty. Each has a MsgQ.
//
// A message is acknowledged, which removes it for good, when the body of the loop has run to its end or to a continue.
// After a break, a return or a panic, or if ctx has ended, it stays in the queue. So leave the loop if a message could
// not be handled, and be ready to see a message twice.
//
// An error, also of an acknowledgement, is yielded with a nil message and ends the loop.
func (c *Client) Poll(ctx context.Context) iter.Seq2[*epp.Message, error] {
	return func(yield func(*epp.Message, error) bool) {
		if err := c.drain(ctx, yield); err != nil {
			yield(nil, err)
		}
	}
}

func (c *Client) drain(ctx context.Context, yield func(*epp.Message, error) bool) error {
	var last epp.MsgQ
	for {
		m, err := c.Do(ctx, epp.NewCommand(epp.Poll{Op: epp.PollReq}))
		switch {
		case err != nil:
			return err
		case !holdsMessage(m):
			return nil
		case m.MsgQ == nil || m.MsgQ.ID == "":
			return errors.New("eppclient: a message of the queue has no id, so it cannot be acknowledged")
		case m.MsgQ.ID == last.ID && m.MsgQ.QDate.Equal(last.QDate) && m.MsgQ.Msg == last.Msg:
			return fmt.Errorf("eppclient: message %q is still in the queue after it was acknowledged", last.ID)
		}
		last = *m.MsgQ // the loop may change m
		if !yield(m, nil) {
			return nil
		}
		if _, err := c.Do(ctx, epp.NewCommand(epp.Poll{Op: epp.PollAck, MsgID: last.ID})); err != nil {
			return fmt.Errorf("acknowledging message %q: %w", last.ID, err)
		}
	}
}

// holdsMessage also understands a registry that says 1000 in place of 1300 and 1301.
func holdsMessage(reply *epp.Message) bool {
	if code := reply.Code(); code == result.NoMessages || code == result.AckToDequeue {
		return code == result.AckToDequeue
	}
	return len(reply.Objects) > 0 || reply.MsgQ != nil && reply.MsgQ.Count > 0
}
