package jsonschema

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
)

// A node is one JSON Schema. Its fields are written in this order.
type node struct {
	Schema      string `json:"$schema,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	Ref         string `json:"$ref,omitempty"`

	Type      types    `json:"type,omitempty"`
	Enum      []string `json:"enum,omitempty"`
	MinLength int      `json:"minLength,omitempty"`
	MaxLength *int     `json:"maxLength,omitempty"`
	Pattern   string   `json:"pattern,omitempty"`
	Default   *string  `json:"default,omitempty"`

	Minimum json.Number `json:"minimum,omitempty"`
	Maximum json.Number `json:"maximum,omitempty"`

	Items    *node `json:"items,omitempty"`
	MinItems int   `json:"minItems,omitempty"`
	MaxItems int   `json:"maxItems,omitempty"`

	Properties           members  `json:"properties,omitempty"`
	PatternProperties    members  `json:"patternProperties,omitempty"`
	AdditionalProperties *node    `json:"additionalProperties,omitempty"`
	PropertyNames        *node    `json:"propertyNames,omitempty"`
	Required             []string `json:"required,omitempty"`
	MinProperties        int      `json:"minProperties,omitempty"`
	MaxProperties        int      `json:"maxProperties,omitempty"`

	AllOf []*node `json:"allOf,omitempty"`
	AnyOf []*node `json:"anyOf,omitempty"`
	OneOf []*node `json:"oneOf,omitempty"`
	Not   *node   `json:"not,omitempty"`
	If    *node   `json:"if,omitempty"`
	Then  *node   `json:"then,omitempty"`

	Defs members `json:"$defs,omitempty"`

	constant string // "true" or "false", for the schemas that are written so
}

func anything() *node { return &node{constant: "true"} }
func nothing() *node  { return &node{constant: "false"} }

func (n *node) isAnything() bool { return n.constant == "true" }
func (n *node) isNothing() bool  { return n.constant == "false" }

func ofType(names ...string) *node { return &node{Type: names} }

// closed is an object with no other keys than these.
func closed(properties members, required ...string) *node {
	return &node{Type: types{"object"}, Properties: properties, AdditionalProperties: nothing(), Required: required}
}

// open is an object that may have other keys too.
func open(properties members, required ...string) *node {
	return &node{Type: types{"object"}, Properties: properties, AdditionalProperties: anything(), Required: required}
}

func oneOfStrings(values ...string) *node { return &node{Type: types{"string"}, Enum: values} }

// anyOf leaves out alternatives that cannot hold, and the keyword if one remains.
func anyOf(list ...*node) *node {
	list = slices.DeleteFunc(slices.Clone(list), (*node).isNothing)
	switch {
	case len(list) == 0:
		return nothing()
	case slices.ContainsFunc(list, (*node).isAnything):
		return anything()
	case len(list) == 1:
		return list[0]
	}
	return &node{AnyOf: list}
}

// orNull lets n accept an empty element too.
func orNull(n *node) *node {
	if len(n.Type) != 1 || n.Enum != nil || n.Ref != "" || n.AnyOf != nil || n.AllOf != nil || n.OneOf != nil || n.Not != nil || n.If != nil {
		return anyOf(n, ofType("null"))
	}
	wider := *n
	wider.Type = types{n.Type[0], "null"}
	return &wider
}

// demand sets conditions on an object's keys. Validators follow an "if", while generators, which would make a union of
// a bare oneOf, pass over it.
func (n *node) demand(conditions *node) {
	conditions.Type = types{"object"}
	n.If, n.Then = ofType("object"), conditions
}

// demandOne makes an object have exactly one of some keys.
func (n *node) demandOne(choices members) {
	if len(choices) == 1 {
		n.Required = append(n.Required, choices[0].key)
		return
	}
	one := new(node)
	for _, choice := range choices {
		one.OneOf = append(one.OneOf, &node{Required: []string{choice.key}})
	}
	n.demand(one)
}

// separatePatterns moves the properties that a pattern matches too into an allOf.
// That means the same, and Ajv takes the overlap for a mistake.
func (n *node) separatePatterns() {
	var matched members
	for _, pattern := range n.PatternProperties {
		re := regexp.MustCompile(pattern.key)
		n.Properties = slices.DeleteFunc(n.Properties, func(property member) bool {
			if re.MatchString(property.key) {
				matched = append(matched, property)
				return true
			}
			return false
		})
	}
	if matched != nil {
		n.AllOf = append(n.AllOf, &node{Properties: matched})
	}
}

func (n *node) MarshalJSON() ([]byte, error) {
	if n.constant != "" {
		return []byte(n.constant), nil
	}
	type fields node
	return marshal((*fields)(n))
}

// types is written as a string when there is one.
type types []string

func (t types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return marshal(t[0])
	}
	return marshal([]string(t))
}

// members is an object that keeps its order, so properties read as in the XSD.
type members []member

type member struct {
	key    string
	schema *node
}

func (m members) find(key string) *node {
	for _, member := range m {
		if member.key == key {
			return member.schema
		}
	}
	return nil
}

// set gives key a schema, in its place if it has one.
func (m *members) set(key string, schema *node) {
	if i := slices.IndexFunc(*m, func(other member) bool { return other.key == key }); i >= 0 {
		(*m)[i].schema = schema
	} else {
		*m = append(*m, member{key, schema})
	}
}

func (m members) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, member := range m {
		key, err := marshal(member.key)
		if err != nil {
			return nil, err
		}
		value, err := member.schema.MarshalJSON()
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, key...), ':'), value...)
	}
	return append(out, '}'), nil
}

// marshal is json.Marshal without its escapes for HTML, which would garble patterns for a reader.
func marshal(v any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(v)
	return bytes.TrimSpace(out.Bytes()), err
}
