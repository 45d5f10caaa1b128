package main

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/internal/negotiate"
	"github.com/epp2json/epp2json/internal/rdap"
)

const (
	upstreamDialTimeout = 10 * time.Second
	upstreamIdleTimeout = 90 * time.Second
	upstreamIdleConns   = 256 // net/http keeps 2, which under load makes a connection per request
)

// An upstream is the server behind the proxy, as the flags describe it.
type upstream struct {
	url           string
	ca, cert, key string
	timeout       time.Duration
}

func (u *upstream) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&u.url, "upstream", "", "pass requests on to this `URL` (required)")
	flags.StringVar(&u.ca, "upstream-ca", "", "trust only the authorities in this PEM `FILE` for the upstream")
	flags.StringVar(&u.cert, "upstream-cert", "", "show the upstream the client certificate in this PEM `FILE`")
	flags.StringVar(&u.key, "upstream-key", "", "PEM `FILE` with the private key of --upstream-cert")
	flags.DurationVar(&u.timeout, "upstream-timeout", time.Minute, "time for the upstream to answer in full")
}

func (u *upstream) target() (*url.URL, error) {
	target, err := url.Parse(u.url)
	switch {
	case err != nil || target.Host == "" || target.Scheme != "http" && target.Scheme != "https":
		return nil, errors.New("--upstream needs an http or https URL, such as https://repp.registry.example")
	case target.User != nil:
		return nil, errors.New("--upstream cannot hold credentials: clients send their own")
	case target.Scheme == "http" && u.ca+u.cert != "":
		return nil, errors.New("--upstream-ca and --upstream-cert need an https upstream")
	case (u.cert == "") != (u.key == ""):
		return nil, errors.New("--upstream-cert and --upstream-key go together")
	case u.timeout <= 0:
		return nil, errors.New("--upstream-timeout must be positive")
	}
	return target, nil
}

func (u *upstream) transport() (*http.Transport, error) {
	config := new(tls.Config)
	if u.ca != "" {
		pem, err := os.ReadFile(u.ca)
		if err != nil {
			return nil, fmt.Errorf("--upstream-ca: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("--upstream-ca: %s holds no PEM certificate", u.ca)
		}
	}
	if u.cert != "" {
		cert, err := tls.LoadX509KeyPair(u.cert, u.key)
		if err != nil {
			return nil, fmt.Errorf("--upstream-cert and --upstream-key: %w", err)
		}
		config.Certificates = []tls.Certificate{cert}
	}
	return &http.Transport{
		DialContext:         (&net.Dialer{Timeout: upstreamDialTimeout}).DialContext,
		TLSClientConfig:     config,
		TLSHandshakeTimeout: upstreamDialTimeout,
		ForceAttemptHTTP2:   true,
		DisableCompression:  true, // the client's Accept-Encoding decides
		MaxIdleConnsPerHost: upstreamIdleConns,
		IdleConnTimeout:     upstreamIdleTimeout,
	}, nil
}

// proxy returns the handler that passes requests on unconverted.
func (u *upstream) proxy(behindProxy, speaksRDAP bool, logger *slog.Logger) (http.Handler, error) {
	target, err := u.target()
	if err != nil {
		return nil, err
	}
	transport, err := u.transport()
	if err != nil {
		return nil, err
	}
	proxy := &httputil.ReverseProxy{
		Transport:  transport,
		BufferPool: new(copyBuffers),
		ErrorLog:   slog.NewLogLogger(logger.Handler(), slog.LevelWarn),
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.RawQuery = r.In.URL.RawQuery // we read none of it, so none needs cleaning
			r.SetURL(target)
			setForwarded(r, behindProxy)
		},
		ErrorHandler: func(w http.ResponseWriter, r *http.Request, err error) {
			logger.Error("upstream failed", "method", r.Method, "path", r.URL.Path, "error", err.Error())
			writeProxyError(w, explainUpstream(err), speaksRDAP)
		},
	}
	if !speaksRDAP { // an RDAP redirect is a whole URL, to be followed as it is
		proxy.ModifyResponse = func(resp *http.Response) error {
			localize(resp.Header, target)
			return nil
		}
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), u.timeout)
		defer cancel()
		proxy.ServeHTTP(w, r.WithContext(ctx))
	}), nil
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

// explainUpstream tells the client whether its request can have been carried out.
func explainUpstream(err error) *negotiate.Refusal {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return negotiate.TooLarge(int(tooLarge.Limit))
	}
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "dial" {
		return &negotiate.Refusal{Status: http.StatusBadGateway, Message: "the upstream server cannot be reached"}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &negotiate.Refusal{Status: http.StatusGatewayTimeout, Message: "the upstream server did not answer in time; the request may have taken effect"}
	}
	return &negotiate.Refusal{Status: http.StatusBadGateway, Message: "the upstream server did not answer; the request may have taken effect"}
}

func writeProxyError(w http.ResponseWriter, r *negotiate.Refusal, speaksRDAP bool) {
	if !speaksRDAP {
		http.Error(w, r.Message, r.Status)
		return
	}
	w.Header().Set("Content-Type", "application/rdap_error+json")
	w.WriteHeader(r.Status)
	w.Write(rdap.ErrorBody(r.Status, r.Message))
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
