package rest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/once"
	"github.com/epp2json/epp2json/rest/internal/headers"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/schema"
)

// ClientOptions configure a [Client].
type ClientOptions struct {
	// Draft is what the server speaks. The default is RPP05.
	Draft Draft

	// Credentials are sent by Basic authentication, and their Language as
	// Accept-Language.
	Credentials Credentials

	// Token, if set, supplies a bearer token for each request, in place of Basic.
	Token func(context.Context) (string, error)

	// HTTPClient sends the requests, but never follows a redirect, and never
	// repeats a command that may have run. The default one needs TLS 1.3 for RPP05.
	HTTPClient *http.Client

	// Resolver finds the SRV records for [Bootstrap], and addresses for the
	// default HTTPClient. The default is [net.DefaultResolver].
	Resolver *net.Resolver

	// Profile and ProfileVersion are what an RPP05 client asks for. The default
	// is [DefaultProfile], in version 1.0.
	Profile, ProfileVersion string

	// Collections are known beside domains, hosts and contacts.
	Collections []Collection

	// Schema and Stable apply to the JSON that the client reads or writes
	// itself. Set them as the server has them, so that all responses look alike.
	Schema *schema.Set
	Stable bool

	// MaxSize limits a reply's body, in bytes. The default is 16 MiB.
	MaxSize int
}

// A Client sends EPP commands to a REPP or RPP server. It is safe for
// concurrent use.
type Client struct {
	baseURL      string
	discoveryURL string
	draft        *route.Draft
	collections  collections
	profile      headers.Profile
	creds        Credentials
	token        func(context.Context) (string, error)
	http         http.Client
	converter    *convert.Converter
	maxSize      int
}

// A Response is a server's answer to a command.
type Response struct {
	// Code is the EPP result code; those below 2000 report success.
	Code int

	// Message is the EPP response, in the format of the command. When the server
	// sent only headers or a problem document, it is rebuilt from those. The
	// answer to a hello is the greeting, or in RPP05 the discovery document.
	Message []byte

	// Status, Header and Body are the HTTP reply as it came.
	Status int
	Header http.Header
	Body   []byte
}

// NewClient returns a client for the server whose routes are below baseURL,
// such as "https://rpp.example/rpp/v1". It sends nothing yet.
func NewClient(baseURL string, o ClientOptions) (*Client, error) {
	c, err := newClient(o)
	if err != nil {
		return nil, err
	}
	if c.baseURL, err = parseBaseURL(baseURL); err != nil {
		return nil, err
	}
	scheme, rest, _ := strings.Cut(c.baseURL, "://")
	host, _, _ := strings.Cut(rest, "/")
	c.discoveryURL = scheme + "://" + host + route.WellKnown
	return c, nil
}

func newClient(o ClientOptions) (*Client, error) {
	c := &Client{
		profile: headers.Profile{ID: cmp.Or(o.Profile, DefaultProfile), Version: cmp.Or(o.ProfileVersion, version)},
		creds:   o.Credentials, token: o.Token, maxSize: cmp.Or(o.MaxSize, convert.DefaultMaxSize),
	}
	var err error
	switch c.draft, err = o.Draft.describe(); {
	case err != nil:
		return nil, err
	case o.MaxSize < 0:
		return nil, errors.New("rest: MaxSize is negative")
	case !c.profile.Valid() || o.Profile != "" && !c.draft.Profiles:
		return nil, errors.New("rest: a Profile needs the draft RPP05, an ID without spaces or quotes, and a version such as 1.0")
	case o.Token == nil && strings.Contains(o.Credentials.ClientID, ":"):
		return nil, errors.New("rest: Basic authentication cannot carry a client id with a colon")
	}
	if c.collections, err = newCollections(c.draft, o.Collections); err != nil {
		return nil, err
	}
	if c.converter, err = convert.New(convert.Options{Schema: o.Schema, Stable: o.Stable, MaxSize: max(c.maxSize, convert.DefaultMaxSize)}); err != nil {
		return nil, err
	}
	if o.HTTPClient != nil {
		c.http = *o.HTTPClient
	} else {
		c.http.Transport = defaultTransport(o)
	}
	if c.http.Transport == nil {
		c.http.Transport = http.DefaultTransport
	}
	c.http.Transport = once.Transport{Base: c.http.Transport}
	// A redirect would take an object's password elsewhere, or turn a POST into a GET.
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c, nil
}

