package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/httpserve"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/rest"
)

const serveHelp = `Serve RPP at /rpp/v1 and REPP at /repp/v1, in JSON and XML, in front of a
registry that speaks EPP over TCP (RFC 5734) or over HTTPS.

A request's Basic credentials are its EPP login. With --jwks, an access token
can stand for a login too. The gateway keeps nothing but its EPP sessions, so
several can stand behind any load balancer.

With --demo it serves a sandbox registry in memory, and prints curl commands
to try. It logs JSON lines to standard error, and stops on SIGINT or SIGTERM.
SIGHUP reloads certificates and logins.`

const serveExamples = `  epp2json serve --demo
  epp2json serve --epp epp.example:700 --epp-cert client.pem --epp-key client-key.pem
  epp2json serve --epp epp.example:700 --listen :8443 --tls-cert server.pem --tls-key server-key.pem`

// logoutGrace is what EPP sessions get at shutdown, after the last request.
const logoutGrace = 4 * time.Second

type serveFlags struct {
	demo     bool
	sandbox  sandboxFlags
	draft    string
	config   string
	schemas  schemaSources
	rest     rest.Options
	http     httpserve.Options
	registry registryFlags
	tokens   tokenFlags
	monitor  monitorFlags
}

func newServeCommand() *cobra.Command { return new(serveFlags).command() }

func (f *serveFlags) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "serve (--epp HOST:PORT | --demo) [flags]",
		Short:   "Serve RPP and REPP in front of an EPP registry",
		Long:    serveHelp,
		Example: serveExamples,
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.demo, "demo", false, "serve a sandbox registry in memory, and print curl commands to try")
	flags.StringVar(&f.sandbox.addr, "epp-listen", "", "with --demo, open the sandbox's EPP port at this loopback `ADDR`, without TLS")
	f.registry.add(flags)
	flags.StringVar(&f.draft, "rpp-draft", "core-05", "serve this `DRAFT` at /rpp/v1: core-05, or core-01, the individual draft of 2025")
	flags.BoolVar(&f.rest.Passthrough, "passthrough", false, "serve POST /epp, which takes any command but login and logout (on with --demo)")
	flags.BoolVar(&f.rest.Stable, "stable", false, "give JSON replies a shape that depends on the schema alone")
	f.schemas.add(cmd)
	f.rest.MaxSize = negotiate.DefaultMaxSize
	addMaxSizeFlag(cmd, &f.rest.MaxSize, "refuse a request body larger than this")
	flags.StringVar(&f.rest.BaseURL, "base-url", "", "`URL` at which clients reach this server, without /rpp/v1 (default from each request)")
	flags.StringSliceVar(&f.rest.TLDs, "tld", nil, "list this top-level domain in discovery (`NAME`, repeatable)")
	flags.StringVar(&f.config, "config", "", "JSON `FILE` that fits the gateway to a registry; also maintenance windows and profiles")
	f.tokens.add(flags)
	f.http.AddFlags(flags)
	f.monitor.add(flags)
	return cmd
}

func (f *serveFlags) check(cmd *cobra.Command) error {
	var errs []error
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		errs = append(errs, refuseEmpty(cmd, flag.Name))
		if flag.Name == "epp-listen" {
			if !f.demo {
				errs = append(errs, errors.New("--epp-listen needs --demo"))
			}
		} else if f.demo && (strings.HasPrefix(flag.Name, "epp") || flag.Name == "no-basic" || flag.Name == "repair") {
			errs = append(errs, fmt.Errorf("--demo and --%s exclude each other", flag.Name))
		}
	})
	errs = append(errs, setDrafts(&f.rest, f.draft))
	if !f.demo {
		errs = append(errs, f.registry.check())
	} else if !cmd.Flags().Changed("passthrough") {
		f.rest.Passthrough = true
	}
	return cmp.Or(append(errs, f.tokens.check(), f.monitor.check())...)
}

// setDrafts applies --rpp-draft.
func setDrafts(o *rest.Options, name string) error {
	switch name {
	case "core-05":
		o.Drafts = []rest.Draft{rest.RPP05, rest.REPP}
	case "core-01":
		o.Drafts = []rest.Draft{rest.RPP01, rest.REPP}
	default:
		return fmt.Errorf("--rpp-draft must be core-05 or core-01, not %q", name)
	}
	return nil
}

func (f *serveFlags) run(cmd *cobra.Command, _ []string) error {
	if err := f.check(cmd); err != nil {
		return usageError{err}
	}
	ctx, stop := httpserve.UntilSignal(cmd.Context())
	defer stop()
	log := httpserve.NewLogger(cmd.ErrOrStderr())
	f.rest.Logger, f.http.Logger = log, log

	var err error
	if f.rest.Schema, err = f.schemas.load(); err != nil {
		return err
	}
	if f.registry.config, err = readConfig(f.config, &f.rest); err != nil {
		return err
	}
	if f.rest.Authenticators, err = f.tokens.authenticators(ctx, &f.http); err != nil {
		return err
	}
	logClients(f.rest.Authenticators)
	backend, closeBackend, err := f.backend(log)
	if err != nil {
		return err
	}
	defer closeBackend()
	handler, err := rest.New(backend, f.rest)
	if err != nil {
		return err
	}
	stopMetrics, err := f.monitor.serveMetrics(ctx, log)
	if err != nil {
		return err
	}
	defer stopMetrics()
	server, err := httpserve.Listen(f.serverOptions(cmd))
	if err != nil {
		return err
	}
	if f.demo {
		f.printDemo(cmd.OutOrStdout(), server.URL())
	}
	return server.Serve(ctx, f.monitor.watch(handler, log))
}

func (f *serveFlags) serverOptions(cmd *cobra.Command) httpserve.Options {
	o := f.http
	o.Reload = append(o.Reload, f.registry.tls.Reload)
	if !cmd.Flags().Changed("write-timeout") {
		o.AllowFor(f.registry.commandTime())
	}
	return o
}

func (f *serveFlags) backend(log *slog.Logger) (_ rest.Backend, closeBackend func(), err error) {
	if f.demo {
		if len(f.rest.TLDs) == 0 {
			f.rest.TLDs = []string{"example"}
		}
		return f.sandbox.start()
	}
	pool, err := f.registry.newPool(f.rest.MaxSize, log)
	f.monitor.metrics.Pool = pool
	return pool, func() {
		ctx, cancel := context.WithTimeout(context.Background(), logoutGrace)
		defer cancel()
		if pool.Shutdown(ctx) != nil {
			log.Warn("some EPP sessions were cut off without a logout")
		}
	}, err
}
