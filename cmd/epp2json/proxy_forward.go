package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/internal/web/once"
	"github.com/epp2json/epp2json/internal/web/rdap"
)

// A forwarder passes requests on to the upstream, unconverted.
type forwarder struct {
	proxy     *httputil.ReverseProxy
	upstream  *upstream
	target    *url.URL
	transport atomic.Pointer[http.Transport]
	rdap      bool
	logger    *slog.Logger
}

func newForwarder(flags *proxyFlags, logger *slog.Logger) (*forwarder, error) {
	target, err := flags.upstream.target()
	if err != nil {
		return nil, err
	}
	f := &forwarder{upstream: &flags.upstream, target: target, rdap: flags.rdap, logger: logger}
	if err := f.reload(); err != nil {
		return nil, err
	}
	f.proxy = &httputil.ReverseProxy{
		Transport:    f,
		BufferPool:   new(copyBuffers),
		ErrorLog:     slog.NewLogLogger(logger.Handler(), slog.LevelWarn),
		ErrorHandler: f.fail,
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.RawQuery = r.In.URL.RawQuery // we read none of it, so none needs cleaning
			r.SetURL(target)
			setForwarded(r, flags.server.BehindProxy)
			if r.Out.Body != nil {
				r.Out.Body = &watchedBody{ReadCloser: r.Out.Body}
			}
		},
	}
	if !f.rdap { // an RDAP redirect is a whole URL, to be followed as it is
		f.proxy.ModifyResponse = func(resp *http.Response) error {
			localize(resp.Header, target)
			return nil
		}
	}
	return f, nil
}

// reload reads the certificates, and starts on new connections: a busy one would keep the old ones for good.
func (f *forwarder) reload() error {
	transport, err := f.upstream.transport(f.target)
	if err != nil {
		return err
	}
	if old := f.transport.Swap(transport); old != nil {
		old.CloseIdleConnections()
	}
	return nil
}

func (f *forwarder) RoundTrip(r *http.Request) (*http.Response, error) {
	return once.Transport{Base: f.transport.Load()}.RoundTrip(r)
}

func (f *forwarder) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// The upstream would resolve it, and so let a client out of the path in --upstream.
	if strings.Contains(r.URL.Path+"/", "/../") {
		f.refuse(w, &negotiate.Refusal{Status: http.StatusBadRequest, Message: `the path cannot have a ".." segment`})
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), f.upstream.timeout)
	defer cancel()
	f.proxy.ServeHTTP(w, r.WithContext(ctx))
}

// fail answers a request that got no reply, and lays the blame where it belongs.
func (f *forwarder) fail(w http.ResponseWriter, r *http.Request, err error) {
	level, event, refusal := slog.LevelError, "upstream failed", explainUpstream(err)
	if body, ok := r.Body.(*watchedBody); ok && body.refusal.Load() != nil {
		refusal = body.refusal.Load()
		level, event, err = slog.LevelInfo, "request refused", refusal
	} else if errors.Is(err, context.Canceled) {
		level, event = slog.LevelInfo, "client went away"
	}
	f.logger.Log(r.Context(), level, event, "method", r.Method, "path", r.URL.Path, "status", refusal.Status, "error", err.Error())
	f.refuse(w, refusal)
}

func (f *forwarder) refuse(w http.ResponseWriter, r *negotiate.Refusal) {
	if !f.rdap {
		http.Error(w, r.Message, r.Status)
		return
	}
	w.Header().Set("Content-Type", "application/rdap_error+json")
	w.WriteHeader(r.Status)
	w.Write(rdap.ErrorBody(r.Status, r.Message))
}

// explainUpstream tells the client whether its request can have been carried out.
func explainUpstream(err error) *negotiate.Refusal {
	switch {
	case errors.Is(err, once.ErrNotSent):
		return &negotiate.Refusal{Status: http.StatusBadGateway, Message: "the upstream server cannot be reached"}
	case errors.Is(err, context.DeadlineExceeded):
		return &negotiate.Refusal{Status: http.StatusGatewayTimeout, Message: "the upstream server did not answer in time; the request may have taken effect"}
	}
	return &negotiate.Refusal{Status: http.StatusBadGateway, Message: "the upstream server did not answer; the request may have taken effect"}
}

// A watchedBody remembers that a client's body was too slow or too large, which
// the transport's own error does not always tell.
type watchedBody struct {
	io.ReadCloser
	refusal atomic.Pointer[negotiate.Refusal]
}

func (b *watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if err != nil && err != io.EOF {
		if r := negotiate.Unreadable(err); r.Status != http.StatusBadRequest {
			b.refusal.Store(r)
		}
	}
	return n, err
}

// setForwarded believes the X-Forwarded headers that came in only if a proxy in front set them.
func setForwarded(r *httputil.ProxyRequest, trusted bool) {
	if !trusted {
		r.SetXForwarded()
		return
	}
	r.Out.Header["X-Forwarded-For"] = r.In.Header["X-Forwarded-For"]
	r.SetXForwarded()
	for _, name := range []string{"X-Forwarded-Host", "X-Forwarded-Proto"} {
		if values := r.In.Header[name]; values != nil {
			r.Out.Header[name] = values
		}
	}
}

// localize makes a Location within the upstream's URL lead back through the proxy.
func localize(h http.Header, target *url.URL) {
	location := strings.TrimPrefix(h.Get("Location"), target.Scheme+"://"+target.Host)
	path, ok := strings.CutPrefix(location, strings.TrimSuffix(target.EscapedPath(), "/"))
	if ok && strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//") && !strings.HasPrefix(path, `/\`) {
		h.Set("Location", path)
	}
}

// copyBuffers spares the proxy 32 KiB of garbage a request.
type copyBuffers struct{ pool sync.Pool }

type copyBuffer = [32 << 10]byte

func (c *copyBuffers) Get() []byte {
	if b, ok := c.pool.Get().(*copyBuffer); ok {
		return b[:]
	}
	return new(copyBuffer)[:]
}

func (c *copyBuffers) Put(b []byte) { c.pool.Put((*copyBuffer)(b)) }