func defaultTransport(o ClientOptions) *http.Transport {
	t := &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Resolver: o.Resolver, Timeout: 30 * time.Second}).DialContext,
		TLSHandshakeTimeout: 10 * time.Second,
		IdleConnTimeout:     90 * time.Second,
		MaxIdleConnsPerHost: 16,
		ForceAttemptHTTP2:   true,
	}
	if o.Draft == RPP05 {
		t.TLSClientConfig = &tls.Config{MinVersion: tls.VersionTLS13}
	}
	return t
}

// Do sends a command, given as a whole epp message in XML or JSON, by the route
// that the draft has for it. A command that the draft cannot carry in full,
// such as a login or a check of two names, is an error and is not sent.
//
// An EPP failure, such as 2303, is a Response. An error means that there is no
// result; once the request was tried, it wraps [ErrLoginRefused], [ErrBusy],
// [ErrUnreachable] or [ErrOutcomeUnknown], and only after the last may the
// command have changed something.
func (c *Client) Do(ctx context.Context, command []byte) (*Response, error) {
	call, err := c.plan(command)
	if err != nil {
		return nil, err
	}
	return c.send(ctx, call)
}

// DoAt sends a request to an extension route or a process. The path is below
// the base URL and is already escaped, such as "/domains/a.example/processes/restores".
// The body is XML, JSON or empty, and the response is XML only if the body is.
func (c *Client) DoAt(ctx context.Context, method, path string, body []byte) (*Response, error) {
	if !strings.HasPrefix(path, "/") {
		return nil, errors.New("rest: the path must start with a slash")
	}
	call := &call{method: method, url: c.baseURL + path, header: http.Header{}, body: body, format: negotiate.JSON}
	call.Op = route.Custom
	if len(body) > 0 {
		call.format = formatOf(body)
	}
	return c.send(ctx, call)
}

func (c *Client) send(ctx context.Context, call *call) (*Response, error) {
	r, err := http.NewRequestWithContext(ctx, call.method, call.url, bytes.NewReader(call.body))
	if err != nil {
		return nil, fmt.Errorf("rest: %w", err)
	}
	r.Header = call.header
	if call.Op != route.Discover {
		if err := c.addHeaders(r, call); err != nil {
			return nil, err
		}
	}
	reply, err := c.http.Do(r)
	if err != nil {
		if errors.Is(err, once.ErrNotSent) {
			return nil, fmt.Errorf("rest: %w: %w", ErrUnreachable, err)
		}
		return nil, fmt.Errorf("rest: %w: %w", call.noAnswer(), err)
	}
	defer reply.Body.Close()
	response := &Response{Status: reply.StatusCode, Header: reply.Header}
	var refusal *negotiate.Refusal
	if response.Body, refusal = negotiate.ReadBody(nil, reply.Body, reply.ContentLength, reply.Header, c.maxSize); refusal != nil {
		return nil, fmt.Errorf("rest: %w: %w", call.noAnswer(), refusal)
	}
	if err := c.interpret(call, response); err != nil {
		return nil, err
	}
	return response, nil
}

func (c *Client) addHeaders(r *http.Request, call *call) error {
	accept := c.draft.Type(call.format)
	if len(call.body) > 0 {
		r.Header.Set("Content-Type", accept)
	}
	if c.draft.Problems {
		accept += ", " + route.Problem
	}
	r.Header.Set("Accept", accept)
	if c.draft.Profiles {
		r.Header.Set("RPP-Profile", c.profile.Header())
	}
	if c.creds.Language != "" {
		r.Header.Set("Accept-Language", c.creds.Language)
	}
	switch {
	case c.token != nil:
		token, err := c.token(r.Context())
		if err != nil {
			return fmt.Errorf("rest: getting a token: %w", err)
		}
		r.Header.Set("Authorization", "Bearer "+token)
	case c.creds.ClientID != "":
		r.SetBasicAuth(c.creds.ClientID, c.creds.Password)
	}
	return nil
}
