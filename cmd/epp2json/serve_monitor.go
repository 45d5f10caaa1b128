package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/felixge/httpsnoop"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/httpserve"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/metrics"
	"github.com/epp2json/epp2json/rest"
)

// readyTimeout bounds a probe whose sender has no limit of its own.
const readyTimeout = 10 * time.Second

// monitorFlags say how an operator watches serve.
type monitorFlags struct {
	readyPath, metricsAddr string
	metrics                metrics.Gateway
}

func (f *monitorFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.readyPath, "ready-path", "/readyz", "answer 200 on this `PATH` while the registry greets, and else 503")
	flags.StringVar(&f.metricsAddr, "metrics-listen", "", "serve Prometheus metrics at /metrics on this `ADDR`")
}

func (f *monitorFlags) check() error {
	if !strings.HasPrefix(f.readyPath, "/") {
		return errors.New("--ready-path must start with a slash")
	}
	return nil
}

// serveMetrics opens their listener, if there is to be one, until stop is called.
func (f *monitorFlags) serveMetrics(ctx context.Context, log *slog.Logger) (stop func(), err error) {
	if f.metricsAddr == "" {
		return func() {}, nil
	}
	// No password travels here, so any address will do without TLS.
	server, err := httpserve.Listen(httpserve.Options{Listen: f.metricsAddr, BehindProxy: true, NoAccessLog: true, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return nil, fmt.Errorf("--metrics-listen: %s", strings.Replace(err.Error(), "--listen", "it", 1))
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", &f.metrics)
	// The figures stay readable while the last requests finish.
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := server.Serve(ctx, mux); err != nil {
			log.Error("cannot serve metrics", "error", err)
		}
	}()
	log.Info("serving metrics", "metrics", server.URL()+"/metrics")
	return func() { cancel(); <-stopped }, nil
}

// watch answers readiness probes, and reports each other request to the log and the metrics.
func (f *monitorFlags) watch(next http.Handler, log *slog.Logger) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == f.readyPath && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
			f.answerReady(w, r, log)
			return
		}
		reply := httpsnoop.CaptureMetrics(next, w, r)
		h := w.Header()
		code, err := strconv.Atoi(cmp.Or(h.Get("Rpp-Code"), h.Get("Repp-Eppcode")))
		if err != nil { // not a reply of the protocol, such as the OpenAPI document
			return
		}
		f.metrics.Count(reply.Code, code, reply.Duration)
		httpserve.AddToLog(r, slog.Int("code", code),
			slog.String("cltrid", cmp.Or(h.Get("Rpp-Cltrid"), h.Get("Repp-Cltrid"))),
			slog.String("svtrid", cmp.Or(h.Get("Rpp-Svtrid"), h.Get("Repp-Svtrid"))))
	})
}

func (f *monitorFlags) answerReady(w http.ResponseWriter, r *http.Request, log *slog.Logger) {
	httpserve.OmitFromLog(r)
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	w.Header().Set("Cache-Control", "no-store")
	if pool := f.metrics.Pool; pool != nil { // the sandbox is always ready
		if err := pool.Ping(ctx); err != nil {
			log.Warn("not ready", "error", err)
			http.Error(w, "the registry does not greet", http.StatusServiceUnavailable)
			return
		}
	}
	fmt.Fprintln(w, "ok")
}

// logClients makes the authenticators put the client id in each request's log line.
func logClients(authenticators []rest.Authenticator) {
	for i, a := range authenticators {
		authenticators[i].Authenticate = func(r *http.Request) (rest.Credentials, error) {
			creds, err := a.Authenticate(r)
			if err == nil {
				httpserve.AddToLog(r, slog.String("client", creds.ClientID))
			}
			return creds, err
		}
	}
}
