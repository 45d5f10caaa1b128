//go:build !race

package schema_test

import (
	"path/filepath"
	"testing"

	"github.com/epp2json/epp2json/internal/testkit/testenv"
	"github.com/epp2json/epp2json/schema"
)

func TestValidMessagesDoNotAllocate(t *testing.T) {
	check := func(t *testing.T, set *schema.Set, name string, message []byte) {
		t.Helper()
		if set.Validate(message) != nil {
			return
		}
		if n := testing.AllocsPerRun(5, func() { _ = set.Validate(message) }); n > 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
	t.Run("testdata", func(t *testing.T) {
		files, _ := filepath.Glob(filepath.Join(testenv.Root(), "testdata", "*.*"))
		for _, file := range files {
			check(t, schema.EPP(), file, testenv.ReadFile(t, file))
		}
	})
	t.Run("constructs", func(t *testing.T) {
		for _, c := range allConstructs() {
			set, err := schema.Load(c.write(t))
			if err != nil {
				t.Fatal(err)
			}
			for _, v := range c.verdicts() {
				check(t, set, v.document, []byte(v.document))
			}
		}
	})
	t.Run("corpus", func(t *testing.T) {
		for _, m := range testenv.Corpus(t) {
			check(t, schema.EPP(), m.Name, m.XML)
		}
	})
}
