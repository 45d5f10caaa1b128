//go:build race

package differential

// underRace trims the tests: the race detector makes them five times slower, and a sample runs the same code.
const underRace = true
