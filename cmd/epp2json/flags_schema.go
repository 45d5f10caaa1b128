package main

import (
	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/schema"
)

// schemaSources are the flags that add to the built-in schemas.
type schemaSources struct {
	xsd []string
}

func (f *schemaSources) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.xsd, "xsd", nil, "add or replace schemas with the XSD file or folder at `PATH` (repeatable)")
}

// load returns nil when no flag is set. Options take that for the built-in
// set, which is then built only if it is needed.
func (f *schemaSources) load() (*schema.Set, error) {
	if len(f.xsd) == 0 {
		return nil, nil
	}
	return schema.Load(f.xsd...)
}

// loadOrBuiltIn is like load, but never returns a nil set.
func (f *schemaSources) loadOrBuiltIn() (*schema.Set, error) {
	set, err := f.load()
	if set == nil && err == nil {
		return schema.EPP(), nil
	}
	return set, err
}
