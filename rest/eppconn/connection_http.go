package eppconn

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"os"
	"time"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/once"
)

// httpIdleTimeout is below the five seconds after which Apache and Node.js close
// an idle connection. A command that crosses such a close has an unknown outcome.
const httpIdleTimeout = 4 * time.Second

// openHTTP starts a session in which each message is a POST, and returns the answer
// to a hello. The session has its own cookies and, for load balancers, its own socket.
func (c *connection) openHTTP(ctx context.Context) (*message, error) {
	o := c.options
	transport := &http.Transport{
		DialContext:         o.dialer().DialContext,
		TLSClientConfig:     o.TLS.Clone(),
		TLSHandshakeTimeout: o.Timeout,
		ForceAttemptHTTP2:   true,
		IdleConnTimeout:     httpIdleTimeout,
	}
	jar, _ := cookiejar.New(nil) // which cannot fail
	client := &http.Client{Transport: once.Transport{Base: transport}, Jar: jar,
		// A redirect would send the command again, or its password elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

	context.AfterFunc(c.life, func() {
		if c.loggedIn.Load() { // and it would stay so, and count toward the registry's limit
			ctx, cancel := context.WithTimeout(ctx, logoutTimeout)
			defer cancel()
			if c.admit(ctx) == nil {
				c.post(ctx, client, c.logoutCommand())
			}
		}
		transport.CloseIdleConnections()
	})
	c.write = func(command *message) {
		go func() {
			reply, err := c.post(c.life, client, command)
			if err == nil {
				err = c.accept(reply)
			}
			if err != nil {
				c.close(err)
			}
		}()
	}
	first, err := c.post(c.life, client, c.hello())
	if err != nil {
		return nil, fmt.Errorf("no greeting: %w; %s", err, greetingAdvice)
	}
	return first, nil
}

func (c *connection) post(ctx context.Context, client *http.Client, command *message) (*message, error) {
	o := c.options
	ctx, cancel := context.WithTimeoutCause(ctx, o.Timeout, os.ErrDeadlineExceeded)
	defer cancel()
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, o.Addr, bytes.NewReader(command.parsed.XML))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errNotRun, err)
	}
	r.Header.Set("Content-Type", "application/epp+xml; charset=UTF-8")
	r.Header.Set("Accept", "application/epp+xml, */*;q=0.1")

	resp, err := client.Do(r)
	if err != nil {
		return nil, httpFailure(ctx, command, errors.Unwrap(err)) // without the URL, whose query may be a secret
	}
	defer resp.Body.Close()
	body, refusal := negotiate.ReadBody(nil, resp.Body, resp.ContentLength, resp.Header, o.MaxSize)
	if refusal != nil {
		return nil, httpFailure(ctx, command, refusal)
	}
	// Some registries give a failed command an HTTP status too. Only the EPP result counts.
	reply := readReply(body, o.Repair)
	if reply.kind == "" && (resp.StatusCode != http.StatusOK || len(body) == 0 || isWebPage(body)) {
		reason := fmt.Sprintf("the registry answered with HTTP status %d and no EPP message", resp.StatusCode)
		return nil, explained(reason, "%s", reason)
	}
	return reply, nil
}

// isWebPage reports whether something in front of the registry has answered, as with
// a form to log in. Unlike a reply that is not well-formed, that shows no session to be alive.
func isWebPage(body []byte) bool {
	return bytes.Contains(bytes.ToLower(body), []byte("<html")) && !bytes.Contains(body, []byte("<epp"))
}

// httpFailure hides the command's secrets, since net/http quotes a reply that it cannot read.
func httpFailure(ctx context.Context, command *message, err error) error {
	cause := context.Cause(ctx)
	if cause == nil {
		cause = &reworded{command.hide(err.Error()), []error{err}}
	}
	if errors.Is(err, once.ErrNotSent) {
		return &reworded{cause.Error(), []error{errNotRun, cause}}
	}
	return cause
}
