//go:build !race

package rest_test

import "testing"

func TestAnInfoRequestAllocatesLittle(t *testing.T) {
	if n := testing.AllocsPerRun(100, requester(t, "info")); n > 80 {
		t.Errorf("%v allocations, want at most 80", n)
	}
}
