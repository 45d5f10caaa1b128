package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/httpserve"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/web/negotiate"
	"github.com/epp2json/epp2json/middleware"
)

const proxyHelp = `Put a reverse proxy in front of an HTTP server that speaks one format of EPP,
so that clients can use either XML or JSON. They choose with Content-Type and
Accept. With --rdap, the upstream speaks RDAP JSON and clients can ask for XML.

Logs go to standard error, one JSON object a line. SIGINT or SIGTERM ends the
proxy once the requests in flight are answered. SIGHUP reloads the certificates.`

const proxyExamples = `  epp2json proxy --upstream https://repp.registry.example --validate --stable
  epp2json proxy --upstream http://127.0.0.1:9000 --upstream-format json
  epp2json proxy --upstream http://127.0.0.1:9000 --rdap \
      --listen :443 --tls-cert cert.pem --tls-key key.pem`

type proxyFlags struct {
	server   httpserve.Options
	upstream upstream
	epp      middleware.Options
	schemas  schemaSources
	format   string
	rdap     bool
}

func newProxyCommand() *cobra.Command { return new(proxyFlags).command() }

func (f *proxyFlags) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "proxy --upstream URL [flags]",
		Short:   "Give an HTTP server that speaks XML or JSON the other format too",
		Long:    proxyHelp,
		Example: proxyExamples,
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	flags, c := cmd.Flags(), &f.epp.Convert
	flags.SortFlags = false
	f.upstream.addFlags(cmd)
	flags.StringVar(&f.format, "upstream-format", "", "the `FORMAT` that the upstream speaks: xml (the default) or json")
	flags.StringVar(&f.epp.HandlerType, "upstream-type", "", "the media `TYPE` that the upstream expects, if not the EPP one")
	flags.BoolVar(&f.rdap, "rdap", false, "the upstream speaks RDAP JSON, not EPP")
	flags.StringArrayVar(&f.epp.MediaTypes, "media-type", nil, "let clients use this `TYPE` too, such as application/rpp+json (repeatable)")
	flags.BoolVar(&c.Validate, "validate", false, "refuse invalid requests")
	flags.BoolVar(&c.Lax, "lax", true, "with --validate, pass over namespaces that have no schema; --lax=false refuses them")
	f.schemas.add(cmd)
	flags.BoolVar(&c.Stable, "stable", false, "give converted JSON a shape that depends on the schema alone")
	flags.BoolVar(&c.Numbers, "numbers", false, "write plain integers as JSON numbers")
	flags.BoolVar(&c.Lossless, "lossless", false, "keep white space and element order in converted JSON")
	flags.BoolVar(&c.Pretty, "pretty", false, "indent what is converted")
	flags.StringVar(&c.Encoding, "encoding", "", "read XML as charset `NAME` when its Content-Type names none")
	f.epp.MaxSize, c.MaxSize = negotiate.DefaultMaxSize, convert.DefaultMaxSize
	addMaxSizeFlag(cmd, &f.epp.MaxSize, "refuse a request body larger than this")
	flags.Var((*byteSize)(&c.MaxSize), "max-reply-size", "do not convert a reply larger than this")
	f.server.AddFlags(flags)
	return cmd
}

func (f *proxyFlags) run(cmd *cobra.Command, _ []string) error {
	logger := httpserve.NewLogger(cmd.ErrOrStderr())
	var err error
	if f.epp.Convert.Schema, err = f.schemas.load(); err != nil {
		return err
	}
	wrap, err := f.middleware(cmd, logger)
	if err != nil {
		return usageError{err}
	}
	forwarder, err := newForwarder(f, logger)
	if err != nil {
		return usageError{err}
	}
	ctx, stop := httpserve.UntilSignal(cmd.Context())
	defer stop()
	f.server.Reload = append(f.server.Reload, forwarder.reload)
	server, err := httpserve.Listen(f.serverOptions(cmd, logger))
	if err != nil {
		return err
	}
	return server.Serve(ctx, wrap(forwarder))
}

func (f *proxyFlags) serverOptions(cmd *cobra.Command, logger *slog.Logger) httpserve.Options {
	o := f.server
	o.Logger = logger
	o.AllowExposed = true // unlike serve, it may carry no secret at all, as with RDAP
	if !cmd.Flags().Changed("write-timeout") {
		o.AllowFor(f.upstream.timeout)
	}
	return o
}

func (f *proxyFlags) middleware(cmd *cobra.Command, logger *slog.Logger) (func(http.Handler) http.Handler, error) {
	switch f.format {
	case "", "xml":
	case "json":
		f.epp.Format = middleware.JSON
	default:
		return nil, errors.New("--upstream-format is xml or json")
	}
	if f.rdap {
		return f.rdapMiddleware(cmd, logger)
	}
	if cmd.Flags().Changed("lax") && !f.epp.Convert.Validate {
		return nil, errors.New("--lax needs --validate")
	}
	f.epp.Logger = logger
	f.epp.Convert.Warn = func(e *convert.Error) {
		if !errors.Is(e, fault.ErrNoSchema) { // the middleware logs those
			logger.Warn("conversion loses detail", "path", e.Path, "warning", fault.ForCommandLine(e.Message))
		}
	}
	return middleware.New(f.epp)
}

func (f *proxyFlags) rdapMiddleware(cmd *cobra.Command, logger *slog.Logger) (func(http.Handler) http.Handler, error) {
	if f.format == "xml" {
		return nil, errors.New("--rdap needs an upstream that speaks JSON")
	}
	for _, name := range []string{
		"upstream-type", "media-type", "validate", "lax", "xsd", "with", "stable", "numbers", "lossless", "pretty", "encoding", "max-size",
	} {
		if cmd.Flags().Changed(name) {
			return nil, fmt.Errorf("--%s is for EPP, and does not go with --rdap", name)
		}
	}
	return middleware.NewRDAP(middleware.RDAPOptions{MaxSize: f.epp.Convert.MaxSize, Logger: logger})
}
