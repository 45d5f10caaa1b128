package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/epp2json/epp2json/cmd/epp2json/internal/query"
	"github.com/epp2json/epp2json/epp"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/internal/lex/secret"
	"github.com/epp2json/epp2json/rest"
	"github.com/epp2json/epp2json/rest/eppconn"
	"github.com/epp2json/epp2json/stream"
)

// A sender is one run of send.
type sender struct {
	batch
	read      stream.Options
	registry  *fit.Registry
	namespace string        // of the registry's envelope
	pool      *eppconn.Pool // nil in a dry run
	login     rest.Credentials
	printer   *query.Query

	reading         *stream.Message
	sending         atomic.Pointer[command]
	tried, answered int
}

// run returns the exit status. Whatever stops it, the user learns how far it came.
func (s *sender) run(ctx context.Context, files []string) error {
	err := s.sendAll(ctx, files)
	if err == nil {
		s.summarize()
		return s.status
	}
	status, said := errors.AsType[exitStatus](err)
	if interrupt, ok := errors.AsType[exitStatus](context.Cause(ctx)); ok {
		status = interrupt
	} else if !said {
		printError(err)
		status = exitTrouble
	}
	switch {
	case s.pool != nil && s.tried == 0:
		printError(errors.New("nothing was sent"))
	case s.pool != nil && (s.counts.Messages > 1 || ctx.Err() != nil):
		printError(fmt.Errorf("stopped with %s answered", plural(s.answered, "command")))
	}
	return status
}

// sendAll reads the files first, so that a slip in the last command does not leave a job half done.
func (s *sender) sendAll(ctx context.Context, files []string) error {
	checked, pipes := make([][]command, len(files)), make([]bool, len(files))
	for i, file := range files {
		if pipes[i] = isPipe(file); pipes[i] {
			continue
		}
		if err := s.readFile(ctx, file, func(c command) error { checked[i] = append(checked[i], c); return nil }); err != nil {
			return err
		}
	}
	for i, file := range files {
		for _, c := range checked[i] {
			if err := s.send(ctx, c); err != nil {
				return err
			}
		}
		if !pipes[i] {
			continue
		}
		if err := s.readFile(ctx, file, func(c command) error { return s.send(ctx, c) }); err != nil {
			return err
		}
	}
	return nil
}

// send sends one command and prints its reply. An error ends the run.
func (s *sender) send(ctx context.Context, c command) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.pool == nil {
		return s.show(eppmsg.Rename(c.xml, eppmsg.Namespace, s.namespace)) // as the pool would
	}
	s.sending.Store(&c)
	defer s.sending.Store(nil)
	s.tried++
	answer, err := s.pool.Do(ctx, s.login, c.xml)
	switch {
	case errors.Is(err, rest.ErrOutcomeUnknown):
		return s.unknownOutcome(c, err)
	case errors.Is(err, context.Canceled):
		s.say("this command changed nothing")
		return err
	case err != nil:
		s.say("this command changed nothing: " + err.Error())
		return exitStatus(exitTrouble)
	}
	reply, _ := eppmsg.Parse(answer) // the pool has seen that it is well-formed
	unprinted := s.show(answer)
	if reply.Code() == 0 && reply.Body("greeting") == nil {
		return s.unknownOutcome(c, errors.New("the reply has no result code"))
	}
	if s.answered++; unprinted != nil && reply.Code() != 0 {
		s.say(fmt.Sprintf("the result is %d (svTRID %s), but the reply cannot be printed: %v", reply.Code(), reply.SvTRID(), unprinted))
		return exitStatus(exitTrouble)
	} else if unprinted != nil {
		return unprinted
	}
	return s.judge(c, answer)
}

// judge reports a result of 2000 or more, which --get may have kept out of the output.
func (s *sender) judge(c command, answer []byte) error {
	reply, _ := epp.Parse(answer)
	if reply == nil || reply.Err() == nil {
		return nil
	}
	var secrets secret.Echoes
	secrets.Add([]byte(s.login.Password))
	sent, _ := eppmsg.Parse(c.xml)
	sent.Root.AddSecrets(&secrets)
	s.say("the registry answered " + secrets.Replace(strings.TrimPrefix(reply.Err().Error(), "epp: ")))
	if s.note(&stream.Error{Number: s.tried}); !s.keepGoing {
		return errReported
	}
	return nil
}

func (s *sender) unknownOutcome(c command, cause error) error {
	advice := "look at the object before sending the command again"
	if sent, _ := eppmsg.Parse(c.xml); sent.ClTRID() != "" {
		advice += " (clTRID " + sent.ClTRID() + ")"
	}
	s.say("the outcome is unknown: " + strings.TrimPrefix(cause.Error(), rest.ErrOutcomeUnknown.Error()+": ") + "; " + advice)
	return exitStatus(exitTrouble)
}

// show writes all that comes of a message at once.
func (s *sender) show(xml []byte) (err error) {
	var lines []byte
	add := func(line []byte) { lines = append(append(lines, line...), '\n') }
	if s.printer == nil {
		add(xml)
	} else if err := s.printer.Apply(xml, add); err != nil {
		return err
	}
	_, err = s.out.Write(lines)
	return err
}

// say speaks of the command that is under way, if there is one.
func (s *sender) say(text string) {
	if c := s.sending.Load(); c != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", c.place, fault.ForCommandLine(text))
	}
}

// untilSignal returns a context that the first signal cancels, with the exit status as its cause.
// A second one ends the process, so the user is told at once which command that would leave in doubt.
func (s *sender) untilSignal(ctx context.Context) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	for _, each := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(each) { // as under nohup
			signal.Notify(signals, each)
		}
	}
	go func() {
		defer signal.Stop(signals)
		select {
		case got := <-signals:
			signal.Stop(signals)
			cancel(exitStatus(128 + int(got.(syscall.Signal))))
			s.say("interrupted; if the command has been sent, its reply is awaited. Interrupt again to leave its outcome unknown")
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// newWarningLogger prints the pool's warnings, such as of a password that is about to expire.
func newWarningLogger() *slog.Logger { return slog.New(warningPrinter{slog.DiscardHandler}) }

type warningPrinter struct{ slog.Handler }

func (warningPrinter) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn
}

func (warningPrinter) Handle(_ context.Context, r slog.Record) error {
	text := "warning: " + r.Message
	for a := range r.Attrs {
		if a.Key == "error" { // which the command gets too
			return nil
		}
		text += fmt.Sprintf(" %s=%q", a.Key, a.Value)
	}
	printError(errors.New(text))
	return nil
}
