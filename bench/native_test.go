//go:build native

package main

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/epp2json/epp2json/bench/internal/sample"
	"github.com/epp2json/epp2json/convert"
)

// A race is fair only if the peers do the whole job.
func TestNativePeersGiveOurResults(t *testing.T) {
	messages, err := sample.Read("")
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check(err)
	for _, message := range messages {
		ours, err := convert.ToJSON(message)
		check(err)
		same := func(peer, theirs string) {
			var want, got any
			check(json.Unmarshal(ours, &want))
			check(json.Unmarshal([]byte(theirs), &got))
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%s gives\n%s\nand we\n%s", peer, theirs, ours)
			}
		}
		check(nativePass(xmlToJSON, [][]byte{message})())
		same("pugixml", nativeOutput())

		check(nativePass(jsonToXML, [][]byte{ours})())
		back, err := convert.ToJSON([]byte(nativeOutput()))
		check(err)
		same("simdjson", string(back))
	}
}
