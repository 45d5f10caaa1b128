package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/xsd/example"
	"github.com/epp2json/epp2json/internal/xsd/grammar"
)

const exampleHelp = `Print a whole valid command in JSON around the element NAME, to edit and send.

An extension comes with a command that it fits. A NAME that ends in Data, such
as domain:infData, gives a response. Without NAME, the names are listed.`

const exampleExamples = `  epp2json example domain:create
  epp2json example --full secDNS:update
  epp2json example --xsd registry-schemas/`

type exampleFlags struct {
	schemas schemaSources
	full    bool
}

func newExampleCommand() *cobra.Command {
	var f exampleFlags
	cmd := &cobra.Command{
		Use:     "example [flags] [NAME]",
		Short:   "Print a valid command to start from",
		Long:    exampleHelp,
		Example: exampleExamples,
		Args:    cobra.MaximumNArgs(1),
		RunE:    f.run,
	}
	cmd.Flags().BoolVar(&f.full, "full", false, "add the element's optional parts")
	f.schemas.add(cmd)
	return cmd
}

func (f *exampleFlags) run(cmd *cobra.Command, args []string) error {
	set, err := f.schemas.loadOrBuiltIn()
	if err != nil {
		return err
	}
	all := example.All((*grammar.Grammar)(set))
	var text []byte
	if len(args) == 0 {
		text = []byte(strings.Join(exampleNames(all, ""), "\n"))
	} else if i := slices.IndexFunc(all, func(x example.Example) bool { return x.Name == args[0] }); i < 0 {
		return usageError{noSuchExample(all, args[0])}
	} else {
		c, err := convert.New(convert.Options{Schema: set, Validate: true, Pretty: true})
		if err != nil {
			return err
		}
		if text, err = c.AppendJSON(nil, all[i].XML(f.full)); err != nil {
			return fmt.Errorf("found no valid example of %s: %w", args[0], err)
		}
	}
	if _, err := cmd.OutOrStdout().Write(append(text, '\n')); !isClosedPipe(err) {
		return err
	}
	return nil
}

// exampleNames returns the names that hold part, in any case.
func exampleNames(all []example.Example, part string) (names []string) {
	for _, x := range all {
		if strings.Contains(strings.ToLower(x.Name), strings.ToLower(part)) {
			names = append(names, x.Name)
		}
	}
	return names
}

func noSuchExample(all []example.Example, name string) error {
	prefix, _, _ := strings.Cut(name, ":")
	for _, part := range []string{name, prefix + ":"} {
		if near := exampleNames(all, part); near != nil {
			return fmt.Errorf("there is no example %q; did you mean %s?", name, strings.Join(near, ", "))
		}
	}
	return fmt.Errorf("there is no example %q: 'epp2json example' lists the names, and --with and --xsd add more", name)
}
