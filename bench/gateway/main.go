// Command gateway measures epp2json serve: requests per second and the latency
// that it adds, with one instance and with two behind nginx.
//
//	go run ./gateway [-time 3s]
//
// Each request is a domain info, answered in JSON. The peer is the same command
// sent straight to the same sandbox registry, over TLS. Clients, gateways, nginx
// and the registry share this machine and talk over loopback.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"text/tabwriter"
	"time"
)

// rounds is how often the targets take turns, so that a busy moment does not fall on one alone.
const rounds = 3

// A client sends its one request again and again, and checks each reply.
type client struct {
	request func() error
	close   func()
}

// A target is a way to reach the registry. Client n asks for domain n.
type target struct {
	name    string
	connect func(n int) (client, error)
}

func main() {
	log.SetFlags(0)
	duration := flag.Duration("time", 3*time.Second, "time for each line of the table, at most a minute")
	flag.Parse()
	if *duration <= 0 || *duration > time.Minute {
		log.Fatal("-time must be above 0 and at most a minute")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx, *duration); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, duration time.Duration) error {
	var lab lab
	defer lab.close()
	targets, err := lab.start(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d CPUs, %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "clients\ttarget\trequests/s\tmedian ms\tadded ms\t99% ms\t")
	for _, clients := range []int{1, maxClients} {
		samples := make([]sample, len(targets))
		for range rounds {
			for i, t := range targets {
				if err := samples[i].take(ctx, t, clients, duration/rounds); err != nil {
					return fmt.Errorf("%s: %w", t.name, err)
				}
			}
		}
		for i, s := range samples {
			fmt.Fprintf(table, "%d\t%s\t%.0f\t%.3f\t%.3f\t%.3f\t\n", clients, targets[i].name,
				float64(len(s.latencies))/s.elapsed.Seconds(), s.percentile(50), s.percentile(50)-samples[0].percentile(50), s.percentile(99))
		}
	}
	return table.Flush()
}

type sample struct {
	latencies []time.Duration // sorted
	elapsed   time.Duration
}

func (s *sample) percentile(p int) (milliseconds float64) {
	return s.latencies[(len(s.latencies)-1)*p/100].Seconds() * 1000
}

// take adds a run in which each client sends its next request as soon as it has a reply.
func (s *sample) take(ctx context.Context, t target, count int, duration time.Duration) error {
	clients := make([]client, count)
	for n := range clients {
		var err error
		if clients[n], err = t.connect(n); err != nil {
			return err
		}
		defer clients[n].close()
		if err := clients[n].request(); err != nil { // connecting and logging in are not timed
			return err
		}
	}
	latencies, errs := make([][]time.Duration, count), make([]error, count)
	var running sync.WaitGroup
	start := time.Now()
	for n, c := range clients {
		running.Go(func() {
			for errs[n] == nil && ctx.Err() == nil {
				sent := time.Now()
				errs[n] = c.request()
				if latencies[n] = append(latencies[n], time.Since(sent)); time.Since(start) > duration {
					return
				}
			}
		})
	}
	running.Wait()
	s.elapsed += time.Since(start)
	s.latencies = append(s.latencies, slices.Concat(latencies...)...)
	slices.Sort(s.latencies)
	return errors.Join(append(errs, ctx.Err())...)
}
