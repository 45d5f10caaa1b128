package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/internal/lex/fault"
)

// watchForSlips makes every command speak up about mistyped and repeated flags.
func watchForSlips(root *cobra.Command, args []string) {
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if slip := errors.Join(refuseMistypedCommand(cmd, args), refuseSingleDash(cmd, args)); slip != nil {
			return slip
		}
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
			near := nearest(unknown.GetSpecifiedName(), flagNames(cmd))
			if unknown.GetSpecifiedName() == "to-json" && !cmd.HasParent() { // as --to-xml suggests
				near = "to json"
			}
			if near != "" {
				err = fmt.Errorf("%w; did you mean --%s?", err, near)
			}
		}
		return usageError{err}
	})
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.DisableFlagParsing { // as when the shell asks for completions
			return nil
		}
		if err := refuseSingleDash(cmd, args); err != nil {
			return err
		}
		_, own, _ := root.Find(args)
		return warnOfRepeats(cmd, own)
	}
}

func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// nearest also takes the start of a name for that name, if it is the start of no other.
func nearest(word string, names []string) string {
	longer := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, word) })
	if len(longer) == 1 && len(word) >= 3 {
		return longer[0]
	}
	return fault.Nearest(word, names)
}

// refuseMistypedCommand catches a first argument that is no file, and is close to a command or to a flag.
func refuseMistypedCommand(cmd *cobra.Command, args []string) error {
	if cmd.HasParent() || len(args) == 0 || strings.ContainsAny(args[0], "./") || strings.HasPrefix(args[0], "-") {
		return nil
	}
	if _, err := os.Lstat(args[0]); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	commands := []string{"completion", "help"}
	for _, sub := range subcommands {
		commands = append(commands, sub.name)
	}
	near := nearest(args[0], commands)
	if near == "" && cmd.Flags().Lookup(args[0]) != nil {
		near = "--" + args[0]
	}
	if near == "" {
		return nil
	}
	return usageError{fmt.Errorf("no such file or command: %s; did you mean %s?", args[0], near)}
}

// refuseSingleDash catches the likes of -compact, which would otherwise be -c -o mpact.
func refuseSingleDash(cmd *cobra.Command, args []string) error {
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if name, _, _ := strings.Cut(arg, "="); len(name) > 2 && name[0] == '-' && cmd.Flags().Lookup(name[1:]) != nil {
			return usageError{fmt.Errorf("unknown flag: %s; did you mean -%[1]s?", name)}
		}
	}
	return nil
}

// warnOfRepeats reads the arguments again, to find a flag whose later value replaces another. It shows no value, as
// that may be a secret.
func warnOfRepeats(cmd *cobra.Command, args []string) error {
	values := map[string]string{}
	var repeated []string
	err := cmd.Flags().ParseAll(args, func(f *pflag.Flag, value string) error {
		if earlier, ok := values[f.Name]; ok && earlier != value && !isRepeatable(f) && !slices.Contains(repeated, f.Name) {
			repeated = append(repeated, f.Name)
		}
		values[f.Name] = value
		return nil
	})
	for _, name := range repeated {
		if strict, _ := cmd.Flags().GetBool("strict"); strict {
			return usageError{fmt.Errorf("--%s is given more than once, but takes one value", name)}
		}
		printError(fmt.Errorf("warning: --%s is given more than once, and only the last counts", name))
	}
	return err
}

// isRepeatable reports whether every value of a flag counts. One that is no list must say so in its help.
func isRepeatable(f *pflag.Flag) bool {
	_, isList := f.Value.(pflag.SliceValue)
	return isList || strings.Contains(f.Usage, "repeatable")
}
