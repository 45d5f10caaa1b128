package main

import (
	"os"

	"github.com/tidwall/pretty"
)

func wantsColor(when string, out *os.File) bool {
	if when == "always" || when == "never" {
		return when == "always"
	}
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(out)
}

// paint gives JSON the colours of jq.
func paint(json []byte) []byte {
	const reset = "\x1b[0m"
	return pretty.Color(json, &pretty.Style{
		Key: [2]string{"\x1b[1;34m", reset}, String: [2]string{"\x1b[32m", reset}, Escape: [2]string{"\x1b[32m", reset},
		Null: [2]string{"\x1b[90m", reset},
	})
}
