//go:build !race

package datatype

import (
	"bytes"
	"testing"
)

func TestChecksDoNotAllocate(t *testing.T) {
	all := append(samples(t), sample{restrict(t, "token", "pattern", `\w+`), "é日", "é-"})
	for _, s := range all {
		values := bytes.Split([]byte(s.good+"|"+s.bad), []byte("|"))
		var scratch, key []byte
		allocs := testing.AllocsPerRun(5, func() {
			for _, value := range values {
				s.typ.Check(value, &scratch)
				s.typ.Normalize(value, &scratch)
				key = s.typ.AppendKey(key[:0], value)
			}
		})
		if allocs > 0 {
			t.Errorf("%s: %v allocations", s.typ.inWords(), allocs)
		}
	}
}
