package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/stream"
)

// addReadFlags adds the flags that say how messages are found in the input.
func addReadFlags(cmd *cobra.Command, o *stream.Options) {
	flags := cmd.Flags()
	flags.BoolVar(&o.Log, "log", false, "find the messages in a log or a C:/S: transcript")
	flags.Var(oneOf(&o.Unescape, "auto", "none", "backslash", "quotes", "html", "syslog"), "unescape",
		"with --log, undo this `KIND` of escapes: auto (those that are proved), none, backslash, quotes, html or syslog")
	flags.Var((*nameList)(&o.Each), "each", "make a message of each element `NAME` of a document of any size (repeatable)")
	flags.StringVar(&o.Convert.Encoding, "encoding", "", "read the input as charset `NAME`, such as windows-1252")
	o.Convert.MaxSize = convert.DefaultMaxSize
	addMaxSizeFlag(cmd, &o.Convert.MaxSize, "refuse a message larger than this")
}

// A nameList is a repeatable flag that joins its values with commas.
type nameList string

func (l *nameList) Type() string   { return "string" }
func (l *nameList) String() string { return string(*l) }

func (l *nameList) Set(name string) error {
	switch {
	case name == "":
		return errors.New("--each needs a value")
	case *l != "":
		*l += ","
	}
	*l += nameList(name)
	return nil
}
