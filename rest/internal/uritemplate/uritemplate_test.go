package uritemplate

import "testing"

func TestExpand(t *testing.T) {
	vars := map[string]string{"c": "domains", "id": "é a/b?%", "up": "..", "path": "a/b"}
	for template, want := range map[string]string{
		"/{c}/{id}/x":       "/domains/%C3%A9%20a%2Fb%3F%25/x",
		"{/c,none,path}":    "/domains/a%2Fb",
		"/{+path}{#c}":      "/a/b#domains",
		"/x{?none,c}{&c:3}": "/x?c=domains&c=dom",
		"/x{.c*}{;c}{?n}":   "/x.domains;c=domains",
		"/{c}/{up}":         "/domains/%2E%2E",
		"/{id:1}":           "/%C3%A9",
		"/{c":               "",
		"/{}":               "",
		"/{c:0}":            "",
	} {
		if got, err := Expand(template, vars); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q, %v; want %q", template, got, err, want)
		}
	}
}
