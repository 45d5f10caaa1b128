package openapi

import "encoding/json"

// These are the parts of OpenAPI 3.1 that the gateway needs. A part with a Ref has nothing else.

type document struct {
	OpenAPI    string                           `json:"openapi"`
	Info       info                             `json:"info"`
	Servers    []server                         `json:"servers"`
	Security   []requirement                    `json:"security"`
	Tags       []tag                            `json:"tags"`
	Paths      map[string]map[string]*operation `json:"paths"` // by path and method
	Components components                       `json:"components"`
}

type info struct {
	Title       string `json:"title"`
	Version     string `json:"version"`
	Description string `json:"description"`
}

type server struct {
	URL string `json:"url"`
}

// A requirement names the security schemes that a request needs together, each with its scopes.
type requirement map[string][]string

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

type tag struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

type components struct {
	SecuritySchemes map[string]securityScheme `json:"securitySchemes,omitempty"`
	Parameters      map[string]parameter      `json:"parameters"`
	Headers         map[string]parameter      `json:"headers"`
	Responses       map[string]response       `json:"responses"`
	Schemas         map[string]json.Marshaler `json:"schemas"`
}

type operation struct {
	ID          string              `json:"operationId"`
	Summary     string              `json:"summary"`
	Description string              `json:"description,omitempty"`
	Tags        []string            `json:"tags"`
	Security    []requirement       `json:"security,omitzero"` // empty but not nil for none
	Parameters  []parameter         `json:"parameters,omitempty"`
	Body        *requestBody        `json:"requestBody,omitempty"`
	Responses   map[string]response `json:"responses"`
}

// A parameter without Name and In is a header of a response.
type parameter struct {
	Ref         string `json:"$ref,omitempty"`
	Name        string `json:"name,omitempty"`
	In          string `json:"in,omitempty"`
	Description string `json:"description,omitempty"`
	Required    bool   `json:"required,omitempty"`
	Schema      shape  `json:"schema,omitzero"`
	Example     string `json:"example,omitempty"`
}

type requestBody struct {
	Description string           `json:"description,omitempty"`
	Required    bool             `json:"required,omitempty"`
	Content     map[string]media `json:"content"`
}

type response struct {
	Ref         string               `json:"$ref,omitempty"`
	Description string               `json:"description,omitempty"`
	Headers     map[string]parameter `json:"headers,omitempty"`
	Content     map[string]media     `json:"content,omitempty"`
}

type media struct {
	Schema  shape           `json:"schema"`
	Example json.RawMessage `json:"example,omitempty"`
}

// A shape is a JSON Schema that does not come from the grammar.
type shape struct {
	Ref         string           `json:"$ref,omitempty"`
	Description string           `json:"description,omitempty"`
	Type        string           `json:"type,omitempty"`
	Enum        []string         `json:"enum,omitempty"`
	Pattern     string           `json:"pattern,omitempty"`
	Items       *shape           `json:"items,omitempty"`
	Properties  map[string]shape `json:"properties,omitempty"`
	Required    []string         `json:"required,omitempty"`
	Others      *bool            `json:"additionalProperties,omitempty"`
	AnyOf       []shape          `json:"anyOf,omitempty"`
}

func text(values ...string) shape   { return shape{Type: "string", Enum: values} }
func matching(pattern string) shape { return shape{Type: "string", Pattern: "^" + pattern + "$"} }
func listOf(item shape) shape       { return shape{Type: "array", Items: &item} }

func object(properties map[string]shape, required ...string) shape {
	return shape{Type: "object", Properties: properties, Required: required, Others: new(false)}
}

func (s shape) about(description string) shape {
	s.Description = description
	return s
}
