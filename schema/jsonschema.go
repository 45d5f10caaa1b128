package schema

import (
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
)

// JSONSchema returns a JSON Schema (draft 2020-12) for the stable JSON form of
// the set's messages, as one indented document without a final newline. The same
// set always gives the same bytes.
//
// JSON Schema cannot state all that XSD can, such as unique values or the days
// of a month. There it allows more, so [Set.Validate] has the last word.
func (s *Set) JSONSchema() ([]byte, error) { return jsonschema.Export(s.model()) }
