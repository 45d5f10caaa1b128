package rdap

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/epp2json/epp2json/internal/lex/jsonscan"
)

// Additions are JSON values for the two arrays that the draft defines for every response.
type Additions struct {
	Conformance, Notices []json.RawMessage
}

// Empty reports whether there is nothing to add.
func (a *Additions) Empty() bool { return len(a.Conformance)+len(a.Notices) == 0 }

// Apply returns a response with the additions after its own values. It leaves response as it is.
func (a *Additions) Apply(response []byte) ([]byte, error) {
	if a.Empty() {
		return response, nil
	}
	var index jsonscan.Index
	if err := scan(&index, response); err != nil {
		return nil, err
	}
	if index.Nodes[0].Kind != jsonscan.Object {
		return nil, errors.New("an RDAP response must be a JSON object")
	}
	response, err := extend(response, "rdapConformance", a.Conformance)
	if err != nil {
		return nil, err
	}
	return extend(response, "notices", a.Notices)
}

// extend adds values to the array under key, but no string that it has already.
// A lone value found there becomes the array's first.
func extend(object []byte, key string, values []json.RawMessage) ([]byte, error) {
	if len(values) == 0 {
		return object, nil
	}
	items := gjson.GetBytes(object, key).Array()
	for _, raw := range values {
		value := gjson.ParseBytes(raw)
		same := func(item gjson.Result) bool { return item.Type == gjson.String && item.Str == value.Str }
		if value.Type != gjson.String || !slices.ContainsFunc(items, same) {
			items = append(items, value)
		}
	}
	var array []byte
	for _, item := range items {
		array = append(append(array, ','), item.Raw...)
	}
	array[0] = '['
	return sjson.SetRawBytes(object, key, append(array, ']'))
}
