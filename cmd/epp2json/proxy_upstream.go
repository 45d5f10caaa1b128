package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/spf13/cobra"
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
