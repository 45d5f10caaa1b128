package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/deposit"
	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/stream"
)

const validateHelp = `Check XML or JSON messages against the EPP schemas.

Reads the same inputs as the converter, and always checks every message. Faults
go to standard error, each with the result code that a server would answer.
With --json, a report line for each message goes to standard output instead.

With --with escrow, a deposit may be of any size.

Exits with 0 when every message is valid, 1 when one is not or none was found,
and 2 for usage and I/O errors.`

const validateExamples = `  epp2json validate command.xml command.json
  epp2json validate --xsd registry-schemas/ --json capture.bin
  epp2json validate --lax --log client.log
  epp2json validate --with escrow deposit.xml.gz`

type validateFlags struct {
	stream            stream.Options
	schemas           schemaSources
	lax, strict, json bool
	output            string
}

func newValidateCommand() *cobra.Command {
	var f validateFlags
	cmd := &cobra.Command{
		Use:     "validate [flags] [FILE...]",
		Short:   "Check XML or JSON messages against the EPP schemas",
		Long:    validateHelp,
		Example: validateExamples,
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print a JSON report line for each message")
	flags.BoolVar(&f.lax, "lax", false, "pass over namespaces that have no schema")
	flags.BoolVar(&f.strict, "strict", false, "make each warning an error")
	f.schemas.add(cmd)
	addReadFlags(cmd, &f.stream)
	flags.Bool("keep-going", true, "accepted as in the converter; validate always goes on")
	flags.Lookup("keep-going").Hidden = true
	addOutputFlag(cmd, &f.output)
	return cmd
}

func (f *validateFlags) run(cmd *cobra.Command, args []string) error {
	if err := refuseEmpty(cmd, "each", "output"); err != nil {
		return err
	}
	if f.output != "" && !f.json {
		return usageError{errors.New("-o needs --json: without it, validate writes only to standard error")}
	}
	files, err := inputs(args)
	if err != nil {
		return err
	}
	set, err := f.schemas.loadOrBuiltIn()
	if err != nil {
		return err
	}
	out, err := openOutput(f.output)
	if err != nil {
		return err
	}
	defer out.discard()

	b := &batch{out: out, keepGoing: true, showPaths: true}
	t, err := f.transcoder(set, b)
	if err != nil {
		return usageError{err}
	}
	if err := b.run(cmd.Context(), t, files); isClosedPipe(err) {
		return max(b.status, exitBadInput) // what was not checked cannot count as valid
	} else if err != nil {
		return err
	}
	if b.counts.Messages == 0 && b.status == exitOK {
		printError(f.nothingChecked())
		b.status = exitBadInput
	}
	if !f.json && b.counts.Messages > 1 {
		b.summarize()
	}
	if b.status != exitTrouble {
		if err := out.commit(); err != nil {
			return err
		}
	}
	return b.status
}

func (f *validateFlags) nothingChecked() error {
	if each := f.stream.Each; each != "" {
		return fmt.Errorf("nothing was validated: --each %s found no element", each)
	}
	return errors.New("nothing was validated: the input holds no message")
}

func (f *validateFlags) transcoder(set *schema.Set, b *batch) (transcoder, error) {
	validate := set.Validate
	if f.lax {
		validate = set.ValidateLax
	}
	o := f.stream
	o.NewTransform = func(warn func(*convert.Error)) transform {
		var verbs verbChecker
		var valid []byte
		if f.json {
			valid = reportLine(b.file, nil)
		}
		return func(message []byte, emit func([]byte)) error {
			if err := validate(message); err != nil {
				return err
			}
			if warning := verbs.check(message); warning != nil && f.strict {
				return warning
			} else if warning != nil {
				warn(warning)
			}
			if f.json {
				emit(valid)
			}
			return nil
		}
	}
	o.Warn, o.Convert.Strict = b.warn, f.strict
	o.Skip = b.report
	if f.json {
		o.Skip = func(e *stream.Error) {
			b.note(e)
			_, _ = b.out.Write(append(reportLine(b.file, e.Faults), '\n')) // out remembers a failure
		}
	}
	t, err := stream.New(o)
	rde := (*grammar.Grammar)(set).Namespace([]byte(deposit.Namespace))
	if err != nil || rde == nil || o.Log || o.Each != "" {
		return t, err
	}
	d := &depositChecker{next: t, options: o, long: o.Convert.MaxSize, validate: validate, valid: func() {
		if f.json {
			_, _ = b.out.Write(append(reportLine(b.file, nil), '\n'))
		}
	}}
	if slices.Contains(f.schemas.with, "escrow") { // with --xsd alone, all that fits stays a message among others
		d.long = min(d.long, longDeposit)
	}
	return d, nil
}

type report struct {
	File   string        `json:"file"`
	Valid  bool          `json:"valid"`
	Errors []reportError `json:"errors"`
}

type reportError struct {
	Code    int    `json:"code"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Path    string `json:"path"`
	Message string `json:"message"`
}

func reportLine(file string, faults schema.Errors) []byte {
	r := report{File: file, Valid: len(faults) == 0, Errors: []reportError{}}
	for _, f := range faults {
		r.Errors = append(r.Errors, reportError{f.Code, f.Line, f.Column, f.Path, fault.ForCommandLine(f.Message)})
	}
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(r) // strings and numbers always encode
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}
