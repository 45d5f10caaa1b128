package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/query"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/stream"
)

const sendHelp = `Log in to a registry with EPP_CLIENT_ID and EPP_PASSWORD from the environment,
send each command, print each reply as JSON, and log out.

Commands are XML or JSON, in each FILE or on standard input. Files are checked
whole before anything is sent; a pipe's commands are sent as they come. A
command that may have run is never sent again, and stops the run.

Exits with 0 when all went well, 1 for a bad command or a result of 2000 or
more, and 2 for usage and I/O errors, a refused login and an unknown outcome.`

const sendExamples = `  epp2json example domain:check | epp2json send --epp 127.0.0.1:7000 --epp-plaintext
  epp2json send --dry-run create.json
  epp2json send --epp epp.example:700 --epp-cert client.pem renewals.jsonl > replies.jsonl`

type sendFlags struct {
	registry          registryFlags
	config            string
	schemas           schemaSources
	read              convert.Options
	print             query.Options
	dryRun, keepGoing bool
	changePassword    bool
	compact           bool
	to, color         string
}

func newSendCommand() *cobra.Command {
	var f sendFlags
	cmd := &cobra.Command{
		Use:     "send (--epp HOST:PORT | --dry-run) [flags] [FILE...]",
		Short:   "Send commands to a registry, and print its replies",
		Long:    sendHelp,
		Example: sendExamples,
		RunE:    f.run,
	}
	flags, c := cmd.Flags(), &f.print.Convert
	flags.SortFlags = false
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the commands and print their XML; needs no registry and no password")
	flags.BoolVar(&f.keepGoing, "keep-going", false, "go on after a bad command or a result of 2000 or more, but exit with 1")
	flags.BoolVar(&f.changePassword, "change-password", false, "send no commands, but change the password to EPP_NEW_PASSWORD from the environment")
	f.registry.add(flags)
	flags.Lookup("epp-max-sessions").Hidden, flags.Lookup("epp-max-total-sessions").Hidden = true, true // one is enough
	flags.StringVar(&f.config, "config", "", "JSON `FILE` that fits the commands and the login to a registry, as for serve")
	f.schemas.add(cmd)
	flags.StringVar(&f.read.Encoding, "encoding", "", "read the commands as charset `NAME`, such as windows-1252")
	f.read.MaxSize = convert.DefaultMaxSize
	addMaxSizeFlag(cmd, &f.read.MaxSize, "refuse a command larger than this")
	flags.Var(oneOf(&f.to, "json", "xml"), "to", "print replies in this `FORMAT`, json or xml (default json)")
	addFormFlags(flags, c)
	flags.StringArrayVar(&f.print.Gets, "get", nil, "print only the value at `PATH` in each reply, a string without quotes (repeatable)")
	flags.StringArrayVar(&f.print.XPaths, "xpath", nil, "print only what the XPath `EXPR` matches in each reply (repeatable)")
	flags.BoolVar(&c.Pretty, "pretty", false, "indent the output (default on a terminal)")
	flags.BoolVarP(&f.compact, "compact", "c", false, "write each reply on one line (default in a pipe or file)")
	flags.BoolVarP(&f.print.Raw, "raw-output", "r", false, "write a string that --xpath finds without quotes")
	flags.Var(oneOf(&f.color, "auto", "always", "never"), "color", "colour JSON `WHEN`: auto (on a terminal, unless NO_COLOR is set), always or never")
	return cmd
}

func (f *sendFlags) check(cmd *cobra.Command, login rest.Credentials) error {
	var empty error
	cmd.Flags().Visit(func(flag *pflag.Flag) { empty = cmp.Or(empty, refuseEmpty(cmd, flag.Name)) })
	switch c := &f.print.Convert; {
	case empty != nil:
		return empty
	case c.Pretty && f.compact:
		return errors.New("--pretty and --compact exclude each other")
	case len(c.Secrets) > 0 && !c.Redact:
		return errors.New("--secret needs --redact")
	case f.changePassword && (f.dryRun || cmd.Flags().NArg() > 0):
		return errors.New("--change-password takes no FILE and no --dry-run")
	case f.changePassword && os.Getenv("EPP_NEW_PASSWORD") == "":
		return errors.New("set EPP_NEW_PASSWORD in the environment")
	case f.dryRun:
		return nil
	case f.registry.pool.Addr == "":
		return errors.New("give the registry as --epp HOST:PORT, or try --dry-run")
	case login.ClientID == "" || login.Password == "":
		return errors.New("set EPP_CLIENT_ID and EPP_PASSWORD in the environment")
	}
	return f.registry.check()
}

