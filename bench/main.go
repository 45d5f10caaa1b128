// Command bench prints the speed and allocations of epp2json beside its peers, on the same messages, on one core.
//
//	go run . [FOLDER]                                 the project's own messages, or every .xml file under FOLDER
//	go run -tags native . [FOLDER]                    with pugixml and simdjson too, which need cgo and their headers
//	go run -tags libxml2 . -xsd WRAPPER.xsd [FOLDER]  with libxml2 too, which needs cgo and its headers
//
// xmltodict and fast-xml-parser take part when they are installed; see scripts.go.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/epp2json/epp2json/bench/internal/sample"
)

// A race is one job, given to several contenders. The first is the peer that the others are compared with.
type race struct {
	job        string
	messages   [][]byte
	contenders []*contender
}

type contender struct {
	name string
	run  func(message []byte) error
	// round, if set, replaces run for a peer that measures itself outside Go. It returns MB/s.
	round func(time.Duration) (float64, error)

	best        float64 // MB/s
	allocations float64
	refused     int
}

func main() {
	xsd := flag.String("xsd", "", "a schema that imports all the others, for libxml2")
	rounds := flag.Int("rounds", 41, "turns that each contender gets; the best counts")
	turn := flag.Duration("turn", 20*time.Millisecond, "length of a turn")
	only := flag.String("only", "", "run only the races whose name holds this `TEXT`")
	flag.Parse()
	log.SetFlags(0)
	runtime.GOMAXPROCS(1) // a peer's garbage collection counts too

	messages, err := sample.Read(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	races, err := lineUp(messages, *xsd)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d messages, %d bytes, %s, one core, best of %d turns\n", len(messages), sample.Size(messages), runtime.Version(), *rounds)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, r := range races {
		if !strings.Contains(r.job, *only) {
			continue
		}
		// Taking turns spreads the machine's moods over all contenders.
		for range max(1, *rounds) {
			for _, c := range r.contenders {
				if err := c.takeTurn(r.messages, *turn); err != nil {
					log.Fatalf("%s: %v", c.name, err)
				}
			}
		}
		r.print(table)
	}
	if err := table.Flush(); err != nil {
		log.Fatal(err)
	}
}

func (c *contender) takeTurn(messages [][]byte, length time.Duration) error {
	if c.round != nil {
		speed, err := c.round(length)
		c.best = max(c.best, speed)
		return err
	}

	runtime.GC()
	c.refused = 0
	for _, m := range messages { // also warms up
		if c.run(m) != nil {
			c.refused++
		}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	passes := 0
	speed := rate(sample.Size(messages), length, func() {
		for _, m := range messages {
			_ = c.run(m) // counted above
		}
		passes++
	})
	runtime.ReadMemStats(&after)
	c.best = max(c.best, speed)
	c.allocations = float64(after.Mallocs-before.Mallocs) / float64(passes*len(messages))
	return nil
}

// rate repeats a pass over some bytes for a time, and returns MB/s.
func rate(size int, length time.Duration, pass func()) float64 {
	passes, start := 0, time.Now()
	for ; passes == 0 || time.Since(start) < length; passes++ {
		pass()
	}
	return float64(passes*size) / 1e6 / time.Since(start).Seconds()
}

func (r *race) print(table *tabwriter.Writer) {
	fmt.Fprintf(table, "\n%s\tMB/s\tx %s\tGo allocations/message\trefused\n", r.job, r.contenders[0].name)
	for _, c := range r.contenders {
		counts := "-\t-"
		if c.round == nil {
			counts = fmt.Sprintf("%.1f\t%d", c.allocations, c.refused)
		}
		fmt.Fprintf(table, "  %s\t%.0f\t%.2f\t%s\n", c.name, c.best, c.best/r.contenders[0].best, counts)
	}
}
