package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/lex/charset"
	"github.com/epp2json/epp2json/stream"
)

// A command has been checked, and is ready to be sent.
type command struct {
	place string // FILE:LINE:COLUMN: message NUMBER
	xml   []byte
}

// isPipe reports whether an input may make its reader wait, perhaps for a reply. One that is missing does not.
func isPipe(file string) bool {
	info, err := os.Stat(file)
	if file == "-" {
		info, err = os.Stdin.Stat()
	}
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// readFile hands each good command of a file to take, and reports the others. An error ends the run.
func (s *sender) readFile(ctx context.Context, file string, take func(command) error) error {
	return s.runFile(ctx, commandReader{s, take}, file)
}

// A commandReader stands in for a transcoder, so that files are opened and faults shown as by the converter.
type commandReader struct {
	*sender
	take func(command) error
}

func (c commandReader) Transcode(ctx context.Context, _ io.Writer, r io.Reader) (counts stream.Counts, _ error) {
	reader, err := stream.NewReader(r, c.read)
	if err != nil {
		return counts, usageError{err}
	}
	for empty := true; ; empty = false {
		next, err := c.next(ctx, reader)
		bad, isBad := errors.AsType[*stream.Error](err)
		if err == nil || isBad && bad.Number > 0 {
			counts.Messages++
		}
		switch {
		case err == nil:
			err = c.take(next)
		case isBad && c.keepGoing:
			c.report(bad)
			continue
		case err == io.EOF && empty:
			printError(fmt.Errorf("%s holds no command", c.file))
			if c.status = exitBadInput; !c.keepGoing {
				return counts, errReported
			}
			return counts, nil
		case err == io.EOF:
			return counts, nil
		}
		if err != nil {
			return counts, err
		}
	}
}

func (s *sender) next(ctx context.Context, reader *stream.Reader) (_ command, err error) {
	if s.reading, err = reader.Next(ctx); err != nil {
		return command{}, err
	}
	m, err := s.registry.Read(s.reading.Data, charset.IsJSON(s.reading.Data))
	if err == nil {
		clTRID := rand.Text()
		if s.pool == nil { // so that a dry run prints the same each time
			clTRID = ""
		}
		m, err = s.registry.Prepare(m, clTRID)
	}
	if err != nil {
		return command{}, s.reading.Locate(err)
	}
	start := s.reading.Locate(io.EOF).Faults[0] // any error without a position gets that of the message
	return command{
		place: fmt.Sprintf("%s:%d:%d: message %d", s.file, start.Line, start.Column, s.reading.Number),
		xml:   m.XML,
	}, nil
}

func (s *sender) warnOfCommand(warning *convert.Error) { s.warn(s.reading.Locate(warning)) }