func (f *sendFlags) run(cmd *cobra.Command, args []string) (err error) {
	s := &sender{login: rest.Credentials{ClientID: os.Getenv("EPP_CLIENT_ID"), Password: os.Getenv("EPP_PASSWORD")}}
	if err := f.check(cmd, s.login); err != nil {
		return usageError{err}
	}
	if f.changePassword {
		return f.setPassword(cmd.Context(), s.login)
	}
	files, err := inputs(args)
	if err != nil {
		return err
	}
	s.batch = batch{out: &output{File: os.Stdout}, keepGoing: f.keepGoing, secrets: f.print.Convert.Secrets}
	if s.registry, err = f.fit(s.warnOfCommand); err != nil {
		return err
	}
	f.read.Schema, s.namespace = s.registry.Schema, cmp.Or(f.registry.config.Namespace, eppmsg.Namespace)
	s.read = stream.Options{Convert: f.read}
	if s.printer, err = f.printer(cmd, s); err != nil {
		return usageError{err}
	}
	if !f.dryRun {
		if !cmd.Flags().Changed("epp-max-wait") && f.registry.config.CommandsPerMinute > 0 {
			f.registry.pool.MaxWait += time.Minute // nobody hangs up on a run that waits for its turn
		}
		f.registry.pool.AwaitReply = true
		if s.pool, err = f.registry.newPool(f.read.MaxSize, newWarningLogger()); err != nil {
			return err
		}
		defer s.logOut()
	}
	ctx, stop := s.untilSignal(cmd.Context())
	defer stop()
	return s.run(ctx, files)
}

func (f *sendFlags) setPassword(ctx context.Context, login rest.Credentials) (err error) {
	if f.registry.config, err = readConfig(f.config, new(rest.Options)); err != nil {
		return err
	}
	o, err := f.registry.options(f.read.MaxSize, newWarningLogger())
	if err != nil {
		return err
	}
	err = eppconn.ChangePassword(ctx, o, login, os.Getenv("EPP_NEW_PASSWORD"))
	if errors.Is(err, rest.ErrOutcomeUnknown) {
		return fmt.Errorf("%w; keep both passwords, and try which one logs in", err)
	} else if err != nil {
		return fmt.Errorf("the password is unchanged: %w", err)
	}
	return nil
}

// fit reads the schemas and --config.
func (f *sendFlags) fit(warn func(*convert.Error)) (_ *fit.Registry, err error) {
	var gateway rest.Options
	if f.registry.config, err = readConfig(f.config, &gateway); err != nil {
		return nil, err
	}
	o := fit.Options{Namespace: gateway.Namespace, SkipValidation: gateway.SkipValidation, MaxSize: f.read.MaxSize, Warn: warn}
	if o.Schema, err = f.schemas.load(); err != nil {
		return nil, err
	}
	for _, c := range gateway.Collections {
		o.Collections = append(o.Collections, fit.Collection(c))
	}
	for _, a := range gateway.AddExtensions {
		o.Additions = append(o.Additions, fit.Addition(a))
	}
	registry, err := fit.New(o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.config, err)
	}
	return registry, nil
}

// printer returns what makes the output of a reply, or in a dry run of a command. It is nil for the XML as it is.
func (f *sendFlags) printer(cmd *cobra.Command, s *sender) (*query.Query, error) {
	o := f.print
	o.ToXML, o.Either, o.Convert.Schema = f.to == "xml", f.to == "xml", s.registry.Schema
	if !cmd.Flags().Changed("pretty") && !f.compact {
		o.Convert.Pretty = isTerminal(os.Stdout)
	}
	if wantsColor(f.color, os.Stdout) {
		o.Paint = paint
	}
	o.Convert.Warn = func(w *convert.Error) { s.say("warning: in the reply, " + w.Message) }
	printer, err := query.New(o)
	if err != nil || !f.dryRun {
		return printer, err
	}
	// The other flags are for replies, so that --dry-run can be added to any command line.
	if c := o.Convert; c.Pretty || c.Redact {
		shown := convert.Options{Schema: c.Schema, Pretty: c.Pretty, Redact: c.Redact, Secrets: c.Secrets}
		return query.New(query.Options{Convert: shown, ToXML: true, Either: true})
	}
	return nil, nil
}

func (s *sender) logOut() {
	ctx, cancel := context.WithTimeout(context.Background(), logoutGrace)
	defer cancel()
	if s.pool.Shutdown(ctx) != nil {
		printError(errors.New("warning: the session was cut off without a logout"))
	}
}
