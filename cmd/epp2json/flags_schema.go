package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/schema"
)

// schemaSources are the flags that add to the built-in schemas.
type schemaSources struct {
	with, xsd []string
	cmd       *cobra.Command
}

func (f *schemaSources) add(cmd *cobra.Command) {
	f.cmd = cmd
	cmd.Flags().StringArrayVar(&f.with, "with", nil, "add the pack of schemas `NAME`: fee, idn, verisign or escrow (repeatable)")
	cmd.Flags().StringArrayVar(&f.xsd, "xsd", nil, "add or replace schemas with the XSD file or folder at `PATH` (repeatable)")
}

// load returns nil when no flag is set. Options take that for the built-in
// set, which is then built only if it is needed.
func (f *schemaSources) load() (*schema.Set, error) {
	if len(f.with) == 0 && len(f.xsd) == 0 {
		return nil, nil
	}
	strict, _ := f.cmd.Flags().GetBool("strict") // not every command has it
	label, warned := "warning: ", false
	if strict {
		label = ""
	}
	set, err := schema.New(schema.Options{With: f.with, XSD: f.xsd, Warn: func(message string) {
		warned = true
		fmt.Fprintln(os.Stderr, "epp2json: "+label+fault.ForCommandLine(message))
	}})
	if err == nil && strict && warned {
		return nil, exitStatus(exitBadInput)
	}
	return set, err
}

// loadOrBuiltIn is like load, but never returns a nil set.
func (f *schemaSources) loadOrBuiltIn() (*schema.Set, error) {
	set, err := f.load()
	if set == nil && err == nil {
		return schema.EPP(), nil
	}
	return set, err
}
