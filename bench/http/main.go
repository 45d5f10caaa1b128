// Command http compares the requests per second of one handler with and without
// the middleware, over loopback. Client and server share the process.
//
// The handler only reads the request and writes a fixed reply, so the share
// that the middleware takes is larger here than in front of any real one.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime/pprof"
	"slices"
	"sync"
	"sync/atomic"
	"text/tabwriter"
	"time"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/middleware"
)

const (
	eppXML  = "application/epp+xml"
	eppJSON = "application/epp+json"
)

var (
	rounds      = flag.Int("rounds", 101, "rounds, each of which runs every case with and without the middleware")
	slice       = flag.Duration("time", 100*time.Millisecond, "length of one run")
	connections = flag.Int("connections", 16, "concurrent keep-alive connections")
	profile     = flag.String("cpuprofile", "", "write a CPU profile to this `file`")
)

// An exchange is a request, and the reply that it must get.
type exchange struct {
	url, mediaType string
	request, reply []byte
}

func main() {
	flag.Parse()
	log.SetFlags(0)
	if *profile != "" {
		if err := pprof.StartCPUProfile(must(os.Create(*profile))); err != nil {
			log.Fatal(err)
		}
		defer pprof.StopCPUProfile()
	}

	command, reply := []byte(commandXML), []byte(replyXML)
	commandJSON, replyJSON := must(convert.ToJSON(command)), must(convert.ToJSON(reply))
	handler := answering(reply)
	bare, wrapped := httptest.NewServer(handler), httptest.NewServer(middleware.AddJSON(handler))
	defer bare.Close()
	defer wrapped.Close()

	get, post := exchange{bare.URL, eppXML, nil, reply}, exchange{bare.URL, eppXML, command, reply}
	fmt.Printf("HTTP/1.1, %d connections; command %d bytes, reply %d bytes as XML; medians of %d rounds\n\n",
		*connections, len(command), len(reply), *rounds)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "exchange\twithout, req/s\twith, req/s\tkept\tmiddle half")
	compare(table, "GET, reply converted", get, exchange{wrapped.URL, eppJSON, nil, replyJSON})
	compare(table, "POST, command and reply converted", post, exchange{wrapped.URL, eppJSON, commandJSON, replyJSON})
	compare(table, "POST, nothing to convert", post, exchange{wrapped.URL, eppXML, command, reply})
	table.Flush()
}

func answering(reply []byte) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		io.Copy(io.Discard, r.Body)
		w.Header().Set("Content-Type", eppXML)
		w.Write(reply)
	})
}

// compare alternates short runs, so that a change in the machine's speed hits both sides.
func compare(w io.Writer, name string, without, with exchange) {
	transport := &http.Transport{MaxIdleConnsPerHost: *connections}
	defer transport.CloseIdleConnections()
	rate(transport, without) // open the connections
	rate(transport, with)

	var bare, wrapped, kept []float64
	for range *rounds {
		a, b := rate(transport, without), rate(transport, with)
		bare, wrapped, kept = append(bare, a), append(wrapped, b), append(kept, 100*b/a)
	}
	fmt.Fprintf(w, "%s\t%.0f\t%.0f\t%.1f%%\t%.1f%% to %.1f%%\n",
		name, quartile(bare, 2), quartile(wrapped, 2), quartile(kept, 2), quartile(kept, 1), quartile(kept, 3))
}

func quartile(values []float64, n int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*n/4]
}

// rate returns the requests per second of one run, and checks every reply.
func rate(transport *http.Transport, x exchange) float64 {
	var done atomic.Int64
	var wg sync.WaitGroup
	start := time.Now()
	for range *connections {
		wg.Go(func() {
			var got bytes.Buffer
			for time.Since(start) < *slice {
				if err := x.run(transport, &got); err != nil {
					log.Fatal(err)
				}
				done.Add(1)
			}
		})
	}
	wg.Wait()
	return float64(done.Load()) / time.Since(start).Seconds()
}

func (x exchange) run(transport *http.Transport, got *bytes.Buffer) error {
	req := must(http.NewRequest(http.MethodGet, x.url, bytes.NewReader(x.request)))
	req.Header.Set("Accept", x.mediaType)
	if x.request != nil {
		req.Method = http.MethodPost
		req.Header.Set("Content-Type", x.mediaType)
	}
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	got.Reset()
	if _, err := got.ReadFrom(resp.Body); err != nil {
		return err
	}
	if !bytes.Equal(got.Bytes(), x.reply) {
		return errors.New("wrong reply: " + got.String())
	}
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
