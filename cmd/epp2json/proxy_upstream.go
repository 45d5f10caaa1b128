package main

import (
	"errors"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/tlsfiles"
)

const (
	upstreamDialTimeout = 10 * time.Second
	upstreamIdleTimeout = 90 * time.Second
	upstreamIdleConns   = 256 // net/http keeps 2, which under load makes a connection per request
)

// An upstream is the server behind the proxy, as the flags describe it.
type upstream struct {
	url     string
	tls     tlsfiles.Client
	timeout time.Duration
}

func (u *upstream) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&u.url, "upstream", "", "pass requests on to this `URL` (required)")
	u.tls.AddFlags(flags, "upstream", "the upstream")
	flags.DurationVar(&u.timeout, "upstream-timeout", time.Minute, "time for the upstream to answer in full")
}

func (u *upstream) target() (*url.URL, error) {
	target, err := url.Parse(u.url)
	switch {
	case err != nil || target.Host == "" || target.Scheme != "http" && target.Scheme != "https":
		return nil, errors.New("--upstream needs an http or https URL, such as https://repp.registry.example")
	case target.User != nil:
		return nil, errors.New("--upstream cannot hold credentials: clients send their own")
	case target.Scheme == "http" && u.tls.Given():
		return nil, errors.New("the flags for TLS, such as --upstream-ca and --upstream-cert, need an https upstream")
	case u.timeout <= 0:
		return nil, errors.New("--upstream-timeout must be positive")
	}
	return target, u.tls.Check()
}

func (u *upstream) transport(target *url.URL) (*http.Transport, error) {
	config, err := u.tls.Config(target.Hostname())
	if err != nil {
		return nil, err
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
