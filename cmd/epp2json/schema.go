package main

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/spf13/cobra"
)

const schemaHelp = `Print the JSON Schema (draft 2020-12) of the JSON that --stable writes.

It covers the built-in EPP schemas and those given with --xsd.`

const schemaExamples = `  epp2json schema -o epp.schema.json
  epp2json schema --xsd registry-schemas/`

type schemaFlags struct {
	schemas         schemaSources
	pretty, compact bool
	output          string
}

func newSchemaCommand() *cobra.Command {
	var f schemaFlags
	cmd := &cobra.Command{
		Use:     "schema [flags]",
		Short:   "Print the JSON Schema of the --stable form",
		Long:    schemaHelp,
		Example: schemaExamples,
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	f.schemas.add(cmd)
	cmd.Flags().BoolVar(&f.pretty, "pretty", false, "indent the output (the default)")
	cmd.Flags().BoolVar(&f.compact, "compact", false, "write one line")
	addOutputFlag(cmd, &f.output)
	return cmd
}

func (f *schemaFlags) run(cmd *cobra.Command, _ []string) error {
	if f.pretty && f.compact {
		return usageError{errors.New("--pretty and --compact exclude each other")}
	}
	if err := refuseEmpty(cmd, "output"); err != nil {
		return err
	}
	set, err := f.schemas.loadOrBuiltIn()
	if err != nil {
		return err
	}
	document, err := set.JSONSchema()
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if f.compact {
		err = json.Compact(&text, document)
	} else {
		err = json.Indent(&text, bytes.TrimSpace(document), "", "  ")
	}
	if err != nil {
		return err
	}
	out, err := openOutput(f.output)
	if err != nil {
		return err
	}
	defer out.discard()
	if _, err := out.Write(append(text.Bytes(), '\n')); isClosedPipe(err) {
		return nil
	} else if err != nil {
		return err
	}
	return out.commit()
}
