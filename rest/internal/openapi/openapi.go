// Package openapi describes a gateway in OpenAPI 3.1: its paths from the route tables, and its bodies from the grammar.
package openapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
	"github.com/epp2json/epp2json/rest/internal/compose"
	"github.com/epp2json/epp2json/rest/internal/route"
	"github.com/epp2json/epp2json/schema"
)

// Path is where a gateway serves its document, at the server's root.
const Path = "/openapi.json"

// A Gateway is what a document is about.
type Gateway struct {
	BaseURL string // empty if it is not known
	Schema  *schema.Set
	Stable  bool     // replies are in the stable form without being asked
	Schemes []string // of Authorization; an empty one lets in a request without that header
	Mounts  []Mount
}

// A Mount is a table of routes, and the path that they are below.
type Mount struct {
	*route.Draft
	Base        string
	Collections []Collection
	Computed    []bool // by Route.Custom: a function makes the command, so the body need not be one
}

// A Collection is a kind of object.
type Collection struct {
	compose.Mapping
	Name  string
	Lacks []string // the commands that its mapping does not define
}

func (c *Collection) defines(verb string) bool { return !slices.Contains(c.Lacks, verb) }

const schemas = "#/components/schemas/"

type builder struct {
	Gateway
	document
	types    *jsonschema.Types
	examples []example.Example
	ids      map[string]bool
}

// Document returns indented JSON. The same gateway always gives the same bytes.
func Document(g Gateway) []byte {
	b := &builder{Gateway: g, examples: example.All((*grammar.Grammar)(g.Schema)), ids: map[string]bool{}}
	b.types = jsonschema.NewTypes((*grammar.Grammar)(g.Schema), schemas, "Problem", "Discovery", "DurationInput")
	b.document = document{
		OpenAPI: "3.1.0",
		Info:    info{Title: "EPP gateway", Version: "1", Description: b.introduction()},
		Servers: []server{{cmp.Or(g.BaseURL, "/")}},
		Paths:   map[string]map[string]*operation{},
		Components: components{
			SecuritySchemes: map[string]securityScheme{}, Parameters: map[string]parameter{}, Headers: map[string]parameter{},
			Responses: map[string]response{}, Schemas: map[string]json.Marshaler{},
		},
	}
	b.addSecurity()
	for _, m := range g.Mounts {
		for _, c := range m.Collections {
			if c.PlainAuthInfo {
				b.types.PlainAuthInfo(c.Namespace)
			}
		}
	}
	for _, m := range g.Mounts {
		b.addMount(m)
	}
	maps.Copy(b.Components.Schemas, b.types.Definitions())
	return marshal(b.document)
}

func (b *builder) introduction() string {
	prefer := "**Send `Prefer: stable` and `Accept: application/json` with every request.** The types of replies describe that form."
	if b.Stable {
		prefer = "**Send `Accept: application/json` with every request.**"
	}
	return "EPP (RFC 5730) over HTTP. A body is a whole EPP message, in which an attribute starts with `@` and text beside one is `#text`.\n\n" +
		prefer + " Each message can also be sent and asked for as `" + route.EPPXML + "`."
}

func (b *builder) addSecurity() {
	for _, scheme := range b.Schemes {
		needed := requirement{}
		if scheme != "" {
			name := jsonschema.Identifier(scheme)
			b.Components.SecuritySchemes[name], needed[name] = securityScheme{"http", strings.ToLower(scheme)}, []string{}
		}
		b.Security = append(b.Security, needed)
	}
}

func (b *builder) addMount(m Mount) {
	if m.Profiles {
		b.addDiscovery(m)
	}
	for _, r := range m.Routes {
		if r.Op != route.Unimplemented && !strings.Contains(r.Path, "{collection}") {
			b.add(endpoint{b, m, r, nil})
		}
	}
	for _, c := range m.Collections {
		for _, r := range m.Routes {
			verb, _ := r.Op.Verb()
			served := r.Op != route.Unimplemented && cmp.Or(r.Collection, c.Name) == c.Name && c.defines(verb)
			if served && strings.Contains(r.Path, "{collection}") {
				b.add(endpoint{b, m, r, &c})
			}
		}
	}
}

func (b *builder) add(e endpoint) {
	switch r := e.route; {
	case r.Method == http.MethodHead && e.mount.HeadAsGet && r.Op != route.Check: // it goes without saying
	case slices.Contains(strings.Fields("GET PUT POST DELETE OPTIONS HEAD PATCH TRACE"), r.Method): // OpenAPI knows no other
		b.put(e.path(), r.Method, e.operation())
	}
}

func (b *builder) put(path, method string, o *operation) {
	if b.Paths[path] == nil {
		b.Paths[path] = map[string]*operation{}
	}
	b.Paths[path][strings.ToLower(method)] = o
}

// tagged returns the tags of an operation, and lists one that is new.
func (b *builder) tagged(t tag) []string {
	if !slices.Contains(b.Tags, t) {
		b.Tags = append(b.Tags, t)
	}
	return []string{t.Name}
}

// named makes s a component, and returns a reference to it.
func (b *builder) named(name string, s shape) shape {
	b.Components.Schemas[name] = json.RawMessage(marshal(s))
	return shape{Ref: schemas + name}
}

// marshal writes parts of the document, which hold nothing that could fail.
func marshal[T document | shape](part T) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(part); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(out.Bytes())
}
