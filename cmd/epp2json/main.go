// Command epp2json converts EPP XML to JSON and back. See docs/reference/cli.md, or run
// it with --help.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

const (
	exitOK       = 0
	exitBadInput = 1
	exitTrouble  = 2 // usage and I/O
)

// An exitStatus ends the program without a further word. Any other error from
// a command is printed and gives exitTrouble.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// A usageError is printed with a pointer to the help.
type usageError struct{ error }

func main() {
	growStack()
	os.Exit(run(os.Args[1:]))
}

// growStack makes the stack as large as a run needs while it is still empty. To move it later, twice and full of
// frames, reads the runtime's tables for each, which slows each start.
//
//go:noinline
func growStack() {
	var room [16 << 10]byte
	runtime.KeepAlive(&room)
}

var subcommands = []struct {
	name  string
	build func() *cobra.Command
}{
	{"validate", newValidateCommand}, {"schema", newSchemaCommand}, {"example", newExampleCommand},
	{"send", newSendCommand}, {"proxy", newProxyCommand}, {"serve", newServeCommand},
}

// newCommands returns the converter, with the subcommands that args name or may list. To declare the flags of all
// would slow each start by a tenth.
func newCommands(args []string) *cobra.Command {
	root := newRootCommand()
	all := slices.ContainsFunc(args, listsCommands)
	for _, sub := range subcommands {
		if all || slices.Contains(args, sub.name) {
			root.AddCommand(sub.build())
		}
	}
	root.CompletionOptions.DisableDefaultCmd = !all
	root.Version = version(debug.ReadBuildInfo())
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetUsageFunc(printUsage)
	return root
}

// listsCommands reports whether an argument may ask for help or for completions.
func listsCommands(arg string) bool {
	isShortFlags := strings.HasPrefix(arg, "-") && !strings.HasPrefix(arg, "--")
	return isShortFlags && strings.Contains(arg, "h") || strings.Contains(arg, "help") || strings.Contains(arg, "complet")
}

func run(args []string) int {
	reportClosedPipes()
	root := newCommands(args)
	root.SetArgs(args)
	watchForSlips(root, args)
	cmd, err := root.ExecuteC()
	if err == nil {
		return exitOK
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	printError(err)
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	return exitTrouble
}

func printError(err error) { fmt.Fprintln(os.Stderr, "epp2json:", fault.ForCommandLine(err.Error())) }

// version names the module's version and its commit, both of which the go command takes from git.
func version(build *debug.BuildInfo, ok bool) string {
	if !ok || build.Main.Version == "" {
		return "(devel)"
	}
	for _, setting := range build.Settings {
		if setting.Key == "vcs.revision" {
			return build.Main.Version + ", commit " + setting.Value
		}
	}
	return build.Main.Version
}
