package secret

import (
	"slices"
	"testing"
)

func TestEveryEndingCounts(t *testing.T) {
	for _, ending := range slices.Concat(endings[:], shortWords[:], forms[:]) {
		if !Names(nil).Has(nil, []byte("pw_"+ending)) {
			t.Errorf("%s is no secret", ending)
		}
	}
}
