package negotiate

import (
	"strings"
	"testing"
)

func TestPrefersStable(t *testing.T) {
	for header, want := range map[string]bool{
		"stable":                      true,
		"STABLE":                      true,
		`stable = ""`:                 true,
		"stable; why=types":           true,
		"wait=10 , stable":            true,
		"respond-async\nstable":       true,
		"":                            false,
		"unstable":                    false,
		"stable=no":                   false,
		"stable=no, stable":           false,
		"handling=stable":             false,
		"handling=lenient; stable":    false,
		`note="one, stable, another"`: false,
	} {
		if got := PrefersStable(strings.Split(header, "\n")); got != want {
			t.Errorf("%q: got %t", header, got)
		}
	}
}
