package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/stream"
)

// note counts a fault.
func (b *batch) note(e *stream.Error) {
	b.status = max(b.status, exitBadInput)
	b.counts.Skipped++
	if e.Number > 0 {
		b.failed++
	}
}

func (b *batch) report(e *stream.Error) {
	b.note(e)
	b.print(e, "", b.showPaths)
}

// warn speaks of a namespace without a schema only once, whatever the number of files.
func (b *batch) warn(e *stream.Error) {
	if first := e.Faults[0]; !errors.Is(first, fault.ErrNoSchema) || b.said.First(first.Message) {
		b.print(e, "warning: ", false)
	}
}

// print writes FILE:LINE:COLUMN: cause, and at a terminal the line with a caret.
func (b *batch) print(e *stream.Error, label string, showPaths bool) {
	if e.Number > 0 {
		label += fmt.Sprintf("message %d: ", e.Number)
	}
	var text strings.Builder
	for _, f := range e.Faults {
		fmt.Fprintf(&text, "%s:%d:%d: %s%s", b.file, f.Line, f.Column, label, fault.ForCommandLine(f.Message))
		if showPaths {
			fmt.Fprintf(&text, " (code %d at %s)", f.Code, f.Path)
		}
		text.WriteByte('\n')
		if b.quoter != nil {
			text.WriteString(b.quoter.Quote(f.Offset, f.Column))
		}
	}
	b.progress.clear()
	os.Stderr.WriteString(text.String())
}

// summarize ends a run that went on after faults with their count.
func (b *batch) summarize() {
	if b.counts.Skipped == 0 || b.counts.Messages == 0 {
		return
	}
	summary := fmt.Sprintf("%d of %s failed", b.failed, plural(b.counts.Messages, "message"))
	if others := b.counts.Skipped - b.failed; others > 0 {
		summary += fmt.Sprintf(", and %s outside any message", plural(others, "fault"))
	}
	printError(errors.New(summary))
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
