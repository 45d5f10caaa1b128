// Package httpserve runs the HTTP server of the proxy and serve commands:
// time-outs, TLS, an access log, a health endpoint and graceful shutdown.
package httpserve

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"
)

const (
	defaultListen          = "127.0.0.1:8080"
	defaultHealthPath      = "/healthz"
	defaultReadTimeout     = 30 * time.Second
	defaultWriteTimeout    = 2 * time.Minute // longer than a command waits for its registry
	defaultIdleTimeout     = 2 * time.Minute
	defaultShutdownTimeout = 25 * time.Second // within the 30 seconds that Kubernetes grants

	replyTime      = 30 * time.Second // what AllowFor leaves for sending a reply
	headerTimeout  = 10 * time.Second
	maxHeaderBytes = 64 << 10 // room for a large bearer token
)

// Options configure a Server. The zero value serves plain HTTP on 127.0.0.1:8080.
type Options struct {
	Listen          string
	TLSCert, TLSKey string // PEM files
	BehindProxy     bool   // a proxy in front ends TLS
	AllowExposed    bool   // warn of plain HTTP beyond loopback, instead of refusing it

	ReadTimeout     time.Duration // for a whole request
	WriteTimeout    time.Duration // from the end of a request's header to the end of its reply
	IdleTimeout     time.Duration
	ShutdownTimeout time.Duration

	HealthPath  string
	NoAccessLog bool
	Logger      *slog.Logger // nil: slog.Default()

	// Reload is called on SIGHUP. A function that fails must keep what it had.
	Reload []func() error
}

// Flags is the part of a flag set that AddFlags needs.
type Flags interface {
	StringVar(p *string, name, value, usage string)
	BoolVar(p *bool, name string, value bool, usage string)
	DurationVar(p *time.Duration, name string, value time.Duration, usage string)
}

// AddFlags binds every option but AllowExposed, Logger and Reload to a command-line flag.
func (o *Options) AddFlags(f Flags) {
	f.StringVar(&o.Listen, "listen", defaultListen, "listen on `ADDR`")
	f.StringVar(&o.TLSCert, "tls-cert", "", "serve TLS 1.3 with the certificate chain in this PEM `FILE`")
	f.StringVar(&o.TLSKey, "tls-key", "", "PEM `FILE` with the private key of --tls-cert")
	f.BoolVar(&o.BehindProxy, "behind-proxy", false, "a proxy in front ends TLS, so plain HTTP beyond loopback is intended")
	f.DurationVar(&o.ReadTimeout, "read-timeout", defaultReadTimeout, "time for a client to send a request")
	f.DurationVar(&o.WriteTimeout, "write-timeout", defaultWriteTimeout, "time to handle a request and send its reply; unless given, it grows with the other time-outs")
	f.DurationVar(&o.IdleTimeout, "idle-timeout", defaultIdleTimeout, "time that an idle client connection stays open")
	f.DurationVar(&o.ShutdownTimeout, "shutdown-timeout", defaultShutdownTimeout, "time for requests in flight to finish at shutdown")
	f.StringVar(&o.HealthPath, "health-path", defaultHealthPath, "answer health checks on this `PATH`")
	f.BoolVar(&o.NoAccessLog, "no-access-log", false, "log faults only, not every request")
}

// AllowFor raises WriteTimeout for a handler that can take so long. A client must
// still be there to hear that the registry or the upstream was too slow.
func (o *Options) AllowFor(handling time.Duration) {
	o.WriteTimeout = max(o.WriteTimeout, o.ReadTimeout+handling+replyTime)
}

func (o *Options) fillDefaults() {
	o.Listen = cmp.Or(o.Listen, defaultListen)
	o.HealthPath = cmp.Or(o.HealthPath, defaultHealthPath)
	o.ReadTimeout = cmp.Or(o.ReadTimeout, defaultReadTimeout)
	o.WriteTimeout = cmp.Or(o.WriteTimeout, defaultWriteTimeout)
	o.IdleTimeout = cmp.Or(o.IdleTimeout, defaultIdleTimeout)
	o.ShutdownTimeout = cmp.Or(o.ShutdownTimeout, defaultShutdownTimeout)
	o.Logger = cmp.Or(o.Logger, slog.Default())
}

