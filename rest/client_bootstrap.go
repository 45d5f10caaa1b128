package rest

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/rest/internal/uritemplate"
)

// targetTimeout is how long one SRV target may keep the next ones waiting.
const targetTimeout = 10 * time.Second

// Bootstrap finds the RPP05 server of a zone, such as "example", by its
// _rpp._tcp SRV records. It tries them by priority and weight (RFC 2782), and
// returns a client for the first whose discovery succeeds.
//
// The DNS decides who gets the credentials, so use a resolver that validates DNSSEC.
func Bootstrap(ctx context.Context, zone string, o ClientOptions) (*Client, error) {
	c, err := newDiscoveringClient(o)
	if err != nil {
		return nil, err
	}
	name, err := aLabels(strings.Trim(zone, "."))
	if err != nil || name == "" {
		return nil, fmt.Errorf("rest: %q is not a zone", zone)
	}
	// The records come in the order of RFC 2782. With an error, they are those that were well-formed.
	_, records, err := cmp.Or(o.Resolver, net.DefaultResolver).LookupSRV(ctx, "rpp", "tcp", name+".")
	errs := []error{err}
	for _, record := range records {
		if record.Target == "." {
			errs = append(errs, errors.New("an SRV record says that the service is not offered"))
			continue
		}
		attempt, cancel := context.WithTimeout(ctx, targetTimeout)
		err := c.discover(attempt, serverOf(record))
		cancel()
		if err == nil {
			return c, nil
		}
		errs = append(errs, err)
	}
	return nil, fmt.Errorf("rest: no RPP server for %s: %w", name, cmp.Or(errors.Join(errs...), errors.New("there is no SRV record")))
}

func serverOf(record *net.SRV) string {
	server := "https://" + strings.TrimSuffix(record.Target, ".")
	if record.Port != 443 {
		server += ":" + strconv.Itoa(int(record.Port))
	}
	return server
}

// Discover reads /.well-known/rpp at a server, such as "https://rpp.example",
// without credentials. It returns an RPP05 client that uses the advertised base
// URL and URL templates.
func Discover(ctx context.Context, serverURL string, o ClientOptions) (*Client, error) {
	c, err := newDiscoveringClient(o)
	if err != nil {
		return nil, err
	}
	if serverURL, err = parseBaseURL(serverURL); err != nil {
		return nil, err
	}
	if err := c.discover(ctx, serverURL); err != nil {
		return nil, err
	}
	return c, nil
}

func newDiscoveringClient(o ClientOptions) (*Client, error) {
	if o.Draft != RPP05 {
		return nil, errors.New("rest: only RPP05 has discovery")
	}
	return newClient(o)
}

func discoveryCall(url string) *call {
	c := &call{method: http.MethodGet, url: url, format: negotiate.JSON, header: http.Header{"Accept": {"application/json"}}}
	c.Op = route.Discover
	return c
}

// discover points the client at a server. It changes nothing when it fails.
func (c *Client) discover(ctx context.Context, server string) error {
	url := server + route.WellKnown
	r, err := c.send(ctx, discoveryCall(url))
	if err != nil {
		return err
	}
	var d discovery
	if r.Status != http.StatusOK || json.Unmarshal(r.Body, &d) != nil {
		return fmt.Errorf("rest: %s is not a discovery document (status %d)", url, r.Status)
	}
	base, err := parseBaseURL(d.BaseURL)
	major, _, _ := strings.Cut(d.Version, ".")
	switch {
	case err != nil:
		return fmt.Errorf("%w, unlike that in %s", err, url)
	case strings.HasPrefix(server, "https:") && !strings.HasPrefix(base, "https:"):
		return fmt.Errorf("rest: %s has a base_url without TLS", url)
	case major != "1":
		return fmt.Errorf("rest: %s has version %.20q, and this client speaks 1", url, d.Version)
	case d.Profiles != nil && !slices.ContainsFunc(d.Profiles, func(f feature) bool { return f.ID == c.profile.ID && f.Version == c.profile.Version }):
		return fmt.Errorf("rest: %s does not list the profile %s in version %s", url, c.profile.ID, c.profile.Version)
	}
	routes, err := advertised(c.draft.Routes, d.Endpoints, base)
	if err != nil {
		return fmt.Errorf("rest: %s: %w", url, err)
	}
	c.baseURL, c.discoveryURL, c.draft.Routes = base, url, routes
	return nil
}

// advertised returns the routes with a server's own templates. A route that the
// server does not list stays below the nearest one that it does, as approval is
// below transfer.
func advertised(routes route.Table, endpoints []endpoint, base string) (route.Table, error) {
	moved := slices.Clone(routes)
	depth := make([]int, len(routes)) // of the listed route that each one follows
	for _, e := range endpoints {
		at := slices.IndexFunc(routes, func(r route.Route) bool { return r.Name != "" && r.Name == e.Name })
		if at < 0 {
			continue
		}
		template := strings.TrimPrefix(e.Template, base)
		if _, err := uritemplate.Expand(template, nil); err != nil || template == "" || strings.Contains(template, "://") {
			return nil, fmt.Errorf("the template of %s is not one below base_url", e.Name)
		}
		listed := routes[at].Path
		for i, r := range routes {
			below, ok := strings.CutPrefix(r.Path, listed)
			if i == at {
				moved[i].Path, depth[i] = template, len(listed)+1
			} else if ok && len(listed) > depth[i] && (below == "" || !strings.Contains(template, "?")) {
				moved[i].Path, depth[i] = strings.TrimSuffix(template, "/")+below, len(listed)
			}
		}
	}
	return moved, nil
}
