package bearer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/MicahParks/keyfunc/v3"
)

const (
	// refreshInterval bounds how long a withdrawn key is still trusted.
	refreshInterval = 15 * time.Minute
	// fetchTimeout bounds a fetch, and the wait of a token whose key is unknown.
	fetchTimeout = 5 * time.Second
	maxRedirects = 5
)

// loadKeys fails on a source without keys, so that a mistake shows at start-up and not as refused clients.
func loadKeys(ctx context.Context, source string, log *slog.Logger) (keys keyfunc.Keyfunc, err error) {
	if strings.Contains(source, "://") {
		keys, err = fetchKeys(ctx, source, log)
	} else {
		keys, err = readKeys(source)
	}
	if err != nil {
		return nil, err
	}
	set, err := keys.VerificationKeySet(ctx)
	if err != nil {
		return nil, err
	}
	if len(set.Keys) == 0 {
		return nil, fmt.Errorf(`%s holds no keys; expected {"keys": [...]}`, source)
	}
	return keys, nil
}

func readKeys(path string) (keyfunc.Keyfunc, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	keys, err := keyfunc.NewJWKSetJSON(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return keys, nil
}

func fetchKeys(ctx context.Context, address string, log *slog.Logger) (keyfunc.Keyfunc, error) {
	u, err := url.Parse(address)
	if err != nil {
		return nil, err
	}
	if err := checkTransport(u); err != nil {
		return nil, err
	}
	client := &http.Client{CheckRedirect: func(r *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return errors.New("too many redirects")
		}
		return checkTransport(r.URL)
	}}
	return keyfunc.NewDefaultOverrideCtx(ctx, []string{address}, keyfunc.Override{
		Client:                    client,
		HTTPTimeout:               fetchTimeout,
		RateLimitWaitMax:          fetchTimeout,
		RefreshInterval:           refreshInterval,
		NoErrorReturnFirstHTTPReq: new(false),
		RefreshErrorHandlerFunc: func(string) func(context.Context, error) {
			return func(_ context.Context, err error) {
				log.Warn("cannot refresh the JWKS; keeping the keys read before", "error", err)
			}
		},
	})
}

// checkTransport refuses a URL whose answer could be replaced on the way.
func checkTransport(u *url.URL) error {
	ip, _ := netip.ParseAddr(u.Hostname())
	if u.Scheme == "https" || u.Scheme == "http" && (ip.IsLoopback() || u.Hostname() == "localhost") {
		return nil
	}
	return fmt.Errorf("%s: keys are fetched over https only, or over http on loopback", u.Redacted())
}
