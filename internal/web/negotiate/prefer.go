package negotiate

import "strings"

// Stable is the preference (RFC 7240) with which a client asks for the stable form of JSON, and the value of
// Preference-Applied in a reply that has that form. A reply that could have had it varies with Prefer.
const Stable = "stable"

// PrefersStable reports whether the lines of a Prefer header ask for the stable form. The preference takes no value,
// so "stable=no" does not. As RFC 7240 says, only its first mention counts.
func PrefersStable(lines []string) bool {
	for _, rest := range lines {
		for rest != "" {
			var preference string
			preference, rest = cutElement(rest)
			preference, _, _ = strings.Cut(preference, ";")
			if name, value, _ := strings.Cut(preference, "="); strings.EqualFold(strings.TrimSpace(name), Stable) {
				value = strings.TrimSpace(value)
				return value == "" || value == `""`
			}
		}
	}
	return false
}
