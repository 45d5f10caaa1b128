package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/jsonschema"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/schema"
)

const schemaHelp = `Print the JSON Schema (draft 2020-12) of the JSON that --stable writes.

With --root, print only what one command or response needs, in types that suit
a code generator. With --openapi, print the OpenAPI 3.1 document that 'serve' has
with the same --config, --rpp-draft and --passthrough.

Each covers the built-in EPP schemas and those given with --with and --xsd.`

const schemaExamples = `  epp2json schema -o epp.schema.json
  epp2json schema --root domain:create
  epp2json schema --openapi --config registry.json --xsd registry-schemas/`

type schemaFlags struct {
	schemas         schemaSources
	root            string
	openAPI         bool
	config, draft   string
	gateway         rest.Options
	pretty, compact bool
	output          string
}

func newSchemaCommand() *cobra.Command {
	var f schemaFlags
	cmd := &cobra.Command{
		Use:     "schema [flags]",
		Short:   "Print a JSON Schema of the messages, or the gateway's OpenAPI document",
		Long:    schemaHelp,
		Example: schemaExamples,
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	cmd.Flags().StringVar(&f.root, "root", "", "describe only the message with the element `NAME`, such as domain:create")
	cmd.Flags().BoolVar(&f.openAPI, "openapi", false, "print the gateway's OpenAPI 3.1 document")
	cmd.Flags().StringVar(&f.config, "config", "", "with --openapi, the gateway's JSON `FILE`, as for serve")
	cmd.Flags().StringVar(&f.draft, "rpp-draft", "core-05", "with --openapi, the `DRAFT` at /rpp/v1: core-05 or core-01")
	cmd.Flags().BoolVar(&f.gateway.Passthrough, "passthrough", false, "with --openapi, describe POST /epp too")
	f.schemas.add(cmd)
	cmd.Flags().BoolVar(&f.pretty, "pretty", false, "indent the output (the default)")
	cmd.Flags().BoolVar(&f.compact, "compact", false, "write one line")
	addOutputFlag(cmd, &f.output)
	addGoFlag(cmd, &f.schemas)
	return cmd
}

// gatewayFlagNames are those of serve that change its routes.
func gatewayFlagNames() []string { return []string{"config", "rpp-draft", "passthrough"} }

func (f *schemaFlags) check(cmd *cobra.Command) error {
	if f.pretty && f.compact {
		return errors.New("--pretty and --compact exclude each other")
	}
	if f.openAPI && f.root != "" {
		return errors.New("--openapi and --root exclude each other")
	}
	for _, name := range gatewayFlagNames() {
		if !f.openAPI && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s needs --openapi", name)
		}
	}
	return setDrafts(&f.gateway, f.draft)
}

func (f *schemaFlags) run(cmd *cobra.Command, _ []string) error {
	if err := f.check(cmd); err != nil {
		return usageError{err}
	}
	if err := refuseEmpty(cmd, "output", "root", "config"); err != nil {
		return err
	}
	set, err := f.schemas.loadOrBuiltIn()
	if err != nil {
		return err
	}
	document, err := f.document(set)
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

func (f *schemaFlags) document(set *schema.Set) ([]byte, error) {
	switch {
	case f.openAPI:
		f.gateway.Schema = set
		if _, err := readConfig(f.config, &f.gateway); err != nil {
			return nil, err
		}
		var neverAsked struct{ rest.Backend }
		handler, err := rest.New(neverAsked, f.gateway)
		if err != nil {
			return nil, err
		}
		return handler.OpenAPI(), nil
	case f.root != "":
		document, err := jsonschema.ExportRoot((*grammar.Grammar)(set), f.root)
		if err != nil {
			return nil, usageError{err}
		}
		return document, nil
	}
	return set.JSONSchema()
}
