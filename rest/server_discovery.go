package rest

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// A discovery is the document at /.well-known/rpp.
type discovery struct {
	BaseURL        string     `json:"base_url"`
	Version        string     `json:"version"`
	TLDs           []string   `json:"tlds"`
	Extensions     []feature  `json:"extensions,omitempty"`
	Profiles       []feature  `json:"profiles,omitempty"`
	Objects        []string   `json:"objects"`
	Authentication []string   `json:"authentication,omitempty"`
	Endpoints      []endpoint `json:"endpoints"`
	Maintenance    []window   `json:"maintenance,omitempty"`
}

// A feature is an extension or a profile.
type feature struct {
	Name    string `json:"name"`
	ID      string `json:"id"`
	Version string `json:"version"`
	URL     string `json:"url"`
}

type endpoint struct {
	Name     string `json:"name"`
	Template string `json:"url_template"`
}

type window struct {
	Start       string `json:"start_time"`
	End         string `json:"end_time"`
	Description string `json:"description,omitempty"`
}

func (h *Handler) setDiscovery(o Options) (err error) {
	if o.BaseURL != "" {
		if h.baseURL, err = parseBaseURL(o.BaseURL); err != nil {
			return err
		}
	}
	h.tlds = []string{}
	for _, tld := range o.TLDs {
		ascii, err := aLabels(strings.Trim(tld, "."))
		if err != nil || ascii == "" {
			return fmt.Errorf("rest: %q is not a TLD", tld)
		}
		h.tlds = append(h.tlds, strings.ToLower(ascii))
	}
	for _, m := range o.Maintenance {
		if !m.End.After(m.Start) {
			return fmt.Errorf("rest: the maintenance that starts at %s must end after that", m.Start.Format(time.RFC3339))
		}
	}
	h.maintenance = slices.Clone(o.Maintenance)
	return nil
}

func (x *exchange) discover() *failure {
	offered, err := x.services(x.r.Context())
	if err != nil {
		return x.backendFailure(route.Discover, err)
	}
	d := discovery{BaseURL: x.rootURL(), Version: version, TLDs: x.tlds, Objects: []string{}, Authentication: x.schemes()}
	for _, c := range x.draft.collections {
		if slices.Contains(offered.Objects, c.Namespace) {
			d.Objects = append(d.Objects, c.name)
		}
	}
	for _, namespace := range offered.Extensions {
		d.Extensions = append(d.Extensions, describeExtension(namespace))
	}
	for _, p := range x.profiles {
		d.Profiles = append(d.Profiles, feature{p.Name, p.ID, p.Version, p.URL})
	}
	for _, r := range x.draft.Routes {
		e := endpoint{r.Name, r.Path}
		if r.Collection != "" {
			e.Template = strings.Replace(r.Path, "{collection}", r.Collection, 1)
		}
		if r.Name != "" && !slices.Contains(d.Endpoints, e) {
			d.Endpoints = append(d.Endpoints, e)
		}
	}
	for _, m := range x.maintenance {
		if time.Now().Before(m.End) {
			d.Maintenance = append(d.Maintenance, window{m.Start.UTC().Format(time.RFC3339), m.End.UTC().Format(time.RFC3339), m.Description})
		}
	}
	x.setResult(result.OK, newTRID())
	x.write(http.StatusOK, "application/json", "en", marshal(d))
	return nil
}

// describeExtension says what a namespace tells about its extension, since a
// greeting has nothing more.
func describeExtension(namespace string) feature {
	stem, v := fit.SplitVersion(namespace)
	f := feature{Name: cmp.Or(fit.LastPart(stem), namespace), ID: namespace, Version: cmp.Or(v, version), URL: namespace}
	if !strings.HasPrefix(namespace, "http") {
		f.URL = "https://www.iana.org/assignments/epp-extensions"
	}
	return f
}
