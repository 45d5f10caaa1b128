package main

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/stream"
)

const validateHelp = `Check XML or JSON messages against the EPP schemas.

Reads the same inputs as the converter, and always checks every message. Faults
go to standard error, each with the result code that a server would answer.
With --json, a report line for each message goes to standard output instead.

Exits with 0 when every message is valid, 1 when one is not, and 2 for usage
and I/O errors.`

const validateExamples = `  epp2json validate command.xml command.json
  epp2json validate --xsd registry-schemas/ --json capture.bin
  epp2json validate --lax --log client.log`

type validateFlags struct {
	stream    stream.Options
	schemas   schemaSources
	lax, json bool
	output    string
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
	t, err := stream.New(f.options(set, b))
	if err != nil {
		return usageError{err}
	}
	if err := b.run(cmd.Context(), t, files); isClosedPipe(err) {
		return max(b.status, exitBadInput) // what was not checked cannot count as valid
	} else if err != nil {
		return err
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

func (f *validateFlags) options(set *schema.Set, b *batch) stream.Options {
	validate := set.Validate
	if f.lax {
		validate = set.ValidateLax
	}
	o := f.stream
	o.Transform = func(m *stream.Message, emit func([]byte)) error {
		err := validate(m.Data)
		if err == nil && f.json {
			emit(reportLine(b.file, nil))
		}
		return err
	}
	o.Skip = b.report
	if f.json {
		o.Skip = func(e *stream.Error) {
			b.note(e)
			_, _ = b.out.Write(append(reportLine(b.file, e.Faults), '\n')) // out remembers a failure
		}
	}
	return o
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
		r.Errors = append(r.Errors, reportError{f.Code, f.Line, f.Column, f.Path, f.Message})
	}
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(r) // strings and numbers always encode
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}
