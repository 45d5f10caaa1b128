package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// jobs are the headings in the help. A name that ends in "-" stands for all that start so. A flag that is not named
// goes with the one that is declared before it.
var jobs = [...]struct{ title, flags string }{
	{"Format", "to to-xml stable numbers lossless"},
	{"Secrets", "redact"},
	{"Checking", "validate lax with xsd strict"},
	{"Selecting and editing", "get"},
	{"Input", "log each unescape source encoding max-size"},
	{"Output", "output pretty json"},
	{"Registry", "demo epp epp- config"},
	{"Upstream", "upstream upstream-"},
	{"API", "rpp- base-url tld passthrough media-type"},
	{"Access", "jwks logins"},
	{"Listening", "listen tls-"},
	{"Other", "help version"},
}

// fewFlags need no headings.
const fewFlags = 12

func jobOf(flag, otherwise string) string {
	firstWord, _, _ := strings.Cut(flag, "-")
	for _, job := range &jobs {
		if names := strings.Fields(job.flags); slices.Contains(names, flag) || slices.Contains(names, firstWord+"-") {
			return job.title
		}
	}
	return otherwise
}

// printUsage is cobra's own, but for the headings. A template would keep the linker from dropping unused methods.
func printUsage(cmd *cobra.Command) error {
	w := cmd.OutOrStderr()
	fmt.Fprintf(w, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(w, "  %s COMMAND [--help]\n\nCommands:\n", cmd.CommandPath())
	}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(w, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(w, "\nExamples:\n%s\n", cmd.Example)
	}
	printFlags(w, cmd)
	return nil
}

func printFlags(w io.Writer, cmd *cobra.Command) {
	var titles []string
	groups := map[string]*pflag.FlagSet{}
	title, grouped := "Flags", len(flagNames(cmd)) > fewFlags
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		if grouped {
			title = jobOf(f.Name, title)
		}
		if groups[title] == nil {
			titles, groups[title] = append(titles, title), &pflag.FlagSet{}
		}
		groups[title].AddFlag(f)
	})
	for _, title := range titles {
		fmt.Fprintf(w, "\n%s:\n%s", title, groups[title].FlagUsages())
	}
}
