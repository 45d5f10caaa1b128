package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/epp2json/epp2json/convert"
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

// A choice is a flag that takes one of a few words.
type choice struct {
	chosen *string
	words  []string
}

func oneOf(chosen *string, words ...string) choice { return choice{chosen, words} }

func (c choice) Type() string   { return "string" }
func (c choice) String() string { return *c.chosen }

func (c choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		last := len(c.words) - 1
		return errors.New("want " + strings.Join(c.words[:last], ", ") + " or " + c.words[last])
	}
	*c.chosen = word
	return nil
}

// addMaxSizeFlag adds --max-size. Its default is the present value of size.
func addMaxSizeFlag(cmd *cobra.Command, size *int, usage string) {
	cmd.Flags().Var((*byteSize)(size), "max-size", usage)
}

// addFormFlags adds the flags that choose the form of the JSON, and what it hides.
func addFormFlags(flags *pflag.FlagSet, c *convert.Options) {
	flags.BoolVar(&c.Stable, "stable", false, "give the JSON a shape that depends on the schema alone")
	flags.BoolVar(&c.Numbers, "numbers", false, "write plain integers as JSON numbers")
	flags.BoolVar(&c.Lossless, "lossless", false, "keep white space and element order, so that the XML comes back the same")
	flags.BoolVar(&c.KeepOrder, "keep-order", false, "record the order of children that have no schema, for stores that sort keys")
	flags.BoolVar(&c.Redact, "redact", false, "replace the text of passwords and other secrets with REDACTED")
	flags.StringArrayVar(&c.Secrets, "secret", nil, "with --redact, treat this local `NAME` as a secret too (repeatable)")
}

func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to `FILE`, which is replaced only when the output is complete")
}

// refuseEmpty catches an unset shell variable, which would otherwise turn a
// flag off and so let through what it was meant to select.
func refuseEmpty(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		f := cmd.Flags().Lookup(name)
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		if f.Changed && slices.Contains(values, "") {
			return usageError{errors.New("--" + name + " needs a value")}
		}
	}
	return nil
}
