// Command epp2json converts EPP XML to JSON and back. See docs/reference/cli.md, or run
// it with --help.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"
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

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	reportClosedPipes()
	root := newRootCommand()
	root.AddCommand(newValidateCommand())
	root.AddCommand(newSchemaCommand())
	root.AddCommand(newProxyCommand())
	root.AddCommand(newServeCommand())

	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.SetArgs(args)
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

func printError(err error) { fmt.Fprintln(os.Stderr, "epp2json:", err) }

// version is the module's, which the go command takes from the tag or commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
