// Command stream compares the rate of a stream with that of converting the same
// messages one by one in memory, on one core.
//
//	go run ./stream [FOLDER]
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"log/slog"
	"os"
	"regexp"
	"runtime"
	"strings"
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

func line(w *bytes.Buffer, message []byte) {
	w.Write(bytes.TrimSpace(message))
	w.WriteByte('\n')
}

func frame(w *bytes.Buffer, message []byte) { check(stream.WriteFrame(w, message)) }

func logEntry(w *bytes.Buffer, message []byte) {
	w.WriteString("2026-01-02 03:04:05 DEBUG received: ")
	line(w, message)
}

// jsonEntry writes a line of log/slog's, which escapes only what JSON must.
func jsonEntry(w *bytes.Buffer, message []byte) {
	slog.New(slog.NewJSONHandler(w, nil)).Info("received", "xml", string(bytes.TrimSpace(message)))
}

// dockerEntry writes a record for each line, with encoding/json's \u003c for "<".
func dockerEntry(w *bytes.Buffer, message []byte) {
	for line := range strings.Lines(string(bytes.TrimSpace(message)) + "\n") {
		check(json.NewEncoder(w).Encode(map[string]string{"log": line, "stream": "stdout", "time": "2026-01-02T03:04:05.123456789Z"}))
	}
}

func transcriptEntry(w *bytes.Buffer, message []byte) {
	for line := range bytes.Lines(bytes.TrimSpace(message)) {
		w.WriteString("Fri Jan  2 03:04:05 2026 (4711): S: ")
		w.Write(line)
	}
	w.WriteByte('\n')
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
	compare(mode{name: "XML documents", write: line}, xml)
	compare(mode{name: "frames", write: frame}, xml)
	logged := stream.Options{Log: true}
	plain := compare(mode{name: "log", options: logged, write: logEntry}, xml)
	inJSON := compare(mode{name: "log, JSON", options: logged, write: jsonEntry}, xml)
	compare(mode{name: "log, prefixes", options: logged, write: transcriptEntry}, xml)
	compare(mode{name: "log, Docker", options: logged, write: dockerEntry}, xml)
	each := stream.Options{Each: "epp"}
	compare(mode{name: "--each", options: each, head: "<all>", tail: "</all>", write: line}, elements)
	head, bare := hoistDeclarations(elements)
	compare(mode{name: "--each, xmlns", options: each, head: head, tail: "</all>", write: line}, bare)
	compare(mode{name: "JSON Lines", options: stream.Options{ToXML: true}, write: line}, asJSON)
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
