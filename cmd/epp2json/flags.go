package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/schema"
	"github.com/epp2json/epp2json/stream"
)

// A byteSize is a flag such as 65536, 64KiB or 16M.
type byteSize int

func (s *byteSize) Type() string { return "SIZE" }

func (s *byteSize) String() string {
	switch n := int(*s); {
	case n > 0 && n%(1<<20) == 0:
		return strconv.Itoa(n>>20) + "MiB"
	case n > 0 && n%(1<<10) == 0:
		return strconv.Itoa(n>>10) + "KiB"
	default:
		return strconv.Itoa(n)
	}
}

func (s *byteSize) Set(text string) error {
	units := map[string]int{
		"": 1, "b": 1,
		"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
		"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
		"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
	}
	suffix := strings.TrimLeft(text, "0123456789")
	unit := units[strings.ToLower(strings.TrimSpace(suffix))]
	n, err := strconv.Atoi(text[:len(text)-len(suffix)])
	if err != nil || n == 0 || unit == 0 || n > math.MaxInt/unit {
		return errors.New("want a positive number of bytes, such as 65536, 512KiB or 64MiB")
	}
	*s = byteSize(n * unit)
	return nil
}

// addMaxSizeFlag adds --max-size. Its default is the present value of size.
func addMaxSizeFlag(cmd *cobra.Command, size *int, usage string) {
	cmd.Flags().Var((*byteSize)(size), "max-size", usage)
}

func addSchemaFlag(cmd *cobra.Command, paths *[]string) {
	cmd.Flags().StringArrayVar(paths, "xsd", nil, "add or replace schemas with the XSD file or folder at `PATH` (repeatable)")
}

// loadSchemas returns nil without --xsd. Options take that for the built-in
// set, which is then built only if it is needed.
func loadSchemas(paths []string) (*schema.Set, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	return schema.Load(paths...)
}

// schemasOrBuiltIn is like loadSchemas, but never returns a nil set.
func schemasOrBuiltIn(paths []string) (*schema.Set, error) {
	if len(paths) == 0 {
		return schema.EPP(), nil
	}
	return schema.Load(paths...)
}

func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to `FILE`, which is replaced only when the output is complete")
}

// addReadFlags adds the flags that say how messages are found in the input.
func addReadFlags(cmd *cobra.Command, o *stream.Options) {
	flags := cmd.Flags()
	flags.BoolVar(&o.Log, "log", false, "find the messages in a log or a C:/S: transcript")
	flags.StringVar(&o.Each, "each", "", "make a message of each element `NAME` of a document of any size")
	flags.StringVar(&o.Convert.Encoding, "encoding", "", "read the input as charset `NAME`, such as windows-1252")
	o.Convert.MaxSize = convert.DefaultMaxSize
	addMaxSizeFlag(cmd, &o.Convert.MaxSize, "refuse a message larger than this")
}

// refuseEmpty catches an unset shell variable, which would otherwise turn a
// flag off and so let through what it was meant to select.
func refuseEmpty(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if f := cmd.Flags().Lookup(name); f.Changed && f.Value.String() == "" {
			return usageError{errors.New("--" + name + " needs a value")}
		}
	}
	return nil
}
