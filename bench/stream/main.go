// Command stream compares the rate of a stream with that of converting the same
// messages one by one in memory, on one core.
//
//	go run ./stream [FOLDER]
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"runtime"
	"time"

	"github.com/epp2json/epp2json/bench/internal/sample"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/stream"
)

const (
	inputSize = 8 << 20
	rounds    = 41 // the two sides alternate, and the best round of each counts
)

// A mode is a way to hold messages in a stream.
type mode struct {
	name       string
	options    stream.Options
	head, tail string
	write      func(w *bytes.Buffer, message []byte)
}

func main() {
	log.SetFlags(0)
	runtime.GOMAXPROCS(1)
	var folder string
	if len(os.Args) > 1 {
		folder = os.Args[1]
	}
	xml, asJSON := readMessages(folder)
	var elements [][]byte
	for _, message := range xml {
		if i := bytes.Index(message, []byte("<epp ")); i >= 0 {
			elements = append(elements, message[i:])
		}
	}
	fmt.Printf("%d messages\n\n%-14s %12s %12s %7s\n", len(xml), "input", "memory MB/s", "stream MB/s", "ratio")
	compare(mode{name: "XML documents", write: sample.Line}, xml)
	compare(mode{name: "frames", write: sample.Frame}, xml)
	logged := stream.Options{Log: true}
	plain := compare(mode{name: "log", options: logged, write: sample.LogEntry}, xml)
	inJSON := compare(mode{name: "log, JSON", options: logged, write: sample.JSONEntry}, xml)
	compare(mode{name: "log, prefixes", options: logged, write: sample.TranscriptEntry}, xml)
	compare(mode{name: "log, Docker", options: logged, write: sample.DockerEntry}, xml)
	each := stream.Options{Each: "epp"}
	compare(mode{name: "--each", options: each, head: "<all>", tail: "</all>", write: sample.Line}, elements)
	head, bare := hoistDeclarations(elements)
	compare(mode{name: "--each, xmlns", options: each, head: head, tail: "</all>", write: sample.Line}, bare)
	compare(mode{name: "JSON Lines", options: stream.Options{ToXML: true}, write: sample.Line}, asJSON)
	fmt.Printf("\nA JSON log gives its messages at %.0f%% of the rate of a plain one.\n", 100*inJSON/plain)
}

// readMessages returns the messages under folder that convert, and the JSON of those that convert back.
func readMessages(folder string) (xml, json [][]byte) {
	messages, err := sample.Read(folder)
	check(err)
	for _, message := range messages {
		if asJSON, err := convert.ToJSON(message); err == nil {
			xml = append(xml, message)
			if _, err := convert.ToXML(asJSON); err == nil {
				json = append(json, asJSON)
			}
		}
	}
	return xml, json
}

// hoistDeclarations moves all namespace declarations to a root, as a deposit has them.
func hoistDeclarations(elements [][]byte) (root string, bare [][]byte) {
	declaration := regexp.MustCompile(`\s+(xmlns(?::[\w.-]+)?)="[^"]*"`)
	seen := map[string]bool{}
	root = "<all"
	for _, element := range elements {
		for _, match := range declaration.FindAllSubmatch(element, -1) {
			if name := string(match[1]); !seen[name] {
				seen[name], root = true, root+string(match[0])
			}
		}
		bare = append(bare, declaration.ReplaceAll(element, nil))
	}
	return root + ">", bare
}

// compare returns the stream's rate. Rates count the bytes of the messages, not those around them.
func compare(m mode, messages [][]byte) float64 {
	if len(messages) == 0 {
		log.Fatalf("%s: no messages", m.name)
	}
	input := bytes.NewBufferString(m.head)
	count, size := 0, 0
	for ; size < inputSize; count++ {
		message := messages[count%len(messages)]
		m.write(input, message)
		size += len(message)
	}
	input.WriteString(m.tail)

	converter, err := convert.New(convert.Options{})
	check(err)
	appendResult := converter.AppendJSON
	if m.options.ToXML {
		appendResult = converter.AppendXML
	}
	transcoder, err := stream.New(m.options)
	check(err)

	inMemory, streamed := time.Hour, time.Hour
	var result []byte
	for range rounds {
		start := time.Now()
		for i := range count {
			result, err = appendResult(result[:0], messages[i%len(messages)])
			check(err)
		}
		inMemory = min(inMemory, time.Since(start))

		start = time.Now()
		counts, err := transcoder.Transcode(context.Background(), io.Discard, bytes.NewReader(input.Bytes()))
		streamed = min(streamed, time.Since(start))
		if check(err); counts.Written != count {
			log.Fatalf("%s: %d results for %d messages", m.name, counts.Written, count)
		}
	}
	rate := func(d time.Duration) float64 { return float64(size) / 1e6 / d.Seconds() }
	fmt.Printf("%-14s %12.0f %12.0f %6.0f%%\n", m.name, rate(inMemory), rate(streamed), 100*rate(streamed)/rate(inMemory))
	return rate(streamed)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
