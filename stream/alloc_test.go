//go:build !race

// The race detector makes pools drop their items at random, so allocation is measured without it.

package stream

import (
	"io"
	"runtime"
	"strings"
	"testing"
)

// Quadratic work shows in the copies that it makes.
func TestHostileLogsTakeLinearMemory(t *testing.T) {
	for _, unit := range []string{
		"<epp>", "<epp><!--", "<epp a='", "1 <epp>\n", `{"m":"<epp>"}` + "\n", `"<epp a=\"`, `\`, `\\u003cepp `, "&lt;epp ", "<?xml ", "</epp>", "\x1b[", "a:epp ", "'", `{"log":"<epp>`, `{"m":"<epp/>"},`, "<epp/>",
	} {
		o := Options{Log: true, Skip: func(*Error) {}}
		in := "<epp>\n" + declared("UTF-8") + strings.Repeat(unit, 1<<16/len(unit)) + "\n" + declared("UTF-8") + "\n"
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := mustNew(t, o).Transcode(t.Context(), io.Discard, strings.NewReader(in))
		if runtime.ReadMemStats(&after); err != nil || after.TotalAlloc-before.TotalAlloc > 128<<20 {
			t.Errorf("%q: %v, with %d MiB allocated", unit, err, (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	}
}
