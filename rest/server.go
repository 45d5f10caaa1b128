package rest

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/schema"
)

// A Handler serves REPP and RPP in front of a [Backend]. It expects to be at
// the server's root; below a prefix, use [http.StripPrefix] and Options.BaseURL.
type Handler struct {
	backend        Backend
	mounts         []*mount
	passthrough    *mount // nil unless it is served
	authenticators []Authenticator
	baseURL        string
	maxSize        int
	logger         *slog.Logger

	schema        *schema.Set
	registry      *fit.Registry
	converter     *convert.Converter // for the XML that the handler makes up
	usual, stable form               // of JSON replies
	warned        fault.Once

	tlds        []string
	maintenance []Maintenance
	profiles    profiles
	greeting    greetingCache
	openAPI     func() []byte
}

// A mount is a draft as one handler serves it, with the user's additions.
type mount struct {
	*route.Draft
	collections collections
	extensions  []Extension
	offer       negotiate.Offer
	keys        map[string]string // its headers as net/http spells them, by their names without prefix
}

func newMount(d *route.Draft) *mount {
	m := &mount{Draft: d, offer: negotiate.Offer{Types: d.Types}, keys: map[string]string{"Code": http.CanonicalHeaderKey(d.CodeHeader)}}
	for _, name := range []string{
		"AuthInfo", "Authorization", "Check-Avail", "Check-Reason", "Cltrid", "Profile", "Queue-Size", "Repaired", "Roid", "Svcs", "Svcs-Ext", "Svtrid",
	} {
		m.keys[name] = http.CanonicalHeaderKey(d.Prefix + name)
	}
	return m
}

// New returns a handler that sends its commands to backend.
func New(backend Backend, o Options) (*Handler, error) {
	switch {
	case backend == nil:
		return nil, errors.New("rest: no Backend")
	case o.MaxSize < 0:
		return nil, errors.New("rest: MaxSize is negative")
	}
	h := &Handler{
		backend: backend,
		maxSize: cmp.Or(o.MaxSize, negotiate.DefaultMaxSize),
		logger:  cmp.Or(o.Logger, slog.Default()),
	}
	for _, step := range []func(Options) error{h.setMounts, h.setAuthenticators, h.setConverters, h.setDiscovery, h.setOpenAPI} {
		if err := step(o); err != nil {
			return nil, err
		}
	}
	return h, nil
}

func (h *Handler) setMounts(o Options) error {
	if len(o.Drafts) == 0 {
		o.Drafts = []Draft{RPP05, REPP}
	}
	for _, draft := range o.Drafts {
		d, err := draft.describe()
		if err != nil {
			return err
		}
		if other := h.mountAt(d.Root); other != nil {
			return fmt.Errorf("rest: %s and %s cannot both be at %s", other.Name, d.Name, d.Base())
		}
		m := newMount(d)
		m.extensions = slices.Clone(o.Extensions)
		if m.collections, err = newCollections(d, o.Collections); err != nil {
			return err
		}
		if err := m.addExtensions(); err != nil {
			return err
		}
		if d.HeadAsGet {
			m.Routes = m.Routes.WithHead()
		}
		if d.Profiles {
			m.offer.Param = func(name, _ string) (known, supported bool) { return name == "profile" || name == "version", true }
			if h.profiles, err = newProfiles(o.Profiles, m); err != nil {
				return err
			}
		}
		h.mounts = append(h.mounts, m)
	}
	if o.Passthrough {
		h.passthrough = newMount(route.EPP())
	}
	if len(o.Profiles) > 0 && h.profiles == nil {
		return errors.New("rest: Profiles need the draft RPP05")
	}
	for _, e := range o.Extensions {
		if e.Collection == "" && len(h.mounts) == 1 && h.mounts[0].ProtocolExtensions == nil {
			return fmt.Errorf("rest: extension %q needs a Collection, since RPP05 has only processes", e.Path)
		}
	}
	return nil
}

func (h *Handler) mountAt(root string) *mount {
	return find(h.mounts, func(m *mount) bool { return m.Root == root })
}

func (h *Handler) setAuthenticators(o Options) error {
	if len(o.Authenticators) == 0 {
		o.Authenticators = []Authenticator{Basic()}
	}
	for _, a := range o.Authenticators {
		switch {
		case a.Authenticate == nil:
			return fmt.Errorf("rest: the Authenticator for %q has no Authenticate", a.Scheme)
		case a.Scheme != "" && !httpguts.ValidHeaderFieldName(a.Scheme):
			return fmt.Errorf("rest: %q is not an authentication scheme", a.Scheme)
		case h.authenticatorFor(a.Scheme) != nil:
			return fmt.Errorf("rest: two Authenticators have the scheme %q", a.Scheme)
		}
		h.authenticators = append(h.authenticators, a)
	}
	return nil
}

// parseBaseURL checks a URL that paths are appended to, and drops its last slash.
func parseBaseURL(raw string) (string, error) {
	u, err := url.Parse(raw)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || u.User != nil || strings.ContainsAny(raw, "?#") {
		// The URL is not shown, since it may hold a password.
		return "", errors.New("rest: a base URL must be http or https, with a host and without user, query or fragment")
	}
	return strings.TrimSuffix(u.String(), "/"), nil
}

// ServeHTTP answers one request.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x := &exchange{Handler: h, w: w, r: r}
	if f := x.serve(); f != nil {
		x.fail(f)
	}
}