// check returns the address to bind, if the options allow it.
func (o *Options) check() (*net.TCPAddr, error) {
	switch {
	case (o.TLSCert == "") != (o.TLSKey == ""):
		return nil, errors.New("--tls-cert and --tls-key go together")
	case min(o.ReadTimeout, o.WriteTimeout, o.IdleTimeout, o.ShutdownTimeout) < 0:
		return nil, errors.New("a time-out cannot be negative")
	case !strings.HasPrefix(o.HealthPath, "/"):
		return nil, errors.New("--health-path must start with a slash")
	}
	addr, err := net.ResolveTCPAddr("tcp", o.Listen)
	if err != nil {
		return nil, fmt.Errorf("--listen takes HOST:PORT: %w", err)
	}
	if o.TLSCert == "" && !o.BehindProxy && !addr.IP.IsLoopback() {
		const remedy = "add --tls-cert and --tls-key, or --behind-proxy if a proxy in front ends TLS"
		if !o.AllowExposed {
			return nil, fmt.Errorf("--listen %s would carry passwords in plain HTTP beyond loopback: %s", o.Listen, remedy)
		}
		o.Logger.Warn("passwords travel in plain HTTP beyond loopback: "+remedy, "listen", o.Listen)
	}
	return addr, nil
}

// A Server is a bound address that is ready to serve.
type Server struct {
	options  Options
	listener net.Listener
	tls      *tls.Config
	cert     atomic.Pointer[tls.Certificate]
}

// Listen checks the options and binds the address. Follow it with Serve or Close.
func Listen(o Options) (*Server, error) {
	o.fillDefaults()
	addr, err := o.check()
	if err != nil {
		return nil, err
	}
	s := &Server{options: o}
	if o.TLSCert != "" {
		if err := s.loadCertificate(); err != nil {
			return nil, err
		}
		s.options.Reload = append([]func() error{s.loadCertificate}, o.Reload...)
		s.tls = &tls.Config{MinVersion: tls.VersionTLS13,
			GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return s.cert.Load(), nil }}
	}
	if s.listener, err = net.ListenTCP("tcp", addr); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Server) loadCertificate() error {
	cert, err := tls.LoadX509KeyPair(s.options.TLSCert, s.options.TLSKey)
	if err != nil {
		return fmt.Errorf("--tls-cert and --tls-key: %w", err)
	}
	s.cert.Store(&cert)
	return nil
}

// URL returns the scheme and bound address, such as "http://127.0.0.1:8080".
func (s *Server) URL() string {
	if s.tls != nil {
		return "https://" + s.listener.Addr().String()
	}
	return "http://" + s.listener.Addr().String()
}

// Serve answers requests until ctx is done, and then lets those in flight
// finish. It returns nil unless serving failed or requests had to be cut off.
func (s *Server) Serve(ctx context.Context, h http.Handler) error {
	o := &s.options
	if !o.NoAccessLog {
		h = logAccess(o.Logger, h)
	}
	server := &http.Server{
		Handler:           answerHealth(o.HealthPath, h),
		TLSConfig:         s.tls,
		ReadHeaderTimeout: min(headerTimeout, o.ReadTimeout),
		ReadTimeout:       o.ReadTimeout,
		WriteTimeout:      o.WriteTimeout,
		IdleTimeout:       o.IdleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(o.Logger.Handler(), slog.LevelWarn),
	}
	defer server.Close()
	defer reloadOnHangup(o.Logger, o.Reload)()

	o.Logger.Info("listening", "url", s.URL())
	stopped := make(chan error, 1)
	go func() {
		if s.tls != nil {
			stopped <- server.ServeTLS(s.listener, "", "")
		} else {
			stopped <- server.Serve(s.listener)
		}
	}()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}

	o.Logger.Info("shutting down")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), o.ShutdownTimeout)
	defer cancel()
	err := server.Shutdown(grace)
	<-stopped
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("requests still in flight after %v were cut off (see --shutdown-timeout)", o.ShutdownTimeout)
	}
	return err
}

// answerHealth says that the process serves. It asks nothing of what stands
// behind it: a registry that is down is no reason to restart its gateways.
func answerHealth(path string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != path || r.Method != http.MethodGet && r.Method != http.MethodHead {
			next.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		w.Header().Set("Cache-Control", "no-store")
		io.WriteString(w, "ok\n")
	})
}
