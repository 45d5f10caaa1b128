package main

import (
	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/stream"
)

// addReadFlags adds the flags that say how messages are found in the input.
func addReadFlags(cmd *cobra.Command, o *stream.Options) {
	flags := cmd.Flags()
	flags.BoolVar(&o.Log, "log", false, "find the messages in a log or a C:/S: transcript")
	flags.StringVar(&o.Each, "each", "", "make a message of each element `NAME` of a document of any size")
	flags.StringVar(&o.Convert.Encoding, "encoding", "", "read the input as charset `NAME`, such as windows-1252")
	o.Convert.MaxSize = convert.DefaultMaxSize
	addMaxSizeFlag(cmd, &o.Convert.MaxSize, "refuse a message larger than this")
}
