package validate

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/epp2json/epp2json/internal/ietf"
	"github.com/epp2json/epp2json/internal/testenv"
)

// The rules of validation are tested through package schema.

func TestQuickPathAgreesWithItsTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	insertions := []string{"x", " ", "<b/>", ` a="1"`, ` xmlns=""`, "d:", "<!---->"}
	verdicts := map[bool]int{}
	for _, m := range testenv.Testdata(t) {
		for range 100 {
			lines := bytes.SplitAfter(m.XML, []byte("\n"))
			i, j := r.IntN(len(lines)), r.IntN(len(lines))
			switch r.IntN(4) {
			case 0:
				lines = slices.Delete(lines, i, i+1)
			case 1:
				lines[i], lines[j] = lines[j], lines[i]
			case 2:
				lines = slices.Insert(lines, i, lines[j])
			default:
				at := min(bytes.IndexByte(lines[i], '>')+1+r.IntN(2), len(lines[i]))
				at = max(at-1, 0)
				lines[i] = slices.Concat(lines[i][:at], []byte(insertions[r.IntN(len(insertions))]), lines[i][at:])
			}
			mutant := bytes.Join(lines, nil)
			quick := XML(mutant, Options{Grammar: ietf.Grammar()})
			plain := XML(mutant, Options{Grammar: ietf.Grammar(), NoQuickPath: true})
			if verdicts[plain == nil]++; !slices.Equal(quick, plain) {
				t.Fatalf("%s\nquick: %v\nplain: %v", mutant, quick, plain)
			}
		}
	}
	if verdicts[true] < 300 || verdicts[false] < 300 {
		t.Errorf("the verdicts are too one-sided to prove much: %v", verdicts)
	}
}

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
