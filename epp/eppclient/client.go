package eppclient

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"

	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/epp/domain"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
)

// Test for these with [errors.Is].
var (
	// ErrOutcomeUnknown means that a command was sent and has no usable reply, so it may have run.
	// Read the object before sending it again.
	ErrOutcomeUnknown = rest.ErrOutcomeUnknown

	// ErrLoginRefused means that the client id or the password is wrong. Nothing was changed.
	ErrLoginRefused = rest.ErrLoginRefused
)

// A Client sends one registrar's commands to one registry. It is safe for concurrent use.
type Client struct {
	pool     *eppconn.Pool
	registry *fit.Registry
	login    rest.Credentials
	log      *slog.Logger

	skipValidation  bool
	namesPerCheck   int
	domainNamespace string
}

// New checks the options and returns a client. It does not connect before the first command, so the registry may be
// down. Call [Client.Close] when done with it.
func New(o Options) (*Client, error) {
	switch {
	case o.ClientID == "" || o.Password == "":
		return nil, errors.New("eppclient: ClientID and Password are required")
	case o.NamesPerCheck < 0:
		return nil, errors.New("eppclient: NamesPerCheck cannot be negative")
	}
	sessions := o.pool()
	c := &Client{
		login: o.credentials(), log: sessions.Logger,
		skipValidation: o.SkipValidation, namesPerCheck: cmp.Or(o.NamesPerCheck, 5), domainNamespace: domain.Namespace,
	}
	for _, collection := range o.Collections {
		if collection.Namespace == "" {
			return nil, fmt.Errorf("eppclient: the collection %q needs a Namespace", collection.Name)
		} else if collection.Name == "domains" {
			c.domainNamespace = collection.Namespace
		}
	}
	var err error
	if c.registry, err = fit.New(o.fit()); err == nil {
		c.pool, err = eppconn.New(sessions)
	}
	if err != nil {
		return nil, fmt.Errorf("eppclient: %w", err)
	}
	return c, nil
}

// ChangePassword replaces o.Password at the registry, in a session of its own. It tries once. After [ErrOutcomeUnknown]
// either password may be the valid one, and after any other error the old one is.
//
// A [Client] keeps the password that it was made with, so close it first and make another afterwards.
func ChangePassword(ctx context.Context, o Options, newPassword string) error {
	if err := eppconn.ChangePassword(ctx, o.pool(), o.credentials(), newPassword); err != nil {
		return fmt.Errorf("eppclient: %w", err)
	}
	return nil
}

// Do validates a command, sends it and returns the reply. A command without a ClTRID is sent with a random one, and is
// not itself changed. Login and logout are the client's own business.
//
// A result of 2000 or more gives an [*epp.Error] together with the reply. After any other error the reply is nil.
// If ctx ends after a change was sent, its outcome is unknown, and a reply that still comes is logged.
func (c *Client) Do(ctx context.Context, command *epp.Message) (*epp.Message, error) {
	return c.do(ctx, c.login, command)
}

func (c *Client) do(ctx context.Context, login rest.Credentials, command *epp.Message) (*epp.Message, error) {
	sent, err := c.prepare(command)
	if err != nil {
		return nil, fmt.Errorf("eppclient: the command was not sent: %w", err)
	}
	answer, err := c.pool.Do(ctx, login, sent.XML)
	var reply *epp.Message
	if err == nil {
		reply, err = c.read(answer, sent)
	}
	if id := sent.ClTRID(); id != "" && errors.Is(err, ErrOutcomeUnknown) {
		return nil, fmt.Errorf("eppclient: clTRID %s: %w", id, err)
	} else if err != nil {
		return nil, fmt.Errorf("eppclient: %w", err)
	}
	refusal, refused := errors.AsType[*epp.Error](reply.Err())
	if !refused {
		return reply, nil
	}
	secrets := c.secrets(sent)
	refusal.Msg = secrets.Replace(refusal.Msg)
	for i, reason := range refusal.Reasons {
		refusal.Reasons[i] = secrets.Replace(reason)
	}
	return reply, refusal
}

func (c *Client) prepare(command *epp.Message) (*eppmsg.Message, error) {
	if command == nil {
		return nil, errors.New("it is nil")
	}
	own := *command
	own.SkipValidation = own.SkipValidation || c.skipValidation
	xml, err := own.XML()
	if err != nil {
		return nil, err
	}
	m, malformed := eppmsg.Parse(xml)
	if malformed != nil {
		return nil, malformed
	}
	return c.registry.Prepare(m, rand.Text())
}

// read lets the result decide. An error for an odd date beside it would make a change that ran look as if it had not.
func (c *Client) read(answer []byte, sent *eppmsg.Message) (*epp.Message, error) {
	reply, err := epp.Parse(answer)
	if reply == nil || reply.Greeting == nil && (reply.Code() < 1000 || reply.Code() > 2999) {
		return nil, fmt.Errorf("%w: what came has no result code", ErrOutcomeUnknown)
	}
	if err != nil {
		c.log.Warn("a value of a reply cannot be read, and is left unset",
			"cltrid", sent.ClTRID(), "error", c.secrets(sent).Replace(err.Error()))
	}
	return reply, nil
}

func (c *Client) secrets(sent *eppmsg.Message) *secret.Echoes {
	var secrets secret.Echoes
	secrets.Add([]byte(c.login.Password))
	sent.Root.AddSecrets(&secrets)
	return &secrets
}

// Greeting returns what the registry offers, as it said at most a minute ago. It needs no login.
func (c *Client) Greeting(ctx context.Context) (*epp.Greeting, error) {
	reply, err := c.do(ctx, rest.Credentials{}, epp.NewCommand(epp.Hello{}))
	if err != nil {
		return nil, err
	}
	return reply.Greeting, nil
}

// Close refuses further commands, waits for those in flight, and logs out of each session.
// Each reply that it waits for has Options.Timeout. It may be called more than once.
func (c *Client) Close() error { return c.pool.Shutdown(context.Background()) }
