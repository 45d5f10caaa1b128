package main

import (
	"github.com/spf13/cobra"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/jsonedit"
	"github.com/epp2json/epp2json/cmd/epp2json/internal/query"
	"github.com/epp2json/epp2json/convert"
)

// queryFlags select from a message and edit it.
type queryFlags struct {
	gets, xpaths []string
	edits        []editArgument
	raw          bool
}

// An editArgument is one --set or --delete. They share a list, to keep their order.
type editArgument struct {
	deletes bool
	text    string
}

func (f *queryFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.gets, "get", nil, "print only the value at `PATH` in the JSON, a string without quotes (repeatable)")
	flags.StringArrayVar(&f.xpaths, "xpath", nil, "convert only what the XPath `EXPR` matches (repeatable)")
	flags.Func("set", "set a string in the JSON, given as `PATH=VALUE` (repeatable)", f.addEdit(false))
	flags.Func("delete", "remove the value at `PATH` from the JSON (repeatable)", f.addEdit(true))
}

// addEdit leaves the parsing for later, because the flag package would put the
// whole argument, perhaps a password, into its error.
func (f *queryFlags) addEdit(deletes bool) func(string) error {
	return func(text string) error {
		f.edits = append(f.edits, editArgument{deletes, text})
		return nil
	}
}

func (f *queryFlags) isUsed() bool { return len(f.gets)+len(f.xpaths)+len(f.edits) > 0 }

// A transform is what [stream.Options.NewTransform] returns.
type transform = func(message []byte, emit func([]byte)) error

// newTransform checks the flags and returns a [stream.Options.NewTransform].
func (f *queryFlags) newTransform(o query.Options) (func(warn func(*convert.Error)) transform, error) {
	o.XPaths, o.Gets, o.Raw = f.xpaths, f.gets, f.raw
	for _, argument := range f.edits {
		edit, err := argument.parse(o.ToXML || o.Either)
		if err != nil {
			return nil, err
		}
		o.Edits = append(o.Edits, edit)
	}
	if _, err := query.New(o); err != nil {
		return nil, err
	}
	return func(warn func(*convert.Error)) transform {
		o := o
		o.Convert.Warn = warn
		q, _ := query.New(o) // checked above
		return q.Apply
	}, nil
}

func (a editArgument) parse(readsJSON bool) (jsonedit.Edit, error) {
	if a.deletes {
		return jsonedit.ParseDelete(a.text, readsJSON)
	}
	return jsonedit.ParseSet(a.text)
}
