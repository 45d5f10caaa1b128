package bearer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// refreshInterval bounds how long a withdrawn key is still trusted.
	refreshInterval = 15 * time.Minute
	// lookupInterval keeps tokens with unknown keys, which anyone can send, from becoming load on the issuer.
	lookupInterval = 5 * time.Minute
	// fetchTimeout bounds a fetch, and the wait of a token whose key is unknown.
	fetchTimeout = 5 * time.Second
	maxRedirects = 5
	maxDocument  = 1 << 20 // room for hundreds of keys with their certificates
)

// A source holds the keys of a file or a URL.
type source struct {
	name   string   // the file, or the URL without its secrets
	url    *url.URL // nil for a file
	client http.Client
	log    *slog.Logger
	keys   atomic.Pointer[[]key]

	mu         sync.Mutex // held while looking for an unknown key
	nextLookup time.Time
}

// openSource fails on one without keys, so that a mistake shows at start-up and not as refused clients.
func openSource(ctx context.Context, o Options) (s *source, err error) {
	s = &source{name: o.JWKS, log: o.Logger, client: http.Client{Transport: o.Transport, Timeout: fetchTimeout, CheckRedirect: checkRedirect}}
	if strings.Contains(o.JWKS, "://") {
		// After an unescaped slash, the user and the start of the password would pass for host and port.
		s.url, err = url.Parse(o.JWKS)
		if err != nil || s.url.User == nil && strings.Contains(s.url.Host, ":") && strings.Contains(o.JWKS, "@") {
			return nil, errors.New("the URL is malformed; special characters in its password must be percent-encoded")
		}
		if err := checkTransport(s.url); err != nil {
			return nil, err
		}
		s.name = printable(s.url)
	}
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	if s.url != nil {
		go s.keepFresh(ctx)
	}
	return s, nil
}

// load keeps the keys that were read before, unless there are usable new ones.
func (s *source) load(ctx context.Context) error {
	document, err := s.read(ctx)
	if err != nil {
		return err
	}
	keys, skipped, err := parseKeys(document)
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	if s.keys.Swap(&keys) == nil && skipped != nil {
		s.log.Info("some keys of the JWKS are skipped", "reasons", skipped)
	}
	return nil
}

func (s *source) read(ctx context.Context) ([]byte, error) {
	if s.url == nil {
		document, err := os.ReadFile(s.name)
		if user, _, found := strings.Cut(s.name, "@"); err != nil && found && strings.Contains(user, ":") {
			return nil, errors.New("the file cannot be read; a URL must start with https://") // and its password stays unprinted
		}
		return document, err
	}
	document, err := s.fetch(ctx)
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	return document, nil
}

func (s *source) fetch(ctx context.Context) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.url.String(), nil)
	if err != nil {
		return nil, err
	}
	reply, err := s.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("status %d", reply.StatusCode)
	}
	return io.ReadAll(http.MaxBytesReader(nil, reply.Body, maxDocument))
}

func (s *source) refresh(ctx context.Context) {
	if err := s.load(ctx); err != nil && ctx.Err() == nil {
		s.log.Warn("cannot refresh the JWKS; keeping the keys read before", "error", err)
	}
}

func (s *source) keepFresh(ctx context.Context) {
	for ticks := time.Tick(refreshInterval); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			s.refresh(ctx)
		}
	}
}

// lookUp fetches the keys again if none has that id, since the issuer may have begun to use a new one.
func (s *source) lookUp(ctx context.Context, id string) {
	if s.url == nil || slices.ContainsFunc(*s.keys.Load(), func(k key) bool { return k.id == id }) {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if now := time.Now(); !now.Before(s.nextLookup) {
		s.nextLookup = now.Add(lookupInterval)
		s.refresh(context.WithoutCancel(ctx)) // others wait for it too
	}
}

func checkRedirect(r *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return errors.New("too many redirects")
	}
	return checkTransport(r.URL)
}

// checkTransport refuses a URL whose answer could be replaced on the way.
func checkTransport(u *url.URL) error {
	ip, _ := netip.ParseAddr(u.Hostname())
	if u.Scheme == "https" || u.Scheme == "http" && (ip.IsLoopback() || u.Hostname() == "localhost") {
		return nil
	}
	return fmt.Errorf("%s: keys are fetched over https only, or over http on loopback", printable(u))
}

// printable leaves out the user and the query, either of which may be a secret.
func printable(u *url.URL) string {
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}).String()
}
