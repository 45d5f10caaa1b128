// Package differential holds no code, only the tests that compare the validator, the
// converter and the exported JSON Schema with independent implementations: libxml2's
// xmllint and santhosh-tekuri/jsonschema.
package differential
