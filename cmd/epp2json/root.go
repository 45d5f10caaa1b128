package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/query"
	"github.com/epp2json/epp2json/internal/lex/xmlscan"
	"github.com/epp2json/epp2json/stream"
)

const rootHelp = `Convert EPP XML to JSON, or back with --to-xml.

Reads each FILE, or standard input without FILE or for "-". An input may hold
any number of messages: one after another, as JSON Lines or as RFC 5734 frames,
plain or gzipped. Each is written as soon as it is complete.

Exits with 0 when all went well, 1 for bad or invalid input, and 2 for usage
and I/O errors.`

const rootExamples = `  epp2json response.xml
  epp2json --to-xml --validate command.json
  epp2json --get epp.response.result.@code response.xml
  epp2json --to-xml --set epp.command.clTRID=ABC-123 --frames command.json
  epp2json -r --xpath '//domain:name[@avail="1"]/text()' check.xml
  epp2json --to xml --redact --pretty login.xml
  tail -f client.log | epp2json --log --redact --keep-going
  epp2json --each rdeDomain:domain deposit.xml.gz -o domains.jsonl`

type rootFlags struct {
	stream  stream.Options
	schemas schemaSources
	queryFlags
	compact, keepGoing bool
	output, to, color  string
}

func newRootCommand() *cobra.Command {
	var f rootFlags
	cmd := &cobra.Command{
		Use:     "epp2json [flags] [FILE...]",
		Short:   "Convert EPP XML to JSON and back",
		Long:    rootHelp,
		Example: rootExamples,
		Args:    cobra.ArbitraryArgs,
		RunE:    f.run,
	}
	flags, c := cmd.Flags(), &f.stream.Convert
	flags.SortFlags = false
	flags.BoolVarP(&f.stream.ToXML, "to-xml", "x", false, "convert JSON to XML")
	flags.Var(oneOf(&f.to, "json", "xml"), "to", "write this `FORMAT`, json or xml, whichever the input has")
	addFormFlags(flags, c)
	flags.BoolVar(&c.Validate, "validate", false, "check the XML against the schemas while converting")
	flags.BoolVar(&c.Lax, "lax", false, "with --validate, pass over namespaces that have no schema")
	f.schemas.add(cmd)
	flags.BoolVar(&c.Strict, "strict", false, "treat a warning as an error")
	flags.BoolVar(&c.Repair, "repair", false, "replace each character that XML forbids with U+FFFD, and warn")
	flags.BoolVar(&f.keepGoing, "keep-going", false, "report bad messages and go on, but exit with 1")
	f.queryFlags.add(cmd)
	addReadFlags(cmd, &f.stream)
	addOutputFlag(cmd, &f.output)
	flags.BoolVar(&f.stream.Source, "source", false, "write each result with its file, its line and the log's text before it")
	flags.BoolVar(&c.Pretty, "pretty", false, "indent the output (default on a terminal)")
	flags.BoolVarP(&f.compact, "compact", "c", false, "write each message on one line (default in a pipe or file)")
	flags.BoolVarP(&f.raw, "raw-output", "r", false, "write a string that --xpath finds without quotes")
	flags.Var(oneOf(&f.color, "auto", "always", "never"), "color", "colour JSON `WHEN`: auto (on a terminal, unless NO_COLOR is set), always or never")
	flags.BoolVar(&f.stream.Frames, "frames", false, "write RFC 5734 frames instead of lines")
	return cmd
}

// check refuses flags that do not go together.
func (f *rootFlags) check() error {
	switch c := &f.stream.Convert; {
	case c.Pretty && f.compact:
		return errors.New("--pretty and --compact exclude each other")
	case f.stream.ToXML && f.to == "json":
		return errors.New("--to-xml and --to json exclude each other")
	case f.stream.Frames && f.color == "always":
		return errors.New("--frames and --color always exclude each other")
	case c.Lax && !c.Validate:
		return errors.New("--lax needs --validate")
	case len(c.Secrets) > 0 && !c.Redact:
		return errors.New("--secret needs --redact")
	}
	for _, name := range f.stream.Convert.Secrets {
		if name != "" && !xmlscan.IsName([]byte(strings.TrimPrefix(name, "@"))) {
			return fmt.Errorf("--secret %+q would hide nothing, as it is no XML name; repeat the flag for several names", name)
		}
	}
	return nil
}

func (f *rootFlags) run(cmd *cobra.Command, args []string) error {
	c := &f.stream.Convert
	if err := f.check(); err != nil {
		return usageError{err}
	}
	if err := refuseEmpty(cmd, "get", "xpath", "secret", "each", "output"); err != nil {
		return err
	}
	if err := refuseMistypedCommand(cmd, args); err != nil {
		return err
	}
	files, err := inputs(args)
	if err != nil {
		return err
	}
	if c.Schema, err = f.schemas.load(); err != nil {
		return err
	}
	out, err := openOutput(f.output)
	if err != nil {
		return err
	}
	defer out.discard()
	if !cmd.Flags().Changed("pretty") && !f.compact && !f.stream.Frames {
		c.Pretty = isTerminal(out.File)
	}

	b := &batch{out: out, keepGoing: f.keepGoing, showPaths: c.Validate, secrets: c.Secrets}
	t, err := f.transcoder(b)
	if err != nil {
		return usageError{err}
	}
	if err := b.run(cmd.Context(), t, files); isClosedPipe(err) {
		return b.status
	} else if err != nil {
		return err
	}
	return f.finish(b)
}

func (f *rootFlags) transcoder(b *batch) (*stream.Transcoder, error) {
	o := f.stream
	o.Warn = b.warn
	if f.keepGoing {
		o.Skip = b.report
	}
	options := query.Options{Convert: o.Convert, ToXML: o.ToXML || f.to == "xml", Either: f.to != "" && !o.ToXML}
	colored := !o.Frames && wantsColor(f.color, b.out.File)
	transforms := f.isUsed() || options.Either
	b.out.colored = colored && (o.Source || !transforms && !o.ToXML)
	if !transforms {
		return stream.New(o)
	}
	if colored && !o.Source {
		options.Paint = paint
	}
	var err error
	if o.NewTransform, err = f.newTransform(options); err != nil {
		return nil, err
	}
	return stream.New(o)
}

// finish decides what becomes of the output file. A run that failed never
// replaces one; with --keep-going it may make a new one, of the good messages.
func (f *rootFlags) finish(b *batch) error {
	if f.keepGoing {
		b.summarize()
	}
	switch {
	case b.status == exitOK && b.counts.Written == 0 && isTerminal(os.Stderr):
		printError(errors.New("nothing matched"))
	case b.status != exitOK && !f.keepGoing:
		return b.status
	case b.status != exitOK && b.out.replaces:
		printError(fmt.Errorf("%s is left as it was; to keep the good messages, write to a new file", f.output))
		return b.status
	}
	if err := b.out.commit(); err != nil {
		return err
	}
	return b.status
}
