package schema

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/internal/xsd/validate"
	"github.com/epp2json/epp2json/schema/internal/ietf"
)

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
			quick := validate.XML(mutant, validate.Options{Grammar: ietf.Grammar()})
			plain := validate.XML(mutant, validate.Options{Grammar: ietf.Grammar(), NoQuickPath: true})
			if verdicts[plain == nil]++; !slices.Equal(quick, plain) {
				t.Fatalf("%s\nquick: %v\nplain: %v", mutant, quick, plain)
			}
		}
	}
	if verdicts[true] < 300 || verdicts[false] < 300 {
		t.Errorf("the verdicts are too one-sided to prove much: %v", verdicts)
	}
}
