//go:build !race

package convert_test

import (
	"testing"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/testkit/testenv"
)

func TestNoAllocationOnceWarm(t *testing.T) {
	plain := []convert.Options{{}, {Stable: true}, {Numbers: true}, {Redact: true}, {Warn: func(*convert.Error) {}}}
	t.Run("testdata", func(t *testing.T) {
		checkAllocations(t, testenv.Testdata(t), append(plain, convert.Options{Validate: true}))
	})
	t.Run("corpus", func(t *testing.T) { checkAllocations(t, testenv.Corpus(t), plain[:4]) })
}

func checkAllocations(t *testing.T, messages []testenv.Message, options []convert.Options) {
	var buf []byte
	for _, o := range options {
		c := newConverter(t, o)
		for _, m := range messages {
			json := []byte(toJSON(t, o, string(m.XML)))
			allocations := testing.AllocsPerRun(5, func() {
				var toJSONErr, toXMLErr error
				buf, toJSONErr = c.AppendJSON(buf[:0], m.XML)
				if buf, toXMLErr = c.AppendXML(buf[:0], json); toJSONErr != nil || toXMLErr != nil {
					t.Fatal(m.Name, toJSONErr, toXMLErr)
				}
			})
			if allocations > 0 {
				t.Errorf("%s with %+v: %v allocations", m.Name, o, allocations)
			}
		}
	}
}
