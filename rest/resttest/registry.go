package resttest

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/epp2json/epp2json/rest"
)

// Options configure a [Registry]. The zero value is ready to use.
type Options struct {
	// Registrars maps client ids (3 to 16 characters) to passwords (6 to 16).
	// The default has registrar-a, registrar-b and registrar-c, with the
	// passwords password-a, password-b and password-c.
	Registrars map[string]string

	// Extensions lists the namespaces of extensions that the greeting offers.
	// With urn:ietf:params:xml:ns:secDNS-1.1 the registry keeps DNSSEC data, and
	// with urn:ietf:params:xml:ns:epp:fee-1.0 it answers fee checks. It ignores
	// the elements of any other that is listed, and answers the rest with 2103.
	Extensions []string

	// Now is the registry's clock. The default is [time.Now].
	Now func() time.Time

	// Observe, if set, is called with each message before it is handled,
	// possibly from several goroutines at once. Passwords are not hidden.
	// The client id is empty before a login.
	Observe func(clientID string, message []byte)
}

// A Registry is an EPP registry in memory. It is safe for concurrent use.
type Registry struct {
	extensions []string
	clock      func() time.Time
	observe    func(clientID string, message []byte)

	mu        sync.Mutex
	passwords map[string]string
	domains   map[string]*domain
	hosts     map[string]*host
	contacts  map[string]*contact
	pending   []*transfer          // oldest first
	queues    map[string][]message // by client id, oldest first
	serial    int                  // numbers objects, messages and transactions
}

// New returns a registry without objects.
func New(o Options) (*Registry, error) {
	if o.Registrars == nil {
		o.Registrars = map[string]string{"registrar-a": "password-a", "registrar-b": "password-b", "registrar-c": "password-c"}
	}
	for id, password := range o.Registrars {
		if !isToken(id, 3, 16) {
			return nil, fmt.Errorf("resttest: the client id %q must have 3 to 16 characters, and no space at either end", id)
		}
		if !isToken(password, 6, 16) {
			return nil, fmt.Errorf("resttest: the password of %s must have 6 to 16 characters, and no space at either end", id)
		}
	}
	if slices.Contains(o.Extensions, "") {
		return nil, errors.New("resttest: an extension's namespace is empty")
	}
	if o.Now == nil {
		o.Now = time.Now
	}
	if o.Observe == nil {
		o.Observe = func(string, []byte) {}
	}
	return &Registry{
		extensions: slices.Clone(o.Extensions),
		clock:      o.Now,
		observe:    o.Observe,
		passwords:  maps.Clone(o.Registrars),
		domains:    map[string]*domain{},
		hosts:      map[string]*host{},
		contacts:   map[string]*contact{},
		queues:     map[string][]message{},
	}, nil
}

// Do runs one command, as [rest.Backend] describes. Wrong credentials give
// [rest.ErrLoginRefused]. A hello needs none.
func (r *Registry) Do(ctx context.Context, creds rest.Credentials, command []byte) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("%w: %w", rest.ErrUnreachable, err)
	}
	if creds.ClientID != "" && !r.authenticate(creds.ClientID, creds.Password) {
		return nil, rest.ErrLoginRefused
	}
	r.observe(creds.ClientID, command)
	req, refusal := r.read(command)
	switch {
	case req.hello:
		return r.greeting(), nil
	case creds.ClientID == "":
		return nil, rest.ErrLoginRefused
	case refusal != nil:
		return r.respond(req, refusal), nil
	}
	return r.respond(req, r.run(creds.ClientID, req)), nil
}

func (r *Registry) authenticate(clientID, password string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	want, ok := r.passwords[clientID]
	return ok && samePassword(password, want)
}

func (r *Registry) setPassword(clientID, password string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.passwords[clientID] = password
}

// samePassword reports whether given is want. Nothing matches an unset password.
func samePassword(given, want string) bool {
	return want != "" && subtle.ConstantTimeCompare([]byte(given), []byte(want)) == 1
}

func (r *Registry) now() time.Time { return r.clock().UTC().Truncate(time.Second) }

// nextSerial needs r.mu.
func (r *Registry) nextSerial() int {
	r.serial++
	return r.serial
}

func isToken(s string, minLength, maxLength int) bool {
	n := utf8.RuneCountInString(s)
	return s == collapse(s) && minLength <= n && n <= maxLength
}
