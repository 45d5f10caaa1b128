package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/caret"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/stream"
)

// A batch is one run over the input files.
type batch struct {
	out       *output
	keepGoing bool
	showPaths bool // errors give result code and path
	secrets   []string

	file     string        // the one being read, as errors name it
	progress *progress     // nil when none is shown
	quoter   *caret.Quoter // nil unless a person reads the errors
	said     fault.Once
	counts   stream.Counts
	failed   int // messages
	status   exitStatus
}

const errReported = exitStatus(exitBadInput)

// A transcoder is a [stream.Transcoder], or what stands in front of one.
type transcoder interface {
	Transcode(ctx context.Context, w io.Writer, r io.Reader) (stream.Counts, error)
}

// An input tells a stream of the file behind a reader: its name for --source, and whether it may be read ahead.
type input struct {
	io.Reader
	file *os.File
	name string
}

func (in input) Name() string { return in.name }

func (in input) Stat() (fs.FileInfo, error) { return in.file.Stat() }

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// inputs returns the files to read. It will not wait silently at a prompt.
func inputs(args []string) ([]string, error) {
	if len(args) > 0 {
		return args, nil
	}
	if isTerminal(os.Stdin) {
		return nil, usageError{errors.New("no input: name a file, as in 'epp2json message.xml', pipe messages in, or give - to type them")}
	}
	return []string{"-"}, nil
}

// run converts the files in order. It returns only what ends the whole run, a
// failure to write; all else is reported here and sets b.status.
func (b *batch) run(ctx context.Context, t transcoder, files []string) error {
	for _, file := range files {
		err := b.runFile(ctx, t, file)
		if b.out.err != nil {
			return b.out.err
		}
		if err != nil && err != errReported {
			printError(err)
			b.status = exitTrouble
		}
		if err != nil && !b.keepGoing {
			break
		}
	}
	return nil
}

func (b *batch) runFile(ctx context.Context, t transcoder, path string) error {
	file := os.Stdin
	if b.file = "<stdin>"; path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
		b.file = path
	}
	var in io.Reader = file
	if isTerminal(os.Stderr) {
		b.quoter, in = caret.New(file, b.secrets)
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if b.out.appendsTo(info) {
			return fmt.Errorf("%s is also the output; -o can replace it safely", b.file)
		}
		if info.Size() >= progressSize && isTerminal(os.Stderr) && !isTerminal(b.out.File) {
			b.progress = newProgress(file, info.Size(), os.Stderr)
			in = b.progress
		}
	}
	counts, err := t.Transcode(ctx, b.out, input{in, file, b.file})
	b.progress.clear()
	b.progress = nil
	b.counts.Messages += counts.Messages
	b.counts.Written += counts.Written
	if bad, ok := errors.AsType[*stream.Error](err); ok {
		b.report(bad) // while the file is open, to quote from it
		return errReported
	}
	return err
}
