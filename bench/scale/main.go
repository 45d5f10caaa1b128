// Command scale shows time and memory for one large message, and for one ten times its size.
//
//	go run ./scale
package main

import (
	"bytes"
	"fmt"
	"log"
	"runtime"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
)

// checkResponse returns a valid response with the given number of results, of about 100 bytes each.
func checkResponse(results int) []byte {
	b := bytes.NewBufferString(`<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response><result code="1000"><msg>OK</msg></result>` +
		`<resData><domain:chkData xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">`)
	for i := range results {
		fmt.Fprintf(b, "\n  <domain:cd>\n    <domain:name avail=\"1\">name-number-%07d.example</domain:name>\n  </domain:cd>", i)
	}
	b.WriteString(`</domain:chkData></resData><trID><svTRID>S-1</svTRID></trID></response></epp>`)
	return b.Bytes()
}

func main() {
	runtime.GOMAXPROCS(1)
	stable, err := convert.New(convert.Options{Stable: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, results := range []int{15_000, 150_000} {
		xml := checkResponse(results)
		json, err := convert.ToJSON(xml)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.1f MB of XML\n", float64(len(xml))/1e6)
		measure("XML to JSON", func() ([]byte, error) { return convert.ToJSON(xml) })
		measure("--stable", func() ([]byte, error) { return stable.AppendJSON(nil, xml) })
		measure("JSON to XML", func() ([]byte, error) { return convert.ToXML(json) })
		measure("Validate", func() ([]byte, error) { return nil, schema.EPP().Validate(xml) })
	}
}

// measure prints the best of several cold runs, and all that one allocates, its output included.
func measure(job string, run func() ([]byte, error)) {
	best := time.Hour
	var before, after runtime.MemStats
	for range 7 {
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&before)
		start := time.Now()
		if _, err := run(); err != nil {
			log.Fatal(err)
		}
		best = min(best, time.Since(start))
		runtime.ReadMemStats(&after)
	}
	fmt.Printf("  %-12s %6.1f ms  %6.1f MB allocated\n", job, best.Seconds()*1e3, float64(after.TotalAlloc-before.TotalAlloc)/1e6)
}
