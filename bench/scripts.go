package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/epp2json/epp2json/bench/internal/sample"
)

// Each script reads a JSON array of messages, warms up for one turn and prints its passes per second in a second one.
// Starting the interpreter is not counted.
const (
	pythonScript = `
import json, sys, time, xmltodict
messages = [m.encode() for m in json.load(sys.stdin)]
for turn in range(2):
    passes, start = 0, time.perf_counter()
    while passes == 0 or time.perf_counter() - start < float(sys.argv[1]):
        for m in messages:
            json.dumps(xmltodict.parse(m))
        passes += 1
print(passes / (time.perf_counter() - start))
`
	nodeScript = `
const parser = new (require("fast-xml-parser").XMLParser)({ignoreAttributes: false, attributeNamePrefix: "@", parseTagValue: false});
const messages = JSON.parse(require("fs").readFileSync(0, "utf8"));
let passes, start;
for (let turn = 0; turn < 2; turn++) {
  for (passes = 0, start = performance.now(); passes == 0 || performance.now() - start < 1000 * process.argv[1]; passes++) {
    for (const m of messages) JSON.stringify(parser.parse(m));
  }
}
console.log(1000 * passes / (performance.now() - start));
`
)

// scriptPeers returns those peers in other languages that are installed. $PYTHON names the interpreter that has
// xmltodict, and Node finds fast-xml-parser through $NODE_PATH.
func scriptPeers(messages [][]byte) (peers []*contender) {
	texts := make([]string, len(messages))
	for i, m := range messages {
		texts[i] = string(m)
	}
	input, _ := json.Marshal(texts) // strings always marshal

	for _, peer := range []struct{ name, interpreter, flag, script string }{
		{"xmltodict (Python)", cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", pythonScript},
		{"fast-xml-parser (Node)", "node", "-e", nodeScript},
	} {
		round := func(length time.Duration) (float64, error) {
			command := exec.Command(peer.interpreter, peer.flag, peer.script, fmt.Sprint(length.Seconds()))
			command.Stdin = bytes.NewReader(input)
			out, err := command.Output()
			if err != nil {
				return 0, err
			}
			passes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
			return passes * float64(sample.Size(messages)) / 1e6, err
		}
		if _, err := round(0); err != nil {
			log.Printf("%s is left out, as it is not installed or refuses a message: %v", peer.name, err)
			continue
		}
		peers = append(peers, &contender{name: peer.name, round: round})
	}
	return peers
}
