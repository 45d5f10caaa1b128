package rest

import (
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/epp2json/epp2json/internal/lex/result"
	"github.com/epp2json/epp2json/rest/internal/openapi"
	"github.com/epp2json/epp2json/rest/internal/route"
)

// OpenAPI returns the OpenAPI 3.1 document that the handler serves at
// /openapi.json, as indented JSON without a final newline. It describes the
// handler's routes, and their bodies by its schemas. The same options always
// give the same bytes.
func (h *Handler) OpenAPI() []byte { return slices.Clone(h.openAPI()) }

// setOpenAPI leaves the work until the document is first asked for.
func (h *Handler) setOpenAPI(o Options) error {
	g := openapi.Gateway{BaseURL: h.baseURL, Schema: h.registry.Schema, Stable: o.Stable}
	for _, a := range h.authenticators {
		g.Schemes = append(g.Schemes, a.Scheme)
	}
	for _, m := range h.mounts {
		described := openapi.Mount{Draft: m.Draft, Base: m.Base()}
		for _, c := range m.collections {
			described.Collections = append(described.Collections, openapi.Collection{Mapping: c.Mapping, Name: c.name, Lacks: c.lacks})
		}
		for _, e := range m.extensions {
			described.Computed = append(described.Computed, e.Command != nil)
		}
		g.Mounts = append(g.Mounts, described)
	}
	if h.passthrough != nil {
		g.Mounts = append(g.Mounts, openapi.Mount{Draft: h.passthrough.Draft, Base: route.PassthroughPath})
	}
	h.openAPI = sync.OnceValue(func() []byte { return openapi.Document(g) })
	return nil
}

// An index is the document at the server's root.
type index struct {
	OpenAPI   string `json:"openapi"`
	Discovery string `json:"discovery,omitempty"`
}

// describe serves what a client reads before it has credentials.
func (x *exchange) describe() *failure {
	var body []byte
	switch strings.TrimSuffix(x.r.URL.Path, "/") {
	case "":
		root := strings.TrimSuffix(x.rootURL(), x.draft.Base())
		links := index{OpenAPI: root + openapi.Path}
		if x.profiles != nil {
			links.Discovery = root + route.WellKnown
		}
		x.w.Header().Add("Link", "<"+links.OpenAPI+`>; rel="service-desc"`) // RFC 8631
		body = marshal(links)
	case openapi.Path:
		body = x.openAPI()
	default:
		return x.discover()
	}
	x.setResult(result.OK, newTRID())
	x.write(http.StatusOK, "application/json", "en", body)
	return nil
}

// describes reports whether a path is one that describe serves.
func (h *Handler) describes(path string) bool {
	path = strings.TrimSuffix(path, "/")
	return path == "" || path == openapi.Path || path == route.WellKnown && h.profiles != nil
}
