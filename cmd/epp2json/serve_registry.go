package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/rest/eppconn"
)

// registryConfig is the part of a --config file that the sessions follow.
type registryConfig struct {
	Login struct {
		Objects    []string `json:"objects"`
		Extensions []string `json:"extensions"`
		Security   bool     `json:"security"`
	} `json:"login"`
	Namespace          string `json:"epp_namespace"`
	CommandsPerMinute  int    `json:"commands_per_minute"`
	CommandsPerSession int    `json:"commands_per_session"`
}

// registryFlags say how a command reaches the registry. Fill in config before newPool.
type registryFlags struct {
	config                    registryConfig
	pool                      eppconn.Options
	ca, cert, key, serverName string
}

func (f *registryFlags) add(flags *pflag.FlagSet) {
	o := &f.pool
	flags.StringVar(&o.Addr, "epp", "", "the registry's `HOST:PORT`")
	flags.StringVar(&f.ca, "epp-ca", "", "trust the certificates in this PEM `FILE` for the registry, not the system's")
	flags.StringVar(&f.cert, "epp-cert", "", "PEM `FILE` with the client certificate chain for the registry")
	flags.StringVar(&f.key, "epp-key", "", "PEM `FILE` with the private key of --epp-cert")
	flags.StringVar(&f.serverName, "epp-server-name", "", "expect this `NAME` in the registry's certificate (default the host of --epp)")
	flags.BoolVar(&o.Plaintext, "epp-plaintext", false, "talk to the registry without TLS")
	flags.IntVar(&o.MaxSessions, "epp-max-sessions", 4, "open at most `N` sessions for one registrar")
	flags.IntVar(&o.MaxTotalSessions, "epp-max-total-sessions", 64, "open at most `N` sessions in all")
	flags.DurationVar(&o.MaxWait, "epp-max-wait", 10*time.Second, "time that a request waits for a free session")
	flags.DurationVar(&o.Timeout, "epp-timeout", 30*time.Second, "time for the registry to accept a connection, and for each reply")
	flags.DurationVar(&o.KeepAlive, "epp-keep-alive", time.Minute, "time that a session is idle before it says hello")
	flags.DurationVar(&o.MaxLifetime, "epp-max-lifetime", time.Hour, "age at which a session logs out")
}

func (f *registryFlags) check() error {
	switch o := f.pool; {
	case o.Addr == "":
		return errors.New("give the registry as --epp HOST:PORT, or try --demo")
	case o.Plaintext && f.ca+f.cert+f.key+f.serverName != "":
		return errors.New("--epp-plaintext excludes --epp-ca, --epp-cert, --epp-key and --epp-server-name")
	case (f.cert == "") != (f.key == ""):
		return errors.New("--epp-cert and --epp-key go together")
	case min(o.MaxSessions, o.MaxTotalSessions) <= 0:
		return errors.New("--epp-max-sessions and --epp-max-total-sessions must be at least 1")
	case min(o.MaxWait, o.Timeout, o.KeepAlive, o.MaxLifetime) <= 0:
		return errors.New("--epp-max-wait, --epp-timeout, --epp-keep-alive and --epp-max-lifetime must be above 0")
	}
	return nil
}

func (f *registryFlags) newPool(maxRequest int, log *slog.Logger) (_ *eppconn.Pool, err error) {
	o := f.pool
	o.MaxSize, o.Logger = max(maxRequest, convert.DefaultMaxSize), log
	o.Login, o.Namespace = (*eppconn.Login)(&f.config.Login), f.config.Namespace
	o.CommandsPerMinute, o.CommandsPerSession = f.config.CommandsPerMinute, f.config.CommandsPerSession
	if !o.Plaintext {
		if o.TLS, err = f.tlsConfig(); err != nil {
			return nil, err
		}
	}
	return eppconn.New(o)
}

func (f *registryFlags) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{ServerName: f.serverName}
	if f.ca != "" {
		roots, err := os.ReadFile(f.ca)
		if err != nil {
			return nil, fmt.Errorf("--epp-ca: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(roots) {
			return nil, fmt.Errorf("--epp-ca: %s holds no PEM certificate", f.ca)
		}
	}
	if f.cert != "" {
		cert, err := tls.LoadX509KeyPair(f.cert, f.key)
		if err != nil {
			return nil, fmt.Errorf("--epp-cert and --epp-key: %w", err)
		}
		// Always send it. Go would hold back a certificate whose issuer the server
		// does not name, and registries that pin certificates name none of them.
		config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &cert, nil }
	}
	return config, nil
}
