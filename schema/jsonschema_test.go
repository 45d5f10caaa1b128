package schema_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/epp2json/epp2json/schema"
)

func ExampleSet_JSONSchema() {
	text, err := schema.EPP().JSONSchema()
	if err != nil {
		log.Fatal(err)
	}
	var document struct {
		Dialect string                                 `json:"$schema"`
		Defs    map[string]struct{ Required []string } `json:"$defs"`
	}
	if err := json.Unmarshal(text, &document); err != nil {
		log.Fatal(err)
	}
	fmt.Println(document.Dialect)
	fmt.Println(document.Defs["domain:renewType"].Required)
	// Output:
	// https://json-schema.org/draft/2020-12/schema
	// [domain:name domain:curExpDate]
}
