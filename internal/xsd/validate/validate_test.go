package validate

import (
	"fmt"
	"testing"
)

// The rules of validation are tested through package schema.

func TestKeySet(t *testing.T) {
	var s keySet
	for _, count := range []int{1000, 3, 5000} {
		s.reset()
		for i := range count {
			if key := fmt.Append(nil, i); s.has(key) || !s.add(key) {
				t.Fatalf("%s is there before it was added", key)
			}
		}
		for i := range count {
			if key := fmt.Append(nil, i); !s.has(key) || s.add(key) {
				t.Fatalf("%s is lost", key)
			}
		}
	}
}
