package grammar

import (
	"slices"
	"strconv"
	"strings"
)

// usablePrefix reports whether a loaded namespace may have that usual prefix.
// "tns" only says "this namespace", and many unrelated schemas use it.
func usablePrefix(prefix string) bool {
	switch prefix {
	case "", "xs", "xsi", "tns":
		return false
	}
	return !strings.HasPrefix(strings.ToLower(prefix), "xml")
}

// prefixFor makes a prefix from the last segment of a URI that is not a
// version: "https://example.net/epp/price-1.2.xsd" gives "price".
func prefixFor(uri string) string {
	segments := strings.FieldsFunc(strings.TrimSuffix(uri, ".xsd"), func(r rune) bool {
		return !isLetter(r) && !isDigit(r) && r != '-' && r != '_' && r != '.'
	})
	for _, segment := range slices.Backward(segments) {
		name, _ := splitVersion(segment)
		if name != "v" && usablePrefix(name) && isLetter(rune(name[0])) {
			return name
		}
	}
	return "ns"
}

// splitVersion cuts the version off the end of a name such as "fee-0.11".
func splitVersion(s string) (name string, version []int) {
	name = strings.TrimRight(s, "0123456789.")
	if !strings.HasSuffix(name, "-") && !strings.HasSuffix(name, "v") && !strings.Contains(s[len(name):], ".") {
		return s, nil // the digits belong to the name, as in "e164"
	}
	for part := range strings.SplitSeq(s[len(name):], ".") {
		if n, err := strconv.Atoi(part); err == nil {
			version = append(version, n)
		}
	}
	return strings.TrimRight(name, "-_"), version
}

// compareVersions orders URIs by the version that they end in.
func compareVersions(a, b string) int {
	_, x := splitVersion(strings.TrimSuffix(a, ".xsd"))
	_, y := splitVersion(strings.TrimSuffix(b, ".xsd"))
	return slices.Compare(x, y)
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
