package main

import (
	"cmp"
	"errors"
	"log/slog"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/tlsfiles"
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
	config     registryConfig
	pool       eppconn.Options
	tls        tlsfiles.Client
	serverName string
}

func (f *registryFlags) add(flags *pflag.FlagSet) {
	o := &f.pool
	flags.StringVar(&o.Addr, "epp", "", "the registry's `HOST:PORT`, or its URL for EPP over HTTPS")
	f.tls.AddFlags(flags, "epp", "the registry")
	flags.StringVar(&f.serverName, "epp-server-name", "", "expect this `NAME` in the registry's certificate (default the host of --epp)")
	flags.BoolVar(&o.Plaintext, "epp-plaintext", false, "talk to the registry without TLS")
	flags.TextVar(&o.LocalAddr, "epp-local-addr", netip.Addr{}, "connect to the registry from this `IP` address")
	flags.IntVar(&o.MaxSessions, "epp-max-sessions", 4, "open at most `N` sessions for one registrar")
	flags.IntVar(&o.MaxTotalSessions, "epp-max-total-sessions", 64, "open at most `N` sessions in all")
	flags.DurationVar(&o.MaxWait, "epp-max-wait", 10*time.Second, "time that a request waits for a free session")
	flags.DurationVar(&o.Timeout, "epp-timeout", 30*time.Second, "time for the registry to accept a connection, and for each reply")
	flags.DurationVar(&o.KeepAlive, "epp-keep-alive", time.Minute, "time that a session is idle before it says hello")
	flags.DurationVar(&o.MaxLifetime, "epp-max-lifetime", time.Hour, "age at which a session logs out")
	flags.BoolVar(&o.Repair, "repair", false, "replace each character that XML forbids in the registry's replies with U+FFFD")
}

func (f *registryFlags) check() error {
	switch o := f.pool; {
	case o.Addr == "":
		return errors.New("give the registry as --epp HOST:PORT, or try --demo")
	case o.Plaintext && (f.tls.Given() || f.serverName != ""):
		return errors.New("--epp-plaintext excludes the flags for TLS, such as --epp-ca and --epp-cert")
	case min(o.MaxSessions, o.MaxTotalSessions) <= 0:
		return errors.New("--epp-max-sessions and --epp-max-total-sessions must be at least 1")
	case min(o.MaxWait, o.Timeout, o.KeepAlive, o.MaxLifetime) <= 0:
		return errors.New("--epp-max-wait, --epp-timeout, --epp-keep-alive and --epp-max-lifetime must be above 0")
	}
	return f.tls.Check()
}

func (f *registryFlags) newPool(maxRequest int, log *slog.Logger) (*eppconn.Pool, error) {
	o, err := f.options(maxRequest, log)
	if err != nil {
		return nil, err
	}
	return eppconn.New(o)
}

func (f *registryFlags) options(maxRequest int, log *slog.Logger) (o eppconn.Options, err error) {
	o = f.pool
	o.MaxSize, o.Logger = max(maxRequest, convert.DefaultMaxSize), log
	o.Login, o.Namespace = (*eppconn.Login)(&f.config.Login), f.config.Namespace
	o.CommandsPerMinute, o.CommandsPerSession = f.config.CommandsPerMinute, f.config.CommandsPerSession
	if !o.Plaintext {
		if o.TLS, err = f.tls.Config(cmp.Or(f.serverName, hostOf(o.Addr))); err != nil {
			return o, err
		}
		o.TLS.ServerName = f.serverName
	}
	return o, nil
}

// commandTime is how long a command can take that waits for a session, which then connects and logs in.
func (f *registryFlags) commandTime() time.Duration { return f.pool.MaxWait + 3*f.pool.Timeout }

// hostOf returns the host of a URL or of HOST:PORT. The pool refuses an address that has none.
func hostOf(addr string) string {
	if !strings.Contains(addr, "://") {
		return (&url.URL{Host: addr}).Hostname()
	}
	if u, err := url.Parse(addr); err == nil {
		return u.Hostname()
	}
	return ""
}
