package resttest

import (
	"slices"
	"strconv"
	"time"

	"github.com/epp2json/epp2json/internal/lex/result"
)

// A message waits in a registrar's queue.
type message struct {
	id     string
	queued time.Time
	text   string
	data   *element
}

func (c *call) notify(clientID, text string, t *transfer) {
	c.queues[clientID] = append(c.queues[clientID], message{strconv.Itoa(c.nextSerial()), c.now, text, t.data()})
}

func (c *call) poll(id string) *reply {
	if c.op == "ack" {
		return c.acknowledge(id)
	}
	queue := c.queues[c.client]
	if len(queue) == 0 {
		return &reply{code: result.NoMessages}
	}
	m := queue[0]
	return &reply{code: result.AckToDequeue, queue: msgQ(len(queue), m.id).add(date("qDate", m.queued), leaf("msg", m.text)), data: m.data}
}

func (c *call) acknowledge(id string) *reply {
	if id == "" {
		return refuse(result.MissingParameter, "an ack needs a msgID")
	}
	queue := c.queues[c.client]
	i := slices.IndexFunc(queue, func(m message) bool { return m.id == id })
	if i < 0 {
		return missing("message", id)
	}
	c.queues[c.client] = slices.Delete(queue, i, i+1)
	rep := success(nil)
	if left := len(queue) - 1; left > 0 { // RFC 5730, section 2.6: an empty queue has no msgQ
		rep.queue = msgQ(left, id)
	}
	return rep
}

func msgQ(count int, id string) *element {
	return parent("msgQ").with("count", strconv.Itoa(count)).with("id", id)
}
