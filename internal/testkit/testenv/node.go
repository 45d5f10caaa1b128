package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// NodeModules returns the folder of the npm packages that .ci/node/package.json pins.
// Without them the test is skipped, unless CI is set.
func NodeModules(t testing.TB) string {
	t.Helper()
	Tool(t, "node")
	path := filepath.Join(root, ".ci", "node", "node_modules")
	if _, err := os.Stat(path); err != nil {
		const missing = "the npm packages are not installed; run npm install in .ci/node"
		if os.Getenv("CI") == "" {
			t.Skip(missing)
		}
		t.Fatal(missing)
	}
	return path
}
